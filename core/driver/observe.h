/* Watching a run: history, monitor and display. It evaluates a copy of x, so a watched run takes
 * the same steps as any other. */
#ifndef MIRROR_OBSERVE_H
#define MIRROR_OBSERVE_H

#include "driver/state.h"

/* Valid until the next call. */
const mirror_state *mirror_current_state(mirror_solver *solver);

/* After each iteration. True if the monitor asks to stop. */
bool mirror_observe(mirror_solver *solver);
void mirror_observe_end(mirror_solver *solver);

/* What the Lyapunov function needs: at each restart, and after each mirror step. */
void mirror_observe_epoch(mirror_solver *solver);
void mirror_observe_step(mirror_solver *solver);

#endif
