#!/bin/sh
# Usage: scaling.sh BUILD
# What the harness adds to the kernel. Rivals run in turn, and each figure is a median over ROUNDS.
set -eu
build=$1
rounds=${ROUNDS:-3}
work=$(mktemp -d "$build/scaling-XXXXXX")
trap 'rm -rf "$work"' EXIT
sweep="sweep --quiet --n 8 --trials 2e6 -o $work/s.json"

timed() {
    start=$(date +%s%N)
    "$@" >/dev/null 2>&1 || { echo "failed: $*" >&2; exit 2; }
    echo $(($(date +%s%N) - start))
}

# Column $1 over column $2 of the rounds.
report() {
    awk "{ print \$$1 / \$$2 }" "$work/rounds" | sort -g |
        awk -v name="$3" '{ v[NR] = $1 } END { printf "%s: %.3f (%.3f to %.3f)\n", name, v[int((NR + 1) / 2)], v[1], v[NR] }'
}

for _ in $(seq "$rounds"); do
    one=$(timed "$build/lllbench" $sweep --threads 1)
    kernel=$("$build/lllbench" csv "$work/s.json" |
        awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "time_ns") c = i } NR == 2 { print $c * 2e6 }')
    two=$(timed "$build/lllbench" $sweep --threads 2)
    # Longer, so that the half second in which MPI starts does not weigh.
    rank=$(timed $MPIRUN -n 1 "$build/lllbench-mpi" $sweep --threads 1 --trials 1.2e7)
    ranks=$(timed $MPIRUN -n 2 "$build/lllbench-mpi" $sweep --threads 1 --trials 1.2e7)
    echo "$one $kernel $two $rank $ranks" >>"$work/rounds"
done
report 1 2 'a verified trial at n = 8 over its kernel'
report 1 3 'two threads over one'
report 4 5 'two ranks over one'

# The run times its own checkpoints, since 1% is less than two runs differ by.
"$build/lllbench" sweep --n 8,32 --algorithm lll,effective --trials 2e5 --delta 0.75,0.99 \
    --events none -o "$work/s.json" 2>&1 >/dev/null | tail -n 1

for run in '8 1e6' '8 1e7' '128 2000'; do
    set -- $run
    printf 'peak memory at n = %s, %s trials: ' "$1" "$2"
    /usr/bin/time -f '%M kB' "$build/lllbench" sweep --quiet --n "$1" --trials "$2" 2>&1 >/dev/null | tail -n 1
done
"$build/merge-cost"
