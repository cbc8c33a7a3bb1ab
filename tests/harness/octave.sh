#!/bin/sh
# The Octave package's suite.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

run_octave "$top_srcdir/tests/octave/run_tests.m"
