/* The one subproblem behind linear constraints: a convex quadratic with separable penalties,
 *
 *   minimise <g, s> + s'Hs/2 + weight * penalty(x),  where s = x - centre,
 *
 * over lower <= x <= upper and row_lower <= Ax <= row_upper. A projection, a Newton step, and the
 * searches for a conflict and for a ray are all of this form. */
#ifndef MIRROR_PROGRAM_H
#define MIRROR_PROGRAM_H

#include "domains/separable.h"
#include "kernels/assemble.h"

/* Columns past the d of x belong to free variables, such as an intercept, that are minimised out.
 */
typedef struct {
  size_t d, extra_columns;
  const double *centre, *g; /* NULL for zeros */

  const mirror_placement *Q, *B;   /* H = Q + B'B + diagonal */
  size_t root_rows;                /* of B */
  bool as_given;                   /* no factor or change of basis may round the data */
  const double *diagonal;          /* or NULL */
  const mirror_separable *penalty; /* or NULL */
  double weight;

  const mirror_placement *A;
  size_t rows;
  const double *lower, *upper;
  double *row_lower, *row_upper;
  size_t first_elastic, elastic_rows; /* these rows may be missed, at a price for each unit */
} mirror_program;

#endif
