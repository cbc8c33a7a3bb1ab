#!/bin/sh
# The man pages agree with the header and the table of options, and their examples work.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"
man=$top_srcdir/man
export LC_ALL=C

# section TITLE PAGE
section() {
  awk -v title=".SH $1" '/^\.SH / { inside = $0 == title; next } inside' "$2"
}

# display N: the Nth .EX block of the input, as a reader sees it.
display() {
  awk -v n="$1" '$0 == ".EE" { inside = 0 } inside && count == n; $0 == ".EX" { inside = 1; count++ }' |
    sed -e 's/\\f[BIRP]//g' -e 's/\\-/-/g' -e 's/\\&//g' -e 's/\\(aq/'\''/g' -e 's/\\e/\\/g'
}

for page in "$man"/*.3; do
  name=${page##*/}
  section NAME "$page" | grep -o '^mirror_[a-z0-9_]*' | sort >named
  cat named >>documented
  section SYNOPSIS "$page" | display 1 >synopsis.c
  grep -v '^typedef' synopsis.c | grep -o 'mirror_[a-z0-9_]*(' | tr -d '(' | sort | diff named - ||
    fail "the NAME and the SYNOPSIS of $name list different functions"

  # After the header, a prototype that differs from it does not compile.
  section EXAMPLES "$page" | display 1 | cat synopsis.c - >example.c
  section EXAMPLES "$page" | display 2 >expected
  run_c example.c >printed || fail "the synopsis or the example of $name"
  diff expected printed || fail "the example of $name prints something else than the page says"
  pass "$name"
done

sort documented | diff "$top_srcdir/tests/install/symbols.txt" - ||
  fail "each exported function must be on exactly one page"
pass "each exported function is on one page"

cat >options.c <<'PROGRAM'
#include <mirroropt.h>
#include <stdio.h>
int main(void) {
  for (size_t i = 0; mirror_option_name(i); i++)
    puts(mirror_option_name(i));
}
PROGRAM
run_c options.c | sort >options
section OPTIONS "$man/mirroropt.7" | awk 'tag { print $2 } { tag = $0 == ".TP" }' | sort |
  diff options - || fail "the options in mirroropt(7) are not those of mirror_option_name"
pass "mirroropt(7) has the $(wc -l <options) options of the library"
finish
