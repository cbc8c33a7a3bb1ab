#!/bin/sh
# The tables in this folder give the same answers in C, R and Octave.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"
here=$top_srcdir/tests/parity

expand() {
  (cd "$here" && awk -f expand.awk "$@")
}

# same FIRST SECOND
same() {
  awk -f "$here/compare.awk" "$1" "$2" || fail "$2 differs from $1"
}

# refuses ANSWERS CALLS: exactly these calls ended in an error.
refuses() {
  awk '$1 == "call" { call = substr($0, 6) } $1 == "error" { print call }' "$1" | diff "$2" - || {
    grep -B 1 '^error' "$1"
    fail "$1 refuses other calls than it should"
  }
  pass "$1 answers $(grep -c '^call' "$1") calls, $(wc -l <"$2") of them with an error"
}

expand objects.txt >objects
expand cases.txt >cases
expand cases.txt calls.txt errors.txt >calls
expand errors.txt >errors

"$top_builddir/tests/parity/solve" "$here/data.txt" cases >C
refuses C /dev/null

awk '$1 == "out.x" && !done++ { $2 = sprintf("%.17g", $2 + 1e-11) } 1' C >perturbed
! (same C perturbed) >/dev/null 2>&1 || fail "the comparison misses a difference of 1e-11"
pass "the comparison notices a difference of 1e-11"

[ -n "${HOSTS?}" ] || skip "there is neither R nor Octave to compare with"
for host in $HOSTS; do
  [ "$host" != R ] || need_r_package Matrix
  case $host in
  R) Rscript "$here/solve.R" "$here/data.txt" objects calls ;;
  octave) run_octave "$here/solve.m" "$here/data.txt" objects calls ;;
  esac >"$host"
  refuses "$host" errors
  same C "$host"
  pass "$host agrees with C"
done

if [ -f R ] && [ -f octave ]; then
  same R octave
  same octave R
  pass "R and Octave agree in every field, warning and error"
fi
finish
