/* The weighted mean of log(1 + exp(-m)) over the margins m = y (Xx + intercept). The weights are
 * kept with a mean of 1. */
#ifndef MIRROR_LOGISTIC_H
#define MIRROR_LOGISTIC_H

#include "objectives/linear.h"

typedef struct {
  mirror_linear_model model; /* whose b is y */
  double log_odds;           /* of the label 1, if there is an intercept */
  double least_weight;       /* of those that are not 0 */
} mirror_logistic;

mirror_bind_evaluator mirror_logistic_bind;

#endif
