/* Least squares with a tall A = QR, as a problem with d + 1 rows: |Ax - b|^2 is |Rx - Q'b|^2 plus
 * the square of what Q leaves of b. Unlike A'A, this keeps the digits of a small residual. */
#ifndef MIRROR_REDUCTION_H
#define MIRROR_REDUCTION_H

#include "objectives/objective.h"

typedef struct {
  mirror_objective objective; /* with R over a row of zeros; it borrows the rest of the original */
  mirror_matrix basis;        /* Q */
} mirror_reduction;

/* Whether the objective has enough right-hand sides to repay the factorisation, and is small enough
 * to be copied. */
bool mirror_reduction_pays(const mirror_objective *objective);

/* A failure shows in the pool. */
void mirror_reduce(const mirror_objective *objective, mirror_pool *pool, mirror_reduction *out);

/* The d + 1 entries that stand for b. `work` has a number for each row of A. */
void mirror_reduce_target(const mirror_context *context, const mirror_reduction *reduction,
                          const double *b, double *work, double *out);

#endif
