/* Starting the momentum afresh. */
#ifndef MIRROR_RESTART_H
#define MIRROR_RESTART_H

#include "driver/state.h"

/* From x, whose map must have an inverse. */
void mirror_restart(mirror_solver *solver);

/* Restarts if the merit has fallen enough since the last time, or the epoch has grown long. */
void mirror_consider_restart(mirror_solver *solver, double merit);

/* A function that is infinite on the boundary defeats projection, and suits an entropy map. */
void mirror_consider_entropy(mirror_solver *solver);

#endif
