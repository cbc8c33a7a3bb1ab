/* What the files on lp balls share. */
#ifndef MIRROR_BALL_H
#define MIRROR_BALL_H

#include "domains/domain.h"

/* The q with 1/p + 1/q = 1. */
static inline double mirror_conjugate(double p) {
  return p == 1 ? INFINITY : p / (p - 1);
}

/* |x|_p / radius. Uses work[0]. */
static inline double mirror_ball_fullness(mirror_geometry *geometry, const double *x) {
  return mirror_norm(geometry->context, geometry->d, x, geometry->domain->p, geometry->work[0]) /
         geometry->radius;
}

/* out = factor * sign(v) |v / scale|^power, where 0 stays 0. `out` is not v. */
void mirror_signed_power(const mirror_geometry *geometry, const double *v, double scale,
                         double power, double factor, double *out);

double mirror_ball_project(mirror_geometry *geometry, const double *v, double *x);

#endif
