#!/bin/sh
# Usage: scaling.sh BUILD [COMMIT]
# What the harness adds to the kernel. Rivals run in turn, and each figure is a median over ROUNDS.
# With a commit, it also builds that and times it beside this build.
set -eu
build=$1 commit=${2:-}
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

# Many short rounds, because the speed of a shared machine drifts within seconds.
against() {
    name=$1 count=$2
    shift 2
    for _ in $(seq "$count"); do
        echo "$(timed "$work/old/build/lllbench" "$@" $old_flags) $(timed "$build/lllbench" "$@" $new_flags)"
    done >"$work/rounds"
    report 1 2 "$name, as many times as fast as at $commit"
    rm "$work/rounds"
}

if [ -n "$commit" ]; then
    mkdir "$work/old"
    git archive "$commit" | tar -x -C "$work/old"
    MAKEFLAGS= make -s -j"$(nproc)" -C "$work/old" build/lllbench >/dev/null
    old_flags= new_flags=
    for run in '4 8e5' '8 2e5' '128 400'; do
        set -- $run
        against "a verified trial of lll at n = $1" $((3 * rounds)) sweep --quiet --threads 1 --n "$1" --trials "$2"
    done
    link='ber --quiet --threads 1 --algorithm lll --n 8 --qam 64 --snr 28 --errors 1e9'
    against 'ber with mmse-sic and 16 vectors' $((3 * rounds)) $link --vectors 16 --trials 1e5
    against 'ber with mmse-k-best, K = 4 and 16 vectors' $((3 * rounds)) $link --vectors 16 --trials 3e4 \
        --detector mmse-k-best --list-size 4
    against 'ber with mmse-sic and one vector' $((3 * rounds)) $link --trials 2e5
    # A commit without the list "paper" has only the paper's kernels.
    "$work/old/build/lllbench" sweep --algorithm paper --n 2 >/dev/null 2>&1 && list=paper || list=all
    old_flags="--algorithm $list" new_flags='--algorithm paper'
    against 'the sweep of make bench' "$rounds" sweep --quiet --delta 0.6,0.75,0.9,0.99 \
        --n 2,3,4,6,8,12,16,24,32,48,64 --trials 500 -o "$work/s.json"
fi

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
