/* Problems on which a small or noisy gradient says nothing about the value: each must end with its
 * right answer and its right status. */
#include "support/contract.h"
#include "support/tables.h"

#include <gsl/gsl_cdf.h>

/* The answer is held to an optimum found in quadruple precision. */
static const mirror_result *solved(method_kind method, const loss *f, const convex_set *set) {
  const problem p = {*f, *set, inner_point(set)};
  const mirror_result *fit = solve(method, &p, NULL, NULL);
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  model m = model_of(&p, DENSE);
  m.unsolved = true;
  const answer a = answer_of(fit, 0);
  const char *violation = check_answer(&m, &a, 1e-8);
  EXPECT_THAT(!violation, "%s", violation);
  return fit;
}

TEST_EACH(a_line_is_fitted_to_timestamps, METHODS, 3) {
  const method_kind method = method_row(&_i);
  const loss f = {LEAST_SQUARES, zeros(600, 2), filled(600, 0)};
  for (size_t i = 0; i < f.b->size; i++) {
    const double k = (double)i + 1;
    gsl_matrix_set_row(f.A, i, VECTOR(1, 1.7e9 + k));
    f.b->data[i] = 20 + k / 100 + sin(k) / 20;
  }
  const convex_set sets[] = {whole_space(2), box(filled(2, -1e9), filled(2, 1e9)),
                             box(VECTOR(-INFINITY, 0), filled(2, INFINITY))};
  const mirror_result *fit = solved(method, &f, &sets[_i]);
  EXPECT_NEAR(fit->value, 0.3750118, 1e-7);
  EXPECT_NEAR(gsl_vector_get(fit->x, 1), 0.01000002, 1e-8);
}

TEST_EACH(hilbert_matrices_are_fitted, 3, 4) {
  const size_t d = 5 + 2 * take(&_i, 3);
  const loss f = {LEAST_SQUARES, zeros(2 * d, d), normal_vector(2 * d)};
  for (size_t i = 0; i < 2 * d; i++) {
    for (size_t j = 0; j < d; j++) {
      gsl_matrix_set(f.A, i, j, 1 / (double)(i + j + 1));
    }
  }
  const convex_set sets[] = {whole_space(d), box(filled(d, -1e6), filled(d, 1e6)),
                             box(filled(d, 0), filled(d, INFINITY)),
                             simplex(1, filled(d, -INFINITY), filled(d, INFINITY))};
  solved(AMD, &f, &sets[_i]);
}

/* Unit normal densities on an even grid over the data. */
static loss grid_mixture(const gsl_vector *data, size_t points) {
  const double first = gsl_vector_min(data);
  const double spacing = (gsl_vector_max(data) - first) / (double)(points - 1);
  gsl_matrix *L = zeros(data->size, points);
  for (size_t k = 0; k < data->size * points; k++) {
    const double z = data->data[k / points] - first - spacing * (double)(k % points);
    L->data[k] = exp(-z * z / 2) / sqrt(2 * M_PI);
  }
  return (loss){MIXTURE, L, NULL};
}

TEST_EACH(a_mixture_keeps_its_outlier, METHODS) {
  gsl_vector *data = filled(1001, 30);
  for (size_t i = 0; i < 1000; i++) {
    data->data[i] = gsl_cdf_gaussian_Pinv(((double)i + 0.5) / 1000, 2);
  }
  const loss f = grid_mixture(data, 50);
  const convex_set set = unit_simplex(50);
  EXPECT_NEAR(solved(_i, &f, &set)->value, 2.117998, 1e-6);
}

TEST_EACH(mixtures_with_heavy_tails_converge, 15) {
  gsl_vector *data = uniform_vector(2000, 0, 1);
  for (size_t i = 0; i < data->size; i++) {
    data->data[i] = gsl_cdf_tdist_Pinv(data->data[i], 3);
  }
  const problem p = {grid_mixture(data, 100), unit_simplex(100), NULL};
  const mirror_result *fit = solve(AMD, &p, NULL, NULL);
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_AT_MOST(linear_gap(&p.set, gradient_at(&p.f, fit->x), fit->x), 1e-6);
}

/* The cone of more than twice as many Gaussian columns as rows is likely to be the whole space. */
TEST(a_wide_non_negative_fit_is_exact) {
  const loss f = {LEAST_SQUARES, normal_matrix(384, 800), NULL};
  problem p = {f, box(filled(800, 0), filled(800, INFINITY)), NULL};
  p.f.b = normal_vector(384);
  const mirror_result *fit = solve(AMD, &p, NULL, NULL);
  EXPECT_AT_MOST(value_at(&p.f, fit->x), 1e-22);
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND && fit->warning_count == 0);
}

TEST_EACH(least_squares_has_a_finite_gap_on_unbounded_domains, 4) {
  const size_t row = (size_t)NUMBERS(0, 10, 11, 12)[_i];
  const problem p = easy_problem(LEAST_SQUARES, FACE, set_row(row, 12));
  const mirror_result *fit = solve(AMD, &p, NULL, NULL);
  EXPECT_SOLVED(&p, fit);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND);
  EXPECT_AT_MOST(fit->gap, 1e-8 * fit->value);
}

TEST_EACH(a_slight_slope_without_end_is_not_convergence, METHODS) {
  const problem p = {
      {QUADRATIC, MATRIX(2, 2, 1, -1, -1, 1), VECTOR(1, -1 + 1e-9)}, whole_space(2), NULL};
  const mirror_result *fit = solve(_i, &p, NULL, NULL);
  EXPECT_THAT(!fit->converged, "%s", fit->message);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_NONE);
}
