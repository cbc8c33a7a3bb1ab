#!/bin/sh
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

run_octave "$top_srcdir/tests/release/load_cases.m" "$top_srcdir/tests/release"/*/saved.txt.gz
