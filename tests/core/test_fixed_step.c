/* With a step given, the methods are the paper's to the letter. */
#include "support/paper.h"

enum { D = 6, STEPS = 20 };

static algorithm algorithm_for(method_kind method, loss_kind kind, const geometry *space) {
  const problem p = easy_problem(kind, FACE, space->set);
  const double lipschitz = kind <= LOGISTIC ? gradient_lipschitz(&p.f, space) : 100;
  algorithm a = paper_algorithm(method, &p.f, space, 0.25 / (lipschitz * chi_lipschitz(space)));
  if (isinf(gsl_vector_min(space->set.lower)) && space->set.shape == SIMPLEX) {
    a.epsilon = 0; /* The entropy needs a lower bound to be measured from. */
  }
  return a;
}

/* Compares each iterate of the solver, and then the result of one call. */
static void follow(const algorithm *a, iterate now, const mirror_options *settings,
                   loss_form form) {
  const mirror_objective *objective = objective_of(&a->f, form);
  const mirror_domain *domain = domain_of(&a->space.set);
  const gsl_vector *x0 = now.x;
  mirror_solver *solver =
      MADE(mirror_solver_alloc(method_names[a->method], D, objective, domain, settings, &error));
  EXPECT_OK(mirror_solver_set(solver, x0, &error));
  while (now.k < STEPS) {
    now = next_iterate(a, now);
    EXPECT_OK(mirror_solver_iterate(solver, &error));
    const mirror_state *state = mirror_solver_state(solver, &error);
    EXPECT(state && state->iteration == now.k);
    EXPECT_CLOSE(state->x, now.x, 1e-9);
    EXPECT_NEAR(state->value, value_at(&a->f, now.x), 1e-9);
  }
  EXPECT(distance(now.x, x0) > 1e-4);

  const mirror_result *fit = MADE(solvers[a->method](objective, x0, domain, settings, &error));
  EXPECT_STATUS(fit, MIRROR_MAXIT);
  EXPECT(fit->iterations == STEPS && fit->step == a->h && fit->warning_count == 0);
  EXPECT_TEXT(fit->method, method_names[a->method]);
  if (a->space.set.shape != EUCLIDEAN) {
    EXPECT_TEXT(fit->map, map_name(&a->space));
  }
  EXPECT(contains(&a->space.set, fit->x));
  EXPECT_CLOSE(fit->x, now.x, 1e-9);
  /* On a simplex, zeta is fixed only up to a constant. */
  gsl_vector *offset = combine(1, fit->zeta, -1, now.zeta);
  gsl_vector_add_constant(offset, a->space.set.shape == SIMPLEX ? -offset->data[0] : 0);
  EXPECT_CLOSE(offset, filled(D, 0), 1e-9 * (1 + norm(now.zeta, INFINITY)));
}

static void follow_from_inside(const algorithm *a, loss_form form) {
  follow(a, first_iterate(a, inner_point(&a->space.set)), options_for(a, STEPS), form);
}

TEST_EACH(iterates_are_the_transcription, METHODS, GEOMETRIES) {
  const method_kind method = method_row(&_i);
  const geometry space = geometry_row(_i, D);
  const char *where = context;
  for (loss_kind kind = 0; kind < LOSSES; kind++) {
    if (can_plant(kind, &space.set)) {
      const loss_form form = (loss_form)((_i + kind + method) % FORMS);
      context = text("%s, %s %s", where, loss_names[kind], form_names[form]);
      const algorithm a = algorithm_for(method, kind, &space);
      follow_from_inside(&a, form);
    }
  }
}

TEST_EACH(amd_takes_other_momentum, PAPER_MAPS) {
  const geometry space = geometry_row(_i, D);
  algorithm a = algorithm_for(AMD, LEAST_SQUARES, &space);
  a.r = uniform(1, 6);
  follow_from_inside(&a, DENSE);

  gsl_vector *sequence = uniform_vector(STEPS, 1, 4);
  sequence->data[0] = 1;
  a.r = 0;
  a.momentum = sequence;
  follow_from_inside(&a, DENSE);
}

TEST_EACH(amdr_takes_other_parameters, PAPER_MAPS) {
  const geometry space = geometry_row(_i, D);
  algorithm a = algorithm_for(AMDR, QUADRATIC, &space);
  a.r = uniform(2, 6);
  a.gamma = uniform(0.1, 0.9);
  if (space.set.shape == SIMPLEX) {
    a.epsilon = uniform(0.02, 0.2);
    follow_from_inside(&a, DENSE);
  }
  a.epsilon = 0;
  follow_from_inside(&a, DENSE);
}

