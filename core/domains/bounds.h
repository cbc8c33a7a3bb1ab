/* Bounds on the coordinates, which boxes and simplices share. */
#ifndef MIRROR_BOUNDS_H
#define MIRROR_BOUNDS_H

#include "domains/domain.h"

typedef struct {
  const double *values;
  size_t count; /* 1 for all coordinates */
} mirror_bound;

typedef struct {
  mirror_bound lower, upper;
} mirror_bounds;

static inline double mirror_bound_at(mirror_bound bound, size_t j) {
  return bound.values[bound.count > 1 ? j : 0];
}

extern const mirror_bounds mirror_no_bounds;

/* Replaces the bounds that are given by checked copies, which may fix the domain's dimension. */
bool mirror_bounds_read(mirror_domain *domain, const gsl_vector *lower, const gsl_vector *upper,
                        mirror_bounds *bounds, mirror_error *error);

/* Makes them the set's. */
void mirror_bounds_apply(const mirror_bounds *bounds, mirror_set *set);

/* The gap of the slopes g + multiplier over the set's bounds alone. */
mirror_gap mirror_bounds_gap(const mirror_set *set, const mirror_gap_query *query,
                             double multiplier);

#endif
