/* Bad input is an error that names the argument, and the position in it. */
#include "support/tables.h"

static const char *const matrix_names[LOSSES] = {"Q", "A", "X", "L", "A", "X"};
static const char *const vector_names[LOSSES] = {"c", "b", "y", "weights", "b", NULL};

TEST_EACH(data_that_are_not_finite_are_located, LOSSES, FUNCTION) {
  const loss_kind kind = take(&_i, LOSSES);
  const loss_form form = _i;
  for (size_t k = 0; k < 3; k++) {
    const double bad = NUMBERS(NAN, INFINITY, -INFINITY)[k];
    context = text("%s %s %g", loss_names[kind], form_names[form], bad);
    loss f = easy_problem(kind, FACE, unit_simplex(6)).f;
    gsl_matrix_set(f.A, 4, 0, bad);
    EXPECT_INVALID(try_objective(&f, form, &error), text("%s 5 1", matrix_names[kind]));
    f = easy_problem(kind, FACE, unit_simplex(6)).f;
    if (f.b) {
      f.b->data[3] = bad;
      EXPECT_INVALID(try_objective(&f, form, &error), text("%s 4", vector_names[kind]));
    }
  }
}

TEST_EACH(wrong_lengths_are_told, DESIGN, 2) {
  const loss_kind kind = take(&_i, DESIGN);
  const loss f = {kind, diagonal(filled(4, 1)), filled(3, 1)};
  EXPECT_INVALID(try_objective(&f, _i ? CSR : DENSE, &error), text("%s 3 4", vector_names[kind]));
}

TEST_EACH(missing_and_empty_data_are_refused, LOSSES) {
  loss f = {_i, NULL, filled(2, 1)};
  EXPECT_INVALID(try_objective(&f, DENSE, &error), matrix_names[_i]);
  EXPECT(!try_objective(&f, DENSE, NULL));
  f.A = &(gsl_matrix){.size1 = 2, .size2 = 0, .tda = 0, .data = f.b->data};
  EXPECT_INVALID(try_objective(&f, DENSE, &error), matrix_names[_i]);
  if (_i == LEAST_SQUARES || _i == LOGISTIC || _i == POISSON) {
    f = (loss){_i, diagonal(filled(2, 1)), NULL};
    EXPECT_INVALID(try_objective(&f, DENSE, &error), vector_names[_i]);
  }
}

TEST_EACH(data_outside_the_model_are_refused, FUNCTION) {
  const struct {
    loss f;
    const char *words;
  } cases[] = {
      {{QUADRATIC, MATRIX(2, 3, 1, 0, 0, 0, 1, 0), NULL}, "Q square"},
      {{QUADRATIC, MATRIX(2, 2, 1, 2, 0, 1), NULL}, "Q symmetric"},
      {{QUADRATIC, MATRIX(2, 2, 1e-100, 2e-100, 0, 1e-100), NULL}, "Q symmetric"},
      {{LOGISTIC, MATRIX(3, 1, 1, 2, 3), VECTOR(1, 0, 0.5)}, "y 3"},
      {{LOGISTIC, MATRIX(3, 1, 1, 2, 3), VECTOR(1, 0, -1)}, "y"},
      {{MIXTURE, MATRIX(3, 2, 1, 1, 0, 0, 1, 2), NULL}, "L row 2"},
      {{MIXTURE, MATRIX(3, 2, 1, 1, 1, 1, 1, -2), NULL}, "L 3 2"},
      {{MIXTURE, MATRIX(2, 1, 1, 1), VECTOR(1, -1)}, "weights 2"},
      {{MIXTURE, MATRIX(2, 1, 1, 1), VECTOR(0, 0)}, "weights"},
      {{POISSON, MATRIX(2, 1, 1, 1), VECTOR(1, -1)}, "b 2"},
      {{POISSON, MATRIX(2, 2, 1, 1, 0, 0), VECTOR(1, 3)}, "A row 2"},
  };
  for (size_t k = 0; k < COUNT(cases); k++) {
    EXPECT_INVALID(try_objective(&cases[k].f, _i, &error), cases[k].words);
  }
}

TEST(logarithms_of_a_mixture_are_checked) {
  const gsl_matrix *empty_row = MATRIX(2, 2, 0, 0, -INFINITY, -INFINITY);
  EXPECT_INVALID(mirror_objective_mixture(empty_row, NULL, true, &error), "L row 2");
  EXPECT_INVALID(mirror_objective_mixture(MATRIX(1, 2, 0, INFINITY), NULL, true, &error), "L 1 2");
  EXPECT_INVALID(mirror_objective_mixture(MATRIX(1, 2, 0, NAN), NULL, true, &error), "L 1 2");
}

