#!/bin/sh
# The R package's own suite, on a copy because testthat writes beside the tests.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

need_r_package testthat
cp -R "$top_srcdir/R/tests/." .
chmod -R u+w .
# A background job starts with SIGINT ignored. R 4.6 leaves it so, and the tests send that signal.
hear=--default-signal=INT
env $hear true 2>/dev/null || hear=
env $hear NOT_CRAN=true Rscript testthat.R
