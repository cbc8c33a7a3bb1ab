#!/bin/sh
# Each C block of the manual is a whole program, which compiles cleanly and succeeds.
# shellcheck source=tests/docs/blocks.sh
. "${top_srcdir:?}/tests/docs/blocks.sh"

run_page() {
  for block in *.block; do
    program=line${block%.block}.c
    cp "$block" "$program" && shows "$program" run_c "$program" || return
  done
}

each_page c run_page
