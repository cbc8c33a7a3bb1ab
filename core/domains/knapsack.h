/* The projection onto bounds and one sum. */
#ifndef MIRROR_KNAPSACK_H
#define MIRROR_KNAPSACK_H

#include "domains/coordinate.h"

typedef struct {
  size_t d;
  double *v;             /* is overwritten */
  const double *scaling; /* positive */
  const double *lower, *upper;
  mirror_interval total;
} mirror_knapsack;

/* Finds x = clamp(v - tau * scaling) with a sum within `total`, starting from tau = guess. Returns
 * tau, which is 0 unless the sum is at a limit. */
double mirror_knapsack_solve(const mirror_knapsack *problem, double guess, double *x);

#endif
