# The commands behind `make bench`, `make ber` and `make paper`. staged.sh sources this file and
# calls one run_ function in an empty folder.

# Exit status 1 is a failed trial or a violated bound. The results are still kept and reported.
noting() {
    "$@" || { [ $? -eq 1 ] || exit 2; status=1; }
}

# LAUNCH is a command line, so it is split on purpose.
measure() {
    noting $LAUNCH "$LLLBENCH" "$@" --seed "$SEED" $resume >/dev/null
}

near_far='--ensemble near-far:40 --algorithm lll,effective,effective-full,sorted-lll'

# run_bench NEAR_FAR_SIZES TRIALS OPTION...; without such sizes there is only one sweep.
run_bench() {
    near_far_sizes=$1 trials=$2
    shift 2
    measure sweep "$@" -o sweep.json
    noting "$LLLBENCH" check sweep.json --summary -o check.json
    "$LLLBENCH" export sweep.json -o points.json
    if [ -n "$near_far_sizes" ]; then
        trials=$(awk -v n="$trials" 'BEGIN { print (n + 0 > 0 && n + 0 < 40 ? n + 0 : 40) }')
        measure sweep $near_far --n "$near_far_sizes" --trials "$trials" --events none -o near-far.json
        echo
        noting "$LLLBENCH" check near-far.json --summary
    fi
    "$LLLBENCH" report .
}

check_scale() {
    awk -v s="$SCALE" 'BEGIN { exit !(s ~ /^[0-9]*\.?[0-9]+(e-?[0-9]+)?$/ && s > 0 && s <= 1e4) }' || {
        echo "SCALE: '$SCALE' is not allowed; use a number above 0 and up to 10000" >&2
        exit 2
    }
}

scaled() {
    awk -v n="$1" -v s="$SCALE" 'BEGIN { printf "%.0f", (n * s < 2 ? 2 : n * s) }'
}

# The paper's Figs. 6 and 7. Beside them are DOLLAR, and K-best with and without reduction.
paper_ber() {
    noting $LAUNCH "$LLLBENCH" ber --seed "$SEED" $resume --n 8 --qam 64 --delta 1 --snr 22:2:34 \
        --algorithm parallel-effective,parallel-deep,dollar,lll,sorted-qr \
        --super-iterations 1,2,4,8 --detector mmse-sic,mmse-k-best,ml --list-size 2,4,8 \
        --curves mmse-sic,lll,sorted-qr,ml \
        --errors "$(scaled 10000)" --trials "$(scaled 160000)" -o ber.json
}

run_ber() {
    check_scale
    paper_ber
    "$LLLBENCH" report .
}

# step NAME TRIALS COMMAND...
step() {
    name=$1 trials=$2
    shift 2
    echo "$name" >&2
    measure "$@" --trials "$(scaled "$trials")" --quiet -o "$name.json"
}

sweep() {
    name=$1 trials=$2
    shift 2
    step "$name" "$trials" sweep --events none "$@"
}

# For bases that take long: it is left out if SCALE gives it too few trials to be of use.
costly_sweep() {
    [ "$(scaled "$2")" -lt 10 ] || sweep "$@"
}

paper_tightness() {
    costly_sweep near-far 200 $near_far --n 2,3,4,6,8,12,16,24,32,48,64,96,128
    costly_sweep control-large 40 --algorithm lll,effective --n 16,24,32,48 --ensemble conditioned:1e13
    costly_sweep delta-1-small 2000 --delta 1 --n 16,24,32,48,64,96
    costly_sweep delta-1-medium 300 --delta 1 --n 128,192,256
    costly_sweep delta-1-large 40 --delta 1 --n 384,512
}

