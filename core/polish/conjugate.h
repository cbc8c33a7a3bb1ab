/* Newton's direction by preconditioned conjugate gradients, with no matrix formed. */
#ifndef MIRROR_CONJUGATE_H
#define MIRROR_CONJUGATE_H

#include "polish/direction.h"
#include "polish/tangent.h"

typedef struct {
  mirror_direction direction;
  bool accurate; /* the last solve reached what was asked */
  mirror_tangent tangent;
  double *weights;         /* the preconditioner, and 0 off the working set */
  double *residual, *base; /* the latter is the residual but for the objective's Hessian */
  mirror_point step, search, preconditioned;
} mirror_conjugate_gradients;

/* A failure shows in the pool. */
void mirror_conjugate_init(mirror_conjugate_gradients *cg, const mirror_model *model,
                           mirror_pool *pool);

static inline bool mirror_conjugate_applies(const mirror_model *model) {
  return model->evaluator->ops->hessian_product && !model->evaluator->black_box;
}

#endif
