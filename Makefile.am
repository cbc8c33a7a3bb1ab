ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/core -I$(srcdir)/core/include $(GSL_CFLAGS) $(CHOLMOD_CFLAGS)
# -fexceptions: Octave's errors unwind through the core, whose cleanups must then run.
AM_CFLAGS = -std=gnu11 -fvisibility=hidden -fexceptions $(WARNING_CFLAGS) $(OPENMP_CFLAGS) \
  $(CHECK_CFLAGS)
NUMERIC_LIBS = $(GSL_LIBS) $(CHOLMOD_LIBS) $(BLAS_LIBS) $(MVEC_LIBS) -lm

check_PROGRAMS =
check_LTLIBRARIES =
EXTRA_PROGRAMS =
TESTS =
CLEANFILES = $(EXTRA_PROGRAMS)
# Folders that hold no build products are distributed whole.
EXTRA_DIST = README.md bootstrap R octave docs man tests/octave .clang-format .clang-tidy .lintr .ci \
  $(wildcard $(srcdir)/core/*/*.h)

include core/sources.am

## ---- The library ----

# The core is compiled once, as PIC, for the shared library, the static one and the tests.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES = $(CORE_SOURCES)
libcore_la_LIBADD = $(NUMERIC_LIBS)
libcore_la_LIBTOOLFLAGS = --tag=disable-static

check_LTLIBRARIES += libhost.la
libhost_la_SOURCES = $(HOST_SOURCES)
libhost_la_LIBADD = libcore.la
libhost_la_LIBTOOLFLAGS = --tag=disable-static

lib_LTLIBRARIES = libmirroropt.la
libmirroropt_la_SOURCES =
libmirroropt_la_LIBADD = libcore.la
libmirroropt_la_LDFLAGS = -version-info $(ABI_VERSION) -no-undefined

include_HEADERS = core/include/mirroropt.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = mirroropt.pc

LDADD = libmirroropt.la $(NUMERIC_LIBS)
noinst_PROGRAMS = core/examples/demo
exampledir = $(docdir)/examples
example_DATA = core/examples/demo.c

include man/pages.am

## ---- The R and Octave packages, installed under hosts/ where ./with-hosts finds them ----

R_TARBALL = $(PACKAGE)_$(VERSION).tar.gz
OCTAVE_TARBALL = $(PACKAGE)-octave-$(VERSION).tar.gz
CLEANFILES += $(R_TARBALL) $(OCTAVE_TARBALL)
PACKAGED_CORE = $(CORE_SOURCES) $(HOST_SOURCES) $(wildcard $(srcdir)/core/*/*.h)
OCTAVE_RUN = ./with-hosts octave-cli --norc --no-history --quiet
HOSTS =

# $(call logged,LOG,COMMAND) shows the output of a command only if it fails.
logged = $(MKDIR_P) hosts && { $(2) >hosts/$(1) 2>&1 || { cat hosts/$(1); false; }; }

if HAVE_R
HOSTS += hosts/R.stamp
r-package: $(R_TARBALL)

# config.status: a new configure may have come with the tools that build the vignette.
$(R_TARBALL): $(PACKAGED_CORE) $(shell find $(srcdir)/R -type f) config.status
	+$(AM_V_GEN)$(call logged,R-build.log,"$(abs_srcdir)/R/tools/build-package" "$(abs_builddir)")

hosts/R.stamp: $(R_TARBALL) with-hosts
	@$(MKDIR_P) hosts/R
	+$(AM_V_GEN)$(call logged,R-install.log,./with-hosts R CMD INSTALL -l hosts/R $(R_TARBALL))
	@touch $@
else
r-package:
	@echo "configure left out the R package; its summary says why" >&2; false
endif

if HAVE_OCTAVE
HOSTS += hosts/octave.stamp
octave-package: $(OCTAVE_TARBALL)

$(OCTAVE_TARBALL): $(PACKAGED_CORE) $(shell find $(srcdir)/octave -type f)
	$(AM_V_GEN)$(call logged,octave-build.log,"$(abs_srcdir)/octave/build-package" "$(abs_builddir)")

hosts/octave.stamp: $(OCTAVE_TARBALL) with-hosts
	@rm -rf hosts/octave && $(MKDIR_P) hosts/octave/config hosts/octave/data
	$(AM_V_GEN)$(call logged,octave-install.log,MAKEFLAGS= $(OCTAVE_RUN) \
	  --eval 'pkg install -local -verbose $(OCTAVE_TARBALL)')
	@touch $@
else
octave-package:
	@echo "configure left out the Octave package; its summary says why" >&2; false
endif

hosts: $(HOSTS)

demo: core/examples/demo $(HOSTS)
	@printf '\n== C ==\n' && core/examples/demo
if HAVE_R
	@printf '\n== R ==\n' && ./with-hosts Rscript $(srcdir)/R/inst/examples/demo.R
endif
if HAVE_OCTAVE
	@printf '\n== Octave ==\n' && $(OCTAVE_RUN) $(srcdir)/octave/examples/demo_weights.m
endif

figures: octave-package $(filter %octave.stamp,$(HOSTS))
	./with-hosts octave --no-gui --norc --no-history --quiet \
	  "$(abs_srcdir)/octave/experiments/make_figures.m"

EXTRA_PROGRAMS += tests/bench/iteration tests/bench/scale
tests_bench_iteration_LDADD = libcore.la $(NUMERIC_LIBS)
EXTRA_DIST += $(filter-out %.o %/iteration %/scale,$(wildcard $(srcdir)/tests/bench/*))

bench: r-package octave-package $(HOSTS) tests/bench/iteration tests/bench/scale
	./with-hosts "$(abs_srcdir)/tests/bench/run" $(BENCH_ARGS)

include tests/harness/harness.am

# A link to the core for remotes::install_git, which tar would turn into a second copy.
dist-hook:
	rm -f $(distdir)/R/src/core

clean-local:
	rm -rf hosts sanitized

.PHONY: r-package octave-package hosts demo figures bench
