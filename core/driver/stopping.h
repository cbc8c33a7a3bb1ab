/* The stopping rule; docs/results.md states it for users. */
#ifndef MIRROR_STOPPING_H
#define MIRROR_STOPPING_H

#include "domains/geometry.h"
#include "objectives/point.h"

typedef struct {
  mirror_evaluator *evaluator;
  mirror_geometry *geometry;
  double tol, abstol;
  double span; /* the gap far from the optimum, so that a constant in f loosens nothing */
  double zero; /* a smaller value counts as this one */
  double pull; /* the projected gradient far from the optimum */
} mirror_stopping;

typedef struct {
  double gap;
  double local; /* the gap with open directions cut off at the size of x */
  double pull;  /* the projected gradient along open directions */
  double error; /* finite and falling as x nears the optimum, whatever the domain */
  double lag;   /* the most that one coordinate has left of its own slope along an open direction */
} mirror_reading;

static inline bool mirror_wants_accuracy(const mirror_stopping *rule) {
  return rule->tol > 0 || rule->abstol > 0;
}

mirror_reading mirror_read(const mirror_stopping *rule, const double *x, const double *g);

/* The gap that counts as converged at this value. */
double mirror_threshold(const mirror_stopping *rule, double value);

/* Evaluates the point's value only if the answer turns on it. */
bool mirror_meets(const mirror_stopping *rule, mirror_point *point, mirror_reading reading);

/* Measures the rounding noise of the gradient, at the cost of two evaluations at the probe. Returns
 * MIRROR_RUNNING unless that noise explains the gap, and else how the run ends. `noise` is a
 * vector. */
mirror_status mirror_test_floor(const mirror_stopping *rule, const mirror_point *point,
                                mirror_reading reading, mirror_point *probe, double *noise);

#endif
