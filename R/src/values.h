/* R objects to and from the core's values. Both directions allocate, so both may longjmp. */
#ifndef MIRROR_R_VALUES_H
#define MIRROR_R_VALUES_H

#include "host/host.h"

#define R_NO_REMAP
#include <Rinternals.h>

/* What converted values point into, beside the objects themselves. */
typedef struct {
  SEXP keep; /* a protected pairlist */
  size_t used;
  double space[1024]; /* spares a small call the cost of R_alloc, which serves the rest */
} r_store;

void *store_alloc(r_store *store, size_t count, size_t size);
/* Hangs the object on the pairlist, and returns its cell. */
SEXP hold(r_store *store, SEXP object);

/* The value's handle is the object; for a function, a pairlist cell with it, tagged with `name`. */
mirror_value value_from_r(SEXP object, const char *name, r_store *store);

/* labels.c. The handle of labels is a character vector, or for dates the time series. */
void label_array(mirror_value *value, SEXP array, r_store *store);
void label_margins(mirror_value *value, SEXP dimnames, r_store *store);
bool same_labels(const mirror_labels *a, const mirror_labels *b);
void spell_labels(mirror_labels *labels, r_store *store);

/* A new, unprotected object that shares no memory with the value. */
SEXP value_to_r(const mirror_value *value);

#endif
