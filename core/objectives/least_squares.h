/* |Ax - b|^2/2, with one right-hand side or many. */
#ifndef MIRROR_LEAST_SQUARES_H
#define MIRROR_LEAST_SQUARES_H

#include "objectives/linear.h"

typedef struct {
  mirror_linear_model model;
  mirror_matrix targets; /* the many right-hand sides, or no columns */
  mirror_matrix basis;   /* Q, where the model's A is the R of a taller one; or no columns */
} mirror_least_squares;

typedef struct {
  mirror_linear_evaluator linear;
  double *target;         /* the selected right-hand side, as the model sees it */
  double *whole, *fitted; /* the same as given, and its part in the basis */
} mirror_least_squares_evaluator;

const mirror_objective *mirror_least_squares_share(const mirror_objective *objective,
                                                   mirror_sharing sharing);
void mirror_least_squares_select(mirror_evaluator *evaluator, size_t problem);

#endif
