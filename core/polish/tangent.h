/* Projection onto the tangent space of the rows that bind, in a diagonal metric. It lets a
 * direction that forms no Hessian keep to the face. */
#ifndef MIRROR_TANGENT_H
#define MIRROR_TANGENT_H

#include "polish/model.h"
#include "rows/null_space.h"

typedef struct {
  const mirror_model *model;
  const double *weights; /* the inverse of the metric, and 0 off the working set */
  bool constrained;      /* some row binds */
  mirror_jacobian jacobian;
  mirror_null_space space;
} mirror_tangent;

/* A failure shows in the pool. */
void mirror_tangent_init(mirror_tangent *tangent, const mirror_model *model, mirror_pool *pool);

/* For the model as it is now. False if its rows are beyond this projection. */
bool mirror_tangent_set(mirror_tangent *tangent, const double *weights);

/* Adds rows to the slopes so that weights * slopes is tangent, and adds their multiples to the
 * multipliers if those are not NULL. */
void mirror_tangent_project(const mirror_tangent *tangent, double *slopes, double *multipliers);

#endif
