/* The paper's toy objective, sum_j |x_j - 1/d|^p / p. */
#ifndef MIRROR_TOY_H
#define MIRROR_TOY_H

#include <mirroropt.h>

mirror_objective *mirror_objective_toy(double d, double p, mirror_error *error);

#endif
