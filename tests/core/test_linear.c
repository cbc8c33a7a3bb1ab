/* Linear constraints: maps, gaps and multipliers against closed forms, and degenerate sets. */
#include "support/tables.h"

static mirror_domain *weights(void) {
  return MADE(mirror_domain_simplex(1, NULL, NULL, &error));
}

static mirror_domain *orthant(void) {
  return MADE(mirror_domain_box(VECTOR(0), NULL, &error));
}

static mirror_domain *rows(const gsl_matrix *A, const gsl_vector *lower, const gsl_vector *upper,
                           const mirror_domain *within) {
  return MADE(mirror_domain_linear(A, lower, upper, within, &error));
}

static gsl_vector *projection(const mirror_domain *domain, const gsl_vector *v) {
  gsl_vector *x = filled(v->size, NAN);
  EXPECT_OK(mirror_domain_project(domain, v, x, &error));
  return x;
}

static gsl_vector *image(const mirror_domain *domain, const gsl_vector *zeta) {
  gsl_vector *x = filled(zeta->size, NAN);
  EXPECT_OK(mirror_map(domain, "entropy", zeta, x, &error));
  return x;
}

/* |x - v|^2/2, less a constant. */
static mirror_objective *distance_to(const gsl_vector *v) {
  return MADE(mirror_objective_quadratic(diagonal(filled(v->size, 1)), scaled(-1, v), &error));
}

static mirror_objective *linear_cost(const gsl_vector *c) {
  return MADE(mirror_objective_quadratic(zeros(c->size, c->size), c, &error));
}

TEST_EACH(projection_onto_a_slab_has_its_closed_form, 3, 4) {
  const double side = (double)take(&_i, 3) - 1;
  const gsl_matrix *A = normal_matrix(1, 7);
  const gsl_vector *a = row_of(A, 0);
  const gsl_vector *v = normal_vector(7);
  const gsl_vector *lower = VECTOR(dot(a, v) - 1 - 3 * side);
  const gsl_vector *upper = VECTOR(dot(a, v) + 1 - 3 * side);
  static const int formats[] = {GSL_SPMATRIX_COO, GSL_SPMATRIX_CSC, GSL_SPMATRIX_CSR};
  const mirror_domain *slab =
      _i == 3
          ? rows(A, lower, upper, NULL)
          : MADE(mirror_domain_linear_sparse(sparse(A, formats[_i]), lower, upper, NULL, &error));
  EXPECT_CLOSE(projection(slab, v), combine(1, v, -2 * side / dot(a, a), a), 1e-14);
}

TEST_EACH(a_cap_of_a_ball_has_its_closed_form, 3) {
  const double p = NUMBERS(1, 2, 3)[_i];
  const mirror_domain *cap =
      rows(MATRIX(1, 2, 1, 0), VECTOR(0.6), NULL, MADE(mirror_domain_ball(p, 1, &error)));
  for (int k = 0; k < 4; k++) {
    EXPECT_CLOSE(projection(cap, VECTOR(0, NUMBERS(5, 1e4, 1e9, 1e30)[k])),
                 VECTOR(0.6, pow(1 - pow(0.6, p), 1 / p)), p == 1 && k > 0 ? 1e-5 : 1e-13);
  }
}

/* The margins of an n by n table, stored row by row. */
static gsl_matrix *margins(size_t n) {
  gsl_matrix *A = zeros(2 * n, n * n);
  for (size_t k = 0; k < n * n; k++) {
    gsl_matrix_set(A, k / n, k, 1);
    gsl_matrix_set(A, n + k % n, k, 1);
  }
  return A;
}

TEST(the_entropy_map_is_sinkhorns_scaling) {
  const size_t n = 6;
  const gsl_matrix *A = margins(n);
  const gsl_vector *targets = times(A, image(weights(), normal_vector(n * n)));
  const gsl_vector *zeta = normal_vector(n * n);
  gsl_vector *plan = image(weights(), zeta);
  for (size_t sweep = 0; sweep < 200; sweep++) {
    const gsl_vector *sums = times(A, plan);
    for (size_t k = 0; k < n * n; k++) {
      const size_t i = sweep % 2 ? k / n : n + k % n;
      plan->data[k] *= targets->data[i] / sums->data[i];
    }
  }
  EXPECT_CLOSE(image(rows(A, targets, targets, weights()), zeta), plan, 1e-14);
}

