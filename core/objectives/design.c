#include "objectives/design.h"
#include "kernels/dense.h"
#include "kernels/lapack.h"
#include "kernels/magnitudes.h"

enum { PANEL_ROWS = 256 }; /* enough to repay a call of the BLAS, and still in the cache */

typedef struct {
  mirror_evaluator evaluator;
  mirror_evaluator_ops ops;
  const mirror_design *given;
  double *factor, *hessian_factor; /* the R of M = R'R: at the last point, and for H */
  double *panel, *whitened_step, *whitened_rows;
} design_evaluator;

static const design_evaluator *own(const mirror_evaluator *evaluator) {
  return (const design_evaluator *)evaluator;
}

static size_t terms(const mirror_evaluator *evaluator) {
  return own(evaluator)->given->basis.columns;
}

/* The time limit does not count here: the answer still needs its gap. */
static bool interrupted(const mirror_evaluator *evaluator) {
  return mirror_halted(evaluator->context) && evaluator->context->error.code;
}

static void copy_row(const mirror_evaluator *evaluator, size_t j, double factor, double *out) {
  for (size_t k = 0; k < terms(evaluator); k++)
    out[k] = factor * mirror_matrix_dense_at(&own(evaluator)->given->basis, j, k);
}

/* Adds the rows whose weight has this sign, in the upper triangle. */
static void add_rows(mirror_evaluator *evaluator, const double *x, double sign, double *out) {
  const size_t m = terms(evaluator);
  size_t held = 0;
  for (size_t j = 0; j < evaluator->d; j++) {
    if (sign * x[j] > 0)
      copy_row(evaluator, j, sqrt(sign * x[j]), own(evaluator)->panel + m * held++);
    if (held == PANEL_ROWS || (held && j + 1 == evaluator->d)) {
      mirror_rank_update(evaluator->context, sign,
                         mirror_matrix_by_columns(own(evaluator)->panel, m, held), true, out, m);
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
  mirror_copy(m * m, M, R);
  bool regular = mirror_cholesky(evaluator->context, MIRROR_UPPER, m, R, m);
  for (size_t k = 0; k < m * m && regular; k += m + 1)
    regular = R[k] * R[k] > MIRROR_SINGULAR * M[k];
  return regular;
}

/* columns = R^-T columns */
static void whiten(const mirror_evaluator *evaluator, const double *R, size_t count,
                   double *columns) {
  const size_t m = terms(evaluator);
  dtrsm_("L", "U", "T", "N", MIRROR_INT(m), MIRROR_INT(count), MIRROR_DOUBLE(1), R, MIRROR_INT(m),
         columns, MIRROR_INT(m), 1, 1, 1, 1);
}

/* Fills the panel with R^-T X_j from row `first` on, and returns the number of rows. */
static size_t whiten_rows(const mirror_evaluator *evaluator, const double *R, size_t first) {
  const size_t count = mirror_fewer(PANEL_ROWS, evaluator->d - first);
  for (size_t j = 0; j < count; j++)
    copy_row(evaluator, first + j, 1, own(evaluator)->panel + j * terms(evaluator));
  whiten(evaluator, R, count, own(evaluator)->panel);
  return count;
}

/* The gradient's entry j is -|R^-T X_j|^2. */
static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const size_t m = terms(evaluator);
  double *R = own(evaluator)->factor, *panel = own(evaluator)->panel;
  point->known |= MIRROR_VALUE;
  if (!factorise(evaluator, point->image, R)) {
    point->smooth = INFINITY;
    point->gradient[0] = NAN;
    return;
  }
  point->smooth = own(evaluator)->given->offset;
  for (size_t k = 0; k < m * m; k += m + 1)
    point->smooth -= 2 * log(R[k]);
  for (size_t first = 0; wanted & MIRROR_GRADIENT && first < evaluator->d; first += PANEL_ROWS) {
    if (first && interrupted(evaluator)) {
      point->gradient[0] = NAN;
      return;
    }
    const size_t count = whiten_rows(evaluator, R, first);
    for (size_t j = 0; j < count; j++)
      point->gradient[first + j] = -mirror_dot(m, panel + j * m, panel + j * m);
  }
  /* <x, gradient> is -m, unless a singular M got through the factorisation on rounding errors. */
  static const double trace_error = 0.1;
  if (wanted & MIRROR_GRADIENT &&
      !(fabs(mirror_dot(evaluator->d, point->x, point->gradient) + (double)m) < trace_error))
    point->gradient[0] = NAN;
}

static void set_hessian_point(mirror_evaluator *evaluator, const double *M) {
  (void)factorise(evaluator, M, own(evaluator)->hessian_factor);
}

/* |S|^2 for S = R^-T V R^-1, where V is the image of v. It leaves S in `whitened_step`. */
static double curvature(mirror_evaluator *evaluator, const mirror_point *v) {
  const double *V = v->image;
  const size_t m = terms(evaluator);
  double *S = own(evaluator)->whitened_step;
  for (size_t j = 0; j < m; j++)
    for (size_t i = 0; i <= j; i++)
      S[i + j * m] = S[j + i * m] = V[i + j * m];
  whiten(evaluator, own(evaluator)->hessian_factor, m, S);
  dtrsm_("R", "U", "N", "N", MIRROR_INT(m), MIRROR_INT(m), MIRROR_DOUBLE(1),
         own(evaluator)->hessian_factor, MIRROR_INT(m), S, MIRROR_INT(m), 1, 1, 1, 1);
  return mirror_dot(m * m, S, S);
}

/* H_ij = (X_i' M^-1 X_j)^2 */
static void hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride) {
  const size_t m = terms(evaluator);
  double *rows = own(evaluator)->whitened_rows;
  for (size_t k = 0; k < subset.count; k++)
    copy_row(evaluator, (size_t)subset.index[k], 1, rows + k * m);
  whiten(evaluator, own(evaluator)->hessian_factor, subset.count, rows);
  mirror_rank_update(evaluator->context, 1,
                     (mirror_matrix){subset.count, m, rows, .row_step = m, .column_step = 1}, false,
                     out, stride);
  for (size_t k = 0; k < subset.count; k++)
    mirror_multiply(k + 1, out + k * stride, out + k * stride, out + k * stride);
}

