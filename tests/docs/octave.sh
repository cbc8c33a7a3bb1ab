#!/bin/sh
# The Octave blocks of each page of the manual run in order, in one session.
# shellcheck source=tests/docs/blocks.sh
. "${top_srcdir:?}/tests/docs/blocks.sh"

# A first statement keeps a page that starts with a function from being a function file.
run_page() {
  echo 'set (0, "defaultfigurevisible", "off");' | cat - ./*.block >page.m &&
    shows page.m run_octave page.m
}

each_page octave run_page
