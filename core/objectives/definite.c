#include "objectives/definite.h"
#include "kernels/dense.h"
#include "kernels/products.h"
#include "kernels/rearrange.h"
#include "kernels/vector.h"
#include <stdio.h>

/* Both are relative to sqrt(Q_ii Q_jj), which bounds Q_ij. Up to the first, either triangle may
 * stand for Q. Up to the second, which single precision explains, their mean does. */
static const double negligible_asymmetry = 1e-10, rounded_asymmetry = 1e-5;
/* Relative to the largest diagonal entry: what may be wrong with any other. */
static const double diagonal_noise = 1e-11;

/* Compares Qv with Q'v for a patternless v, which reads Q in the order in which it lies. Returns
 * the largest asymmetry, or NaN, and stops at the first row past what rounding explains. */
static double asymmetry(const mirror_matrix *Q, const double *roots, double *work, size_t *row) {
  const size_t d = Q->rows;
  double *v = work, *direct = work + d, *transposed = work + 2 * d, largest = 0;
  mirror_context context;
  mirror_context_init(&context);
  for (size_t j = 0; j < d; j++)
    v[j] = (1 + mirror_scatter(j)) / roots[j];
  mirror_product(&context, Q, v, direct, NULL);
  mirror_product_transposed(&context, Q, v, NULL, transposed);
  for (*row = 0; *row < d; ++*row) {
    const double entries = Q->start ? 1.0 + Q->start[*row + 1] - Q->start[*row] : (double)d;
    largest = mirror_max(largest,
                         fabs(direct[*row] - transposed[*row]) / (2 * sqrt(entries) * roots[*row]));
    if (!(largest <= rounded_asymmetry))
      break;
  }
  return largest;
}

static void read_diagonal(const mirror_matrix *Q, double *diagonal) {
  for (size_t j = 0; j < Q->rows; j++) {
    diagonal[j] = Q->start ? 0 : mirror_matrix_dense_at(Q, j, j);
    for (int e = Q->start ? Q->start[j] : 0; Q->start && e < Q->start[j + 1]; e++)
      diagonal[j] += (size_t)Q->row[e] == j ? Q->values[e] : 0;
  }
}

bool mirror_take_symmetric(mirror_matrix *Q, double *diagonal, mirror_pool *keep,
                           mirror_error *error) {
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
  const double found = asymmetry(Q, roots, roots + d, &row);
  if (!(found <= rounded_asymmetry))
    return mirror_matrix_survey("Q", Q, MIRROR_FINITE, roots, error) &&
           MIRROR_REFUSE(error, "`Q` is not symmetric: row %zu differs from column %zu", row + 1,
                         row + 1);
  for (size_t j = 0; j < d; j++)
    if (diagonal[j] < -diagonal_noise * peak)
      return MIRROR_REFUSE(error,
                           "`Q` is not positive semidefinite: diagonal entry %zu is %g, so the "
                           "problem is not convex and the gap would be no bound",
                           j + 1, diagonal[j]);
  if (found > negligible_asymmetry)
    *Q = mirror_symmetric_part(Q, keep);
  return mirror_check_pool(keep, error);
}

/* The test factorises up to the first order, past which that would cost more than the solve, and
 * else takes the first number of Krylov steps. The search for a remedy affords the second of each.
 */
enum { MOST_FACTORED = 512, MOST_FACTORED_FOR_REMEDY = 1500 };
enum { KRYLOV_STEPS = 24, KRYLOV_STEPS_FOR_REMEDY = 150 };

/* The shares of its diagonal that Q may lack: by rounding in double precision, by rounding its
 * entries to five digits or so, and at most. */
static const double exact_share = 1e-8, rounded_share = 2e-4, doubtful_share = 0.1;

typedef struct {
  mirror_context *context;
  const mirror_matrix *Q;
  double *shift, *work;
  int *all; /* the coordinates, or NULL for the Krylov test */
  int steps;
} definiteness;

static bool factorises(const definiteness *test) {
  const size_t d = test->Q->rows;
  mirror_submatrix(test->Q, (mirror_subset){d, test->all}, test->work, d, test->work + d * d);
  for (size_t j = 0; j < d; j++)
    test->work[j + j * d] += test->shift[j];
  return mirror_cholesky(test->context, MIRROR_UPPER, d, test->work, d);
}

/* Conjugate gradients meet a direction of negative curvature as soon as their Krylov space holds
 * one. That finds the eigenvalues that stand out, not small ones. The shift, which is nearly a
 * multiple of the diagonal, also serves as the preconditioner. */
