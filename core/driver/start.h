/* Where a run or a flow begins: x0 on the domain, and a zeta that belongs to it. */
#ifndef MIRROR_START_H
#define MIRROR_START_H

#include "driver/problem.h"

/* Where the caller wants to start. With many right-hand sides, `starts` may have a row for each. */
typedef struct {
  const gsl_vector *x0, *zeta;
  const gsl_matrix *starts;
  bool warm;
} mirror_origin;

typedef struct {
  const gsl_vector *x0;    /* NULL for the centre */
  const gsl_vector *zeta0; /* NULL for grad phi(x0) */
  bool warm;               /* x0 is an earlier answer, so moving it needs no warning */
  bool flexible;           /* it may be moved off a boundary where the map or f is infinite */
  bool tied;               /* x must be chi(zeta) */
  const double *minimiser; /* takes the place of the default start; or NULL */
} mirror_start;

/* Fills in x with its value and gradient, zeta, and z = chi(zeta). */
bool mirror_begin(mirror_problem *problem, mirror_start start, mirror_point *x, double *zeta,
                  mirror_point *z);

#endif
