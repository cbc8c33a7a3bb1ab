/* -log det M with M = X' diag(x) X, which is the image. X is replaced by an orthonormal basis of
 * its columns: that changes the value by a constant and keeps M well conditioned. */
#include "kernels/lapack.h"
#include "kernels/qr.h"
#include "objectives/objective.h"

enum { PANEL_ROWS = 256 };

static size_t terms(const mirror_evaluator *evaluator) {
  return evaluator->objective->matrix.columns;
}

/* `roots` holds the factor R of M = R'R, and `slopes` a panel of rows. */
static bool prepare(mirror_evaluator *evaluator, size_t order, mirror_pool *pool) {
  const size_t m = terms(evaluator);
  evaluator->roots = mirror_pool_doubles(pool, m * m);
  evaluator->scratch = mirror_pool_doubles(pool, m * m);
  evaluator->slopes = mirror_pool_doubles(pool, PANEL_ROWS * m);
  evaluator->hessian_work = mirror_pool_doubles(pool, order * m);
  return true;
}

/* The time limit does not count here: the answer still needs its gap. */
static bool interrupted(const mirror_evaluator *evaluator) {
  return mirror_halted(evaluator->context) && evaluator->context->error.code;
}

static void copy_row(const mirror_evaluator *evaluator, size_t j, double factor, double *out) {
  for (size_t k = 0; k < terms(evaluator); k++)
    out[k] = factor * mirror_matrix_dense_at(&evaluator->objective->matrix, j, k);
}

/* Adds the rows whose weight has this sign, in the upper triangle. */
static void add_rows(mirror_evaluator *evaluator, const double *x, double sign, double *out) {
  const size_t m = terms(evaluator);
  size_t held = 0;
  for (size_t j = 0; j < evaluator->d; j++) {
    if (sign * x[j] > 0)
      copy_row(evaluator, j, sqrt(sign * x[j]), evaluator->slopes + m * held++);
    if (held == PANEL_ROWS || (held && j + 1 == evaluator->d)) {
      dsyrk_("U", "N", MIRROR_INT(m), MIRROR_INT(held), &sign, evaluator->slopes, MIRROR_INT(m),
             MIRROR_DOUBLE(1), out, MIRROR_INT(m), 1, 1);
      held = 0;
      if (j + 1 < evaluator->d && interrupted(evaluator))
        return;
    }
  }
}

static void image(mirror_evaluator *evaluator, const double *x, double *out) {
  mirror_fill(evaluator->n, 0, out);
  add_rows(evaluator, x, 1, out);
  add_rows(evaluator, x, -1, out);
}

/* False if M is singular to rounding. */
static bool factorise(const mirror_evaluator *evaluator, const double *M, double *R) {
  const size_t m = terms(evaluator);
  int info = 0;
  mirror_copy(m * m, M, R);
  dpotrf_("U", MIRROR_INT(m), R, MIRROR_INT(m), &info, 1);
  for (size_t k = 0; k < m * m && info == 0; k += m + 1)
    info = !(R[k] * R[k] > 1e-13 * M[k]);
  return info == 0;
}

/* columns = R^-T columns */
static void whiten(const mirror_evaluator *evaluator, const double *R, size_t count,
                   double *columns) {
  const size_t m = terms(evaluator);
  dtrsm_("L", "U", "T", "N", MIRROR_INT(m), MIRROR_INT(count), MIRROR_DOUBLE(1), R, MIRROR_INT(m),
         columns, MIRROR_INT(m), 1, 1, 1, 1);
}

/* The gradient's entry j is -|R^-T X_j|^2. */
static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const size_t m = terms(evaluator);
  double *R = evaluator->scratch, *panel = evaluator->slopes;
  point->known |= MIRROR_VALUE;
  if (!factorise(evaluator, point->image, R)) {
    point->value = INFINITY;
    point->gradient[0] = NAN;
    return;
  }
  point->value = evaluator->objective->offset;
  for (size_t k = 0; k < m * m; k += m + 1)
    point->value -= 2 * log(R[k]);
  for (size_t first = 0; wanted & MIRROR_GRADIENT && first < evaluator->d; first += PANEL_ROWS) {
    if (first && interrupted(evaluator)) {
      point->gradient[0] = NAN;
      return;
    }
    const size_t count = mirror_fewer(PANEL_ROWS, evaluator->d - first);
    for (size_t j = 0; j < count; j++)
      copy_row(evaluator, first + j, 1, panel + j * m);
    whiten(evaluator, R, count, panel);
    for (size_t j = 0; j < count; j++)
      point->gradient[first + j] = -mirror_dot(m, panel + j * m, panel + j * m);
  }
  /* <x, gradient> is -m, unless a singular M got through the factorisation on rounding errors. */
  if (wanted & MIRROR_GRADIENT &&
      !(fabs(mirror_dot(evaluator->d, point->x, point->gradient) + (double)m) < 0.1))
    point->gradient[0] = NAN;
}

