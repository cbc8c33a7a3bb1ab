/* The projection onto bounds and one sum. */
#ifndef MIRROR_KNAPSACK_H
#define MIRROR_KNAPSACK_H

#include <stddef.h>

typedef struct {
  size_t d;
  double *v;             /* is overwritten */
  const double *scaling; /* positive */
  const double *lower, *upper;
  double total;
} mirror_knapsack;

/* Finds x = clamp(v - tau * scaling) with the given sum, starting from tau = guess; returns tau.
 */
double mirror_knapsack_solve(const mirror_knapsack *problem, double guess, double *x);

#endif
