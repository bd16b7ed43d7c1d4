# The commands behind `make rivals`. staged.sh sources this file after runs.sh.
# With one seed, all runs at an SNR have the same channels, so any two curves are paired.

settings='--delta 0.75,0.99 --block-size 4,8'

rivals_quality() {
    set -- --ensemble gaussian,kronecker:0.9 --quality full --basis "$basis" $settings --zeta 2,4
    sweep "n4-$basis" 4000 "$@" --n 4 --algorithm "${all#,},minkowski"
    sweep "n8-$basis" 3000 "$@" --n 8 --algorithm "${all#,},minkowski"
    sweep "n16-$basis" 400 "$@" --n 16 --algorithm "${all#,}"
}

# Every reducer in one case, and the leading ones at other sizes and SNRs.
rivals_rates() {
    few=$baseline,lll,seysen,boosted-lll,kz
    set -- --quality full --basis "$basis" --delta 0.75,0.99
    sweep "rates-$basis" 1000 "$@" --n 8 --mmse-snr 20 --block-size 4,8 --zeta 2,4 \
        --algorithm "${all#,},minkowski"
    sweep "rates-n4-$basis" 500 "$@" --n 4 --mmse-snr 0,10,20,40 --algorithm "${few#,},minkowski"
    sweep "rates-n8-$basis" 400 "$@" --n 8 --mmse-snr 0,10,40 --algorithm "${few#,},minkowski"
    sweep "rates-n16-$basis" 64 "$@" --n 16 --mmse-snr 0,10,20,40 --algorithm "${few#,}"
}

# gaps NAME TRIALS DETECTOR OPTION...
# Every run has ML as the zero of its gaps, so its first two SNRs lie around ML's crossing.
gaps() {
    title=$3-$basis$1 count=$2 detector=$3
    shift 3
    step "$title" "$count" ber --n 8 --vectors 16 --errors 1e9 --basis "$basis" \
        --detector "$detector,ml" --reference ml "$@"
}

# rivals_gaps DETECTOR SNRS_OF_THE_STRONG SNRS_OF_THE_WEAK
rivals_gaps() {
    gaps '' 8000 "$1" --qam 16 --snr "19,21,$2" $settings \
        --algorithm "lll,effective,deep,seysen,relatives,search$strong_elr"
    gaps -weak 8000 "$1" --qam 16 --snr "19,21,$3" --zeta 4 \
        --algorithm "sorted-qr,brun,siegel,reverse-siegel,$weak"
}

# The leading reducers again, with another constellation.
rivals_4_qam() {
    set -- --qam 4 --delta 0.75,0.99
    leading=diagonal,greedy-lll,seysen,kz,minkowski$strong_elr
    gaps -4-qam 4000 zf "$@" --snr 11,13,18,20,22 --algorithm "lll,$leading"
    gaps -4-qam 4000 mmse-sic "$@" --snr 11,13,15,17 --algorithm "sorted-qr,$leading"
}

run_rivals() {
    check_scale
    for basis in primal dual; do
        # ELR shortens the dual of what it is given, so it is weak on the dual.
        case $basis in
        primal) baseline=none weak=none strong_elr=,elr-slv,elr-slb ;;
        dual) baseline= weak=elr-slv,elr-slb strong_elr= ;;
        esac
        all=$baseline,sorted-qr,lll,effective,deep,pairwise,relatives,kz,bkz
        rivals_quality
        rivals_rates
        rivals_gaps zf 25,27,29 28,31,34,40,46
        rivals_gaps mmse-sic 23.5,26 24,27,30,34,39
        rivals_4_qam
    done
    "$LLLBENCH" report . --rivals
}
