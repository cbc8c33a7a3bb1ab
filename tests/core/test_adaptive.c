/* Without a step, every method finds its own and stops on the gap. */
#include "support/paper.h"

enum { D = 8 };

TEST_EACH(defaults_solve_every_objective_on_every_domain, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  const convex_set set = set_row(_i, D);
  const char *where = context;
  for (size_t k = 0; k < (size_t)LOSSES * PLACES; k++) {
    const loss_kind kind = k % LOSSES;
    if (can_plant(kind, &set)) {
      context = text("%s, %s, optimum %s", where, loss_names[kind], place_names[k / LOSSES]);
      const problem p = easy_problem(kind, k / LOSSES, set);
      const mirror_result *fit = solve(method, &p, NULL, NULL);
      EXPECT_SOLVED(&p, fit);
      EXPECT(fit->warning_count == 0);
      const double optimum = value_at(&p.f, p.xstar);
      EXPECT_NEAR(fit->value, optimum, 1e-8 * fabs(optimum) + 1e-13);
      if (kind != DESIGN) { /* whose minimiser is not unique */
        EXPECT_CLOSE(fit->x, p.xstar, 3e-3);
      }
    }
  }
}

TEST_EACH(first_order_steps_converge_under_every_map, METHODS, GEOMETRIES) {
  const method_kind method = method_row(&_i);
  const geometry space = geometry_row(_i, D);
  const problem p = easy_problem(_i % 2 ? LEAST_SQUARES : LOGISTIC, FACE, space.set);
  const mirror_objective *objective = objective_of(&p.f, (loss_form)(_i % FORMS));
  /* Under the barrier, the gap of md falls no faster than 1/k. */
  const double tol = space.set.shape == BALL && !space.projection ? 1e-4 : 1e-6;
  const mirror_options *settings = OPTIONS("map=%s polish=0 tol=%g", map_name(&space), tol);
  const mirror_result *fit =
      MADE(solvers[method](objective, NULL, domain_of(&p.set), settings, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  const char *violation = find_violation(&p, fit, tol);
  EXPECT_THAT(!violation, "%s", violation);
  EXPECT_RELATIVE(fit->value, value_at(&p.f, p.xstar), tol);
  if (space.set.shape != EUCLIDEAN) {
    EXPECT_TEXT(fit->map, map_name(&space));
  }
}

static mirror_result *paper_quadratic(const char *words) {
  const mirror_example *e = MADE(mirror_example_problem("quadratic", options("d=120"), &error));
  return MADE(mirror_amd(e->objective, e->x0, e->domain, options(words), &error));
}

TEST(restarts_save_iterations) {
  const mirror_result *with = paper_quadratic("polish=0 restart=1 map=entropy tol=1e-5");
  const mirror_result *without = paper_quadratic("polish=0 restart=0 map=entropy tol=1e-5");
  EXPECT_STATUS(with, MIRROR_CONVERGED);
  EXPECT_AT_MOST(with->iterations, without->iterations);
  EXPECT(distance(with->x, without->x) > 0);
}

TEST(backtracking_finds_a_longer_step_than_the_safe_one) {
  const mirror_example *e = MADE(mirror_example_problem("quadratic", options("d=120"), &error));
  const mirror_result *fit = paper_quadratic("polish=0 restart=0 map=entropy tol=0 maxit=300");
  EXPECT_AT_MOST(5 / gsl_matrix_max(e->Q), fit->step);
  EXPECT_AT_MOST(fit->evaluations, 3 * fit->iterations);
}

TEST(a_tighter_tolerance_costs_more_and_gives_more) {
  size_t before = 0;
  for (int digits = 2; digits <= 10; digits += 4) {
    const mirror_result *fit = paper_quadratic(text("polish=0 tol=1e-%d", digits));
    EXPECT_STATUS(fit, MIRROR_CONVERGED);
    EXPECT_AT_MOST(fit->gap, pow(10, -digits) * fit->value);
    EXPECT(fit->iterations > before);
    before = fit->iterations;
  }
  const mirror_result *fit = paper_quadratic("polish=0 tol=0 abstol=1e-4");
  EXPECT(fit->converged && fit->gap <= 1e-4 && fit->iterations < before);
}

TEST_EACH(an_optimal_start_needs_no_iteration, METHODS) {
  const problem p = easy_problem(LEAST_SQUARES, FACE, unit_simplex(D));
  const mirror_result *fit = solve(_i, &p, p.xstar, NULL);
  EXPECT_SOLVED(&p, fit);
  EXPECT(fit->iterations == 0);
  EXPECT_CLOSE(fit->x, p.xstar, 1e-15);
}

TEST_EACH(the_answer_does_not_depend_on_the_order_of_the_columns, SETS) {
  const problem p = easy_problem((loss_kind)(_i % 3), FACE, set_row(_i, 20));
  const size_t *order = shuffled_indices(20);
  const problem twin = reorder_problem(&p, order);
  const mirror_options *settings = options("tol=1e-11");
  EXPECT_CLOSE(solve(AMD, &twin, NULL, settings)->x,
               reorder(solve(AMD, &p, NULL, settings)->x, order), 1e-7);
}

TEST_EACH(columns_in_different_units_cost_no_extra_iterations, METHODS, 3, 2) {
  const method_kind method = method_row(&_i);
  const mirror_options *settings = options(take(&_i, 2) ? "polish=0" : "");
  problem p = easy_problem((loss_kind)_i, FACE, box(filled(30, 0), filled(30, 1)));
  const mirror_result *plain = solve(method, &p, NULL, settings);
  gsl_vector *units = uniform_vector(30, -20, 20);
  for (size_t j = 0; j < units->size; j++) {
    units->data[j] = exp2(round(units->data[j]));
  }
  change_units(&p, units);
  const mirror_result *fit = solve(method, &p, NULL, settings);
  EXPECT_SOLVED(&p, fit);
  EXPECT_AT_MOST(10 * fit->iterations, 11 * plain->iterations + 20);
}
