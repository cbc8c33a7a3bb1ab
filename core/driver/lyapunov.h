/* The Lyapunov functions weight (f(x) - f*) + D(x*, z), for a known minimiser. */
#ifndef MIRROR_LYAPUNOV_H
#define MIRROR_LYAPUNOV_H

#include "driver/problem.h"

/* Reads the option xstar with its value. Without the option, the point's x is NULL. */
bool mirror_take_minimiser(mirror_problem *problem, const mirror_options *options,
                           mirror_point *xstar);

/* D(x*, z) in its primal form, which is finite also for a minimiser on a face. Warns where it is
 * not. */
double mirror_distance_to(mirror_problem *problem, const mirror_point *xstar, const double *z,
                          const double *zeta);

#endif
