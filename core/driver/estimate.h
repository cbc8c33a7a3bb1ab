/* Evidence of optimality where there is no proof: on an open set, at the rounding floor, or by
 * finite differences, for an objective that has no dual bound. */
#ifndef MIRROR_ESTIMATE_H
#define MIRROR_ESTIMATE_H

#include "driver/optimality.h"

typedef struct {
  mirror_optimality optimality; /* MIRROR_WITHIN_ROUNDING whatever the tolerance asked */
  double excess, rounding;      /* about how far the value is from the optimum, and its own error */
} mirror_estimate;

/* Whether the gap alone settles that a point is within the tolerance. */
bool mirror_gap_decides(const mirror_solver *solver, mirror_residuals residuals);

/* Where it does not: whether an estimate at this point is worth its calls. */
bool mirror_estimate_is_due(const mirror_solver *solver, mirror_point *point,
                            mirror_residuals residuals);

/* Of the solver's candidate, which a last step may improve. */
mirror_estimate mirror_estimate_candidate(mirror_solver *solver, mirror_residuals residuals,
                                          mirror_suspicion suspicion, bool promising);

/* Whether the rounding noise of the gradient, measured by two evaluations, explains the gap. */
bool mirror_gap_is_noise(mirror_solver *solver, const mirror_point *point);

/* Far enough along a direction in which f falls for ever, the noise outgrows the gradient. */
bool mirror_has_run_away(const mirror_solver *solver, const mirror_point *point, double rounding);

#endif
