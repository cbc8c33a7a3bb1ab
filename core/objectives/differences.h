/* Gradients by finite differences that never leave the domain. */
#ifndef MIRROR_DIFFERENCES_H
#define MIRROR_DIFFERENCES_H

#include "objectives/point.h"

/* Needs the point's value, and a probe to evaluate at. Where the coordinates have a fixed sum the
 * result is the gradient plus a constant; a coordinate that cannot move gets 0. */
void mirror_differences(mirror_evaluator *evaluator, const mirror_set *set,
                        const mirror_point *point, mirror_point *probe, double *gradient);

#endif