static void focus(mirror_evaluator *evaluator, const double *M) {
  (void)factorise(evaluator, M, evaluator->roots);
}

/* |R^-T V R^-1|^2, where V is the image of v. */
static double bend(mirror_evaluator *evaluator, const double *v, const double *V) {
  (void)v;
  const size_t m = terms(evaluator);
  double *S = evaluator->scratch;
  for (size_t j = 0; j < m; j++)
    for (size_t i = 0; i <= j; i++)
      S[i + j * m] = S[j + i * m] = V[i + j * m];
  whiten(evaluator, evaluator->roots, m, S);
  dtrsm_("R", "U", "N", "N", MIRROR_INT(m), MIRROR_INT(m), MIRROR_DOUBLE(1), evaluator->roots,
         MIRROR_INT(m), S, MIRROR_INT(m), 1, 1, 1, 1);
  return mirror_dot(m * m, S, S);
}

/* H_ij = (X_i' M^-1 X_j)^2 */
static void hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride) {
  const size_t m = terms(evaluator);
  double *rows = evaluator->hessian_work;
  for (size_t k = 0; k < subset.count; k++)
    copy_row(evaluator, (size_t)subset.index[k], 1, rows + k * m);
  whiten(evaluator, evaluator->roots, subset.count, rows);
  dsyrk_("U", "T", MIRROR_INT(subset.count), MIRROR_INT(m), MIRROR_DOUBLE(1), rows, MIRROR_INT(m),
         MIRROR_DOUBLE(0), out, MIRROR_INT(stride), 1, 1);
  for (size_t k = 0; k < subset.count; k++)
    mirror_multiply(k + 1, out + k * stride, out + k * stride, out + k * stride);
}

static const mirror_objective_type type = {.few_nonzeros = true,
                                           .prepare = prepare,
                                           .evaluate = evaluate,
                                           .image = image,
                                           .focus = focus,
                                           .bend = bend,
                                           .hessian = hessian};

static bool deficient(size_t rank, size_t m, mirror_error *error) {
  return MIRROR_REFUSE(error,
                       "`X` is rank deficient: its %zu columns have rank %zu or less, so every "
                       "design is singular; drop the dependent columns or add rows",
                       m, rank);
}

/* A QR factorisation of the columns scaled to one size. Pivoting on R then shows the rank. */
static bool orthonormalise(mirror_objective *objective, mirror_error *error) {
  const size_t d = objective->matrix.rows, m = objective->matrix.columns, space = 64 * (m + 1);
  double *Q = mirror_pool_doubles(&objective->pool, d * m);
  double *tau = mirror_pool_doubles(&objective->pool, m);
  double *work = mirror_pool_doubles(&objective->pool, space);
  int *pivots = mirror_pool_zeros(&objective->pool, m, sizeof *pivots), info = 0;
  if (!mirror_check_pool(&objective->pool, error))
    return false;
  for (size_t k = 0; k < m; k++) {
    mirror_matrix_column(&objective->matrix, k, Q + k * d);
    const double size = mirror_max(mirror_max_norm(d, Q + k * d), DBL_MIN);
    mirror_scale(d, 1 / size, Q + k * d, Q + k * d);
    objective->offset -= 2 * log(size);
  }
  double *R = mirror_qr(d, m, Q, m, &objective->pool);
  if (!mirror_check_pool(&objective->pool, error))
    return false;
  dgeqp3_(MIRROR_INT(m), MIRROR_INT(m), R, MIRROR_INT(m), pivots, tau, work, MIRROR_INT(space),
          &info);
  for (size_t k = 0; k < m; k++) {
    if (info != 0 || fabs(R[k + k * m]) <= 1e-13 * fabs(R[0]))
      return deficient(k, m, error);
    objective->offset -= 2 * log(fabs(R[k + k * m]));
  }
  objective->matrix = mirror_matrix_by_columns(Q, d, m);
  return true;
}

static bool define(mirror_objective *objective, const mirror_data *data, mirror_error *error) {
  const size_t d = data->matrix.rows, m = data->matrix.columns;
  if (data->matrix.start)
    return MIRROR_REFUSE(error, "`X` must be a dense matrix: a design has no sparse form");
  if (!mirror_objective_survey(objective, "X", MIRROR_FINITE, error))
    return false;
  if (d < m)
    return deficient(d, m, error);
  if (!mirror_check_extent("X", m * m, error) || !orthonormalise(objective, error))
    return false;
  objective->dimension = d;
  objective->image_size = m * m;
  objective->rank = m * (m + 1) / 2;
  objective->diagonal = NULL;
  objective->bulk = (double)m + fabs(objective->offset);
  return true;
}

const mirror_family mirror_design = {"design", "X", NULL, &type, define};

mirror_objective *mirror_objective_design(const gsl_matrix *X, mirror_error *error) {
  return mirror_objective_dense(&mirror_design, X, NULL, error);
}
