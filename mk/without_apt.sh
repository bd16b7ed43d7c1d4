# For deps.sh on other systems: looks for what each Debian package would provide.

has_header() {
    echo "#include <$1>" | ${2:-${CC:-cc}} ${CPPFLAGS:-} ${CFLAGS:-} ${3:-} -E - >/dev/null 2>&1
}

has_cxx_header() { has_header "$1" "${CXX:-c++} -x c++"; }
has_command() { command -v "${1%% *}" >/dev/null; }
has_module() { "${PYTHON:-python3}" -c "import $1" 2>/dev/null; }

is_provided() {
    case $1 in
    gcc) has_command "${CC:-cc}" ;;
    g++) has_command "${CXX:-c++}" ;;
    binutils) has_command "${AR:-ar}" ;;
    libc6-dev) has_header stdio.h ;;
    libjansson-dev) has_header jansson.h ;;
    libpapi-dev) has_header papi.h ;;
    librandom123-dev) has_header Random123/philox.h ;;
    libgsl-dev) has_header gsl/gsl_cdf.h ;;
    libmatio-dev) has_header matio.h ;;
    zlib1g-dev) has_header zlib.h ;;
    libzip-dev) has_header zip.h ;;
    libhdf5-dev) has_header hdf5.h '' "$(pkg-config --cflags hdf5 2>/dev/null)" ;;
    libcmocka-dev) has_header cmocka.h ;;
    liblapacke-dev) has_header lapacke.h ;;
    libopenblas-dev) has_header cblas.h ;;
    libgmp-dev) has_header gmp.h ;;
    libsimde-dev) has_header simde/simde-common.h ;;
    libomp-dev) has_header omp.h clang ;;
    libfplll-dev) has_cxx_header fplll.h ;;
    libntl-dev) has_cxx_header NTL/LLL.h ;;
    libitpp-dev) has_cxx_header itpp/itbase.h ;;
    libopenmpi-dev) has_command "${MPICC:-mpicc}" || has_header mpi.h '' "${MPI_CFLAGS:-}" ;;
    openmpi-bin) has_command "${MPIRUN:-mpirun}" || has_command srun ;;
    libclang-rt-dev) has_command clang ;;
    octave-dev) has_command mkoctfile ;;
    python3-pytest-xdist) has_module xdist ;;
    python3-*) has_module "${1#python3-}" ;;
    *) has_command "$1" ;;
    esac
}

# The build and the tests do without these.
optional='pkg-config libmatio-dev zlib1g-dev libhdf5-dev libzip-dev python3-pytest-xdist
    python3-fastjsonschema'

# Fails if a package that is not optional is missing.
name_missing() {
    needed= wanted=
    for package in "$@"; do
        is_provided "$package" || case " $(echo $optional) " in
        *" $package "*) wanted="$wanted $package" ;;
        *) needed="$needed $package" ;;
        esac
    done
    [ -z "$wanted" ] || echo "Going on without the optional$wanted" | fold -s -w 78 >&2
    [ -n "$needed" ] || return 0
    echo "There is no apt here. Install what your system has for these Debian packages:" >&2
    echo $needed | fold -s -w 78 >&2
    return 2
}
