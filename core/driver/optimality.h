/* What can be shown of one point. It decides nothing about the run. */
#ifndef MIRROR_OPTIMALITY_H
#define MIRROR_OPTIMALITY_H

#include "driver/state.h"

/* How much work the test may take, by how likely the point is to be as good as any. */
typedef enum {
  MIRROR_PROMISING, /* its gap looks small enough */
  MIRROR_SLOWING,   /* rounding may be what holds the run back */
  MIRROR_STUCK      /* the run can do no better */
} mirror_suspicion;

typedef enum {
  MIRROR_NOT_SHOWN,
  MIRROR_WITHIN_TOLERANCE,
  MIRROR_WITHIN_ROUNDING,
  MIRROR_BEYOND_ROUNDING, /* at the rounding floor, which is too high for the tolerance asked */
  MIRROR_RUNAWAY          /* at the floor only because x has grown without limit */
} mirror_optimality;

typedef struct {
  mirror_optimality optimality;
  double proven_gap; /* by a dual bound, or Inf */
} mirror_evidence;

/* Finds the scales of the tolerance, with x at the start. */
void mirror_optimality_start(mirror_solver *solver);

/* Whether these residuals make the point worth a test. Evaluates its value only if that matters. */
bool mirror_is_promising(mirror_solver *solver, mirror_point *point, mirror_residuals residuals);

/* Tests the solver's candidate, which a last Newton step may improve. */
mirror_evidence mirror_test_candidate(mirror_solver *solver, mirror_suspicion suspicion);

/* Tests whether a bound on the point's value - optimum is within rounding. */
mirror_evidence mirror_test_excess(mirror_solver *solver, const mirror_point *point, double excess);

/* Where the terms of its image cancel, wins back the digits of x that their rounding cost. */
void mirror_refine_candidate(mirror_solver *solver);

/* The best gap that can be proved of a point that has its value and gradient; may be Inf. */
double mirror_prove_gap(mirror_solver *solver, const mirror_point *point);

#endif
