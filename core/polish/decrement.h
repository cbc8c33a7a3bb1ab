/* The Newton decrement of an objective that has no dual bound: how far f can yet fall, by the
 * curvature that probes of its gradient show.
 *
 * Conjugate gradients minimise the quadratic model, with a probe for each product. That turns the
 * gradient into an e-subgradient, where e is the decrease so far. They end when its slopes are so
 * small that only a direction far flatter than the Hessian's diagonal could hide more. */
#ifndef MIRROR_DECREMENT_H
#define MIRROR_DECREMENT_H

#include "polish/polish.h"

typedef struct {
  double enough;        /* the decrease that must not be exceeded */
  double energy;        /* s'Hs of a probe s */
  const double *errors; /* of the gradient's entries, or NULL */
  size_t budget;        /* probes, after which less is asked of the slopes */
  bool exact_fit;       /* with errors: the value is 0 to rounding, so they hide nothing below it */
} mirror_decrement_request;

typedef struct {
  mirror_point model_point; /* x with the e-subgradient */
  double *step;             /* to the model's minimum */
  double *diagonal;         /* a lower estimate of the Hessian's */
  bool *released;           /* from its bound */
} mirror_decrement;

/* A failure shows in the pool. */
void mirror_decrement_init(mirror_decrement *decrement, const mirror_evaluator *evaluator,
                           mirror_pool *pool);

/* By how much f can fall from a point with its value and gradient, with a margin; Inf if that is
 * more than enough or cannot be told. Either way the quasi-Newton direction learns from the probes.
 */
double mirror_estimate_excess(mirror_decrement *decrement, mirror_polish *polish,
                              const mirror_point *point, mirror_decrement_request request);

/* out = where the last estimate's step leads. False if that is nowhere. */
bool mirror_take_decrement_step(const mirror_decrement *decrement, mirror_polish *polish,
                                double *out);

#endif
