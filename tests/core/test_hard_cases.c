/* Small inputs of the kinds that break solvers, and then each kind widened. */
#include "support/tables.h"

static gsl_matrix *identity(size_t d) {
  return diagonal(filled(d, 1));
}

static problem on_simplex(loss_kind kind, gsl_matrix *A, gsl_vector *b, gsl_vector *answer) {
  return (problem){{kind, A, b}, unit_simplex(answer->size), answer};
}

static mirror_result *solved(method_kind method, const problem *p, const gsl_vector *x0,
                             const char *words) {
  mirror_result *fit = solve(method, p, x0, options(words));
  EXPECT_SOLVED(p, fit);
  return fit;
}

TEST_EACH(an_optimum_of_0_need_not_be_unique, METHODS) {
  const problem p = on_simplex(LEAST_SQUARES, MATRIX(2, 4, 1, 1, 0, 0, 0, 0, 1, 1),
                               VECTOR(0.25, 0.75), VECTOR(0.25, 0, 0.75, 0));
  const mirror_result *fit = solved(_i, &p, NULL, "");
  EXPECT_NEAR(fit->value, 0, 1e-20);
  EXPECT_NEAR(gsl_vector_get(fit->x, 0) + gsl_vector_get(fit->x, 1), 0.25, 1e-10);
}

TEST_EACH(a_start_at_a_vertex_is_no_trap_at_any_scale, METHODS, 3, 2) {
  const method_kind method = method_row(&_i);
  const char *map = (const char *[]){"auto", "entropy", "projection"}[take(&_i, 3)];
  const char *words = text("map=%s %s", map, _i ? "polish=0" : "");
  for (size_t k = 0; k < 5; k++) {
    problem p =
        on_simplex(LEAST_SQUARES, identity(3), VECTOR(0.2, 0.3, 0.5), VECTOR(0.2, 0.3, 0.5));
    scale_data(&p, NUMBERS(1, 1e-8, 1e8, 1e-100, 1e100)[k]);
    context = text("%s %s, scale %g", method_names[method], words, p.f.A->data[0]);
    EXPECT_CLOSE(solved(method, &p, VECTOR(0, 0, 1), words)->x, p.xstar, 1e-8);
  }
}

TEST_EACH(small_cases_have_their_known_answers, METHODS) {
  const struct {
    problem p;
    double tolerance;
  } cases[] = {
      {on_simplex(LEAST_SQUARES, identity(3), VECTOR(5, -1, -1), VECTOR(1, 0, 0)), 0},
      {{{LEAST_SQUARES, diagonal(VECTOR(1, 1e6)), VECTOR(0.5, 2e5)},
        box(filled(2, 0), filled(2, 1)),
        VECTOR(0.5, 0.2)},
       1e-8},
      {on_simplex(QUADRATIC, identity(3), VECTOR(1e6, 1e6 + 0.1, 1e6 + 0.2),
                  VECTOR(13.0 / 30, 10.0 / 30, 7.0 / 30)),
       1e-7},
      {on_simplex(QUADRATIC, zeros(3, 3), VECTOR(3, 1, 2), VECTOR(0, 1, 0)), 0},
      {on_simplex(QUADRATIC, diagonal(VECTOR(1, -1e-12)), NULL, VECTOR(0, 1)), 1e-11},
      {on_simplex(QUADRATIC, MATRIX(2, 2, 2, 1, 1 + 4e-16, 2), NULL, VECTOR(0.5, 0.5)), 1e-8},
      {on_simplex(MIXTURE, MATRIX(3, 3, 1, 0, 0, 0, 1, 0, 0, 1, 0), NULL,
                  VECTOR(1.0 / 3, 2.0 / 3, 0)),
       1e-8},
      {on_simplex(MIXTURE, MATRIX(3, 1, 1, 2, 3), NULL, VECTOR(1)), 0},
  };
  for (size_t k = 0; k < COUNT(cases); k++) {
    context = text("%s, case %zu", method_names[_i], k + 1);
    const mirror_result *fit = solved(_i, &cases[k].p, NULL, "");
    EXPECT_CLOSE(fit->x, cases[k].p.xstar, cases[k].tolerance);
    EXPECT(fit->warning_count == 0);
  }
}

