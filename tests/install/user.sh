# shellcheck shell=sh
# Sourced by the tests that install mirroropt as a new user does: with an empty home folder,
# and nothing of this build on any search path.
# shellcheck source=tests/harness/common.sh
. "${top_srcdir:?}/tests/harness/common.sh"

R_LIBS=${R_LIBS#"$top_builddir/hosts/R"}
R_LIBS=${R_LIBS#:}
HOME=$scratch/home
mkdir "$HOME"
unset XDG_CONFIG_HOME XDG_DATA_HOME

# The optimiser would take most of the time. "make hosts" installs the same tarballs with it.
mkdir "$HOME/.R"
echo 'CFLAGS = -O0' >"$HOME/.R/Makevars"
export XTRA_MIRROR_CFLAGS=-O0

unpack_sources() {
  tar -xzf "$top_builddir/mirroropt-${VERSION:?}.tar.gz"
  mv "mirroropt-$VERSION" sources
}

# solve_in_r LIBRARY: the projection of (0.6, 0.8, -1) onto the simplex is (0.4, 0.6, 0).
# shellcheck disable=SC2016 # the dollars are R's
solve_in_r() {
  Rscript -e 'library(mirroropt, lib.loc = commandArgs(TRUE))' \
    -e 'fit <- amd(objective_least_squares(diag(3), c(0.6, 0.8, -1)), NULL, domain_simplex())' \
    -e 'print(fit); stopifnot(fit$converged, abs(fit$x - c(0.4, 0.6, 0)) < 1e-6)' "$1"
}
