# The configure checks of mirroropt. Each have_* variable is a line of the summary.

# MIRROR_WARNINGS: sets WARNING_CFLAGS.
AC_DEFUN([MIRROR_WARNINGS], [
  AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make compiler warnings errors])])
  WARNING_CFLAGS="-Wall -Wextra -Wstrict-prototypes"
  AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
  AC_SUBST([WARNING_CFLAGS])
])

# MIRROR_OPENMP: sets OPENMP_CFLAGS, and OPENMP_LIBS for static links.
# Without the runtime, the simd pragmas still vectorise the loops.
AC_DEFUN([MIRROR_OPENMP], [
  AC_OPENMP
  OPENMP_LIBS=$OPENMP_CFLAGS
  AS_IF([test -n "$OPENMP_CFLAGS"], [have_openmp=yes], [
    have_openmp="left out: only the BLAS uses threads"
    OPENMP_CFLAGS=-fopenmp-simd])
  AC_SUBST([OPENMP_LIBS])
])

# MIRROR_LIBMVEC: sets MVEC_LIBS.
AC_DEFUN([MIRROR_LIBMVEC], [
  AC_ARG_WITH([libmvec],
    [AS_HELP_STRING([--without-libmvec], [do not use glibc's vector exp, log and pow])])
  have_libmvec="left out: the portable kernels are used"
  AC_CHECK_DECL([__clang__], [uses_clang=yes], [uses_clang=no])
  AS_IF([test "$with_libmvec" != no && test $uses_clang = no], [
    AC_CHECK_LIB([mvec], [_ZGVdN4v_exp], [
      AC_CHECK_LIB([mvec], [_ZGVeN8vv_pow], [
        have_libmvec=libmvec
        MVEC_LIBS=-lmvec
        AC_DEFINE([MIRROR_HAVE_LIBMVEC])], [], [-lm])], [], [-lm])])
  AS_IF([test "$with_libmvec" = yes && test -z "$MVEC_LIBS"],
    [AC_MSG_ERROR([libmvec was asked for but does not link; it needs gcc and glibc on x86-64])])
  AC_SUBST([MVEC_LIBS])
])

# MIRROR_GSL: sets GSL_CFLAGS and GSL_LIBS, without the slow CBLAS that GSL brings.
AC_DEFUN([MIRROR_GSL], [
  AC_ARG_VAR([GSL_CONFIG], [path of gsl-config])
  dnl Homebrew's two prefixes are not on every PATH.
  AC_PATH_PROG([GSL_CONFIG], [gsl-config], [],
    [$PATH$PATH_SEPARATOR/opt/homebrew/bin$PATH_SEPARATOR/usr/local/bin])
  AC_MSG_CHECKING([for GSL 2.6 or later])
  gsl_version=`"$GSL_CONFIG" --version 2>/dev/null`
  AC_MSG_RESULT([${gsl_version:-no}])
  AS_CASE([$gsl_version], [""|[[01]].*|2.[[0-5]]|2.[[0-5]].*],
    [AC_MSG_ERROR([GSL 2.6 or later is needed: libgsl-dev (Debian), gsl-devel (Fedora) or gsl (Homebrew)])])
  AC_SUBST([GSL_CFLAGS], [`"$GSL_CONFIG" --cflags`])
  AC_SUBST([GSL_LIBS], [`"$GSL_CONFIG" --libs-without-cblas`])
])

# MIRROR_IF_LINKS(SYMBOLS, LIBRARIES, IF-TRUE, IF-FALSE)
AC_DEFUN([MIRROR_IF_LINKS], [
  AC_MSG_CHECKING([for $1 in $2])
  mirror_saved_libs=$LIBS
  LIBS="$2 $LIBS"
  AC_LINK_IFELSE(
    [AC_LANG_PROGRAM([m4_foreach_w([symbol], [$1], [char symbol[](void);])],
                     [m4_foreach_w([symbol], [$1], [symbol[]();])])],
    [mirror_links=yes], [mirror_links=no])
  LIBS=$mirror_saved_libs
  AC_MSG_RESULT([$mirror_links])
  AS_IF([test "$mirror_links" = yes], [$3], [$4])
])

# MIRROR_BLAS: sets BLAS_LIBS to a BLAS, a LAPACK and the CBLAS that libgsl calls.
AC_DEFUN([MIRROR_BLAS], [
  AC_ARG_WITH([blas], [AS_HELP_STRING([--with-blas=LIBS],
    [linker flags of BLAS and LAPACK @<:@default: -lopenblas, else -llapack -lblas@:>@])])
  AS_CASE([$with_blas],
    [no], [AC_MSG_ERROR([mirroropt cannot be built without a BLAS])],
    [""|yes], [MIRROR_IF_LINKS([dsymv_ dpotrf_], [-lopenblas],
                 [BLAS_LIBS=-lopenblas], [BLAS_LIBS="-llapack -lblas"])],
    [BLAS_LIBS=$with_blas])
  MIRROR_IF_LINKS([dsymv_ dpotrf_], [$BLAS_LIBS], [], [AC_MSG_ERROR(m4_normalize([
    BLAS and LAPACK are needed: install libopenblas-dev (Debian) or openblas-devel (Fedora),
    or give their linker flags to --with-blas]))])
  MIRROR_IF_LINKS([cblas_dgemv], [$BLAS_LIBS], [], [BLAS_LIBS="$BLAS_LIBS -lgslcblas"])
  AC_SUBST([BLAS_LIBS])
])

# MIRROR_TRY_CHOLMOD(COMPILER-FLAGS, LIBRARIES): unless CHOLMOD has been found, looks for it there.
# The supernodal module is one that a build of SuiteSparse may lack.
AC_DEFUN([MIRROR_TRY_CHOLMOD], [
  AS_IF([test $found_cholmod = no], [
    mirror_saved_flags=$CPPFLAGS mirror_saved_libs=$LIBS
    CPPFLAGS="$1 $CPPFLAGS" LIBS="$2 $BLAS_LIBS -lm $LIBS"
    AC_LINK_IFELSE(
      [AC_LANG_PROGRAM([#include <cholmod.h>], [return cholmod_l_super_lsolve(0, 0, 0, 0);])],
      [found_cholmod=yes CHOLMOD_CFLAGS="$1" CHOLMOD_LIBS="$2"])
    CPPFLAGS=$mirror_saved_flags LIBS=$mirror_saved_libs])
])

# MIRROR_CHOLMOD: sets CHOLMOD_CFLAGS and CHOLMOD_LIBS, and CHOLMOD_STATIC_LIBS for static links.
# SuiteSparse 7 has a file for pkg-config; Debian 12's 5.12 has none.
AC_DEFUN([MIRROR_CHOLMOD], [
  AC_ARG_WITH([cholmod],
    [AS_HELP_STRING([--without-cholmod], [do not use SuiteSparse's sparse factors])])
  AC_ARG_VAR([CHOLMOD_CFLAGS], [compiler flags that find cholmod.h])
  AC_ARG_VAR([CHOLMOD_LIBS], [linker flags of CHOLMOD])
  AC_MSG_CHECKING([for CHOLMOD])
  found_cholmod=no
  AS_IF([test "$with_cholmod" = no], [],
    [test -n "$CHOLMOD_CFLAGS$CHOLMOD_LIBS"], [
      MIRROR_TRY_CHOLMOD([$CHOLMOD_CFLAGS], [${CHOLMOD_LIBS:--lcholmod}])],
    [PKG_CHECK_EXISTS([CHOLMOD], [
       MIRROR_TRY_CHOLMOD([`$PKG_CONFIG --cflags CHOLMOD`], [`$PKG_CONFIG --libs CHOLMOD`])
       test $found_cholmod = no || CHOLMOD_STATIC_LIBS=`$PKG_CONFIG --static --libs CHOLMOD`])
     MIRROR_TRY_CHOLMOD([], [-lcholmod])
     AS_IF([test "$cross_compiling" = no], [
       MIRROR_TRY_CHOLMOD([-I/usr/include/suitesparse], [-lcholmod])
       for mirror_prefix in /opt/homebrew /usr/local; do
         MIRROR_TRY_CHOLMOD([-I$mirror_prefix/include/suitesparse], [-L$mirror_prefix/lib -lcholmod])
       done])])
  AC_MSG_RESULT([$found_cholmod])
  AS_IF([test $found_cholmod = yes], [
    have_cholmod="CHOLMOD: $CHOLMOD_LIBS"
    AC_DEFINE([MIRROR_HAVE_CHOLMOD])
    AS_IF([test -z "$CHOLMOD_STATIC_LIBS"], [
      CHOLMOD_STATIC_LIBS=$CHOLMOD_LIBS
      for mirror_part in amd camd colamd ccolamd metis suitesparseconfig; do
        MIRROR_IF_LINKS([getenv], [$CHOLMOD_STATIC_LIBS -l$mirror_part],
          [CHOLMOD_STATIC_LIBS="$CHOLMOD_STATIC_LIBS -l$mirror_part"])
      done])
    CHOLMOD_STATIC_LIBS="$CHOLMOD_STATIC_LIBS $BLAS_LIBS"], [
    CHOLMOD_CFLAGS= CHOLMOD_LIBS=
    AS_CASE([$with_cholmod],
      [no], [have_cholmod="left out: --without-cholmod"],
      [yes], [AC_MSG_ERROR(m4_normalize([
        --with-cholmod needs libsuitesparse-dev (Debian), suitesparse-devel (Fedora) or
        suite-sparse (Homebrew), or its flags in CHOLMOD_CFLAGS and CHOLMOD_LIBS]))],
      [have_cholmod="left out: CHOLMOD not found (Debian: libsuitesparse-dev)"])])
  AC_SUBST([CHOLMOD_STATIC_LIBS])
])

# MIRROR_WRAP: the conditional HAVE_WRAP, for the tests that make allocations fail.
AC_DEFUN([MIRROR_WRAP], [
  MIRROR_IF_LINKS([getenv], [-Wl,--wrap=mirror_nothing], [have_wrap=yes],
    [have_wrap="left out: the linker has no --wrap"])
  AM_CONDITIONAL([HAVE_WRAP], [test "$have_wrap" = yes])
])

# MIRROR_HOST(name, NAME, PROGRAMS, DEBIAN-PACKAGE): --with-name and the conditional HAVE_NAME.
AC_DEFUN([MIRROR_HOST], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [leave out the $1 package and its tests])])
  AC_MSG_CHECKING([for $3])
  have_$1=yes
  for mirror_program in $3; do
    command -v "$mirror_program" >/dev/null ||
      have_$1="left out: $mirror_program not found (Debian: $4)"
  done
  AS_IF([test "$with_$1" = no], [have_$1="left out: --without-$1"])
  AC_MSG_RESULT([$have_$1])
  AS_IF([test "$with_$1" = yes && test "$have_$1" != yes],
    [AC_MSG_ERROR([--with-$1 needs $3 on the PATH (Debian: $4)])])
  AM_CONDITIONAL([HAVE_$2], [test "$have_$1" = yes])
])
