/* Gradients by finite differences that never leave the set, each with a step of its own. */
#ifndef MIRROR_DIFFERENCES_H
#define MIRROR_DIFFERENCES_H

#include "objectives/stencil.h"

typedef struct {
  mirror_stencil_line line;
  /* For each coordinate's direction, and last for the way to the inside of the set: */
  double *steps;        /* 0 if there has been none */
  double *curvatures;   /* second differences, or the least that they could have shown */
  double size;          /* of x in the metric of those */
  double calibrated_at; /* the value at which the steps were last calibrated, or NaN */
} mirror_differences;

/* A failure shows in the pool. */
void mirror_differences_init(mirror_differences *differences, mirror_evaluator *evaluator,
                             mirror_set *set, mirror_pool *pool);

/* Forgets the steps. */
void mirror_differences_reset(mirror_differences *differences);

/* Needs the point's value. The result is the gradient plus a combination of the set's equalities,
 * with 0 for the basic and the fixed coordinates. Unless `errors` is NULL, the steps are first
 * calibrated, at the cost of some five gradients, and it receives an estimate of each error. */
void mirror_differentiate(mirror_differences *differences, const mirror_point *point,
                          double *gradient, double *errors);

#endif
