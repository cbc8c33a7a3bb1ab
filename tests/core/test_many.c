/* Least squares with many right-hand sides. */
#include "support/tables.h"

enum { N = 25, D = 6, COLUMNS = 12 };

static mirror_objective *many(const gsl_matrix *A, const gsl_matrix *B, bool as_sparse) {
  return as_sparse ? MADE(mirror_objective_least_squares_many_sparse(sparse(A, GSL_SPMATRIX_CSC), B,
                                                                     &error))
                   : MADE(mirror_objective_least_squares_many(A, B, &error));
}

static mirror_result part_of(const mirror_result *fit, size_t k) {
  const mirror_outcome *outcome = &fit->outcomes[k];
  return (mirror_result){.x = row_of(fit->xs, k),
                         .value = outcome->value,
                         .gap = outcome->gap,
                         .status = outcome->status,
                         .converged = outcome->status == MIRROR_CONVERGED,
                         .message = mirror_status_name(outcome->status)};
}

static problem column_problem(gsl_matrix *A, const gsl_matrix *B, size_t k, convex_set set) {
  return (problem){{LEAST_SQUARES, A, row_of(transposed(B), k)}, set, NULL};
}

TEST_EACH(each_column_is_solved_as_if_alone, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  const convex_set set = set_row(_i, D);
  gsl_matrix *A = normal_matrix(_i % 4 ? N : D - 2, D);
  gsl_matrix *B = normal_matrix(A->size1, COLUMNS);
  /* A perfect fit, which a shared A'A would drown in rounding, a zero and a large column. */
  gsl_matrix_set_col(B, 1, times(A, inner_point(&set)));
  gsl_matrix_set_col(B, 2, filled(A->size1, 0));
  gsl_matrix_set_col(B, 3, scaled(1e6, normal_vector(A->size1)));
  const mirror_objective *objective = many(A, B, _i % 3 == 1);
  const mirror_result *fit = MADE(solvers[method](objective, NULL, domain_of(&set), NULL, &error));
  EXPECT(fit->problems == COLUMNS && fit->xs->size1 == COLUMNS && fit->xs->size2 == D);
  EXPECT(fit->zetas->size1 == COLUMNS && fit->warning_count == 0);
  const char *where = context;
  mirror_outcome sum = {0};
  for (size_t k = 0; k < COLUMNS; k++) {
    context = text("%s, column %zu", where, k);
    problem p = column_problem(A, B, k, set);
    const mirror_result *alone = solve(AMD, &p, NULL, NULL);
    p.xstar = copy(alone->x);
    const mirror_result part = part_of(fit, k);
    EXPECT_SOLVED(&p, &part);
    EXPECT_NEAR(part.value, alone->value, 2e-8 * alone->value + 1e-13 * dot(p.f.b, p.f.b) + 1e-13);
    sum.gap = fmax(sum.gap, part.gap);
    sum.iterations += fit->outcomes[k].iterations;
    sum.evaluations += fit->outcomes[k].evaluations;
  }
  EXPECT(fit->converged && fit->gap == sum.gap && fit->value == fit->outcomes[0].value);
  EXPECT(fit->iterations == sum.iterations && fit->evaluations == sum.evaluations);
  EXPECT_CLOSE(fit->x, row_of(fit->xs, 0), 0);
}

TEST_EACH(fixed_steps_from_one_start_are_those_of_each_column, METHODS) {
  const convex_set set = unit_simplex(D);
  gsl_matrix *A = normal_matrix(N, D);
  const gsl_matrix *B = normal_matrix(N, COLUMNS);
  const gsl_vector *x0 = inner_point(&set);
  const mirror_options *settings = options("step=0.005 tol=0 maxit=25");
  const mirror_result *fit =
      MADE(solvers[_i](many(A, B, false), x0, domain_of(&set), settings, &error));
  for (size_t k = 0; k < COLUMNS; k++) {
    const problem p = column_problem(A, B, k, set);
    EXPECT_CLOSE(row_of(fit->xs, k), solve(_i, &p, x0, settings)->x, 1e-12);
  }
}

