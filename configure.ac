AC_PREREQ([2.69])
AC_INIT([mirroropt], [0.2.0], [maintainers@mirroropt.example])
dnl Autoconf clears core dumps with "rm -f core", and would complain about our folder each time.
rm() {
  for mirror_argument; do
    shift
    test "$mirror_argument" = core || set -- "$@" "$mirror_argument"
  done
  command rm "$@"
}
AC_CONFIG_SRCDIR([core/include/mirroropt.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
dnl The makefile uses GNU make, as the builds of R and Octave packages do.
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT
PKG_PROG_PKG_CONFIG

dnl libtool's current:revision:age, which follows the ABI and not the release.
AC_SUBST([ABI_VERSION], [1:0:1])

MIRROR_WARNINGS
MIRROR_OPENMP
MIRROR_LIBMVEC
MIRROR_GSL
MIRROR_BLAS
MIRROR_CHOLMOD
AC_SEARCH_LIBS([dladdr], [dl])
MIRROR_WRAP

PKG_CHECK_MODULES([CHECK], [check >= 0.13], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])
AM_CONDITIONAL([THREAD_SANITIZER], [echo "$CFLAGS" | grep -q sanitize=thread])
AS_IF([test "$have_check" = no], [have_check="left out: check not found (Debian: check)"])

MIRROR_HOST([r], [R], [R Rscript], [r-base-dev])
MIRROR_HOST([octave], [OCTAVE], [octave-cli mkoctfile], [octave-dev])

AC_CONFIG_FILES([Makefile mirroropt.pc])
AC_CONFIG_FILES([with-hosts:tests/harness/with-hosts.in], [chmod +x with-hosts])
AC_OUTPUT

cat <<SUMMARY

$PACKAGE_STRING
  prefix            $prefix
  compiler          $CC $CFLAGS
  BLAS and LAPACK   $BLAS_LIBS
  sparse factors    $have_cholmod
  OpenMP            $have_openmp
  vector exp, log   $have_libmvec
  C test suites     $have_check
  allocation tests  $have_wrap
  R package         $have_r
  Octave package    $have_octave

SUMMARY
