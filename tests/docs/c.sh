#!/bin/sh
# Each C block of the manual is a whole program, which compiles cleanly and succeeds.
# shellcheck source=tests/docs/blocks.sh
. "${top_srcdir:?}/tests/docs/blocks.sh"

run_page() {
  for block in *.block; do
    cp "$block" "line${block%.block}.c" && run_c "line${block%.block}.c" || return
  done
}

each_page c run_page
