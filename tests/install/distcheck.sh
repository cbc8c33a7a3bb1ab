#!/bin/sh
# "make distcheck" passes. It builds out of tree and runs the C suites, here with clang and
# without CHOLMOD.
# shellcheck source=tests/install/user.sh
. "${top_srcdir:?}/tests/install/user.sh"

need_program clang
unpack_sources
mkdir build
cd build
flags='CC=clang CFLAGS=-O2 --enable-werror --without-r --without-octave --without-cholmod'
# shellcheck disable=SC2086 # a list of words
../sources/configure --quiet $flags >summary
grep 'R package *left out' summary || fail "configure does not say that it left out R"
grep 'Octave package *left out' summary || fail "configure does not say that it left out Octave"
grep 'sparse factors *left out' summary || fail "configure does not say that it left out CHOLMOD"
pass "configure says what it left out"

"${MAKE:?}" distcheck DISTCHECK_CONFIGURE_FLAGS="$flags" VERBOSE=1
pass "make distcheck with clang, and without CHOLMOD"
finish
