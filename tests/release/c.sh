#!/bin/sh
# A program built on each release's header runs against this library.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

# check_release VERSION FUNCTIONS
check_release() {
  here=$top_srcdir/tests/release/$1
  # A function that has changed its type conflicts with its first declaration, and one that is gone
  # does not link.
  {
    echo '#include <mirroropt.h>'
    sed -n '/^#define MIRROR_VERSION/,$p' "$here/mirroropt.h" | tr '\n' ' ' |
      grep -o 'MIRROR_API [^;]*;' | tee declarations
    echo 'void (*const functions[])(void) = {'
    sed 's/^[^(]*[ *]\(mirror_[a-z0-9_]*\)(.*/(void (*)(void))\1,/' declarations
    echo '}; int main(void) { return !functions[0]; }'
  } >functions.c
  [ "$(wc -l <declarations)" -eq "$2" ] || fail "the functions of $1 were not all found"
  run_c functions.c || fail "a function of $1 has changed or is gone"

  run_c "$here/program.c" >output || fail "the program of $1: $(cat output)"
  passed=$((passed + $(sed -n 's/ passed, 0 failed$//p' output)))
}

check_release 0.1.0 58
check_release 0.2.0 76
finish
