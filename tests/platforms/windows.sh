#!/bin/sh
# The library, built by mingw-w64 with OpenMP and without a warning, and the soak under wine.
# shellcheck source=tests/platforms/common.sh
. "$(dirname "$0")/common.sh"
target=x86_64-w64-mingw32
root=$cache/windows

# Debian has neither GSL nor LAPACK for Windows, but it has their sources.
build_libraries() {
  private_apt "$(dpkg --print-architecture)" update
  private_apt "$(dpkg --print-architecture)" source gsl lapack
  (
    cd gsl-*/
    autoreconf --install --force
    ./configure --host=$target --prefix="$root" --disable-shared --disable-dependency-tracking CFLAGS=-O0
    make -j"$jobs" MAKEINFO=true
    make MAKEINFO=true install
  )
  cd lapack-*/
  cp make.inc.example make.inc
  for folder in BLAS/SRC SRC; do
    make -j"$jobs" -C $folder double FC=$target-gfortran AR=$target-ar RANLIB=$target-ranlib \
      FFLAGS='-O1 -frecursive' BLASLIB="$root/lib/libblas.a" LAPACKLIB="$root/lib/liblapack.a"
  done
}

once windows build_libraries

# The soak is built with the suites, but does not use their framework.
configure_copy windows --host=$target --without-r --disable-shared CHECK_CFLAGS=' ' CHECK_LIBS=' ' \
  GSL_CONFIG="$root/bin/gsl-config" --with-blas='-llapack -lblas -lgfortran -lquadmath' \
  --without-cholmod LDFLAGS="-L$root/lib"
grep -q '^OPENMP_CFLAGS = -fopenmp$' Makefile || { echo "configure found no OpenMP" >&2 && exit 1; }
build all libhost.la tests/core/soak.exe

# The compiler's own libraries are not where Windows would look.
WINEPATH=$(dirname "$($target-gcc -print-file-name=libgomp-1.dll)")
WINEPATH="$WINEPATH;$(dirname "$($target-gcc -print-file-name=libwinpthread-1.dll)")"
export WINEPATH WINEPREFIX="$cache/wine" WINEDEBUG=-all
wine=$(command -v wine64 || echo /usr/lib/wine/wine64)
"$wine" core/examples/demo.exe
"$wine" tests/core/soak.exe 20000
