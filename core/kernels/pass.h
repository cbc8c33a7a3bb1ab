/* One pass over some columns of a matrix that is sparse or has contiguous columns, shared among
 * threads. A thread always gets the same columns, so they stay in its own cache. */
#ifndef MIRROR_PASS_H
#define MIRROR_PASS_H

#include "kernels/matrix.h"

/* Some of the coordinates, in increasing order. */
typedef struct {
  size_t count;
  const int *index;
} mirror_subset;

/* For each column j, in this order and each only if its first pointer is given:
 *
 *   dots[j] = <A_j, v>;   dots[j] = base[j] - dots[j];   out += weights[j] (dots[j] or 1) A_j
 *
 * with out starting at 0. Doing the first and the last together reads the matrix only once. */
typedef struct {
  const mirror_subset *subset; /* NULL for all columns */
  const double *v, *base, *weights;
  double *dots, *out;
  double *work; /* of mirror_product_space; without it, one thread may have to make `out` */
} mirror_pass;

void mirror_run_pass(const mirror_context *context, const mirror_matrix *A, mirror_pass pass);

/* The threads among which a pass over this many columns is shared. */
size_t mirror_pass_parts(const mirror_context *context, const mirror_matrix *A, size_t columns);

static inline size_t mirror_product_space(const mirror_context *context, const mirror_matrix *A) {
  return (mirror_pass_parts(context, A, A->columns) - 1) * A->rows;
}

static inline double mirror_sparse_dot(const mirror_matrix *A, size_t j, const double *v) {
  double sum = 0;
  for (int e = A->start[j], end = A->start[j + 1]; e < end; e++)
    sum += A->values[e] * v[A->row[e]];
  return sum;
}

#endif
