#include "kernels/root_factor.h"
#include "kernels/lapack.h"
#include "kernels/vector.h"

/* Each panel refactors R too, so it is at least as tall; and tall enough to repay the call. */
enum { LEAST_HEIGHT = 256 };

static size_t height_for(size_t order) {
  return order + LEAST_HEIGHT;
}

void mirror_root_factor_alloc(mirror_root_factor *root, size_t order, mirror_pool *pool) {
  root->R = mirror_pool_doubles(pool, (order + height_for(order)) * order);
  root->tau = mirror_pool_doubles(pool, order);
  root->work = mirror_pool_doubles(pool, MIRROR_LAPACK_BLOCK * order);
}

void mirror_root_factor_start(mirror_root_factor *root, size_t order) {
  root->order = order;
  root->height = height_for(order);
  root->stride = order + root->height;
  root->panel = root->R + order;
  for (size_t j = 0; j < order; j++)
    mirror_fill(order, 0, root->R + j * root->stride);
}

void mirror_root_factor_absorb(mirror_root_factor *root, size_t rows) {
  const size_t k = root->order;
  int info = 0; /* reports only wrong arguments */
  dgeqrf_(MIRROR_INT(k + rows), MIRROR_INT(k), root->R, MIRROR_INT(root->stride), root->tau,
          root->work, MIRROR_INT(MIRROR_LAPACK_BLOCK * k), &info);
  for (size_t j = 0; j < k; j++)
    mirror_fill(k - j - 1, 0, root->R + j * root->stride + j + 1);
}
