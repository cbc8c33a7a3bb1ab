#!/bin/sh
# Under each BLAS: the suites on kernels, threads and forks, closed forms, sparse factors, and forks
# in R.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"
# shellcheck source=tests/platforms/each-blas.sh
. "$top_srcdir/tests/platforms/each-blas.sh"
program=$top_builddir/tests/core/suites
forks=$top_srcdir/tests/platforms/forks.R

for blas in $every_blas; do
  under "$blas" ldd "$program" | grep -E "/$blas/lib(open)?blas" || fail "$blas is not loaded"
  for suite in kernels threads closed_forms polish; do
    under "$blas" env CK_RUN_SUITE=$suite timeout 300 "$program" || fail "$suite under $blas"
  done
  threaded_under "$blas" env CK_RUN_SUITE=sharing timeout 300 "$program" || fail "sharing under $blas"
  # 77 is a skip, in a build without CHOLMOD.
  threaded_under "$blas" timeout 300 "$top_builddir/tests/core/sparse_factor" || [ $? -eq 77 ] ||
    fail "sparse_factor under $blas"
  case ${HOSTS-} in
  *R*) threaded_under "$blas" timeout 300 Rscript "$forks" || fail "R under $blas" ;;
  esac
  pass "$blas"
done
finish
