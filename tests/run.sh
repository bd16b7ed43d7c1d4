#!/bin/sh
# Usage: tests/run.sh BUILD [PYTEST_ARGUMENT...]
# Runs the C tests beside the tests of the command line, and ends with "N passed, N failed".
set -u
build=$(cd "$1" && pwd)
shift
passed=0 failed=0

# A program that dies without naming a failure still counts as one.
tally() {
    passed=$((passed + $2)) failed=$((failed + $3))
    [ "$1" -eq 0 ] || [ "$3" -gt 0 ] || failed=$((failed + 1))
}

export LSAN_OPTIONS="suppressions=$PWD/tests/leaks.supp:print_suppressions=0"
# The tests share the cores, so a thread that waits must not spin.
export OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1

"$build/unit-tests" >"$build/unit-tests.log" 2>&1 &
unit=$!
"$build/tally-tests" >"$build/tally-tests.log" 2>&1 &
counted=$!
# The shell makes its background jobs ignore Ctrl-C.
trap 'kill $unit $counted 2>/dev/null; exit 130' INT TERM

has() {
    "$python" -c 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' \
        "$@" 2>/dev/null
}
for python in "${PYTHON:-/usr/bin/python3}" python3; do
    has jsonschema matplotlib pandas pytest scipy && break
done
! has xdist || set -- -n "$(nproc)" "$@"
log=$build/test.log
{
    LLLBENCH_BUILD=$build PYTHON=$python "$python" -B -m pytest -q -p no:cacheprovider tests/cli "$@"
    echo $? >"$log.status"
} 2>&1 | tee "$log"
count() {
    tail -n 1 "$log" | grep -o "[0-9]* $1" | grep -o '^[0-9]*' || echo 0
}
tally "$(cat "$log.status")" "$(count passed)" $(($(count failed) + $(count error)))
skipped=$(count skipped)

# collect PROCESS LOG
collect() {
    wait "$1"
    tally $? "$(grep -c '^\[ *OK' "$2")" "$(grep '^\[ *FAILED *\] [a-z]' "$2" | sort -u | wc -l)"
    grep -v -e '^\[ RUN' -e '^\[ *OK' "$2"
}
collect $unit "$build/unit-tests.log"
collect $counted "$build/tally-tests.log"

[ "$skipped" -eq 0 ] || echo "Skipped: $skipped. The tests of ranks need Open MPI, those of Octave need 'make deps mex', and sanitized builds leave out those of plots and make."
echo "$passed passed, $failed failed"
[ $failed -eq 0 ]
