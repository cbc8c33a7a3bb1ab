/* Rows of a likelihood that a point leaves far below what any minimiser gives them. The gradient is
 * huge there, and Newton's method only doubles such a row at each step.
 *
 * At a minimiser, a row has at least what its best column alone would give it with the row's share
 * of the mass. Giving it that is one step of hard EM. */
#ifndef MIRROR_STRANDED_H
#define MIRROR_STRANDED_H

#include "objectives/evaluator.h"

typedef struct {
  const mirror_matrix *A;
  const double *w;
  const double *row_sums;
  const double *column_sums; /* the mass of a unit of each coordinate; NULL for 1 */

  double total;   /* of w */
  double *peaks;  /* each row's largest entry, or 0 until it is needed */
  int *best;      /* where that is */
  double *wanted; /* each stranded row's mass, or 0 once it has that */
} mirror_stranded_rows;

/* Given the first four fields. A failure shows in the pool. */
void mirror_stranded_init(mirror_stranded_rows *rows, mirror_pool *pool);

/* As step_from_boundary in mirror_evaluator_ops. */
bool mirror_stranded_lift(const mirror_stranded_rows *rows, const mirror_point *point, double depth,
                          double *x);

#endif