TEST_EACH(broken_sparse_indices_are_refused, 2, 4) {
  const int storage = take(&_i, 2) ? GSL_SPMATRIX_CSC : GSL_SPMATRIX_CSR;
  gsl_spmatrix *A = sparse(normal_matrix(3, 3), storage);
  int *const places[] = {&A->i[4], &A->i[0], &A->p[1], &A->p[3]};
  *places[_i] = (const int[]){3, -1, 7, 1000}[_i];
  EXPECT_INVALID(mirror_objective_least_squares_sparse(A, filled(3, 1), &error), "A");
}

TEST(domains_without_a_point_say_why) {
  const struct {
    convex_set set;
    const char *words;
  } cases[] = {
      {ball(3, 0.5, 1), "p"},
      {ball(3, NAN, 1), "p"},
      {ball(3, 2, -1), "radius"},
      {ball(3, 2, NAN), "radius"},
      {box(VECTOR(0, 2, 0), VECTOR(1, 1, 1)), "lower upper 2"},
      {box(VECTOR(0, NAN, 1), VECTOR(1, 1, 2)), "lower 2"},
      {box(filled(3, INFINITY), filled(3, INFINITY)), "lower"},
      {box(filled(3, -INFINITY), filled(3, -INFINITY)), "upper"},
      {box(VECTOR(0, -1, 0), VECTOR(1, 2)), "upper 2 3"},
      {simplex(NAN, filled(3, 0), filled(3, 1)), "total"},
      {simplex(INFINITY, filled(3, 0), filled(3, INFINITY)), "total"},
      {simplex(-1, filled(3, 0), filled(3, INFINITY)), "total lower"},
      {simplex(1, filled(3, 0.4), filled(3, 1)), "total lower"},
      {simplex(1, filled(3, 0), filled(3, 0.3)), "total upper"},
      {simplex(1, VECTOR(0, 0, 0.6), VECTOR(1, 1, 0.5)), "lower upper 3"},
  };
  const loss f = easy_problem(QUADRATIC, FACE, unit_simplex(3)).f;
  for (size_t k = 0; k < COUNT(cases); k++) {
    EXPECT_INVALID(try_solve(AMD, &(problem){f, cases[k].set, NULL}, NULL, NULL), cases[k].words);
  }
}

TEST_EACH(the_arguments_of_a_call_must_fit_together, METHODS) {
  problem p = easy_problem(LEAST_SQUARES, FACE, unit_simplex(3));
  EXPECT_INVALID(try_solve(_i, &p, VECTOR(0.5, 0.5), NULL), "x0 2 3");
  EXPECT_INVALID(try_solve(_i, &p, VECTOR(0.5, NAN, 0.5), NULL), "x0 2");
  EXPECT_INVALID(try_solve(_i, &p, VECTOR(0.5, 0.5, INFINITY), NULL), "x0 3");
  EXPECT_INVALID(solvers[_i](NULL, p.xstar, NULL, NULL, &error), "objective");
  EXPECT(!solvers[_i](NULL, p.xstar, NULL, NULL, NULL));
  EXPECT_INVALID(try_solve(_i, &p, NULL, options("map=barrier")), "map");
  p.set = box(VECTOR(0, 1), VECTOR(1, 2));
  EXPECT_INVALID(try_solve(_i, &p, NULL, NULL), "2 3");
  p.set = ball(3, 3, 1);
  EXPECT_INVALID(try_solve(_i, &p, NULL, options("map=barrier")), "map");
  p.set = box(filled(3, 0), filled(3, INFINITY));
  EXPECT_INVALID(try_solve(_i, &p, NULL, options("map=entropy")), "map");

  EXPECT_INVALID(mirror_objective_function(3, NULL, NULL, &error), "function");
  const mirror_objective *any = MADE(mirror_objective_function(0, loss_function, &p.f, &error));
  EXPECT_INVALID(solvers[_i](any, NULL, NULL, NULL, &error), "x0");
}

TEST(every_free_accepts_null) {
  mirror_objective_free(NULL);
  mirror_domain_free(NULL);
  mirror_options_free(NULL);
  mirror_result_free(NULL);
  mirror_solver_free(NULL);
  mirror_trajectory_free(NULL);
  mirror_example_free(NULL);
  EXPECT_TEXT(mirror_version(), MIRROR_VERSION);
}
