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

/* The multiplier, its sum with g_j and x_j itself are each rounded. */
#define MIRROR_SLOPE_ROUNDINGS (4 * DBL_EPSILON)

/* The gap of the slopes g + multiplier over the set's bounds alone, without the penalty. */
mirror_gap mirror_bounds_gap(const mirror_set *set, const mirror_gap_query *query,
                             double multiplier);

/* ---- penalty_gap.c: the same with the query's penalty ---- */

typedef struct {
  mirror_gap gap;
  double slope, curvature; /* of gap.closed, as a function of the multiplier */
  double open, open_count; /* the sum of the open slopes' sizes, and of their signs */
  bool overflows;          /* one of those is of a curved coordinate */
} mirror_penalty_gap_parts;

/* Uses this share of the query's noise. */
mirror_penalty_gap_parts mirror_penalty_gap(const mirror_set *set, const mirror_gap_query *query,
                                            double multiplier, double noise_share);

/* For a quadratic penalty and no noise, given the slopes g + h'(x). */
mirror_gap mirror_quadratic_gap(const mirror_set *set, const mirror_gap_query *query,
                                const double *slopes, double multiplier);

/* The largest share of g, up to 1, that the penalty outweighs along the set's open directions. */
double mirror_balanced_share(const mirror_set *set, const mirror_separable *penalty,
                             const double *g);

/* The query with the penalty's tangent added to g, whose gap without a penalty is a bound too.
 * `work` has d numbers, and as many more with noise. */
mirror_gap_query mirror_linearise_query(const mirror_set *set, const mirror_gap_query *query,
                                        double *work);

/* ---- multipliers.c ---- */

/* An entropy map and an average of iterates only near their limits. Within this share of the size
 * of x they count as there, if a slope presses them. */
#define MIRROR_NEAR_LIMIT 1e-6

/* That distance. Where x is itself that near 0, the width of its range gives the scale. */
static inline double mirror_near_limit(double size, double width) {
  const bool vanishes = size <= MIRROR_NEAR_LIMIT * width && width < MIRROR_HUGE;
  return MIRROR_NEAR_LIMIT * (vanishes ? width : size);
}

/* Those of the bounds, given that of the sum. A sum may hold a coordinate to a `reach` that is less
 * than its bounds allow. */
void mirror_bounds_multipliers(const mirror_bounds *bounds, size_t d, double reach,
                               const mirror_gap_query *query, double multiplier, double *out);

/* The smallest multiplier of a sum that gives all those of the bounds their right signs. */
double mirror_pinched_multiplier(const mirror_bounds *bounds, size_t d,
                                 const mirror_gap_query *query);

#endif