TEST_EACH(a_mixture_of_tiny_likelihoods_comes_as_logarithms, METHODS) {
  const gsl_matrix *L = MATRIX(3, 2, -800, -805, -901, -900, -901, -900);
  const convex_set set = unit_simplex(2);
  const mirror_objective *objective = MADE(mirror_objective_mixture(L, NULL, true, &error));
  const mirror_result *fit = MADE(solvers[_i](objective, NULL, domain_of(&set), NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_NEAR(gsl_vector_get(fit->x, 0), 0.522803132352, 1e-7);
  EXPECT_NEAR(fit->value, 867.148263782902, 1e-11);
}

TEST_EACH(a_quadratic_that_is_not_convex_is_told, 2) {
  gsl_matrix *cases[] = {diagonal(VECTOR(1, -1)), MATRIX(2, 2, 1, 2, 2, 1),
                         MATRIX(3, 3, 1, 0.9, -0.9, 0.9, 1, 0.9, -0.9, 0.9, 1)};
  for (size_t k = 0; k < COUNT(cases); k++) {
    context = text("case %zu", k + 1);
    const convex_set set = unit_simplex(cases[k]->size1);
    const mirror_objective *objective =
        try_objective(&(loss){QUADRATIC, cases[k], NULL}, _i ? CSC : DENSE, &error);
    const mirror_result *fit =
        objective ? KEEP(mirror_amd(objective, NULL, domain_of(&set), NULL, &error)) : NULL;
    EXPECT_MENTION(!fit                 ? error.message
                   : fit->warning_count ? fit->warnings[0].text
                                        : NULL,
                   "convex");
  }
}

TEST_EACH(a_start_off_the_domain_is_moved_onto_it, METHODS) {
  const problem p = easy_problem(QUADRATIC, INTERIOR, unit_simplex(3));
  EXPECT(solved(_i, &p, VECTOR(0.333, 0.333, 0.333), "")->warning_count == 0);
  EXPECT_MENTION(warning_of(solved(_i, &p, VECTOR(2, 3, 5), ""), "x0"), "x0");
  EXPECT(warning_of(solved(_i, &p, VECTOR(0, 0, 0), ""), "x0"));
  EXPECT(warning_of(solved(_i, &p, VECTOR(-1e300, 1e300, 1e300), ""), "x0"));
  /* Under the paper's map too, for the moved point is inside. */
  const mirror_result *fit = solve(_i, &p, VECTOR(2, 3, 5), options("step=0.01 maxit=0 tol=0"));
  EXPECT(warning_of(fit, "x0") && contains(&p.set, fit->x) && gsl_vector_ispos(fit->x));
}

TEST_EACH(a_problem_without_a_minimum_ends_at_a_finite_point, METHODS, 2, 3) {
  const method_kind method = method_row(&_i);
  const loss_form form = take(&_i, 2) ? FUNCTION : DENSE;
  const problem cases[] = {{{QUADRATIC, zeros(2, 2), VECTOR(1, 0)}, whole_space(2), NULL},
                           {{QUADRATIC, diagonal(VECTOR(1, 0)), VECTOR(5, -1e-3)},
                            box(filled(2, 0), filled(2, INFINITY)),
                            NULL},
                           {{QUADRATIC, MATRIX(2, 2, 1, 1, 1, 1), VECTOR(1, 0)},
                            simplex(1, filled(2, -INFINITY), filled(2, INFINITY)),
                            NULL}};
  const problem *p = &cases[_i];
  const mirror_result *fit =
      MADE(solvers[method](objective_of(&p->f, form), NULL, domain_of(&p->set), NULL, &error));
  EXPECT_THAT(fit->status == MIRROR_DIVERGED || fit->status == MIRROR_MAXIT, "%s", fit->message);
  EXPECT(contains(&p->set, fit->x) && fit->warning_count > 0);
}

TEST_EACH(degenerate_columns_and_wide_matrices_are_solved, PATTERNS, LOSSES, 2) {
  const pattern columns = take(&_i, PATTERNS);
  const loss_kind kind = take(&_i, LOSSES);
  const convex_set cube = box(filled(60, 0), filled(60, 1));
  for (place where = 0; where < PLACES; where++) {
    context = text("%s %s %s", loss_names[kind], pattern_names[columns], place_names[where]);
    const problem p = plant((problem_spec){kind, where, columns, 5, 0},
                            _i && can_plant(kind, &cube) ? cube : unit_simplex(60));
    solved(AMD, &p, NULL, "");
  }
}

/* Rounding leaves eigenvalues a little below 0. */
TEST_EACH(a_singular_covariance_rounded_to_a_few_digits_is_solved, 4) {
  const double unit = NUMBERS(1e-4, 1e-6, 1e-10, 1e-13)[_i];
  gsl_matrix *factors = normal_matrix(4, 30);
  gsl_matrix_add_constant(factors, 1.5);
  gsl_matrix *Q = gram(factors);
  for (size_t k = 0; k < Q->size1 * Q->size2; k++) {
    Q->data[k] = unit * round(Q->data[k] / unit);
  }
  problem p = on_simplex(LEAST_SQUARES, factors, filled(4, 0), filled(30, 0));
  const double unrounded = solve(AMD, &p, NULL, NULL)->value;
  p.f = (loss){QUADRATIC, Q, NULL};
  const mirror_result *fit = solve(AMD, &p, NULL, NULL);
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_NEAR(fit->value, unrounded, unit + 1e-8 * unrounded);
}

TEST_EACH(the_scale_of_the_data_or_of_x_changes_nothing, LOSSES, SETS) {
  const loss_kind kind = take(&_i, LOSSES);
  const convex_set set = set_row(_i, 7);
  const char *where = context;
  for (int k = 0; k < 4 && can_plant(kind, &set); k++) {
    context = text("%s, %s, case %d", where, loss_names[kind], k);
    problem p = easy_problem(kind, FACE, set);
    p = reorder_problem(&p, shuffled_indices(7));   /* a copy, for the set is shared */
    const double factor = exp2(k % 2 ? 332 : -332); /* about 1e100 */
    if (k < 2) {
      scale_data(&p, factor);
    } else {
      change_units(&p, filled(7, factor));
    }
    const double unit = k < 2 ? 1 : factor;
    EXPECT_CLOSE(solved(AMD, &p, NULL, "")->x, p.xstar, 1e-3 * unit);
  }
}

TEST_EACH(a_start_where_the_value_is_infinite_is_left, METHODS, 3, 2) {
  const method_kind method = method_row(&_i);
  const loss_kind kind = MIXTURE + take(&_i, 3);
  const problem p =
      on_simplex(kind, identity(3), kind == DESIGN ? NULL : filled(3, 2), filled(3, 1.0 / 3));
  EXPECT_CLOSE(solved(method, &p, VECTOR(0, 1, 0), _i ? "map=entropy" : "")->x, p.xstar, 1e-7);
}

/* sum x log x + <c, x> has an infinite gradient on the boundary, and <c, x> - sum log x an
 * infinite value. */
static mirror_evaluation steep(const gsl_vector *x, double *value, gsl_vector *gradient,
                               void *data) {
  const bool entropy = *(const bool *)data;
  *value = 0;
  for (size_t j = 0; j < x->size; j++) {
    const double t = gsl_vector_get(x, j);
    const double c = entropy ? 6 * (double)j : pow(1000, (double)j);
    *value += c * t + (entropy ? (t > 0 ? t * log(t) : 0) : -log(t));
    if (gradient) {
      gsl_vector_set(gradient, j, c + (entropy ? log(t) + 1 : -1 / t));
    }
  }
  return MIRROR_EVALUATED;
}

TEST_EACH(a_function_that_is_infinite_on_the_boundary_is_solved, METHODS, 2) {
  const method_kind method = method_row(&_i);
  bool entropy = _i;
  const convex_set set = entropy ? unit_simplex(3) : box(filled(3, 0), filled(3, 2));
  const mirror_objective *objective = MADE(mirror_objective_function(3, steep, &entropy, &error));
  const mirror_result *fit = MADE(solvers[method](objective, NULL, domain_of(&set), NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_RELATIVE(fit->value, entropy ? -log1p(exp(-6) + exp(-12)) : 3 + log(1e9), 1e-8);
}

TEST_EACH(one_coordinate_is_enough, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  const convex_set set = set_row(_i, 1);
  for (loss_kind kind = 0; kind < LOSSES; kind++) {
    for (place where = 0; where < PLACES && can_plant(kind, &set); where++) {
      const problem p = easy_problem(kind, where, set);
      solved(method, &p, NULL, "");
    }
  }
}

TEST_EACH(balls_with_extreme_exponents_are_solved, 6, 3) {
  const double p = NUMBERS(1 + 1e-9, 1.0001, 1.01, 50, 1e4, 1e9)[take(&_i, 6)];
  for (place where = INTERIOR; where <= VERTEX; where++) {
    context = text("p = %.10g, %s", p, place_names[where]);
    const problem task = easy_problem(_i, where, ball(10, p, 2));
    solved(AMD, &task, NULL, "");
  }
}

TEST_EACH(separable_labels_end_on_the_sphere_or_say_that_they_do_not, METHODS) {
  /* The value is log(1 + exp(-x_1 - x_2)), which is least where x_1 = x_2. */
  problem p = {{LOGISTIC, MATRIX(2, 2, 1, 1, -1, -1), VECTOR(1, -1)}, whole_space(2), NULL};
  for (int radius = 1; radius < 200; radius *= 10) {
    p.set = ball(2, 1.5, radius);
    p.xstar = filled(2, radius / pow(2, 1 / 1.5) * (1 - 1e-15));
    /* On a sphere, a gap of 1e-8 places x to about its square root. */
    EXPECT_CLOSE(solved(_i, &p, NULL, "")->x, p.xstar, 1e-4 * radius);
  }
  p.set = whole_space(2);
  const mirror_result *fit = solve(_i, &p, NULL, NULL);
  EXPECT(contains(&p.set, fit->x) && fit->value < 1e-7 && (fit->converged || fit->warning_count));
}

TEST_EACH(a_tolerance_below_rounding_ends_promptly_at_the_best_point, METHODS, LOSSES, 2) {
  const method_kind method = method_row(&_i);
  const problem p = easy_problem(take(&_i, LOSSES), FACE, unit_simplex(12));
  const mirror_result *fit = solve(method, &p, NULL, OPTIONS("tol=1e-30 polish=%zu history=1", _i));
  EXPECT_THAT(fit->status == MIRROR_STALLED ||
                  (fit->converged && fit->gap <= 1e-30 * fabs(fit->value)),
              "%s", fit->message);
  EXPECT(fit->converged || warning_of(fit, "stalled"));
  EXPECT(!find_violation(&p, fit, 1e-30));
  EXPECT_AT_MOST(fit->iterations, 5000);
  EXPECT_AT_MOST(fit->gap, 1e-11);
  EXPECT_AT_MOST(fit->value, gsl_vector_min(column(fit, "value")) + 1e-13);
}
