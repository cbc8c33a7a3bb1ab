# shellcheck shell=sh
# Sourced by the tests that run the fenced code of README.md and docs/*.md.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

# extract LANGUAGE PAGE FOLDER: writes each block to FOLDER/LINE.block.
extract() {
  awk -v language="$1" -v folder="$3" '
    /^ *```/ {
      inside = !inside
      wanted = inside && tolower($1) == "```" language
      file = sprintf("%s/%04d.block", folder, NR)
      next
    }
    wanted { print >file }' "$2"
}

# shows FILE COMMAND...: the command succeeds. If the file shows output, on lines that start with
# "#>" or "//>", the command prints just that.
shows() {
  sed -En 's,^ *(#|//)> ?,,p' "$1" >shown
  shift
  "$@" >printed || { cat printed && return 1; }
  [ ! -s shown ] || sed 's/ *$//' printed | diff shown -
}

# each_page LANGUAGE COMMAND: runs COMMAND in a folder of blocks, for each page that has some.
each_page() {
  for page in "$top_srcdir/README.md" "$top_srcdir"/docs/*.md; do
    folder=$(mktemp -d -p "$scratch")
    extract "$1" "$page" "$folder"
    [ -n "$(ls "$folder")" ] || continue
    cd "$folder" || exit
    "$2" || fail "the $1 code of ${page#"$top_srcdir"/}"
    pass "the $1 code of ${page#"$top_srcdir"/}"
  done
  [ "$passed" -gt 0 ] || fail "the manual has no $1 code"
  finish
}
