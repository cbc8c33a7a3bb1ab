# Run by "pkg install", after configure. build-package puts the core's sources in core/.
include config.mk

MKOCTFILE ?= mkoctfile
OBJECTS := $(patsubst %.c,%.o,$(wildcard *.c core/*/*.c)) interrupt.o

# -fexceptions: an error in a callback unwinds through the core, whose cleanups must run.
COMPILE_FLAGS := $(shell $(MKOCTFILE) -p CFLAGS) -g0 -std=gnu11 -fexceptions -fvisibility=hidden \
  -DMIRROR_API= -Icore -Icore/include $(FOUND_CFLAGS) $(XTRA_MIRROR_CFLAGS)
# GSL's slow CBLAS comes last, for a BLAS that has no C interface.
LINK_FLAGS := $(FOUND_LIBS) $(shell $(MKOCTFILE) -p LAPACK_LIBS) $(shell $(MKOCTFILE) -p BLAS_LIBS) \
  -lgslcblas -lm
# For interrupt.cc: from Octave 10 on, a MEX file links only the MEX interface by itself.
LINK_FLAGS += -L"$(shell $(MKOCTFILE) -p OCTLIBDIR)" -loctave

__mirroropt__.mex: $(OBJECTS)
	$(MKOCTFILE) --mex -o $@ $(OBJECTS) $(LINK_FLAGS)

%.o: %.c
	CFLAGS="$(COMPILE_FLAGS)" $(MKOCTFILE) -c -o $@ $<

%.o: %.cc
	$(MKOCTFILE) -c -fvisibility=hidden -o $@ $<