TEST_EACH(zeta0_is_the_dual_start, METHODS, PAPER_MAPS) {
  const method_kind method = method_row(&_i);
  const geometry space = geometry_row(_i, D);
  const algorithm a = algorithm_for(method, LEAST_SQUARES, &space);
  const gsl_vector *zeta0 = normal_vector(D);
  /* Only amd leaves x0 free of zeta0. */
  const iterate start = {0, method == AMD ? inner_point(&space.set) : chi(&space, zeta0), zeta0};
  follow(&a, start, with_vector(options_for(&a, STEPS), "zeta0", zeta0), DENSE);
}

TEST_EACH(the_toy_table_is_reproduced, METHODS) {
  static const double values[METHODS][3] = {
      [MD] = {1.912914292e-04, 1.896655994e-04, 1.108422678e-04},
      [AMD] = {1.911361409e-04, 1.241431227e-05, 7.618623228e-10},
      [AMDR] = {1.582603093e-04, 6.381716615e-05, 8.450901098e-09}};
  const mirror_example *toy = MADE(mirror_example_problem("toy", NULL, &error));
  for (size_t row = 0, steps = 10; row < 3; row++, steps *= 10) {
    const mirror_options *settings = OPTIONS("step=1 tol=0 maxit=%zu", steps);
    const mirror_result *fit =
        MADE(solvers[_i](toy->objective, toy->x0, toy->domain, settings, &error));
    EXPECT_RELATIVE(fit->value, values[_i][row], 1e-9);
  }
}

TEST_EACH(a_start_on_the_boundary_is_refused_by_the_papers_maps, METHODS) {
  const convex_set sets[] = {unit_simplex(3), box(filled(3, 0), filled(3, 1)), ball(3, 1.5, 1)};
  const gsl_vector *starts[] = {VECTOR(0.5, 0.5, 0), VECTOR(0.5, 1, 0.5), VECTOR(0, 1, 0)};
  for (size_t k = 0; k < COUNT(sets); k++) {
    const problem p = easy_problem(LEAST_SQUARES, INTERIOR, sets[k]);
    EXPECT_INVALID(try_solve(_i, &p, starts[k], options("step=0.01")), "x0 projection");
    EXPECT(solve(_i, &p, starts[k], options("step=0.01 map=projection maxit=5"))->iterations == 5);
  }
}

TEST_EACH(a_fixed_step_stops_at_its_tolerance, METHODS) {
  const problem p = easy_problem(LEAST_SQUARES, INTERIOR, unit_simplex(D));
  const geometry space = {p.set, false};
  const double h = 0.1 / gradient_lipschitz(&p.f, &space);
  const algorithm a = paper_algorithm(_i, &p.f, &space, h);
  const mirror_result *fit = solve(_i, &p, NULL, OPTIONS("step=%a tol=1e-3", h));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(!find_violation(&p, fit, 1e-3));
  EXPECT_CLOSE(fit->x, library_run(&a, NULL, options_for(&a, fit->iterations))->x, 1e-12);
}

/* Here zeta grows like k^2 and weights fall far below the least normal number. */
TEST_EACH(long_runs_keep_their_digits, METHODS, 4) {
  const method_kind method = method_row(&_i);
  const convex_set sets[] = {unit_simplex(D), box(filled(D, 0), filled(D, 1)), ball(D, 1.5, 1),
                             ball(D, 1.01, 1)};
  const problem p = easy_problem(QUADRATIC, FACE, sets[_i]);
  const geometry space = {p.set, false};
  const double h = 0.1 / (gradient_lipschitz(&p.f, &space) * fmax(1, chi_lipschitz(&space)));
  const algorithm a = paper_algorithm(method, &p.f, &space, h);
  const mirror_result *early = library_run(&a, NULL, options_for(&a, 200));
  const mirror_result *late = library_run(&a, NULL, options_for(&a, 20000));
  EXPECT(!find_violation(&p, late, 0) && isfinite(norm(late->zeta, 1)));
  const double optimum = value_at(&p.f, p.xstar);
  /* With p = 1.01 the safe step is so small that md is not yet near its rate. */
  const double gain = method == MD && _i == 3 ? 1 : 10;
  EXPECT_AT_MOST(late->value - optimum, (early->value - optimum) / gain + 1e-13);
  for (size_t j = 0; j < D && method == MD && p.set.shape == SIMPLEX; j++) {
    EXPECT(fpclassify(gsl_vector_get(late->x, j)) != FP_SUBNORMAL);
  }
}

TEST_EACH(iterates_follow_a_reordering_of_the_columns, METHODS, GEOMETRIES) {
  const method_kind method = method_row(&_i);
  const geometry space = geometry_row(_i, 19);
  const algorithm a = algorithm_for(method, LEAST_SQUARES, &space);
  const gsl_vector *x0 = inner_point(&space.set);
  const size_t *order = shuffled_indices(19);
  const problem twin = reorder_problem(&(problem){a.f, space.set, copy(x0)}, order);
  EXPECT_CLOSE(solve(method, &twin, twin.xstar, options_for(&a, 50))->x,
               reorder(library_run(&a, x0, options_for(&a, 50))->x, order), 1e-11);
}
