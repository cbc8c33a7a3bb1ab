/* How far a point is from optimal, as its gradient shows. */
#ifndef MIRROR_RESIDUALS_H
#define MIRROR_RESIDUALS_H

#include "driver/problem.h"

typedef struct {
  double gap;
  double local_gap;  /* the gap with open directions cut off at the size of x */
  double open_slope; /* the projected gradient along open directions, in the metric */
  double merit;      /* finite and falling as x nears the optimum, whatever the set */
} mirror_residuals;

extern const mirror_residuals mirror_no_residuals;

typedef struct {
  mirror_problem *problem;
  double *const *zeta; /* where the method keeps its dual point */
} mirror_meter;

/* From the gradient that the point has. */
mirror_residuals mirror_measure(const mirror_meter *meter, const mirror_point *point);

/* The same for the gradient within the noise that is nearest to optimal, less what the set's own
 * rounding explains. */
mirror_residuals mirror_measure_within(const mirror_meter *meter, const mirror_point *point,
                                       const double *noise);

/* From a fresh product and at a point that is on the set, as a certificate needs them. */
mirror_residuals mirror_certify(const mirror_meter *meter, mirror_point *point);

#endif
