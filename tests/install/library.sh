#!/bin/sh
# The C library: built in its source folder, installed, uninstalled, and used with the sources gone.
# shellcheck source=tests/install/user.sh
. "${top_srcdir:?}/tests/install/user.sh"
here=$top_srcdir/tests/install
prefix=$scratch/prefix
export LC_ALL=C PKG_CONFIG_PATH="$prefix/lib/pkgconfig"

# solves PROGRAM: it runs, and finds the weights that the demo planted.
solves() {
  LD_LIBRARY_PATH=$prefix/lib "./$1" >printed || fail "$1 does not converge"
  printf 'donor %s\n' '2: 0.5000' '5: 0.3000' '7: 0.2000' >planted
  grep '^donor' printed | diff planted - || fail "$1 finds other weights"
}

unpack_sources
cd sources
! ./configure --quiet GSL_CONFIG=/nonexistent/gsl-config 2>refusal || fail "configure passes without GSL"
grep libgsl-dev refusal || fail "configure does not name the package of GSL"
pass "a missing GSL is named"

! ./configure --quiet --with-cholmod CHOLMOD_LIBS=-lnonexistent 2>refusal ||
  fail "configure --with-cholmod passes without CHOLMOD"
grep libsuitesparse-dev refusal || fail "configure does not name the package of CHOLMOD"
pass "a missing CHOLMOD is named"

./configure --quiet --prefix="$prefix" --libdir="$prefix/lib" CFLAGS=-O0 --disable-dependency-tracking
blas=$(sed -n 's/^BLAS_LIBS = //p' Makefile)
"${MAKE:?}"
"$MAKE" install DESTDIR="$scratch/staged"
[ ! -e "$prefix" ] || fail "make install wrote outside DESTDIR"
"$MAKE" install
diff -r "$scratch/staged$prefix" "$prefix" || fail "DESTDIR changes what is installed"
"$MAKE" uninstall DESTDIR="$scratch/staged"
[ -z "$(find "$scratch/staged" ! -type d)" ] || fail "make uninstall leaves files behind"
pass "install and uninstall honour the prefix and DESTDIR"
cd "$scratch"
rm -rf sources

objdump -p "$prefix/lib/libmirroropt.so" | grep 'SONAME *libmirroropt\.so\.[0-9]' ||
  fail "the shared library has no version"
nm -D --defined-only "$prefix/lib/libmirroropt.so" | awk '{ print $3 }' | sort |
  diff "$here/symbols.txt" - || fail "the exported symbols are not those of symbols.txt"
! nm -g --defined-only "$prefix/lib/libmirroropt.a" | awk 'NF == 3 { print $3 }' |
  grep -Ev '^(mirror_|DW\.ref\.|\.gomp_)' || fail "the static library has symbols without the prefix"
pass "only the listed symbols are exported"

symbols=$(cat "$here/symbols.txt")
for symbol in $symbols; do
  page=$prefix/share/man/man3/$symbol.3
  link=$(sed -n 's/^\.so //p' "$page")
  [ -z "$link" ] || page=$prefix/share/man/$link
  grep -q "^$symbol,*\$" "$page" || fail "man $symbol"
done
[ -f "$prefix/share/man/man7/mirroropt.7" ] || fail "man 7 mirroropt"
pass "each function has a man page"

demo=$prefix/share/doc/mirroropt/examples/demo.c
strict='-Wall -Wextra -Wpedantic -Werror'
[ "$(pkg-config --modversion mirroropt)" = "$VERSION" ] || fail "pkg-config gives another version"
flags=$(pkg-config --cflags --libs mirroropt)
static_flags=$(pkg-config --static --cflags --libs mirroropt)

# shellcheck disable=SC2086 # lists of words
{
  for compiler in 'gcc -std=c99' 'clang -std=c11' 'g++ -std=c++11 -x c++' 'clang++ -std=c++17 -x c++'; do
    command -v "${compiler%% *}" >/dev/null || { echo "no ${compiler%% *}" && continue; }
    $compiler $strict -o shared "$demo" $flags
    solves shared
    pass "the demo builds with $compiler and pkg-config alone"
  done

  # With LD_BIND_NOW the loader reports every binding, that of libgsl's CBLAS too.
  LD_BIND_NOW=1 LD_DEBUG=bindings LD_LIBRARY_PATH=$prefix/lib ./shared 2>loader.log >/dev/null
  for caller in 'libmirroropt.*dgemv_' 'libgsl\.so.*cblas_dgemv'; do
    provider=$(sed -n "/binding file [^ ]*$caller'/s/.* to \([^ ]*\) .*/\1/p" loader.log)
    echo "$caller is bound to $provider"
    case $blas:$provider in
    -lopenblas:*/libopenblas* | *-lgslcblas:?*) ;;
    -lopenblas:* | *:*/libgslcblas* | *:) fail "the demo does not use $blas" ;;
    esac
  done
  pass "the library and GSL both call $blas"

  rm "$prefix"/lib/libmirroropt.so*
  ${CC:?} $strict -o static "$demo" $static_flags
  solves static
  pass "the demo links with the static library"
}
finish
