/* Capped and long-short simplices, and infinite and equal bounds, against closed forms. */
#include "support/tables.h"

static problem nearest_point(gsl_vector *target, convex_set set, gsl_vector *answer) {
  return (problem){{LEAST_SQUARES, diagonal(filled(target->size, 1)), target}, set, answer};
}

static void expect_answer(method_kind method, const problem *p, double tolerance) {
  const mirror_result *fit = solve(method, p, NULL, NULL);
  EXPECT_SOLVED(p, fit);
  EXPECT_CLOSE(fit->x, p->xstar, tolerance);
}

/* Uncapped, the weights are as the inverse variances: (8, 4, 2, 1) / 15. */
TEST_EACH(a_capped_portfolio_passes_the_surplus_on, METHODS) {
  const problem p = {{QUADRATIC, diagonal(VECTOR(1, 2, 4, 8)), NULL},
                     simplex(1, filled(4, 0), filled(4, 0.35)),
                     VECTOR(0.35, 0.35, 0.2, 0.1)};
  expect_answer(_i, &p, 1e-7);
}

/* For variances 1 and 4 and the covariance 1.8, the free optimum is (11, -4) / 7. */
TEST_EACH(a_long_short_portfolio_goes_as_short_as_it_may, METHODS) {
  problem p = {{QUADRATIC, MATRIX(2, 2, 1, 1.8, 1.8, 4), NULL},
               simplex(1, filled(2, -INFINITY), filled(2, INFINITY)),
               VECTOR(11.0 / 7, -4.0 / 7)};
  expect_answer(_i, &p, 1e-7);
  p.set.lower = filled(2, -1);
  expect_answer(_i, &p, 1e-7);
  p.set.lower = filled(2, -0.25);
  p.xstar = VECTOR(1.25, -0.25);
  expect_answer(_i, &p, 1e-12);
}

TEST_EACH(a_total_may_be_0_or_negative, METHODS) {
  problem p = nearest_point(VECTOR(3, 0.5, 0), simplex(0, filled(3, -1), filled(3, 1)),
                            VECTOR(1, -0.25, -0.75));
  expect_answer(_i, &p, 1e-7);
  p = nearest_point(VECTOR(3, 0.5, 0), simplex(-1, filled(3, -INFINITY), filled(3, 0)),
                    VECTOR(0, -0.25, -0.75));
  expect_answer(_i, &p, 1e-7);
}

TEST_EACH(infinite_and_equal_bounds_mix, METHODS) {
  problem p = nearest_point(
      VECTOR(-3, 4, -5, 6, 7),
      box(VECTOR(0, 0, -INFINITY, -INFINITY, 2), VECTOR(INFINITY, INFINITY, INFINITY, 1, 2)),
      VECTOR(0, 4, -5, 1, 2));
  expect_answer(_i, &p, 1e-7);
  p = nearest_point(VECTOR(1, 1, 0.8), simplex(1, VECTOR(0.3, 0, 0), VECTOR(0.3, 1, 1)),
                    VECTOR(0.3, 0.45, 0.25));
  expect_answer(_i, &p, 1e-7);
}

TEST_EACH(a_fixed_variable_stays_under_the_entropy_map, METHODS, 2) {
  const method_kind method = method_row(&_i);
  const gsl_vector *answer = VECTOR(0.3, 0.45, 0.25);
  gsl_vector *lower = VECTOR(0.3, 0, 0);
  gsl_vector *upper = VECTOR(0.3, 1, 1);
  const problem p = nearest_point(VECTOR(1, 0.45, 0.25),
                                  _i ? box(lower, upper) : simplex(1, lower, upper), copy(answer));
  const mirror_result *fit = solve(method, &p, NULL, options("step=0.3 tol=0 maxit=3000"));
  EXPECT_TEXT(fit->map, "entropy");
  EXPECT(contains(&p.set, fit->x));
  EXPECT_CLOSE(fit->x, answer, 1e-6);
}

TEST_EACH(bounds_that_leave_one_point_return_it, METHODS, 2) {
  const method_kind method = method_row(&_i);
  /* Ten times 0.1 and three times 1/3 are 1 only to rounding. */
  const convex_set sets[] = {simplex(1, filled(10, 0.1), filled(10, INFINITY)),
                             simplex(1, filled(10, 0), filled(10, 0.1)),
                             simplex(1, filled(3, 0), filled(3, 1.0 / 3)),
                             simplex(0.6, VECTOR(0.1, 0.2, 0.3), filled(3, 1)),
                             simplex(0, filled(3, 0), filled(3, INFINITY)),
                             box(VECTOR(1, 2, 3), VECTOR(1, 2, 3)),
                             unit_simplex(1),
                             ball(3, 1.5, 0)};
  for (size_t k = 0; k < COUNT(sets); k++) {
    context = text("set %zu", k);
    gsl_vector *target = normal_vector(sets[k].lower->size);
    const problem p = nearest_point(
        target, sets[k], sets[k].shape == BALL ? filled(3, 0) : project(&sets[k], target));
    const mirror_result *fit = solve(method, &p, NULL, options(_i ? "step=0.1" : ""));
    EXPECT_SOLVED(&p, fit);
    EXPECT_CLOSE(fit->x, p.xstar, 1e-15);
  }
}

TEST_EACH(without_x0_a_run_starts_at_the_centre, METHODS) {
  const struct {
    convex_set set;
    gsl_vector *centre;
  } cases[] = {{whole_space(2), VECTOR(0, 0)},
               {ball(2, 1.5, 3), VECTOR(0, 0)},
               {box(VECTOR(0, -4), VECTOR(1, 2)), VECTOR(0.5, -1)},
               {simplex(3, VECTOR(1, 0), filled(2, INFINITY)), VECTOR(2, 1)}};
  for (size_t k = 0; k < COUNT(cases); k++) {
    const problem p = nearest_point(VECTOR(9, 7), cases[k].set, NULL);
    EXPECT_CLOSE(solve(_i, &p, NULL, options("maxit=0"))->x, cases[k].centre, 1e-15);
  }
}

TEST(bounds_have_defaults_and_are_copied) {
  const problem p = nearest_point(VECTOR(-3, 4), whole_space(2), NULL);
  gsl_vector *bound = VECTOR(1);
  const mirror_domain *domains[] = {MADE(mirror_domain_box(NULL, bound, &error)),
                                    MADE(mirror_domain_box(bound, NULL, &error)),
                                    MADE(mirror_domain_simplex(2, NULL, NULL, &error)), NULL};
  const gsl_vector *answers[] = {VECTOR(-3, 1), VECTOR(1, 4), VECTOR(0, 2), VECTOR(-3, 4)};
  bound->data[0] = NAN;
  for (size_t k = 0; k < COUNT(domains); k++) {
    EXPECT_CLOSE(MADE(mirror_amd(objective_of(&p.f, DENSE), NULL, domains[k], NULL, &error))->x,
                 answers[k], 1e-7);
  }
}
