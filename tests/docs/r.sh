#!/bin/sh
# The R blocks of each page of the manual run in order, in one session.
# shellcheck source=tests/docs/blocks.sh
. "${top_srcdir:?}/tests/docs/blocks.sh"

run_page() {
  cat ./*.block >page.R && R --no-save --no-restore --quiet -f page.R
}

for peer in Matrix loo mixsqp nloptr nnls quadprog; do
  need_r_package $peer
done
each_page r run_page
