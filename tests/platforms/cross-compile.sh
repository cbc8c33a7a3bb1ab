#!/bin/sh
# The core compiles for arm64 and for Windows, with OpenMP and without a warning.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

compile() {
  "$target-gcc" -std=gnu11 -fopenmp -fexceptions -Wall -Wextra -Wstrict-prototypes -Werror -Iinclude \
    -I"$top_srcdir/core" -I"$top_srcdir/core/include" -S "$@"
}

# GSL's headers are the same on every system. The others beside them are not.
mkdir include
ln -s "$(gsl-config --prefix)/include/gsl" include/gsl
for target in aarch64-linux-gnu x86_64-w64-mingw32; do
  need_program $target-gcc
  compile "$top_srcdir"/core/*/*.c || fail $target
  # CHOLMOD's headers serve too, where they have a folder of their own.
  if [ -n "${CHOLMOD_CFLAGS-}" ]; then
    # shellcheck disable=SC2086 # a list of words
    compile -DMIRROR_HAVE_CHOLMOD $CHOLMOD_CFLAGS "$top_srcdir/core/kernels/sparse_factor.c" ||
      fail "$target with CHOLMOD"
  fi
  pass $target
done
finish
