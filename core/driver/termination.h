/* Where a run's status, gap and certificate are decided; docs/algorithm.md states the rule. Each
 * check is true if it has ended the run, and x is then its answer. */
#ifndef MIRROR_TERMINATION_H
#define MIRROR_TERMINATION_H

#include "driver/state.h"

bool mirror_check_start(mirror_solver *solver);

bool mirror_check_divergence(mirror_solver *solver, const mirror_point *point);

/* Given the residuals at y. */
bool mirror_check_mirror_step(mirror_solver *solver, mirror_residuals residuals);

/* Given the residuals at the polish's point, and how its round went. */
bool mirror_check_polish_step(mirror_solver *solver, mirror_residuals residuals,
                              mirror_step_outcome outcome, bool gaining);

/* Given a bound on value - optimum at x, which must be lost in the rounding of the value. It needs
 * no start, and settles the answer. */
bool mirror_check_exact_step(mirror_solver *solver, double excess);

/* Ends a run whose method found no step. */
void mirror_end_without_step(mirror_solver *solver);

/* After each iteration: applies the limits, and if the run is over, settles its answer. */
bool mirror_check_limits(mirror_solver *solver, bool stopped, bool late);

#endif
