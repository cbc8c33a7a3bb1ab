/* Products and factors of dense symmetric matrices, stored by columns `stride` apart. An optimised
 * BLAS does them if there is one. Otherwise our kernels do, about ten times faster than the
 * reference BLAS, on the threads of `context` or on one for NULL. */
#ifndef MIRROR_DENSE_H
#define MIRROR_DENSE_H

#include "kernels/matrix.h"

typedef enum { MIRROR_LOWER, MIRROR_UPPER } mirror_triangle;

/* dsyrk: the upper triangle of C gains factor B B', or becomes that unless `add`. B is dense. */
void mirror_rank_update(const mirror_context *context, double factor, mirror_matrix B, bool add,
                        double *C, size_t stride);

/* dpotrf: the triangle of A becomes its Cholesky factor. False if A is not positive definite. */
bool mirror_cholesky(const mirror_context *context, mirror_triangle triangle, size_t n, double *A,
                     size_t stride);

/* The same two by our own kernels, whatever the BLAS. */
void mirror_own_rank_update(const mirror_context *context, double factor, mirror_matrix B, bool add,
                            double *C, size_t stride);
bool mirror_own_cholesky(const mirror_context *context, mirror_triangle triangle, size_t n,
                         double *A, size_t stride);

#endif
