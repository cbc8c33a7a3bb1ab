#!/bin/sh
# The R tarball installs, solves a problem, and passes R CMD check --as-cran.
# shellcheck source=tests/install/user.sh
. "${top_srcdir:?}/tests/install/user.sh"

tarball=mirroropt_${VERSION:?}.tar.gz
cp "$top_builddir/$tarball" .
mkdir library

! GSL_CONFIG=/bin/false R CMD INSTALL -l library "$tarball" >refusal 2>&1 ||
  fail "the package installs without GSL"
grep libgsl-dev refusal || fail "the package of GSL is not named"
pass "a missing GSL is named"

R CMD INSTALL -l library "$tarball" >install.log 2>&1 || { cat install.log && fail "R CMD INSTALL"; }
solve_in_r library
pass "R CMD INSTALL, and a solve"

tar -tzf "$tarball" | grep -q '/inst/doc/' || skip "R CMD check needs the vignette, which was left out"
# The check reads the log of the installation above. Its tests are those of make check.
"$top_srcdir/R/tools/check-package" "$tarball" --no-tests \
  --install="check:$scratch/install.log" --library="$scratch/library"
pass "R CMD check --as-cran"
finish