static double hessian_cost(const mirror_evaluator *evaluator, size_t count) {
  (void)evaluator;
  return MIRROR_GATHER_COST * (double)count * (double)count;
}

static void pose_hessian(mirror_evaluator *evaluator, double weight, mirror_program *program,
                         mirror_pool *pool) {
  const size_t d = evaluator->d;
  const mirror_subset all = mirror_whole_subset(d, pool);
  double *H = mirror_pool_alloc(pool, d, d * sizeof *H);
  if (!H)
    return;
  hessian(evaluator, all, H, d);
  for (size_t j = 0; j < d; j++)
    for (size_t i = 0; i < j; i++)
      H[j + i * d] = H[i + j * d];
  mirror_place(&program->Q, (mirror_placement){mirror_matrix_by_columns(H, d, d), .factor = weight},
               pool);
}

/* R^-1 (I - S) R^-T is a dual point. Each eigenvalue s of S adds -s - log(1 - s) to its gap. */
static double minorant(mirror_evaluator *evaluator, const mirror_point *point,
                       const mirror_point *step, double *gradient) {
  (void)point;
  const size_t m = terms(evaluator);
  const double square = curvature(evaluator, step), *S = own(evaluator)->whitened_step;
  const double *rows = own(evaluator)->panel;
  for (size_t first = 0; first < evaluator->d; first += PANEL_ROWS) {
    const size_t count = whiten_rows(evaluator, own(evaluator)->hessian_factor, first);
    for (size_t j = 0; j < count; j++) {
      const double *z = rows + j * m;
      gradient[first + j] = -mirror_dot(m, z, z);
      for (size_t k = 0; k < m; k++)
        gradient[first + j] += z[k] * mirror_dot(m, S + k * m, z);
    }
    if (first + count < evaluator->d && interrupted(evaluator))
      return INFINITY;
  }
  return square < 1 ? square / (2 * (1 - sqrt(square))) : INFINITY;
}

/* The errors of M act through M^-1, by the sum of M_kk (M^-1)_kk. */
static double rounding(mirror_evaluator *evaluator, const mirror_point *point, double *noise) {
  const size_t m = terms(evaluator);
  double *Z = own(evaluator)->whitened_step;
  mirror_point again = {.x = point->x, .image = point->image, .gradient = noise};
  evaluate(evaluator, &again, MIRROR_GRADIENT);
  mirror_fill(m * m, 0, Z);
  for (size_t k = 0; k < m * m; k += m + 1)
    Z[k] = sqrt(point->image[k]);
  whiten(evaluator, own(evaluator)->factor, m, Z);
  const double unit = mirror_sum_rounding(mirror_nonzeros(evaluator->d, point->x, evaluator->d));
  const double error = unit * mirror_dot(m * m, Z, Z);
  mirror_scale(evaluator->d, -error / (double)m, noise, noise);
  return error + unit * (fabs(point->smooth) + evaluator->cancellation);
}

mirror_evaluator *mirror_design_bind(const mirror_objective *objective,
                                     const mirror_binding *binding) {
  static const mirror_evaluator_ops ops = {.evaluate = evaluate,
                                           .image = image,
                                           .set_hessian_point = set_hessian_point,
                                           .curvature = curvature,
                                           .hessian = hessian,
                                           .hessian_cost = hessian_cost,
                                           .minorant = minorant,
                                           .rounding = rounding};
  design_evaluator *made = (design_evaluator *)mirror_evaluator_new(sizeof *made, &ops, binding);
  if (!made)
    return NULL;
  made->given = (const mirror_design *)objective;
  mirror_evaluator *evaluator = &made->evaluator;
  const size_t m = terms(evaluator);
  made->factor = mirror_pool_doubles(binding->pool, m * m);
  made->hessian_factor = mirror_pool_doubles(binding->pool, m * m);
  made->whitened_step = mirror_pool_doubles(binding->pool, m * m);
  made->panel = mirror_pool_doubles(binding->pool, PANEL_ROWS * m);
  made->whitened_rows = mirror_pool_doubles(binding->pool, binding->order * m);
  made->ops = ops;
  made->ops.pose_hessian = evaluator->d <= binding->order ? pose_hessian : NULL;
  evaluator->ops = &made->ops;
  evaluator->n = m * m;
  evaluator->cost = mirror_product_cost(&made->given->basis) * (double)m;
  evaluator->sparse_solutions = true;
  evaluator->rank = m * (m + 1) / 2;
  evaluator->cancellation = (double)m + fabs(made->given->offset);
  return mirror_evaluator_finish(evaluator, binding);
}