static bool curves_upward(const definiteness *test) {
  /* The residual never shrinks along such a direction, where the start has less than this with a
   * chance of about as much. */
  static const double unseen = 1e-5;
  const size_t d = test->Q->rows;
  const double *shift = test->shift;
  double *r = test->work, *p = r + d, *q = p + d, previous = INFINITY;
  for (size_t j = 0; j < d; j++) {
    r[j] = (mirror_scatter(j) - 0.5) * sqrt(shift[j]);
    p[j] = 0;
  }
  for (int step = 0; step < test->steps && !mirror_halted(test->context); step++) {
    for (size_t j = 0; j < d; j++)
      q[j] = r[j] / shift[j];
    const double size = mirror_dot(d, r, q);
    if (!(size > unseen * unseen))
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

static definiteness new_test(mirror_context *context, const mirror_matrix *Q, size_t most_factored,
                             int steps, mirror_pool *pool) {
  const size_t d = Q->rows, order = d <= most_factored ? d : 0;
  const definiteness test = {
      context,
      Q,
      mirror_pool_doubles(pool, d),
      mirror_pool_doubles(pool, order * order + 3 * d + mirror_product_space(context, Q)),
      order ? mirror_pool_alloc(pool, order, sizeof(int)) : NULL,
      steps};
  for (size_t j = 0; test.all && j < order; j++)
    test.all[j] = (int)j;
  return test;
}

/* Whether Q becomes positive definite when its diagonal grows by this share, and by the ridge. */
static bool definite_within(const definiteness *test, const double *diagonal, double share,
                            double ridge) {
  const size_t d = test->Q->rows;
  const double least = mirror_max(2 * diagonal_noise * mirror_max_norm(d, diagonal), 1e-290);
  for (size_t j = 0; j < d; j++)
    test->shift[j] = share * fabs(diagonal[j]) + least + ridge;
  return test->all ? factorises(test) : curves_upward(test);
}

/* Minus the least eigenvalue, rounded up to two digits, by bisection of its logarithm. */
static double mending_ridge(const definiteness *test, const double *diagonal) {
  static const double precision = 1.02, growth = 16;
  const double peak = mirror_max_norm(test->Q->rows, diagonal);
  double low = mirror_max(diagonal_noise * peak, 1e-290), high = peak > 0 ? peak : 1;
  while (isfinite(high) && !definite_within(test, diagonal, 0, high)) {
    low = high;
    high *= growth;
  }
  while (isfinite(high) && high > precision * low && !mirror_halted(test->context)) {
    const double middle = sqrt(low) * sqrt(high);
    *(definite_within(test, diagonal, 0, middle) ? &high : &low) = middle;
  }
  const double digit = pow(10, floor(log10(high)) - 1);
  return ceil(high / digit) * digit;
}

static bool report_indefinite(mirror_context *context, const mirror_matrix *Q,
                              const double *diagonal, bool tolerable) {
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  const definiteness test =
      new_test(context, Q, MOST_FACTORED_FOR_REMEDY, KRYLOV_STEPS_FOR_REMEDY, &pool);
  if (!mirror_check_pool(&pool, &context->error))
    return false;
  const double ridge = mending_ridge(&test, diagonal);
  char text[MIRROR_LONGEST_WARNING];
  (void)snprintf(
      text, sizeof text,
      "`Q` is not %spositive semidefinite, so the problem is not convex and the gap %s "
      "bound; if Q was rounded, keep more digits, or mend it with a ridge: add %s%.2g to "
      "the diagonal of Q",
      tolerable ? "quite " : "", tolerable ? "is no strict" : "would be no",
      test.all ? "" : "at least ", ridge);
  if (context->error.code)
    return false;
  if (tolerable)
    mirror_warn(&context->warnings, "convexity", text);
  return tolerable || MIRROR_REFUSE(&context->error, "%s", text);
}

bool mirror_check_definite(mirror_context *context, const mirror_matrix *Q, const double *diagonal,
                           bool *indefinite, bool *nonconvex) {
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  const definiteness test = new_test(context, Q, MOST_FACTORED, KRYLOV_STEPS, &pool);
  if (!mirror_check_pool(&pool, &context->error))
    return false;
  *indefinite = !definite_within(&test, diagonal, exact_share, 0);
  *nonconvex = *indefinite && !definite_within(&test, diagonal, rounded_share, 0);
  if (!*nonconvex)
    return !context->error.code;
  return report_indefinite(context, Q, diagonal,
                           definite_within(&test, diagonal, doubtful_share, 0));
}
