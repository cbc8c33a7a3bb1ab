# shellcheck shell=sh
# Sourced to run programs under each of Debian's builds of the BLAS, whichever the machine prefers.
# shellcheck disable=SC2034 # for those who source this
every_blas='openblas-pthread openblas-openmp openblas-serial blis-openmp blas'
system_libraries=/usr/lib/$(gcc -print-multiarch)

# under BLAS COMMAND...: "blas" is the reference BLAS. It and BLIS go with the reference LAPACK,
# which also stands in for OpenBLAS in a program that was linked with that.
under() (
  [ -e "$system_libraries/$1/libblas.so.3" ] || { echo "$1 is not installed" >&2 && exit 1; }
  stand_in=$(mktemp -d)
  trap 'rm -r "$stand_in"' EXIT
  ln -s "$system_libraries/lapack/liblapack.so.3" "$stand_in/libopenblas.so.0"
  folders=$system_libraries/$1:$system_libraries/lapack:$stand_in
  shift
  # A test that check has forked would not use OpenMP.
  LD_LIBRARY_PATH=$folders R_LD_LIBRARY_PATH=/usr/lib/R/lib:$folders CK_FORK=no "$@"
)

# threaded_under BLAS COMMAND...: BLIS uses threads only when told to, and is then slow on small
# matrices.
threaded_under() (
  export OMP_NUM_THREADS=2
  under "$@"
)
