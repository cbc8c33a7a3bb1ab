/* A way to minimise the local model on its working set. Each kind puts this struct first in one of
 * its own, and counts its own work in the model. */
#ifndef MIRROR_DIRECTION_H
#define MIRROR_DIRECTION_H

#include "polish/model.h"

typedef struct mirror_direction mirror_direction;

typedef enum {
  MIRROR_STEP_FOUND,
  MIRROR_NO_STEP,
  MIRROR_UNBOUNDED /* f falls for ever along a direction that the set leaves open */
} mirror_step_outcome;

/* Only `solve` is always there. H is the Hessian at the model's point. */
typedef struct {
  /* Sets `target` to where the full step leads. It may lie outside the set. `accuracy` is the
   * factor by which the gap has yet to fall. */
  mirror_step_outcome (*solve)(mirror_direction *direction, mirror_model *model, double accuracy,
                               double *target);
  /* The second-order correction: brings x back towards a curved boundary that it has passed. */
  void (*correct)(mirror_direction *direction, const mirror_model *model, double *x);
  /* For a dual bound: adds to `step` the move that reduces the residual slopes by `accuracy`, and
   * updates the multipliers. The first call at a point has the model's reduced gradient for its
   * residual. */
  bool (*refine)(mirror_direction *direction, mirror_model *model, bool first,
                 const double *residual, double accuracy, double *step);
  /* Rounds that lower f without halving the gap, before the mirror method is the better bet. */
  size_t patience;
  bool exact;          /* it minimises the model, so if it gains nothing, little is left to gain */
  bool stays_inside;   /* its target is in the set, so the search runs along a segment */
  bool guesses_length; /* and minds no bounds, so the line search has to */
} mirror_direction_ops;

/* Damped Newton steps may go on for long while f falls, and are still the quickest way. */
enum { MIRROR_NEWTON_PATIENCE = 50 };

typedef struct {
  double gain, cost; /* the logarithm of the merit's fall, and the work that it took */
} mirror_record_of_work;

struct mirror_direction {
  const mirror_direction_ops *ops;
  mirror_record_of_work record;
};

#endif
