/* Objectives of the form sum_i loss_i((Ax)_i). Each supplies its loss, and a focus that puts the
 * square roots of the losses' second derivatives in the evaluator's `roots`. */
#ifndef MIRROR_LINEAR_H
#define MIRROR_LINEAR_H

#include "objectives/objective.h"

bool mirror_linear_prepare(mirror_evaluator *evaluator, size_t order, mirror_pool *pool);
void mirror_linear_evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted);
void mirror_linear_image(mirror_evaluator *evaluator, const double *x, double *out);
double mirror_linear_bend(mirror_evaluator *evaluator, const double *v, const double *v_image);
void mirror_linear_curve(mirror_evaluator *evaluator, const double *v_image,
                         const mirror_subset *subset, double *out);
bool mirror_linear_sweep(mirror_evaluator *evaluator, mirror_pass pass);
void mirror_linear_hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out,
                           size_t stride);

#define MIRROR_LINEAR_MODEL                                                                        \
  .prepare = mirror_linear_prepare, .evaluate = mirror_linear_evaluate,                            \
  .image = mirror_linear_image, .bend = mirror_linear_bend, .curve = mirror_linear_curve,          \
  .sweep = mirror_linear_sweep, .hessian = mirror_linear_hessian

/* Copies the vector that has an entry for each row of the matrix, or returns NULL. */
double *mirror_linear_take_rows(mirror_objective *objective, const mirror_family *family,
                                const gsl_vector *vector, mirror_error *error);

#endif
