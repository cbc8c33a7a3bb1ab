/* Factors of a sparse symmetric matrix, and their fill-reducing order, by SuiteSparse's CHOLMOD. */
#ifndef MIRROR_SPARSE_FACTOR_H
#define MIRROR_SPARSE_FACTOR_H

#include "kernels/matrix.h"

typedef struct mirror_sparse_factor mirror_sparse_factor;

/* CHOLMOD's version, or NULL in a build without it. There, nothing below may be called. */
const char *mirror_sparse_factor_version(void);

/* Orders the matrix with the pattern of this upper triangle, whose columns have their diagonal
 * entries, repeat none, and need not be sorted. It is quasi-definite: the first `positive` pivots
 * are above 0, and the others below. If all are positive, a large factor is supernodal. The matrix
 * must last, and the factor is freed with the pool. NULL after an error in the context. */
mirror_sparse_factor *mirror_sparse_factor_analyse(mirror_context *context,
                                                   const mirror_matrix *upper, size_t positive,
                                                   mirror_pool *pool);

/* What the analysis predicts. The factor's entries are not yet allocated. */
typedef struct {
  double entries, multiplications;
} mirror_factor_size;

mirror_factor_size mirror_sparse_factor_size(const mirror_sparse_factor *factor);

/* Factors the values that the matrix has now. False if a pivot is not finite or has the wrong sign,
 * or after an error in the context. */
bool mirror_sparse_factor_compute(mirror_sparse_factor *factor);

/* v becomes the inverse times v. It cannot fail once a factorisation has succeeded. */
void mirror_sparse_factor_solve(mirror_sparse_factor *factor, double *v);

#endif
