#!/bin/sh
# Installs the Debian packages that are missing. The arguments are make goals, or "mpi"; some of
# them need more than the build, the plots and the tests do.
set -eu

packages='gcc g++ libc6-dev binutils pkg-config libjansson-dev libpapi-dev librandom123-dev
    libgsl-dev libmatio-dev zlib1g-dev python3-matplotlib
    libcmocka-dev liblapacke-dev libgmp-dev libsimde-dev
    python3-pytest python3-scipy python3-pandas python3-jsonschema'
for goal in "$@"; do
    case $goal in
    mpi) packages="$packages libopenmpi-dev openmpi-bin" ;;
    scaling) packages="$packages libopenmpi-dev openmpi-bin time" ;;
    peers) packages="$packages libfplll-dev libntl-dev libopenblas-dev libitpp-dev" ;;
    lint) packages="$packages clang clang-format clang-tidy libomp-dev python3-venv
        libopenmpi-dev libfplll-dev libntl-dev libopenblas-dev libitpp-dev" ;;
    fuzz) packages="$packages clang libclang-rt-dev" ;;
    notebook) packages="$packages python3-venv" ;;
    esac
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "There is no apt here. Install what your system has for these Debian packages:" >&2
    echo $packages | fold -s -w 78 >&2
    exit 0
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
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=120 \
    --no-install-recommends install $missing