/* With a cost that is convex in i - j, the diagonal is the only best assignment. */
TEST_EACH(a_far_point_maps_to_the_best_vertex, 5, 2) {
  const size_t n = 8;
  const double length = NUMBERS(1e4, 1e9, 1e17, 1e40, 1e140)[take(&_i, 5)];
  gsl_vector *zeta = filled(n * n, 0);
  gsl_vector *best = filled(n * n, 0);
  const gsl_vector *shift = times(transposed(margins(n)), normal_vector(2 * n));
  for (size_t k = 0; k < n * n; k++) {
    const size_t i = k / n;
    zeta->data[k] = length * (30 * shift->data[k] - pow((double)i - (double)(k % n), 2));
    best->data[k] = i == k % n ? 1 / (double)n : 0;
  }
  const gsl_vector *share = VECTOR(1 / (double)n);
  const mirror_domain *plans = rows(margins(n), share, share, _i ? weights() : orthant());
  EXPECT_CLOSE((_i ? image : projection)(plans, zeta), best, 1e-13);
}

TEST_EACH(a_set_of_one_point_gives_that_point, METHODS, 2) {
  const size_t method = take(&_i, METHODS);
  const mirror_domain *top = rows(MATRIX(1, 4, 0.1, 0.3, 0.2, 0.25), VECTOR(0.3), NULL, weights());
  const mirror_result *fit = MADE(solvers[method](distance_to(normal_vector(4)), NULL, top,
                                                  options(_i ? "map=entropy" : ""), &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, VECTOR(0, 1, 0, 0), 1e-12);
}

TEST(many_more_rows_than_coordinates_make_a_polygon) {
  const size_t m = 1000;
  gsl_matrix *A = zeros(m, 2);
  for (size_t i = 0; i < m; i++) {
    const double angle = 2 * M_PI * (double)i / (double)m;
    gsl_matrix_set_row(A, i, VECTOR(cos(angle), sin(angle)));
  }
  const mirror_domain *polygon = rows(A, NULL, VECTOR(1), NULL);
  EXPECT_CLOSE(projection(polygon, scaled(7, row_of(A, 123))), row_of(A, 123), 1e-12);
}

TEST(a_row_that_is_nearly_the_total_is_resolved) {
  const size_t d = 600;
  gsl_matrix *times_of_day = zeros(1, d);
  gsl_matrix *offsets = zeros(1, d);
  for (size_t j = 0; j < d; j++) {
    offsets->data[j] = (double)j;
    times_of_day->data[j] = 1.7e9 + (double)j;
  }
  const gsl_vector *mean = VECTOR(1.7e9 + 100);
  const mirror_domain *plain = rows(offsets, VECTOR(100), VECTOR(100), weights());
  const mirror_domain *shifted = rows(times_of_day, mean, mean, weights());
  EXPECT_CLOSE(image(shifted, filled(d, 0)), image(plain, filled(d, 0)), 1e-8);
  EXPECT_CLOSE(projection(shifted, filled(d, 0)), projection(plain, filled(d, 0)), 1e-8);
}

TEST(nested_rows_are_all_kept) {
  const mirror_domain *inner = rows(MATRIX(1, 3, 1, 0, 0), NULL, VECTOR(0.1), weights());
  const mirror_domain *outer = rows(MATRIX(1, 3, 0, 2, 0), VECTOR(1.4), NULL, inner);
  const mirror_result *fit =
      MADE(mirror_amd(distance_to(VECTOR(1, 0, 0.5)), NULL, outer, NULL, &error));
  EXPECT_CLOSE(fit->x, VECTOR(0.1, 0.7, 0.2), 1e-12);
  EXPECT_CLOSE(row_of(fit->multipliers->total, 0), VECTOR(0.3), 1e-10);
  EXPECT_CLOSE(row_of(fit->multipliers->linear, 0), VECTOR(0.6, -0.5), 1e-10);
  EXPECT_CLOSE(row_of(fit->multipliers->bounds, 0), VECTOR(0, 0, 0), 0);
}

/* The polygon x >= 0, x1 + x2 <= 4, x1 + 3 x2 <= 6 has its best vertex at (3, 1). */
TEST_EACH(the_gap_is_that_of_the_linear_program, 2) {
  const gsl_matrix *A = MATRIX(4, 2, 1, 1, 1, 3, -1, 0, 0, -1);
  const mirror_domain *polygon = rows(A, NULL, VECTOR(4, 6, 0, 0), _i ? orthant() : NULL);
  const mirror_objective *f = linear_cost(VECTOR(-1, -2));
  double gap = NAN;
  EXPECT_OK(mirror_duality_gap(f, VECTOR(1, 0.5), polygon, &gap, &error));
  EXPECT_NEAR(gap, 3, 1e-9);
  const mirror_result *fit = MADE(mirror_amd(f, NULL, polygon, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND);
  EXPECT_CLOSE(fit->x, VECTOR(3, 1), 1e-12);
  EXPECT_CLOSE(row_of(fit->multipliers->linear, 0), VECTOR(0.5, 0.5, 0, 0), 1e-10);
}

TEST_EACH(multipliers_are_the_optimums_rates_of_change, 6) {
  const size_t d = 12;
  const size_t m = 4;
  const gsl_matrix *A = normal_matrix(m, d);
  const gsl_vector *middle = times(A, filled(d, 1 / (double)d));
  const gsl_vector *half = VECTOR(0, 0.02, 0.02, 10);
  const mirror_objective *f = distance_to(normal_vector(d));
  const mirror_options *tight = options("tol=1e-13");
  const mirror_result *fit = MADE(mirror_amd(
      f, NULL, rows(A, combine(1, middle, -1, half), combine(1, middle, 1, half), weights()), tight,
      &error));
  for (size_t i = 0; i < m; i++) {
    gsl_vector *moved = copy(middle);
    moved->data[i] += 1e-6;
    const mirror_domain *next =
        rows(A, combine(1, moved, -1, half), combine(1, moved, 1, half), weights());
    const mirror_result *warm = MADE(mirror_resume("amd", f, fit, next, tight, &error));
    EXPECT_STATUS(warm, MIRROR_CONVERGED);
    EXPECT_NEAR(gsl_matrix_get(fit->multipliers->linear, 0, i), (fit->value - warm->value) / 1e-6,
                1e-4);
  }
}

/* With one covariate of 0s and 1s, each group shares its target in proportion to the prior. */
TEST_EACH(entropy_balancing_has_its_closed_form, 2) {
  const mirror_domain *set =
      rows(MATRIX(1, 4, 1, 1, 0, 0), VECTOR(0.7), _i ? NULL : VECTOR(0.7), weights());
  const mirror_objective *f = MADE(mirror_penalty_entropy(VECTOR(2), VECTOR(1, 3, 2, 2), &error));
  const mirror_result *fit = MADE(mirror_amd(f, NULL, set, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, VECTOR(0.175, 0.525, 0.15, 0.15), 1e-14);
  EXPECT_NEAR(fit->multipliers->linear->data[0], -2 * log(0.7 / 0.3), 1e-12);
}

/* The theorems hold for any mirror map: the Lyapunov function of a safe fixed step never rises. */
TEST_EACH(the_papers_methods_run_on_a_polytope, METHODS, 2) {
  const size_t method = take(&_i, METHODS);
  const gsl_matrix *A = MATRIX(2, 4, 1, 1, 0, 0, 0, 1, -1, 0);
  const mirror_domain *set = rows(A, VECTOR(-INFINITY, 0), VECTOR(0.5, 0), weights());
  const mirror_objective *f = distance_to(VECTOR(0.6, 0.4, 0, 0.1));
  const gsl_vector *xstar = VECTOR(0.325, 0.175, 0.175, 0.325);
  const char *map = _i ? "map=entropy" : "map=projection";
  double step = NAN;
  EXPECT_OK(mirror_safe_step(method_names[method], f, set, options(map), &step, &error));
  mirror_options *settings = OPTIONS("%s step=%.17g maxit=400 tol=0 history=1", map, step);
  const mirror_result *fit =
      MADE(solvers[method](f, NULL, set, with_vector(settings, "xstar", xstar), &error));
  const gsl_vector *lyapunov = column(fit, "lyapunov");
  for (size_t k = method == AMDR ? 2 : 1; k < lyapunov->size; k++) {
    EXPECT_AT_MOST(lyapunov->data[k], lyapunov->data[k - 1] + 1e-9);
  }
  EXPECT_CLOSE(fit->x, xstar, 0.02);
  EXPECT_NEAR(fit->x->data[1], fit->x->data[2], 1e-14);
}

/* So many columns that the first Gram matrices are made from a sample. Each row counts one class.
 */
TEST(a_wide_matrix_is_balanced_to_rounding) {
  const size_t m = 12;
  const size_t d = 13 * (size_t)1000;
  gsl_matrix *A = zeros(m, d);
  gsl_vector *targets = scaled(1.0 / 13, uniform_vector(m, 0.3, 1));
  gsl_vector *expected = filled(d, (1 - gsl_vector_sum(targets)) / 1000);
  for (size_t j = 0; j < m * 1000; j++) {
    gsl_matrix_set(A, j / 1000, j, 1);
    expected->data[j] = targets->data[j / 1000] / 1000;
  }
  EXPECT_CLOSE(image(rows(A, targets, targets, weights()), filled(d, 0)), expected, 1e-16);
}

/* Too large for a direct solve, with a planted optimum that has half its coordinates on bounds. */
TEST(polish_keeps_its_zeros_among_dense_rows) {
  const size_t m = 8;
  const size_t d = 20000;
  const gsl_matrix *A = normal_matrix(m, d);
  const gsl_vector *lambda = normal_vector(m);
  const gsl_vector *draw = normal_vector(d);
  gsl_vector *xstar = filled(d, 0);
  gsl_vector *c = filled(d, 0);
  gsl_spmatrix *Q = gsl_spmatrix_alloc_nzmax(d, d, 3 * d, GSL_SPMATRIX_COO);
  for (size_t j = 0; j < d; j++) {
    xstar->data[j] = fmax(draw->data[j], 0);
    c->data[j] += xstar->data[j] - draw->data[j];
    for (size_t i = 0; i < m; i++) {
      c->data[j] -= lambda->data[i] * gsl_matrix_get(A, i, j);
    }
    for (size_t i = j > 0 ? j - 1 : 0; i <= j + 1 && i < d; i++) {
      const double entry = i == j ? 2.01 : -1;
      gsl_spmatrix_set(Q, i, j, entry);
      c->data[i] -= entry * xstar->data[j];
    }
  }
  const gsl_vector *b = times(A, xstar);
  const mirror_objective *f = MADE(mirror_objective_quadratic_sparse(Q, c, &error));
  const mirror_result *fit =
      MADE(mirror_amd(f, NULL, rows(A, b, b, orthant()), options("maxit=15"), &error));
  gsl_spmatrix_free(Q);
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, xstar, 1e-5);
}

static bool at_once(void *data) {
  (void)data;
  return true;
}

TEST(the_first_projection_can_be_interrupted_but_outlasts_the_time_limit) {
  const size_t n = 12;
  const gsl_vector *share = VECTOR(1 / (double)n);
  const mirror_domain *plans = rows(margins(n), share, share, orthant());
  const mirror_objective *f = linear_cost(normal_vector(n * n));
  const gsl_vector *x0 = normal_vector(n * n);
  mirror_options *settings = options("maxtime=1e-9");
  const mirror_result *fit = MADE(mirror_amd(f, x0, plans, settings, &error));
  EXPECT_STATUS(fit, MIRROR_MAXTIME);
  EXPECT_CLOSE(times(margins(n), fit->x), filled(2 * n, share->data[0]), 1e-14);
  mirror_options_set_interrupt(settings, at_once, NULL);
  EXPECT_ERROR(mirror_amd(f, x0, plans, settings, &error), MIRROR_EINTERRUPT, "interrupted");
}
