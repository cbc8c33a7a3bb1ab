/* The best point of a run, and whether the run is still getting anywhere. */
#ifndef MIRROR_PROGRESS_H
#define MIRROR_PROGRESS_H

#include "driver/state.h"

/* With x at the start. */
void mirror_progress_start(mirror_solver *solver);

/* Notes a point that has its value and gradient. */
void mirror_note_progress(mirror_solver *solver, const mirror_point *point,
                          mirror_residuals residuals);

/* True now and then while the merit does not halve. */
bool mirror_progress_is_slow(mirror_solver *solver, double merit);

/* Whether neither the merit nor the value has fallen for long. */
bool mirror_progress_has_stopped(const mirror_solver *solver);

/* By value where the values can tell, and else by the merit. */
bool mirror_is_better(const mirror_solver *solver, double value, double merit, double other_value,
                      double other_merit);

#endif
