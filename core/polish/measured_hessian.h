/* The Hessian of a black box on the working set: the one that came with it, or else one measured
 * from its gradients at nearby points of the set. */
#ifndef MIRROR_MEASURED_HESSIAN_H
#define MIRROR_MEASURED_HESSIAN_H

#include "domains/null_basis.h"
#include "polish/model.h"

typedef struct {
  mirror_null_basis basis; /* must be prepared before the model is built */
  mirror_point probe;
  bool known;         /* the next three have been measured in this run */
  double *curvatures; /* along each direction */
  double *stiffness;  /* of each coordinate by itself, roughly */
  double *scaling;    /* the metric from the curvatures */
  double *inward;     /* the rate at which the gradient changes on the way to the inside */
  double *lengths;
} mirror_measured_hessian;

static inline bool mirror_has_given_hessian(const mirror_evaluator *evaluator) {
  return evaluator->black_box && evaluator->black_box->ops->add_given_hessian;
}

/* A failure shows in the pool. */
void mirror_measured_hessian_init(mirror_measured_hessian *measured, const mirror_model *model,
                                  mirror_pool *pool);

/* Fills in the upper triangle, and makes its diagonal the model's metric. False if it could not be
 * measured. */
bool mirror_measure_hessian(mirror_measured_hessian *measured, mirror_model *model, double *out,
                            size_t stride);

#endif
