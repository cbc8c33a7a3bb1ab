/* The Cholesky factor of a symmetric matrix on a changing subset of its coordinates. */
#ifndef MIRROR_FACTOR_H
#define MIRROR_FACTOR_H

#include "kernels/context.h"

/* One array holds both: the matrix in its upper triangle, and the lower triangular factor one row
 * further down, so the stride exceeds the order. */
typedef struct {
  double *memory;
  size_t stride;
  size_t count;
  size_t *members;
  double ridge;                  /* added to the diagonal, which is near 1 */
  const mirror_context *context; /* for its threads, or NULL */
} mirror_factor;

/* Column j of the factor, whose entries from row j on count. */
static inline double *mirror_factor_column(const mirror_factor *factor, size_t j) {
  return factor->memory + 1 + j * factor->stride;
}

/* Factors the members, raising the ridge until that works. False if no ridge helps. */
bool mirror_factor_all(mirror_factor *factor);

/* The same after one more member. `work` has a number for each. */
bool mirror_factor_add(mirror_factor *factor, size_t member, double *work);

void mirror_factor_remove(mirror_factor *factor, size_t position, double *work);

/* v = L^-1 v, and v = L^-T v. */
void mirror_factor_forward(const mirror_factor *factor, double *v);
void mirror_factor_backward(const mirror_factor *factor, double *v);

#endif
