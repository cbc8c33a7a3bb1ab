/* How far f lies above its tangent: what every test of a step measures. */
#ifndef MIRROR_LINEARISATION_H
#define MIRROR_LINEARISATION_H

#include "objectives/point.h"

/* f(to) - f(from) - <g, to - from>, where to - from = share * step and `from` has its gradient g.
 * Accurate also where the values drown in rounding. An error of at most `enough` needs no costly
 * refinement. Notes a black box that is not convex. */
double mirror_linearisation_error(mirror_evaluator *evaluator, mirror_point *from, mirror_point *to,
                                  const mirror_point *step, double share, double enough);

#endif
