#!/bin/sh
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

need_r_package Matrix
Rscript "$top_srcdir/tests/release/load.R" "$top_srcdir/tests/release"/*/saved.rds
