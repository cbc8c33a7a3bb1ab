/* How a run ends, and at which point. Each `try` is true if it has ended the run. */
#ifndef MIRROR_VERDICT_H
#define MIRROR_VERDICT_H

#include "driver/solver.h"

/* The reading of a point from a fresh product, as a certificate needs it. */
mirror_reading mirror_certify(mirror_solver *solver, mirror_point *point);

/* By value where the values can tell, and else by the error. */
bool mirror_is_better(const mirror_solver *solver, double value, double error, double other_value,
                      double other_error);

/* Ends the run at a copy of the point if that meets the tolerance. */
bool mirror_try_answer(mirror_solver *solver, const mirror_point *point);

/* Ends the run at a copy of the point if its gap is all rounding. */
bool mirror_try_floor(mirror_solver *solver, const mirror_point *point);

/* Ends the run, if so. */
bool mirror_has_diverged(mirror_solver *solver, const mirror_point *point);

/* Where the optimum is 0, a coordinate that tends to 0 has no rounding floor to arrive at. So each
 * time the value has fallen by 20 more digits, the small coordinates are tried at 0. */
bool mirror_try_zeros(mirror_solver *solver, const mirror_point *point);

/* Ends a run that makes no progress. The gap may yet be small beside the value, which is what `tol`
 * promises. */
void mirror_give_up(mirror_solver *solver, mirror_reason reason);

/* Once the run has a status: makes x the answer, and checks the status against it. */
void mirror_choose_answer(mirror_solver *solver);

#endif
