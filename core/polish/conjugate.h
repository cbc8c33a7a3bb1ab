/* Newton's direction by preconditioned conjugate gradients, with no matrix formed. */
#ifndef MIRROR_CONJUGATE_H
#define MIRROR_CONJUGATE_H

#include "polish/band.h"
#include "polish/direction.h"
#include "polish/tangent.h"

typedef struct mirror_conjugate_gradients mirror_conjugate_gradients;

typedef struct {
  mirror_direction direction;
  mirror_conjugate_gradients *solver;
} mirror_conjugate_direction;

struct mirror_conjugate_gradients {
  /* Preconditioned by the diagonal, or by the band. The two keep a record each. */
  mirror_conjugate_direction by_diagonal, by_band;
  mirror_band band;
  bool uses_band;
  bool accurate; /* the last solve reached what was asked */
  mirror_tangent tangent;
  double *weights;         /* the inverse diagonal, and 0 off the working set */
  double *residual, *base; /* the latter is the residual but for the objective's Hessian */
  mirror_point step, search, preconditioned;
};

/* A failure shows in the pool. */
void mirror_conjugate_init(mirror_conjugate_gradients *cg, const mirror_model *model,
                           mirror_pool *pool);

void mirror_conjugate_free(mirror_conjugate_gradients *cg);

static inline bool mirror_conjugate_applies(const mirror_model *model) {
  return model->evaluator->ops->hessian_product && !model->evaluator->black_box;
}

#endif
