/* What the two entropy maps share. */
#ifndef MIRROR_ENTROPY_H
#define MIRROR_ENTROPY_H

#include "domains/set.h"

/* A weight of e^-50 is lost to rounding beside the others, yet near enough to come back from. */
#define MIRROR_LOG_NEGLIGIBLE (-50.0)

/* out = log(high - low) */
static inline void mirror_log_distance(const mirror_set *set, const double *high, const double *low,
                                       double *out) {
  mirror_add(set->d, high, -1, low, out);
  mirror_log(set->context, set->d, out, out);
}

/* weight * (log weight - reference), which is 0 for no weight. */
static inline double mirror_relative_entropy(double weight, double logarithm, double reference) {
  return weight > 0 ? weight * (logarithm - reference) : 0;
}

#endif
