#!/bin/sh
# A program built on the first release's header runs against this library.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"
here=$top_srcdir/tests/release

# A function that has changed its type conflicts with its first declaration, and one that is gone
# does not link.
{
  echo '#include <mirroropt.h>'
  sed -n '/^#define MIRROR_VERSION/,$p' "$here/mirroropt.h" | tr '\n' ' ' | grep -o 'MIRROR_API [^;]*;' |
    tee declarations
  echo 'void (*const functions[])(void) = {'
  sed 's/^[^(]*[ *]\(mirror_[a-z_]*\)(.*/(void (*)(void))\1,/' declarations
  echo '}; int main(void) { return !functions[0]; }'
} >functions.c
[ "$(wc -l <declarations)" -eq 58 ] || fail "the first release's functions were not all found"
run_c functions.c || fail "a function of the first release has changed or is gone"

run_c "$here/program.c"
