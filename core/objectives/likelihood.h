/* Mixture and Poisson likelihoods: sum_i rate u_i - w_i log u_i over u = Ax, where the rate is 0
 * for a mixture and 1 for Poisson. A row with w_i = 0 has no logarithm. */
#ifndef MIRROR_LIKELIHOOD_H
#define MIRROR_LIKELIHOOD_H

#include "objectives/linear.h"

typedef struct {
  mirror_linear_model model; /* whose b is w */
  double *root_w, *row_sums;
  double *column_sums; /* only for Poisson */
  double rate, offset;
} mirror_likelihood;

mirror_bind_evaluator mirror_mixture_bind, mirror_poisson_bind;

#endif