TEST(one_warning_covers_the_columns_that_failed) {
  const convex_set set = unit_simplex(D);
  const gsl_matrix *A = normal_matrix(N, D);
  gsl_matrix *B = normal_matrix(N, 7);
  for (size_t k = 0; k < 2; k++) {
    gsl_matrix_set_col(B, k, times(A, filled(D, 1.0 / D))); /* solved at the start */
  }
  const mirror_result *fit = MADE(
      mirror_amd(many(A, B, false), NULL, domain_of(&set), options("maxit=1 step=1e-4"), &error));
  EXPECT_STATUS(fit, MIRROR_MAXIT);
  EXPECT(!fit->converged && fit->warning_count == 1);
  EXPECT_MENTION(fit->warnings[0].text, "5 7");
  for (size_t k = 0; k < 7; k++) {
    EXPECT(fit->outcomes[k].status == (k < 2 ? MIRROR_CONVERGED : MIRROR_MAXIT));
  }
}

TEST(maxtime_covers_the_whole_call) {
  const convex_set set = unit_simplex(D);
  const gsl_matrix *A = normal_matrix(N, D);
  const mirror_result *fit =
      MADE(mirror_amd(many(A, normal_matrix(N, 5000), false), NULL, domain_of(&set),
                      options("step=1e-12 maxit=1e15 maxtime=0.05"), &error));
  EXPECT_STATUS(fit, MIRROR_MAXTIME);
  for (size_t k = 0; k < fit->problems; k++) {
    EXPECT(fit->outcomes[k].status == MIRROR_MAXTIME && contains(&set, row_of(fit->xs, k)));
  }
}

TEST(each_column_resumes_from_its_own_point) {
  const convex_set set = unit_simplex(D);
  const gsl_matrix *A = normal_matrix(N, D);
  const mirror_objective *objective = many(A, normal_matrix(N, COLUMNS), false);
  const mirror_domain *domain = domain_of(&set);
  const mirror_result *first =
      MADE(mirror_amd(objective, NULL, domain, options("tol=1e-11"), &error));
  const mirror_result *again = MADE(mirror_resume("amd", objective, first, domain, NULL, &error));
  EXPECT(again->converged && again->iterations == 0);
  const mirror_objective *fewer = many(A, normal_matrix(N, 3), false);
  EXPECT_INVALID(mirror_resume("amd", fewer, first, domain, NULL, &error), "3 12");
}

TEST(bad_input_is_named) {
  const gsl_matrix *A = normal_matrix(N, D);
  EXPECT_INVALID(mirror_objective_least_squares_many(A, normal_matrix(N - 1, 3), &error), "24 25");
  EXPECT_INVALID(mirror_objective_least_squares_many(A, NULL, &error), "");
  gsl_matrix *B = normal_matrix(N, 3);
  const mirror_objective *objective = many(A, B, false);
  double gap = 0;
  EXPECT_INVALID(mirror_duality_gap(objective, filled(D, 0), NULL, &gap, &error), "");
  EXPECT_INVALID(mirror_solver_alloc("amd", 0, objective, NULL, NULL, &error), "");
  gsl_matrix_set(B, 6, 1, NAN);
  EXPECT_INVALID(mirror_objective_least_squares_many(A, B, &error), "7 2");
}

TEST(columns_that_ran_the_steps_asked_for_have_not_failed) {
  const convex_set set = unit_simplex(D);
  const mirror_objective *objective = many(normal_matrix(N, D), normal_matrix(N, COLUMNS), false);
  const mirror_result *fit =
      MADE(mirror_amd(objective, NULL, domain_of(&set), options("tol=0 maxit=3"), &error));
  EXPECT(fit->warning_count == 0);
  EXPECT_MENTION(fit->message, "all 12 columns ran the `maxit` iterations");
}
