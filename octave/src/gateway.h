/* What the files of the MEX gateway share.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * Octave's errors and interrupts are C++ exceptions, and any of these functions may throw one.
 * Octave then frees its own arrays, and MIRROR_SCOPED frees our pools. */
#ifndef MIRROR_GATEWAY_H
#define MIRROR_GATEWAY_H

#include "host/host.h"
#include <mex.h>

/* ---- values.c ---- */

typedef struct held_array held_array;

/* The memory behind converted values. Starts as {0}. */
typedef struct {
  mirror_pool pool;
  held_array *arrays;
} value_store;

/* Zeroed memory for count items. */
void *store_alloc(value_store *store, size_t count, size_t size);
/* Keeps `array` until the store is emptied, and returns it. */
mxArray *store_hold(value_store *store, mxArray *array);
/* Frees everything. Without it Octave would keep the arrays until the gateway returns. */
void store_empty(value_store *store);

/* Real double data, full or sparse, are not copied. A NULL array is MIRROR_NONE. */
mirror_value value_from_array(value_store *store, const mxArray *array);
/* Turns a text into the function of that name, and leaves any other value alone. */
void resolve_function(value_store *store, mirror_value *value, const char *argument);
mxArray *array_from_value(const mirror_value *value);
mxArray *struct_from_list(const mirror_value *list, mxArray *convert(const mirror_value *item));

/* ---- arguments.c ---- */

/* The list that mirror_host_run takes, from what the user passed to the function `command`. */
mirror_value bind_arguments(value_store *store, const char *command, const mxArray *const *given,
                            size_t count);

/* ---- session.c ---- */

typedef struct known_objective known_objective;

typedef struct {
  mirror_host host;
  value_store call;     /* lasts for one call of the gateway */
  value_store callback; /* lasts until the next callback */
  known_objective *objectives;
} octave_session;

octave_session session_open(void);
void session_close(octave_session *session);

/* ---- report.c. The identifier is mirroropt:<id>. ---- */

_Noreturn void raise_error(const char *id, const char *format, ...) MIRROR_PRINTF(2);
void raise_warning(const char *id, const char *text);

#endif
