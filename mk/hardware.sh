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
    "$LLLBENCH" report .
}
