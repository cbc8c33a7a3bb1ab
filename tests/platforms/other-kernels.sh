#!/bin/sh
# The C suites under each narrower set of vector kernels. "make check" runs them under the widest.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

cat >name.c <<'PROGRAM'
#include <mirroropt.h>
#include <stdio.h>
int main(void) { return puts(mirror_kernels_name()) < 0; }
PROGRAM
usual=$(run_c name.c)
# Each test has a process of its own, since those of the kernels change the environment.
export CK_FORK=yes
failed=

for kernels in avx512 avx2 portable; do
  export MIRROROPT_KERNELS=$kernels
  if [ $kernels = "$usual" ] || [ "$(./program)" != $kernels ]; then
    continue
  fi
  for program in ${CORE_RUNNERS:?}; do
    # 77 is a skip.
    "$top_builddir/$program" || [ $? -eq 77 ] || failed="$failed $kernels:$program"
  done
  case $failed in
  *" $kernels:"*) ;;
  *) pass $kernels ;;
  esac
done
[ -z "$failed" ] || fail "${failed# }"
[ $passed -gt 0 ] || skip "this build has only the $usual kernels here"
finish
