/* A separable step under one more constraint, such as a sum or a norm: the search for its
 * multiplier. Each kind of step puts this struct first in one of its own. */
#ifndef MIRROR_CONSTRAINED_STEP_H
#define MIRROR_CONSTRAINED_STEP_H

#include "domains/coordinate.h"
#include "kernels/monotone.h"

typedef struct {
  double value; /* of the constraint */
  double fall;  /* its rate of fall with the multiplier */
  double error; /* its rounding */
} mirror_level;

typedef struct mirror_constrained_step mirror_constrained_step;
struct mirror_constrained_step {
  mirror_equation equation;
  /* The step with the constraint priced at this multiplier. */
  mirror_level (*take)(mirror_constrained_step *step, double multiplier, double *x);
  size_t d;
  mirror_interval limits;
  double asymptote; /* that the value falls to exponentially; or NaN */
  double *x, *other;
  double shortfall; /* of the last value from its limit, or 0 if that is rounding */
};

/* Fills in x and returns the multiplier. `shortfall` stays nonzero if rounding, or a constraint
 * that cannot be met, may have left x off the limit. */
double mirror_constrained_step_solve(mirror_constrained_step *step, double guess);

/* The value that a multiplier of this sign asks for. */
static inline double mirror_limit_for(mirror_interval limits, double multiplier, double value) {
  return multiplier > 0   ? limits.upper
         : multiplier < 0 ? limits.lower
                          : mirror_clamp(value, limits.lower, limits.upper);
}

/* Between unequal limits the constraint lets go at 0, so a search stops there on its way past. */
static inline double mirror_stop_at_slack(mirror_interval limits, double from, double to) {
  return limits.lower < limits.upper && (from > 0 ? to < 0 : from < 0 && to > 0) ? 0 : to;
}

/* The rounding of a sum of d terms, as a share of their size. */
static inline double mirror_total_rounding(size_t d) {
  return DBL_EPSILON * (3 + sqrt((double)d) / 16);
}

/* The level of the sum of x, which falls at these rates unless they are NULL. */
mirror_level mirror_sum_level(size_t d, const double *x, const double *rates);

#endif
