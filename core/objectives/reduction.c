#include "objectives/reduction.h"
#include "kernels/qr.h"

bool mirror_reduction_pays(const mirror_objective *objective) {
  const mirror_matrix *A = &objective->matrix;
  const double n = (double)A->rows, d = (double)A->columns;
  /* The last limit keeps short a call that cannot be interrupted. */
  return !A->start && n > 3 * d && (double)objective->targets.columns > 4 + d / 4 && n * d <= 4e6 &&
         n * d * d <= 3e8;
}

void mirror_reduce(const mirror_objective *objective, mirror_pool *pool, mirror_reduction *out) {
  const size_t n = objective->matrix.rows, d = objective->matrix.columns;
  double *Q = mirror_pool_doubles(pool, n * d);
  for (size_t j = 0; Q && j < d; j++)
    mirror_matrix_column(&objective->matrix, j, Q + j * n);
  const double *R = mirror_qr(n, d, Q, d + 1, pool);
  *out = (mirror_reduction){*objective, mirror_matrix_by_columns(Q, n, d)};
  out->objective.matrix = mirror_matrix_by_columns(R, d + 1, d);
  out->objective.image_size = out->objective.rank = d + 1;
}

void mirror_reduce_target(const mirror_context *context, const mirror_reduction *reduction,
                          const double *b, double *work, double *out) {
  const mirror_matrix *Q = &reduction->basis;
  mirror_product_transposed(context, Q, b, NULL, out);
  mirror_product(context, Q, out, work, NULL);
  mirror_add(Q->rows, b, -1, work, work);
  out[Q->columns] = sqrt(mirror_dot(Q->rows, work, work));
}
