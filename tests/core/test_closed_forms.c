/* Poisson, design and logistic objectives, on problems whose answers are known from theory. */
#include "support/tables.h"

static convex_set orthant(size_t d) {
  return box(filled(d, 0), filled(d, INFINITY));
}

static mirror_result *expect_answer(method_kind method, const problem *p, double tolerance) {
  mirror_result *fit = solve(method, p, NULL, NULL);
  EXPECT_SOLVED(p, fit);
  EXPECT_CLOSE(fit->x, p->xstar, tolerance);
  return fit;
}

TEST_EACH(poisson_rates_are_counts_over_exposures, METHODS) {
  const problem p = {
      {POISSON, MATRIX(4, 3, 2, 0, 0, 3, 0, 0, 0, 0.5, 0, 0, 0, 4), VECTOR(3, 7, 600, 0)},
      orthant(3),
      VECTOR(2, 1200, 0)};
  const mirror_result *fit = expect_answer(_i, &p, 1e-3);
  EXPECT(gsl_vector_get(fit->x, 2) == 0);
  EXPECT_RELATIVE(fit->value, 610 - 3 * log(4) - 7 * log(6) - 600 * log(600), 1e-10);
}

TEST_EACH(poisson_on_the_simplex_gives_the_shares, METHODS) {
  const problem p = {{POISSON, diagonal(filled(4, 1)), VECTOR(5, 0, 3, 12)},
                     unit_simplex(4),
                     VECTOR(0.25, 0, 0.15, 0.6)};
  expect_answer(_i, &p, 1e-7);
}

TEST_EACH(a_noiseless_blur_is_undone, METHODS) {
  enum { D = 24 };
  gsl_matrix *blur = zeros(D, D);
  gsl_vector *image = filled(D, 0);
  for (size_t i = 0; i < D; i++) {
    image->data[i] = i % 5 == 2 ? 10 + (double)i : 0;
    for (size_t j = 0; j < D; j++) {
      gsl_matrix_set(blur, i, j, exp(-fabs((double)i - (double)j)));
    }
  }
  expect_answer(_i, &(problem){{POISSON, blur, times(blur, image)}, orthant(D), image}, 1e-4);
}

/* For a polynomial on [-1, 1], equal weights on the ends and on the roots of the derivative of the
 * Legendre polynomial of that degree. The other candidates form a grid. */
TEST_EACH(polynomial_designs_sit_on_the_legendre_points, METHODS, 4) {
  const method_kind method = method_row(&_i);
  const gsl_vector *supports[] = {VECTOR(-1, 1), VECTOR(-1, 0, 1),
                                  VECTOR(-1, -sqrt(0.2), sqrt(0.2), 1),
                                  VECTOR(-1, -sqrt(3.0 / 7), 0, sqrt(3.0 / 7), 1)};
  enum { GRID = 20 };
  const size_t m = supports[_i]->size;
  const problem p = {
      {DESIGN, zeros(GRID + m, m), NULL}, unit_simplex(GRID + m), filled(GRID + m, 0)};
  for (size_t i = 0; i < GRID + m; i++) {
    const double t = i < GRID ? (2 * (double)i + 1) / GRID - 1 : supports[_i]->data[i - GRID];
    for (size_t power = 0; power < m; power++) {
      gsl_matrix_set(p.f.A, i, power, pow(t, (double)power));
    }
    p.xstar->data[i] = i < GRID ? 0 : 1 / (double)m;
  }
  /* The value is -2 log of Vandermonde's determinant, plus m log m. */
  double value = (double)m * log((double)m);
  for (size_t k = 0; k < m * m; k++) {
    value -= k / m < k % m ? 2 * log(supports[_i]->data[k % m] - supports[_i]->data[k / m]) : 0;
  }
  EXPECT_NEAR(expect_answer(method, &p, 1e-3)->value, value, 1e-7);
}

TEST(a_design_of_deficient_rank_is_refused) {
  gsl_matrix *cases[] = {MATRIX(3, 2, 1, 2, 2, 4, 3, 6), MATRIX(2, 3, 1, 0, 2, 0, 1, 5),
                         MATRIX(3, 2, 1, 0, 2, 0, 3, 0),
                         MATRIX(4, 3, 1, 0.1, 0.9, 1, 0.3, 0.7, 1, 0.7, 0.3, 1, 0.45, 0.55)};
  for (size_t k = 0; k < COUNT(cases); k++) {
    const problem p = {{DESIGN, cases[k], NULL}, unit_simplex(cases[k]->size1), NULL};
    EXPECT_INVALID(try_solve(AMD, &p, NULL, NULL), "X rank");
  }
}

TEST_EACH(a_logistic_intercept_is_the_log_odds, METHODS) {
  problem p = {{LOGISTIC, MATRIX(5, 1, 1, 1, 1, 1, 1), VECTOR(1, 1, 1, 1, 0)},
               whole_space(1),
               VECTOR(log(4))};
  expect_answer(_i, &p, 1e-6);
  p.set = ball(1, 1.5, 1);
  p.xstar = VECTOR(1);
  expect_answer(_i, &p, 1e-7);
}

/* Equality in Hoelder's inequality. */
TEST_EACH(a_linear_objective_on_a_ball_ends_at_the_dual_norm, METHODS, 5) {
  const method_kind method = method_row(&_i);
  const convex_set set = ball(6, NUMBERS(1, 1.5, 2, 7, INFINITY)[_i], 2);
  const problem p = {{QUADRATIC, zeros(6, 6), normal_vector(6)}, set, NULL};
  const mirror_result *fit = solve(method, &p, NULL, NULL);
  EXPECT(fit->converged && contains(&set, fit->x));
  EXPECT_RELATIVE(fit->value, -2 * norm(p.f.b, conjugate_exponent(set.p)), 1e-8);
}
