/* The summary of a result while it is written. */
#ifndef MIRROR_SUMMARY_H
#define MIRROR_SUMMARY_H

#include "base/format.h"
#include "host/session.h"

typedef struct {
  mirror_session *session;
  const mirror_value *result, *names;
  gsl_vector x;
  size_t problems, top;
  char *text;
  size_t used, capacity;
} mirror_summary;

/* A failure shows in the pool. */
MIRROR_PRINTF(2) void mirror_append(mirror_summary *s, const char *format, ...);
/* The field `name` of `list`, with equally many entries for each problem; empty if it is absent. */
bool mirror_summary_field(mirror_summary *s, const mirror_value *list, const char *name,
                          gsl_vector *out);

bool mirror_append_point(mirror_summary *s, bool weights);
bool mirror_append_constraints(mirror_summary *s, const mirror_value *multipliers);

#endif
