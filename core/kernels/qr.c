#include "kernels/qr.h"
#include "kernels/lapack.h"
#include "kernels/vector.h"

double *mirror_qr(size_t rows, size_t columns, double *A, size_t stride, mirror_pool *pool) {
  enum { BLOCK = 64 }; /* at least the columns that LAPACK takes at once */
  const size_t space = BLOCK * columns;
  double *R = mirror_pool_zeros(pool, stride * columns, sizeof *R);
  double *tau = mirror_pool_doubles(pool, columns), *work = mirror_pool_doubles(pool, space);
  int info = 0; /* reports only wrong arguments */
  if (pool->failed)
    return NULL;
  dgeqrf_(MIRROR_INT(rows), MIRROR_INT(columns), A, MIRROR_INT(rows), tau, work, MIRROR_INT(space),
          &info);
  for (size_t j = 0; j < columns; j++)
    mirror_copy(j + 1, A + j * rows, R + j * stride);
  dorgqr_(MIRROR_INT(rows), MIRROR_INT(columns), MIRROR_INT(columns), A, MIRROR_INT(rows), tau,
          work, MIRROR_INT(space), &info);
  return R;
}
