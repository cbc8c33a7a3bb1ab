#!/bin/sh
# The Octave package: installed, loaded, tested, unloaded and uninstalled, all without a warning.
# This is also the build without CHOLMOD.
# shellcheck source=tests/install/user.sh
. "${top_srcdir:?}/tests/install/user.sh"

# session WHAT CODE: a new Octave runs the code, and neither fails nor warns.
session() {
  status=0
  run_octave --eval "$2" >printed 2>&1 || status=$?
  cat printed
  [ $status -eq 0 ] || fail "$1"
  ! grep -qi 'warning:' printed || fail "$1 warns"
  pass "$1"
}

# Octave warns when it creates this folder for the first package of any kind.
mkdir -p "$HOME/.local/share/octave/$(octave-config -p API_VERSION)/packages"
tarball=mirroropt-octave-${VERSION:?}.tar.gz
cp "$top_builddir/$tarball" .
export MIRROROPT_CHOLMOD=no
session "pkg install" "pkg install -local $tarball"
rm "$tarball"

session "pkg load, a solve, and pkg unload" '
  pkg load mirroropt
  assert (strncmp (which ("amd"), getenv ("HOME"), numel (getenv ("HOME"))));
  fit = amd (objective_least_squares (eye (3), [0.6; 0.8; -1]), [], domain_simplex ());
  assert (fit.converged);
  assert (fit.x, [0.4; 0.6; 0], 1e-6);
  assert (isempty (mirror_about ().cholmod));
  assert (amd (speye (3)), builtin ("amd", speye (3)));
  pkg unload mirroropt
  assert (exist ("amd"), 5);
  assert (! exist ("amdr"));'

session "pkg test while loaded" '
  pkg load mirroropt
  pkg test mirroropt
  clear all
  assert (amd (objective_quadratic (2, -2)).x, 1, 1e-7);
  pkg unload mirroropt
  assert (exist ("amd"), 5);'
# pkg test succeeds whatever it finds.
grep -Eq '^ +PASS +[1-9]' printed || fail "pkg test runs no test"
grep -qi 'amd.c-tst *pass' printed || fail "pkg test leaves out amd"
grep -Eq '^ +FAIL +0$' printed || { cat fntests.log && fail "pkg test has failures"; }

session "pkg uninstall" '
  pkg uninstall -local mirroropt
  assert (isempty (pkg ("list", "mirroropt")));'
[ -z "$(find "$HOME" -name 'mirroropt*')" ] || fail "pkg uninstall leaves files behind"
finish
