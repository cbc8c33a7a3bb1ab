/* Sparse matrices put together from blocks. They lie in the pool, where a failure shows. */
#ifndef MIRROR_ASSEMBLE_H
#define MIRROR_ASSEMBLE_H

#include "kernels/matrix.h"

/* A dense or sparse matrix times `factor`, with each row times its entry of `row_factors`. */
typedef struct mirror_placement mirror_placement;
struct mirror_placement {
  mirror_matrix matrix;
  double factor;
  const double *row_factors; /* or NULL */
  size_t first_row, first_column;
  const mirror_placement *next;
};

/* Adds a block to a list, which starts as NULL. */
void mirror_place(const mirror_placement **list, mirror_placement block, mirror_pool *pool);

/* Adds all the blocks of another list, each this many rows lower. */
void mirror_place_below(const mirror_placement **list, const mirror_placement *blocks, size_t rows,
                        mirror_pool *pool);

/* A sparse matrix whose arrays are its maker's, who may change them. */
typedef struct {
  mirror_matrix matrix;
  int *start, *row;
  double *values;
} mirror_sparse;

mirror_sparse mirror_sparse_alloc(size_t rows, size_t columns, size_t entries, mirror_pool *pool);

/* The sum of the blocks, with no stored zero and no entry twice. Unless `diagonal` is NULL, the
 * diagonal is added to that instead. */
mirror_sparse mirror_assemble(const mirror_placement *list, size_t rows, size_t columns,
                              double *diagonal, mirror_pool *pool);

/* Of a sparse matrix. Its columns are sorted. */
mirror_matrix mirror_sparse_transpose(const mirror_matrix *A, mirror_pool *pool);

#endif
