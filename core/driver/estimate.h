/* Evidence of optimality where there is no proof: on an open set, or at the rounding floor, for an
 * objective that has no dual bound. */
#ifndef MIRROR_ESTIMATE_H
#define MIRROR_ESTIMATE_H

#include "driver/state.h"

/* Whether the slopes along open directions have fallen as far as the tolerance asks. */
bool mirror_is_stationary(const mirror_solver *solver, mirror_residuals residuals);

/* Whether the rounding noise of the gradient, measured by two evaluations, explains the gap. */
bool mirror_gap_is_noise(mirror_solver *solver, const mirror_point *point);

/* After that was so: about how far the value may then be from the optimum. */
double mirror_noise_floor(const mirror_solver *solver, const mirror_point *point);

/* Far enough along a direction in which f falls for ever, the noise outgrows the gradient. */
bool mirror_has_run_away(const mirror_solver *solver, const mirror_point *point,
                         mirror_residuals residuals);

/* If f fell in earnest and the gap did not, the noise is that of a bend too sharp for x to resolve.
 */
bool mirror_is_at_kink(const mirror_solver *solver, const mirror_point *point,
                       mirror_residuals residuals);

#endif
