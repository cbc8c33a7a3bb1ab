/* General linear constraints, lower <= Ax <= upper, and the passes over their matrix. */
#ifndef MIRROR_ROWS_H
#define MIRROR_ROWS_H

#include "kernels/pass.h"
#include <float.h>

/* The matrix is checked, and is read in place. */
typedef struct {
  mirror_matrix A;
  const double *lower, *upper;
  const double *norms; /* of the rows; 0 only for a row that limits nothing */
} mirror_rows;

/* The limit of row i that a multiplier of this sign belongs to. */
static inline double mirror_rows_limit(const mirror_rows *rows, size_t i, double sign) {
  return sign > 0 ? rows->upper[i] : rows->lower[i];
}

static inline bool mirror_rows_equality(const mirror_rows *rows, size_t i) {
  return rows->lower[i] == rows->upper[i];
}

/* A row's residual is rounding below this share of the size of its terms. */
#define MIRROR_ROW_ROUNDING (4 * DBL_EPSILON)

/* The share that will do where no more can be had, as on rows that depend on each other and whose
 * limits agree only to rounding. */
#define MIRROR_ROW_TOLERANCE (256 * DBL_EPSILON)

/* The tolerance for row i, given the size of its terms and the largest coordinate, whose rounding
 * can spill over from other rows. */
static inline double mirror_rows_tolerance(const mirror_rows *rows, size_t i, double size,
                                           double largest) {
  return MIRROR_ROW_TOLERANCE * size + MIRROR_ROW_ROUNDING * rows->norms[i] * largest;
}

/* The work space of the products below, in numbers. */
size_t mirror_rows_space(const mirror_context *context, const mirror_matrix *A);

typedef enum {
  MIRROR_ENTRIES,    /* a x */
  MIRROR_MAGNITUDES, /* |a x|, whose sum says how much rounding the plain product has */
  MIRROR_SQUARES     /* a^2 x */
} mirror_terms;

/* out = A x, or the sums of other terms. The error hardly grows with the number of columns. */
void mirror_rows_product(const mirror_context *context, const mirror_matrix *A, mirror_terms terms,
                         const double *x, double *out, double *work);

/* out = A' y, or the sums of other terms. Rows with y = 0 cost nothing where they are contiguous.
 */
void mirror_rows_transposed(const mirror_context *context, const mirror_matrix *A,
                            mirror_terms terms, const double *y, double *out);

#endif
