/* Copies of a checked matrix in another arrangement. They lie in the pool, where a failure shows,
 * and are dense by columns or sparse like the original. */
#ifndef MIRROR_REARRANGE_H
#define MIRROR_REARRANGE_H

#include "kernels/matrix.h"

/* Row or column k of the copy is that numbered source[k], or is filled in where that is negative.
 * No source comes twice. A sparse matrix is filled with zeros. */
typedef struct {
  size_t count;
  const int *source;
  double fill;
} mirror_selection;

mirror_matrix mirror_select_rows(const mirror_matrix *A, mirror_selection rows, mirror_pool *pool);
mirror_matrix mirror_select_columns(const mirror_matrix *A, mirror_selection columns,
                                    mirror_pool *pool);

/* (Q + Q')/2 */
mirror_matrix mirror_symmetric_part(const mirror_matrix *Q, mirror_pool *pool);

#endif
