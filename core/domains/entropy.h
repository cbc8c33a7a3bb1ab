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

/* ---- entropy_step.c: steps with a penalty ---- */

void mirror_logistic_step(const mirror_set *set, const mirror_prox *prox, double *zeta, double *z);

/* The minimiser of step penalty(x) + sum w log w - <zeta, x> for w = x - lower + offset, over the
 * set's bounds and a sum within `total`. */
typedef struct {
  mirror_set *set;
  mirror_interval total;
  const mirror_separable *penalty;
  double step, offset;
  const double *zeta;
  double *work; /* 2d */
} mirror_softmax_problem;

/* Returns the multiplier of the sum. */
double mirror_softmax_step(const mirror_softmax_problem *problem, double guess, double *z);

/* Then turns the problem's zeta into grad phi(z). */
void mirror_softmax_dual(const mirror_softmax_problem *problem, double shift, const double *z,
                         double *zeta);

#endif
