# The commands behind `make hardware`. staged.sh sources this file after runs.sh.

# words NAME CHANNELS OPTION...
# One schedule to a run, so that its loss is measured in pairs with itself in doubles.
words() {
    name=$1 channels=$2
    shift 2
    case $* in *parallel-*) set -- "$@" --super-iterations n ;; esac
    step "$name" "$channels" ber --vectors 8 --errors 1e9 "$@"
}

# word_lengths N CHANNELS INTEGER_BITS
word_lengths() {
    for algorithm in lll effective parallel-lll parallel-effective siegel reverse-siegel; do
        case $1:$algorithm in 8:*siegel) snrs=24.5,26,27.5 ;; *) snrs=23.25,24.75,26.25 ;; esac
        words "n$1-$algorithm" "$2" --n "$1" --qam 16 --algorithm $algorithm --snr $snrs \
            --word-length 9:12 --integer-bits "$3"
    done
}

# variant QAM INTEGER_BITS SNRS WORD_LENGTHS
# The least word length depends on the constellation and on the integer bits.
variant() {
    words "n4-lll-qam$1-i$2" 80000 --n 4 --qam "$1" --algorithm lll --integer-bits "$2" \
        --snr "$3" --word-length "$4"
}

# overflow N CHANNELS INTEGER_BITS ALGORITHM
# Plenty of fraction bits, and one integer bit too few.
overflow() {
    for remedy in saturate skip; do
        [ $remedy = skip ] && flag=--skip-overflow || flag=
        words "overflow-n$1-$remedy" "$2" --n "$1" --qam 16 --algorithm "$4" \
            --snr 23:2:29 --word-length 16 --integer-bits "$3" $flag
    done
}

# cold_and_warm NAME BANDS COLD WARM COMMAND...
# Two runs on the same bands. COLD and WARM are further options, which are split on purpose. A small
# SCALE shortens the bands, so that there are still two.
cold_and_warm() {
    pair=$1 channels=$(($2 * 3276)) cold=$3 warm=$4
    shift 4
    half=$(scaled $((channels / 2)))
    set -- "$@" --subcarriers $((half < 3276 ? half : 3276))
    step "$pair-cold" $channels "$@" $cold
    step "$pair-warm" $channels "$@" $warm --warm-start
}

# warm_budget N BANDS SNR COLD_BUDGETS
warm_budget() {
    for spread in 100 300 1000 3000; do
        cold_and_warm "n$1-tdl-c-$spread" "$2" "--super-iterations $4" "--super-iterations 1" ber \
            --n "$1" --qam 16 --snr "$3" --algorithm parallel-lll --ensemble tdl-c:$spread \
            --vectors 4 --errors 1e9
    done
}

# The times come from one thread, so that they are those of a core that has its caches to itself.
warm_starts() {
    cold_and_warm bands 32 "" "" sweep --n 4,8 --delta 0.75,0.99 --events none --threads 1 \
        --ensemble tdl-c:10,30,100,300,1000,3000
    warm_budget 4 128 26 1:4
    warm_budget 8 32 25 1:5
}

run_hardware() {
    check_scale
    word_lengths 4 80000 4
    word_lengths 8 30000 5
    variant 16 3 23.25,24.75,26.25 8:11
    variant 4 4 15,16.5,18 8:11
    variant 64 4 30,31.5,33 10:13
    variant 256 4 36.25,37.75,39.25 11:14
    overflow 4 60000 3 parallel-effective
    overflow 8 20000 4 effective
    warm_starts
    "$LLLBENCH" report . --warm-start
}
