/* The candidate points of a design, checked and made orthonormal. */
#include "kernels/lapack.h"
#include "kernels/qr.h"
#include "objectives/design.h"

static bool deficient(size_t rank, size_t m, mirror_error *error) {
  return MIRROR_REFUSE(error,
                       "`X` is rank deficient: its %zu columns have rank %zu or less, so every "
                       "design is singular; drop the dependent columns or add rows",
                       m, rank);
}

/* A QR factorisation of the columns scaled to one size. Pivoting on R then shows the rank. */
static bool orthonormalise(mirror_design *made, const mirror_matrix *X, mirror_error *error) {
  mirror_objective *objective = &made->objective;
  const size_t d = X->rows, m = X->columns, space = 64 * (m + 1);
  double *Q = mirror_pool_doubles(&objective->pool, d * m);
  double *tau = mirror_pool_doubles(&objective->pool, m);
  double *work = mirror_pool_doubles(&objective->pool, space);
  int *pivots = mirror_pool_zeros(&objective->pool, m, sizeof *pivots), info = 0;
  if (!mirror_check_pool(&objective->pool, error))
    return false;
  for (size_t k = 0; k < m; k++) {
    mirror_matrix_column(X, k, Q + k * d);
    const double size = mirror_max(mirror_max_norm(d, Q + k * d), DBL_MIN);
    mirror_scale(d, 1 / size, Q + k * d, Q + k * d);
    made->offset -= 2 * log(size);
  }
  double *R = mirror_qr(d, m, Q, m, &objective->pool);
  if (!mirror_check_pool(&objective->pool, error))
    return false;
  dgeqp3_(MIRROR_INT(m), MIRROR_INT(m), R, MIRROR_INT(m), pivots, tau, work, MIRROR_INT(space),
          &info);
  for (size_t k = 0; k < m; k++) {
    if (info != 0 || fabs(R[k + k * m]) <= MIRROR_SINGULAR * fabs(R[0]))
      return deficient(k, m, error);
    made->offset -= 2 * log(fabs(R[k + k * m]));
  }
  made->basis = mirror_matrix_by_columns(Q, d, m);
  return true;
}

static bool define(mirror_objective *objective, const mirror_data *data, mirror_error *error) {
  const size_t d = data->matrix.rows, m = data->matrix.columns;
  if (data->matrix.start)
    return MIRROR_REFUSE(error, "`X` must be a dense matrix: a design has no sparse form");
  mirror_design *made = (mirror_design *)objective;
  double *squares = mirror_pool_doubles(&objective->pool, m);
  if (!mirror_check_pool(&objective->pool, error) ||
      !mirror_matrix_survey("X", &data->matrix, MIRROR_FINITE, squares, error))
    return false;
  if (d < m)
    return deficient(d, m, error);
  if (!mirror_check_extent("X", m * m, error) || !orthonormalise(made, &data->matrix, error))
    return false;
  objective->dimension = d;
  objective->matrix = &made->basis;
  return true;
}

const mirror_family mirror_design_family = {.name = "design",
                                            .matrix_name = "X",
                                            .dense_only = true,
                                            .size = sizeof(mirror_design),
                                            .bind = mirror_design_bind,
                                            .define = define};

mirror_objective *mirror_objective_design(const gsl_matrix *X, mirror_error *error) {
  return mirror_objective_dense(&mirror_design_family, X, NULL, error);
}
