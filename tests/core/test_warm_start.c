#include "support/tables.h"

static mirror_result *resume(method_kind method, const problem *p, const mirror_result *earlier,
                             const char *words) {
  return MADE(mirror_resume(method_names[method], objective_of(&p->f, DENSE), earlier,
                            domain_of(&p->set), options(words), &error));
}

TEST_EACH(a_finished_run_has_nothing_left_to_do, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  const problem p = easy_problem(LOGISTIC, FACE, set_row(_i, 8));
  const mirror_result *fit = resume(method, &p, solve(AMD, &p, NULL, options("tol=1e-11")), "");
  EXPECT_SOLVED(&p, fit);
  EXPECT_AT_MOST(fit->iterations, is_bounded(&p.set) ? 0U : 10U);
  EXPECT(fit->warning_count == 0);
}

/* The earlier point has exact zeros, which the new minimiser does not share. */
TEST_EACH(an_earlier_face_is_no_trap, METHODS, 2) {
  const method_kind method = method_row(&_i);
  const problem before = easy_problem(QUADRATIC, VERTEX, unit_simplex(8));
  const problem p = easy_problem(QUADRATIC, INTERIOR, before.set);
  EXPECT_SOLVED(
      &p, resume(method, &p, solve(AMD, &before, NULL, NULL), _i ? "map=entropy polish=0" : ""));
}

TEST_EACH(a_path_of_radii_costs_clearly_less_than_cold_starts, 2, 2) {
  const bool shrinking = take(&_i, 2);
  problem p = easy_problem(LOGISTIC, INTERIOR, ball(30, _i ? 1 : 1.5, 20));
  const double longest = 0.8 * norm(p.xstar, p.set.p);
  const mirror_result *warm = NULL;
  size_t cold_iterations = 0;
  size_t warm_iterations = 0;
  for (int k = 1; k <= 50; k++) {
    p.set.radius = longest * (shrinking ? 51 - k : k) / 50;
    const mirror_result *cold = solve(AMD, &p, NULL, NULL);
    warm = warm ? resume(AMD, &p, warm, "") : cold;
    p.xstar = copy(cold->x);
    EXPECT_SOLVED(&p, warm);
    EXPECT(warm->warning_count == 0); /* A point outside the smaller ball is to be expected. */
    cold_iterations += cold->iterations;
    warm_iterations += warm->iterations;
  }
  EXPECT_AT_MOST(5 * warm_iterations, 4 * cold_iterations);
}

TEST(a_result_that_does_not_fit_is_refused) {
  const problem small = easy_problem(QUADRATIC, FACE, unit_simplex(3));
  const problem large = easy_problem(QUADRATIC, FACE, unit_simplex(4));
  const mirror_result *earlier = solve(AMD, &small, NULL, NULL);
  const mirror_objective *objective = objective_of(&large.f, DENSE);
  EXPECT_INVALID(mirror_resume("amd", objective, earlier, NULL, NULL, &error), "3 4");
  EXPECT_INVALID(mirror_resume("amd", objective, NULL, NULL, NULL, &error), "earlier");
  EXPECT_INVALID(mirror_resume("bfgs", objective, earlier, NULL, NULL, &error), "method");
}
