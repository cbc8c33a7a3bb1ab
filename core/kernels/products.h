/* Products with a checked matrix. Whole dense ones go to an optimised BLAS; all others are passes
 * of our own. `work` is of mirror_product_space. */
#ifndef MIRROR_PRODUCTS_H
#define MIRROR_PRODUCTS_H

#include "kernels/pass.h"

/* The first `count` indices. A failure shows in the pool. */
mirror_subset mirror_whole_subset(size_t count, mirror_pool *pool);

/* out = A x, over the nonzeros of x. */
void mirror_product(const mirror_context *context, const mirror_matrix *A, const double *x,
                    double *out, double *work);
void mirror_product_symmetric(const mirror_context *context, const mirror_matrix *A,
                              const double *x, double *out, double *work);

/* out = A' v: at least the entries of the subset, or all of them for NULL. */
void mirror_product_transposed(const mirror_context *context, const mirror_matrix *A,
                               const double *v, const mirror_subset *subset, double *out);

/* The numbers of work space that mirror_gram needs for up to `count` columns. */
size_t mirror_gram_space(const mirror_matrix *A, size_t count);

/* The upper triangle of B'B, where B is the subset's columns with row i times roots[i] (or 1). */
void mirror_gram(mirror_context *context, const mirror_matrix *A, const double *roots,
                 mirror_subset subset, double *out, size_t stride, double *work);

/* The upper triangle of a symmetric matrix on the subset. `work` has a number for each row. */
void mirror_submatrix(const mirror_matrix *A, mirror_subset subset, double *out, size_t stride,
                      double *work);

#endif
