#!/bin/sh
# The C suites and R's forks under each BLAS, and the time of three dense problems under each.
# shellcheck source=tests/platforms/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/platforms/each-blas.sh
. "$checkout/tests/platforms/each-blas.sh"

configure_copy blas --disable-static --with-cholmod
build hosts tests/core/suites tests/core/sparse_factor
for blas in $every_blas; do
  echo "-- $blas"
  under "$blas" env OMP_WAIT_POLICY=passive timeout 3000 tests/core/suites >suites.log ||
    { cat suites.log && exit 1; }
  tail -n 1 suites.log
  threaded_under "$blas" timeout 300 tests/core/sparse_factor
  threaded_under "$blas" timeout 300 ./with-hosts Rscript ../tests/platforms/forks.R
  under "$blas" ./with-hosts Rscript ../tests/bench/peers.R --ours --seeds=1 quadratic box mixture
done
