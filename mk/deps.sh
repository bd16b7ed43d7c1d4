#!/bin/sh
# Installs the Debian packages that some make goals need and that are missing. "mpi" and
# "verilog" count as goals. With no goal but "mpi", it installs what the build, the plots and the tests need.
set -eu

build='gcc libc6-dev binutils libjansson-dev libpapi-dev librandom123-dev libgsl-dev
    pkg-config libmatio-dev zlib1g-dev libhdf5-dev libzip-dev'
plots='python3-matplotlib'
c_tests='libcmocka-dev liblapacke-dev libgmp-dev libsimde-dev'
cli_tests='g++ python3-h5py python3-pytest python3-pytest-xdist python3-scipy python3-pandas
    python3-jsonschema python3-fastjsonschema'
mpi='libopenmpi-dev openmpi-bin'
peers='g++ libfplll-dev libntl-dev libgmp-dev libopenblas-dev liblapacke-dev libitpp-dev'
octave='octave octave-dev'
# Older releases lack these. They have the first inside clang, and the tests do without the second.
newer='libclang-rt-dev python3-fastjsonschema'

needs() {
    case $1 in
    clean | help | dist | uninstall) ;;
    debian) echo debootstrap debian-archive-keyring git ;;
    pmu) echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-system-arm cpio python3 debian-archive-keyring ;;
    format) echo clang-format python3-venv ;;
    bench | ber | paper | rivals | hardware | install) echo $build $plots ;;
    test | sanitize) echo $build $plots $c_tests $cli_tests ;;
    test-programs | agreement | *-tests) echo $build $c_tests ;;
    mpi | *-mpi) echo $build $mpi ;;
    mex | install-mex) echo $build $octave ;;
    verilog) echo iverilog ;;
    scaling) echo $build $mpi time ;;
    peers | */peers) echo $build $peers ;;
    lint) echo $build $c_tests $mpi $peers $octave clang clang-format clang-tidy libomp-dev python3-venv ;;
    fuzz) echo $build clang libomp-dev libclang-rt-dev ;;
    notebook) echo $build python3-venv ;;
    *) echo $build ;;
    esac
}

case $* in '' | mpi) set -- test "$@" ;; esac
packages=
for goal in "$@"; do
    for package in $(needs "$goal"); do
        case "$packages " in *" $package "*) ;; *) packages="$packages $package" ;; esac
    done
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    . "${0%deps.sh}without_apt.sh"
    name_missing $packages
    exit
fi

missing=
for package in $packages; do
    dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

sudo=
if [ "$(id -u)" -ne 0 ]; then
    sudo=sudo
    command -v sudo >/dev/null || {
        echo "As root, run: apt-get install$missing" >&2
        exit 2
    }
fi
echo "Installing:$missing"
$sudo apt-get -qq update || echo "Going on with the package lists that are here." >&2
for package in $newer; do
    apt-cache show "$package" 2>/dev/null | grep -q . || missing=$(echo "$missing " | sed "s/ $package / /")
done
apt-cache show octave-dev 2>/dev/null | grep -q . || missing=$(echo "$missing" | sed 's/ octave-dev/ liboctave-dev/')
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=120 \
    --no-install-recommends install $missing