paper_sweeps() {
    sweep bounds 4000 --algorithm lll,effective,effective-full --n 2,3,4,6,8,12,16,24,32,48,64 \
        --delta 0.75,0.99
    deltas=0.6,0.7,0.75,0.8,0.85,0.9,0.95,0.99
    sweep swaps 4000 --n 4,8,12,16,24,32,48,64 --delta $deltas
    sweep swaps-large 300 --n 96,128,192,256 --delta $deltas
    for basis in primal dual inverse; do
        sweep "basis-$basis" 100000 --n 4,8,16 --basis $basis
        # The bounds are tightest at small n and delta, so that is where a control can break them.
        sweep "tight-$basis" 4000 --algorithm lll,effective --n 2,4,8 --delta 0.6 --basis $basis
        sweep "control-$basis" 1000 --algorithm lll,effective --n 2,4,8 --delta 0.6,0.75 \
            --basis $basis --ensemble conditioned:1e13
    done
    sweep real-form 10000 --n 4,8,16 --form real
    sweep real-form-large 300 --n 32,64,128 --form real
    sweep b1 2000 --algorithm parallel-effective --super-iterations nlogn --n 2,4,8,16,32 \
        --delta 0.75,0.99
    sweep cholesky 100 --algorithm parallel-deep,parallel-deep-cholesky --super-iterations 1,2 \
        --n 32,64
    sweep super-iterations 2000 --algorithm parallel-deep --n 2,4,8,12,16,24,32,48,64,96,128
    sweep tails 600000 --importance --n 2,4,8
}

paper_probes() {
    step gso 150000 probe gso --n 2,3,4,8,16
    step walk 4000 probe walk --n 2,4,8,16,32 --delta 0.75,0.99
    step effective 10000 probe effective --n 4,8 --delta 0.75,0.99
    step order 2000 probe order --n 3,4,6
    step deep 5000 probe deep --n 4,8,16 --delta 1
    step potential 4000 probe potential --n 4,8,16 --delta 1
    step hybrid 1000 probe hybrid --n 10:10:50 --delta 0.75,1 --threads 1
    step appendix 5000 probe real-form --n 2,4,8,16 --delta 0.75,0.99
    step example 2 probe example
    for ensemble in gaussian kronecker:0.5 kronecker:0.9 kronecker:0.99; do
        step "stability-$(echo $ensemble | tr : -)" 10000 probe stability --ensemble $ensemble \
            --n 4,8,16,24,32 --delta 0.75,0.99
    done
    for algorithm in lll parallel-deep; do
        "$LLLBENCH" basis --n 16 --seed "$SEED" | "$LLLBENCH" reduce - --algorithm $algorithm \
            --delta 1 --trace -o trace-$algorithm.json >/dev/null
    done
}

# diversity NAME DETECTOR N TRIALS SNRS BUDGETS CURVES
diversity() {
    step "$1-$3" "$4" ber --importance --n "$3" --qam 4 --detector "$2" --delta 1 --snr "$5" \
        --algorithm lll,dollar,parallel-effective,parallel-deep --super-iterations "$6" \
        --curves "$7" --errors "$(scaled 2000)"
}

# Pairs of SNRs lie closely around those at which LLL passes a BER of 1e-3, 1e-6 and 1e-9.
paper_diversity() {
    effective=parallel-effective deep=parallel-deep
    diversity diversity sic 2 100000 10,21,23,30,38,40,47,54,56,62,70,80 1:8 sic
    diversity diversity sic 4 70000 10,17,19,26,28,34,36,43,50,60,70,80 1:10 \
        lll,dollar,$effective,S=1,S=2,S=3,S=4,S=5,S=6,S=7
    diversity diversity sic 8 55000 16,18,21,23,25,27,30,50,65,80 1:16 \
        lll,S=2,S=4,S=6,S=8,$effective:S=10,$effective:S=12,$effective:S=16,$deep:S=1,$deep:S=3
    # The curves of a run share its screened trials, so the floors have a run with few of them.
    diversity mmse-floor mmse-sic 4 90000 10,20,29,31.5,50,60,70 1 lll,S=1
    diversity mmse-budgets mmse-sic 2 20000 17.5,19.5,32.5,35,48,50.5,60,70 1,2 lll,$effective,$deep
    diversity mmse-budgets mmse-sic 4 40000 14,16,21.5,23.5 1:4 lll,$effective,$deep:S=1,$deep:S=2
    step mmse-budgets-8 100000 ber --n 8 --qam 4 --delta 1 --snr 13.5,15.5 --errors 1e9 \
        --algorithm lll,$effective,$deep --super-iterations 1:4
}

run_paper() {
    check_scale
    paper_sweeps
    paper_tightness
    paper_probes
    echo ber >&2
    paper_ber >/dev/null
    paper_diversity
    "$LLLBENCH" claims . -o claims.json
    "$LLLBENCH" report .
}
