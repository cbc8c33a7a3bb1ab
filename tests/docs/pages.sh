#!/bin/sh
# The README's table has every page of the manual, and each link leads to a file.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

(cd "$top_srcdir" && printf '%s\n' docs/*.md) | sort >pages
sed -n 's/^| \[\(docs[^]]*\)\].*/\1/p' "$top_srcdir/README.md" | sort | diff pages - ||
  fail "the README's table does not list the pages of docs/"
pass "the README lists every page"

for page in "$top_srcdir/README.md" "$top_srcdir"/docs/*.md; do
  grep -o '\]([^):#]*[#)]' "$page" | sed 's/^..\(.*\).$/\1/' >links
  while read -r link; do
    [ -e "${page%/*}/$link" ] || fail "${page##*/} links to $link, which is not there"
  done <links
done
pass "each link leads to a file"
finish
