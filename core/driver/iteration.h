/* One iteration, a mirror step or a polish step, with the decisions after it. */
#ifndef MIRROR_ITERATION_H
#define MIRROR_ITERATION_H

#include "driver/state.h"

/* With x, z and zeta at the start. */
void mirror_iteration_start(mirror_solver *solver);

void mirror_iterate(mirror_solver *solver);

#endif
