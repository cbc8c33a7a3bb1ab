/* The Gram matrix of some rows of A, in the metric of a Jacobian. */
#ifndef MIRROR_GRAM_H
#define MIRROR_GRAM_H

#include "rows/jacobian.h"

typedef struct {
  int *order;    /* of the coordinates that have weight: by group, those without one first */
  size_t *first; /* group g runs from first[g + 1] to first[g + 2] in that order */
  int *place;    /* of each row in the subset, or -1 */
  double *numbers;
} mirror_gram_work;

/* `out` gets the upper triangle of B J B', where B is the subset's rows of A. `sizes` gets the size
 * of the terms of each diagonal entry, which its rounding error is in proportion to. For a
 * sparse A, a stride below the order stores the band of that width, if all the rest is 0. */
typedef struct {
  mirror_context *context;
  const mirror_matrix *A;
  const mirror_jacobian *J;
  mirror_subset subset;
  double *out;
  size_t stride;
  double *sizes;
  const mirror_gram_work *work;
  size_t thinning; /* above 1, a sample of one coordinate in this many will do, if groups <= 1 */
} mirror_row_gram;

/* For up to `groups` groups. */
void mirror_gram_work_init(mirror_gram_work *work, const mirror_context *context,
                           const mirror_matrix *A, size_t groups, mirror_pool *pool);

void mirror_rows_gram(const mirror_row_gram *job);

/* The part of that for a dense matrix, and its work space in numbers. */
void mirror_rows_gram_dense(const mirror_row_gram *job);
size_t mirror_rows_gram_dense_space(const mirror_context *context, const mirror_matrix *A);

#endif
