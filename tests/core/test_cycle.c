/* alloc, set, iterate, result and free, for callers who drive the loop. */
#include "support/tables.h"

enum { D = 9 };

static mirror_solver *solver_for(method_kind method, const problem *p, const char *words) {
  return MADE(mirror_solver_alloc(method_names[method], 0, objective_of(&p->f, DENSE),
                                  domain_of(&p->set), options(words), &error));
}

static mirror_result *drive(mirror_solver *solver, const gsl_vector *x0) {
  EXPECT_OK(mirror_solver_set(solver, x0, &error));
  while (mirror_solver_status(solver) == MIRROR_RUNNING) {
    EXPECT_OK(mirror_solver_iterate(solver, &error));
  }
  return MADE(mirror_solver_result(solver, &error));
}

static void expect_same_run(const mirror_result *fit, const mirror_result *other) {
  EXPECT_CLOSE(fit->x, other->x, 0);
  EXPECT(fit->status == other->status && fit->iterations == other->iterations);
  EXPECT(fit->evaluations == other->evaluations && fit->gap == other->gap);
  EXPECT(fit->history.rows == other->history.rows && fit->warning_count == other->warning_count);
}

TEST_EACH(the_loop_equals_one_call_each_time_it_is_set, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  const problem p = easy_problem((loss_kind)(_i % 3), FACE, set_row(_i, D));
  const char *words = _i % 2 ? "history=2" : "history=1 polish=0 maxit=15";
  mirror_solver *solver = solver_for(method, &p, words);
  const gsl_vector *x0 = inner_point(&p.set);
  const mirror_result *first = drive(solver, x0);
  const mirror_result *second = drive(solver, NULL);
  expect_same_run(first, solve(method, &p, x0, options(words)));
  expect_same_run(second, solve(method, &p, NULL, options(words)));
}

TEST_EACH(a_run_may_be_left_early, METHODS) {
  const problem p = easy_problem(LOGISTIC, FACE, unit_simplex(D));
  const mirror_objective *objective = objective_of(&p.f, DENSE);
  mirror_solver *solver =
      mirror_solver_alloc(method_names[_i], D, objective, domain_of(&p.set), NULL, &error);
  EXPECT_OK(mirror_solver_set(solver, NULL, &error));
  const mirror_state *state = mirror_solver_state(solver, &error);
  EXPECT(state->iteration == 0);
  EXPECT_CLOSE(state->x, filled(D, 1.0 / D), 1e-15);
  EXPECT_OK(mirror_solver_iterate(solver, &error));
  const mirror_result *fit = MADE(mirror_solver_result(solver, &error));
  mirror_solver_free(solver); /* The result outlives it. */
  EXPECT_STATUS(fit, MIRROR_STOPPED);
  EXPECT(fit->iterations == 1 && !find_violation(&p, fit, 0));
}

TEST(an_ended_run_stands_still) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(D));
  mirror_solver *solver = solver_for(AMD, &p, "history=1");
  const mirror_result *fit = drive(solver, NULL);
  EXPECT_OK(mirror_solver_iterate(solver, &error));
  EXPECT_CLOSE(mirror_solver_state(solver, &error)->x, fit->x, 0);
  expect_same_run(MADE(mirror_solver_result(solver, &error)), fit);
}

TEST(misuse_is_an_error) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(D));
  const mirror_objective *objective = objective_of(&p.f, DENSE);
  EXPECT_INVALID(mirror_solver_alloc("newton", 0, objective, NULL, NULL, &error), "method amdr");
  EXPECT_INVALID(mirror_solver_alloc(NULL, 0, objective, NULL, NULL, &error), "method");
  EXPECT_INVALID(mirror_solver_alloc("md", D + 1, objective, NULL, NULL, &error), "9 10");
  mirror_solver *solver = solver_for(AMD, &p, "");
  EXPECT_INVALID(mirror_solver_iterate(solver, &error), "");
  EXPECT_INVALID(mirror_solver_state(solver, &error), "");
  EXPECT_INVALID(mirror_solver_result(solver, &error), "");
  EXPECT_INVALID(mirror_solver_set(solver, VECTOR(1, 0), &error), "x0");
  EXPECT_INVALID(mirror_solver_iterate(solver, &error), "");
  EXPECT_SOLVED(&p, drive(solver, NULL));
}
