/* Points that lie too near where f is infinite. */
#ifndef MIRROR_BOUNDARY_H
#define MIRROR_BOUNDARY_H

#include "objectives/point.h"

/* Moves the point, within the set, to a lower one farther from there, if the objective knows of
 * one. `depth` is as for step_from_boundary. */
void mirror_leave_boundary(mirror_evaluator *evaluator, mirror_set *set, const mirror_prox *metric,
                           double depth, mirror_point *point, mirror_point *spare);

#endif
