/* Taking steps: as given, or with h found by backtracking. */
#ifndef MIRROR_STEP_H
#define MIRROR_STEP_H

#include "methods/method.h"

/* False, with the iterates as they were, if no step could be taken. Afterwards y is the point whose
 * gradient the step used. */
bool mirror_step(mirror_iterates *it);

/* Starts the momentum afresh from x. z and zeta must already belong to x. */
void mirror_begin_epoch(mirror_iterates *it);

/* Sets h to a first guess from the gradient at x. */
void mirror_guess_step(mirror_iterates *it);

#endif
