# shellcheck shell=sh
# Sourced by the shell tests. They run in an empty folder that is removed when they end.
set -eu
: "${top_srcdir:?run this through make}" "${top_builddir:?}"

scratch=$(mktemp -d)
# distcheck leaves read-only folders behind when it fails.
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
cd "$scratch"
# A make that a test starts is a user's own, not a part of the make that runs the tests.
unset MAKEFLAGS MAKELEVEL MFLAGS TESTS TEST_SUITE_LOG

passed=0

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

skip() {
  echo "SKIPPED: $*"
  exit 77
}

pass() {
  passed=$((passed + 1))
  echo "ok: $*"
}

finish() {
  echo "$passed passed, 0 failed"
}

need_program() {
  command -v "$1" >/dev/null || skip "$1 is not installed"
}

need_r_package() {
  Rscript -e "quit(status = !nzchar(system.file(package = '$1')))" ||
    skip "the R package $1 is not installed"
}

run_octave() {
  octave-cli --norc --no-history --quiet "$@"
}

# run_c FILE: compiles a whole program against the library of this build, and runs it.
run_c() {
  # shellcheck disable=SC2086 # lists of words
  "$top_builddir/libtool" --quiet --tag=CC --mode=link ${CC:?} -std=c11 -Wall -Wextra -Werror \
    -I"$top_srcdir/core/include" -no-install -o program "$1" "$top_builddir/libmirroropt.la" \
    ${LINK_FLAGS?} && ./program
}
