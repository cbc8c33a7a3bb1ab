/* General linear constraints, lower <= Ax <= upper, and the passes over their matrix. */
#ifndef MIRROR_ROWS_H
#define MIRROR_ROWS_H

#include "kernels/pass.h"
#include <float.h>

/* The matrix is checked, and is read in place. */
typedef struct {
  mirror_matrix A;
  const double *lower, *upper;
  /* The inverses of the columns' units, with 0 for a column without entries; NULL for ones. Lengths
   * of x and of rows are in those units, so that none depends on the user's. */
  const double *rates;
  const double *norms; /* of the rows; 0 only for a row that limits nothing */
  /* A row that stands for the connected component of each row and each column; NULL if there is
   * one. */
  const int *row_component, *column_component;
  double least_size; /* of the limits and bounds that are not 0, as a length of x; or 0 */
  double most_size;  /* a larger x has left the size of the limits behind */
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

static inline double mirror_rows_rate(const mirror_rows *rows, size_t j) {
  return rows->rates ? rows->rates[j] : 1;
}

/* An x has drifted when it is this many times the size of the limits, or of where it began. Its
 * rounding is then a billionth of them. */
#define MIRROR_DRIFT_FACTOR 1e6

/* The largest coordinate of x, in the columns' units. */
double mirror_rows_length(const mirror_rows *rows, const double *x);

/* That length, or where x is itself only rounding, that of the nearest limits. */
static inline double mirror_rows_typical(const mirror_rows *rows, double length) {
  return length > MIRROR_ROW_TOLERANCE * rows->least_size ? length : rows->least_size;
}

/* For each row, the typical length over its connected component: nothing ties the units of two. */
void mirror_rows_lengths(const mirror_rows *rows, const double *x, double *out);

/* The tolerance for row i, given the size of its terms. Where those all vanish, the rounding of the
 * other rows still spills over, by the length of x; but that excuse does not grow as x drifts. */
static inline double mirror_rows_tolerance(const mirror_rows *rows, size_t i, double size,
                                           double length) {
  return MIRROR_ROW_TOLERANCE * size + MIRROR_ROW_ROUNDING * rows->norms[i] *
                                           (length < rows->most_size ? length : rows->most_size);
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
