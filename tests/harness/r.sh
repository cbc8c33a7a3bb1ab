#!/bin/sh
# The R package's own suite, on a copy because testthat writes beside the tests.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

need_r_package testthat
cp -R "$top_srcdir/R/tests/." .
chmod -R u+w .
NOT_CRAN=true Rscript testthat.R
