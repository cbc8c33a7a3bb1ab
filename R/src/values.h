/* R objects to and from the core's values. Both directions allocate, so both may longjmp. */
#ifndef MIRROR_R_VALUES_H
#define MIRROR_R_VALUES_H

#include "host/host.h"

#define R_NO_REMAP
#include <Rinternals.h>

/* The value points into `object`, into memory from R_alloc, and into objects that are hung on the
 * protected pairlist `keep`. Its handle is a pairlist cell with the object, tagged with `name` if
 * that is a function. */
mirror_value value_from_r(SEXP object, const char *name, SEXP keep);

/* A new, unprotected object that shares no memory with the value. */
SEXP value_to_r(const mirror_value *value);

#endif
