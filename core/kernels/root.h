/* Scalar equations, by GSL's Brent solver without its allocation or its error handler. */
#ifndef MIRROR_ROOT_H
#define MIRROR_ROOT_H

#include <gsl/gsl_math.h>

/* The root of an increasing function, or the end of [lower, upper] that is nearest to it. */
double mirror_root(gsl_function function, double lower, double upper, double tolerance);

#endif
