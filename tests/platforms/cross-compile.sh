#!/bin/sh
# The core compiles for arm64 and for Windows, with OpenMP and without a warning.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

# GSL's headers are the same on every system. The others beside them are not.
mkdir include
ln -s "$(gsl-config --prefix)/include/gsl" include/gsl
for target in aarch64-linux-gnu x86_64-w64-mingw32; do
  need_program $target-gcc
  $target-gcc -std=gnu11 -fopenmp -fexceptions -Wall -Wextra -Wstrict-prototypes -Werror -Iinclude \
    -I"$top_srcdir/core" -I"$top_srcdir/core/include" -S "$top_srcdir"/core/*/*.c || fail $target
  pass $target
done
finish
