#!/bin/sh
# The R blocks of each page of the manual run in order, in one session, without a warning.
# shellcheck source=tests/docs/blocks.sh
. "${top_srcdir:?}/tests/docs/blocks.sh"

run_page() {
  echo 'options(warn = 2)' | cat - ./*.block >page.R && shows page.R Rscript page.R
}

for peer in glmnet mixsqp nnls quadprog; do
  need_r_package $peer
done
each_page r run_page
