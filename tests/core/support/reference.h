/* An independent solver in quadruple precision, for problems whose minimiser is not planted. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "terms.h"

typedef struct {
  gsl_vector *x; /* rounded to double precision */
  bool converged;
} reference_solution;

/* Minimises a loss of Ax, with its weights and intercept, on a box or a simplex. The start is a
 * point of the set at which the loss is finite. */
reference_solution solve_in_quad(const term *t, const convex_set *set, const gsl_vector *start);

#endif
