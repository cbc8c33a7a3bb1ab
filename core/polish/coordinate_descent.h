/* Greedy coordinate descent on the model, by pairs where a row ties the coordinates: sequential
 * minimal optimisation. It settles the bounds one at a time at the price of a column of H, which
 * suits a Hessian that is nearly diagonal but for clusters, as a kernel's is. */
#ifndef MIRROR_COORDINATE_DESCENT_H
#define MIRROR_COORDINATE_DESCENT_H

#include "polish/direction.h"

typedef struct {
  mirror_direction direction;
  double *slopes, *diagonal;
  double *inverse_normal;  /* 0 for a coordinate that the row leaves alone */
  double *ceiling, *floor; /* 0 where a coordinate can raise, or lower, the row; else Inf */
  double *scores;
} mirror_coordinate_descent;

static inline bool mirror_coordinate_descent_applies(const mirror_model *model) {
  const mirror_evaluator *evaluator = model->evaluator;
  return evaluator->ops->hessian_column && evaluator->diagonal && !evaluator->black_box &&
         !model->set->curved && model->set->face_rows <= 1;
}

/* A failure shows in the pool. */
void mirror_coordinate_descent_init(mirror_coordinate_descent *descent, const mirror_model *model,
                                    mirror_pool *pool);

/* Of one round. */
double mirror_coordinate_descent_cost(const mirror_model *model);

#endif
