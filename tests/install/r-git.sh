#!/bin/sh
# remotes::install_git installs the last commit.
# This is also the build without OpenMP, libmvec and CHOLMOD.
# shellcheck source=tests/install/user.sh
. "${top_srcdir:?}/tests/install/user.sh"

[ -e "$top_srcdir/.git" ] || skip "the sources are not a git checkout"
need_program git
need_r_package remotes
git -c safe.directory="$top_srcdir" clone --quiet "$top_srcdir" clone
mkdir library

export MIRROROPT_OPENMP=no MIRROROPT_LIBMVEC=no MIRROROPT_CHOLMOD=no
Rscript -e "remotes::install_git('file://$scratch/clone', \
  subdir = 'R', lib = '$scratch/library', dependencies = FALSE, upgrade = 'never', \
  repos = character())" >printed 2>&1 || { cat printed && fail "remotes::install_git"; }
cat printed
rm -rf clone
solve_in_r library
pass "remotes::install_git, and a solve"

grep -q 'OpenMP: no' printed || fail "the build does not say that it lacks OpenMP"
grep -q 'libmvec): no' printed || fail "the build does not say that it lacks libmvec"
grep -q 'CHOLMOD): no' printed || fail "the build does not say that it lacks CHOLMOD"
Rscript -e 'library(mirroropt, lib.loc = "library"); stopifnot(mirror_about()[["cholmod"]] == "")' ||
  fail "mirror_about reports a CHOLMOD"
! objdump -p library/mirroropt/libs/mirroropt.so | grep -E 'NEEDED.*(omp|mvec|cholmod)' ||
  fail "the package links what it was to leave out"
pass "it builds without OpenMP, libmvec and CHOLMOD, and says so"
finish
