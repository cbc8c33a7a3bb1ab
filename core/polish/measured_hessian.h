/* The Hessian of a black box on the working set, from its gradients at nearby points of the set. */
#ifndef MIRROR_MEASURED_HESSIAN_H
#define MIRROR_MEASURED_HESSIAN_H

#include "polish/model.h"

typedef struct {
  mirror_point probe, inner;
  double *curvature, *scaling; /* the diagonal as last measured, and the metric from it */
  bool known;                  /* they have been, in this run */
  double *lengths;
} mirror_measured_hessian;

/* A failure shows in the pool. */
void mirror_measured_hessian_init(mirror_measured_hessian *measured, const mirror_model *model,
                                  mirror_pool *pool);

/* Fills in the upper triangle, and makes its diagonal the model's metric. False if it could not be
 * measured. */
bool mirror_measure_hessian(mirror_measured_hessian *measured, mirror_model *model, double *out,
                            size_t stride);

#endif
