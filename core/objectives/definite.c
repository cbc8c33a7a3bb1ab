#include "objectives/definite.h"
#include "kernels/lapack.h"
#include "kernels/products.h"
#include "kernels/vector.h"

/* Relative to sqrt(Q_ii Q_jj), which bounds Q_ij. */
static const double asymmetry = 1e-10;
/* Relative to the largest diagonal entry: what may be wrong with any other. */
static const double diagonal_noise = 1e-11;

/* Compares Qv with Q'v for a patternless v, which reads Q in the order in which it lies. */
static bool is_symmetric(const mirror_matrix *Q, const double *roots, double *work, size_t *row) {
  const size_t d = Q->rows;
  double *v = work, *direct = work + d, *transposed = work + 2 * d;
  mirror_context context;
  mirror_context_init(&context);
  for (size_t j = 0; j < d; j++)
    v[j] = (1 + mirror_scatter(j)) / roots[j];
  mirror_product(&context, Q, v, direct, NULL);
  mirror_product_transposed(&context, Q, v, NULL, transposed);
  for (*row = 0; *row < d; ++*row) {
    const double entries = Q->start ? 1.0 + Q->start[*row + 1] - Q->start[*row] : (double)d;
    if (!(fabs(direct[*row] - transposed[*row]) <= 2 * sqrt(entries) * asymmetry * roots[*row]))
      return false;
  }
  return true;
}

static void read_diagonal(const mirror_matrix *Q, double *diagonal) {
  for (size_t j = 0; j < Q->rows; j++) {
    diagonal[j] = Q->start ? 0 : mirror_matrix_dense_at(Q, j, j);
    for (int e = Q->start ? Q->start[j] : 0; Q->start && e < Q->start[j + 1]; e++)
      diagonal[j] += (size_t)Q->row[e] == j ? Q->values[e] : 0;
  }
}

bool mirror_check_symmetric(const mirror_matrix *Q, double *diagonal, mirror_error *error) {
  const size_t d = Q->rows;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  double *roots = mirror_pool_doubles(&pool, 4 * d);
  if (!mirror_check_pool(&pool, error))
    return false;
  read_diagonal(Q, diagonal);
  const double peak = mirror_max_norm(d, diagonal);
  for (size_t j = 0; j < d; j++)
    roots[j] = sqrt(mirror_max(diagonal[j] > 0 ? diagonal[j] : peak, DBL_MIN));
  /* An entry that is not finite fails the comparisons too, and the survey then names it. */
  size_t row = 0;
  if (!is_symmetric(Q, roots, roots + d, &row))
    return mirror_matrix_survey("Q", Q, MIRROR_FINITE, roots, error) &&
           MIRROR_REFUSE(error, "`Q` is not symmetric: row %zu differs from column %zu", row + 1,
                         row + 1);
  for (size_t j = 0; j < d; j++)
    if (diagonal[j] < -diagonal_noise * peak)
      return MIRROR_REFUSE(error,
                           "`Q` is not positive semidefinite: diagonal entry %zu is %g, so the "
                           "problem is not convex and the gap would be no bound",
                           j + 1, diagonal[j]);
  return true;
}

/* Above this order a factorisation would cost more than the solve. */
enum { MOST_FACTORED = 512, KRYLOV_STEPS = 24 };

typedef struct {
  mirror_context *context;
  const mirror_matrix *Q;
  double *shift, *work;
  int *all;
} definiteness;

static bool factorises(const definiteness *test) {
  const size_t d = test->Q->rows;
  int info = 0;
  mirror_submatrix(test->Q, (mirror_subset){d, test->all}, test->work, d, test->work + d * d);
  for (size_t j = 0; j < d; j++)
    test->work[j + j * d] += test->shift[j];
  dpotrf_("U", MIRROR_INT(d), test->work, MIRROR_INT(d), &info, 1);
  return info == 0;
}

/* Conjugate gradients meet a direction of negative curvature as soon as their Krylov space holds
 * one. That finds the eigenvalues that stand out, not small ones. The shift, which is nearly a
 * multiple of the diagonal, also serves as the preconditioner. */
static bool curves_upward(const definiteness *test) {
  const size_t d = test->Q->rows;
  const double *shift = test->shift;
  double *r = test->work, *p = r + d, *q = p + d, previous = INFINITY;
  for (size_t j = 0; j < d; j++) {
    r[j] = (mirror_scatter(j) - 0.5) * sqrt(shift[j]);
    p[j] = 0;
  }
  for (int step = 0; step < KRYLOV_STEPS && !mirror_halted(test->context); step++) {
    for (size_t j = 0; j < d; j++)
      q[j] = r[j] / shift[j];
    const double size = mirror_dot(d, r, q);
    if (!(size > 1e-20))
      break;
    mirror_add(d, q, size / previous, p, p);
    mirror_product_symmetric(test->context, test->Q, p, q, q + d);
    for (size_t j = 0; j < d; j++)
      q[j] += shift[j] * p[j];
    const double curvature = mirror_dot(d, p, q);
    if (curvature < 0)
      return false;
    mirror_add(d, r, -size / curvature, q, r);
    previous = size;
  }
  return true;
}

/* Whether Q becomes positive definite when its diagonal grows by this share. */
static bool definite_within(const definiteness *test, const double *diagonal, double share) {
  const size_t d = test->Q->rows;
  const double least = mirror_max(2 * diagonal_noise * mirror_max_norm(d, diagonal), 1e-290);
  for (size_t j = 0; j < d; j++)
    test->shift[j] = share * fabs(diagonal[j]) + least;
  return d <= MOST_FACTORED ? factorises(test) : curves_upward(test);
}

bool mirror_check_definite(mirror_context *context, const mirror_matrix *Q, const double *diagonal,
                           bool *indefinite) {
  const size_t d = Q->rows, order = d <= MOST_FACTORED ? d : 0;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  const definiteness test = {
      context, Q, mirror_pool_doubles(&pool, d),
      mirror_pool_doubles(&pool, order * order + 3 * d + mirror_product_space(context, Q)),
      mirror_pool_alloc(&pool, order, sizeof(int))};
  if (!mirror_check_pool(&pool, &context->error))
    return false;
  for (size_t j = 0; j < order; j++)
    test.all[j] = (int)j;
  *indefinite = !definite_within(&test, diagonal, 1e-8);
  if (!*indefinite || definite_within(&test, diagonal, 2e-4))
    return !context->error.code;
  if (!definite_within(&test, diagonal, 0.1))
    return MIRROR_REFUSE(&context->error, "`Q` is not positive semidefinite, so the problem is not "
                                          "convex and the gap would be no bound");
  mirror_warn(&context->warnings, "convexity",
              "`Q` is not quite positive semidefinite, so the problem is not convex and the gap is "
              "no strict bound; keep more digits of Q, or add a little to its diagonal");
  return true;
}
