/* A bound on value - optimum where the gradient alone gives none, or drowns in rounding.
 *
 * A Newton step turns the gradient into an e-subgradient whose slopes on the face vanish. The bound
 * is e, which is the predicted decrease, plus the gap of those slopes. A slope that rounding the
 * data would explain counts as 0: that changes the optimum by no more than the rounding of f. */
#ifndef MIRROR_DUAL_BOUND_H
#define MIRROR_DUAL_BOUND_H

#include "polish/polish.h"

typedef struct {
  mirror_evaluator *evaluator;
  const mirror_geometry *geometry;
  const mirror_point *point;
  const double *zeta;

  double excess; /* value - optimum is at most this, up to rounding; may be Inf */
  /* The same without the open slopes: of the last try, and of the best whose step left them within
   * the rounding of the scaled problem. That is evidence, not proof. */
  double closed_excess, likely_excess;
  double rounding; /* of the value */
  double enough;   /* an excess under this or under the rounding needs no more work */
  mirror_point step;
  double step_rounding; /* what the slopes that count as 0 could add along it */
  bool has_step;        /* the bound came from `step`, which leads to a lower point */
  double *subgradient, *residual, *noise;
} mirror_dual_bound;

static inline bool mirror_has_dual_bound(const mirror_evaluator *evaluator) {
  return evaluator->ops->minorant && !evaluator->black_box;
}

static inline bool mirror_bound_suffices(const mirror_dual_bound *dual) {
  return dual->excess <= mirror_max(dual->enough, dual->rounding);
}

/* A failure shows in the pool. */
void mirror_dual_bound_init(mirror_dual_bound *dual, mirror_evaluator *evaluator,
                            const mirror_geometry *geometry, mirror_pool *pool);

/* The bound from the value and the gradient that the point has. `zeta` may be NULL. */
void mirror_bound_at_point(mirror_dual_bound *dual, const mirror_point *point, const double *zeta,
                           double enough);

/* Then, if that does not suffice, the bound from a Newton step. */
void mirror_bound_by_step(mirror_dual_bound *dual, mirror_polish *polish);

/* A Newton step for its own sake, if it comes with a bound at the level of rounding. */
bool mirror_find_last_step(mirror_dual_bound *dual, mirror_polish *polish,
                           const mirror_point *point);

/* out = the point that the step leads to. */
void mirror_take_bound_step(const mirror_dual_bound *dual, const mirror_polish *polish,
                            double *out);

/* The smallest gap that is proved. */
static inline double mirror_proven_gap(const mirror_dual_bound *dual) {
  return mirror_min(dual->excess + dual->rounding + dual->step_rounding,
                    mirror_max(dual->point->value - dual->evaluator->infimum, 0));
}

#endif
