/* Published problems, from the folder that MIRROROPT_DATA names. Without it nothing runs. */
#include "support/contract.h"
#include "support/data.h"
#include "support/reference.h"
#include "support/tables.h"

static const struct {
  const char *name;
  loss_kind kind;
  const char *matrix, *vector;
  double optimum;
  size_t nonzeros;
} published[] = {{"prop99", LEAST_SQUARES, "A", "b", 26.0647917164, 6},
                 {"dual1", QUADRATIC, "Q", "c", 0.0350129657335, 63},
                 {"dual2", QUADRATIC, "Q", "c", 0.0337336761227, 92},
                 {"dual3", QUADRATIC, "Q", "c", 0.135755836866, 97},
                 {"portfolio1", QUADRATIC, "Q", NULL, 3.21128606308e-4, 10},
                 {"portfolio2", QUADRATIC, "Q", NULL, 6.84276384239e-5, 25},
                 {"portfolio5", QUADRATIC, "Q", NULL, 1.52320349836e-4, 12}};

static problem read_problem(size_t row) {
  context = text("%s %s", context, published[row].name);
  loss f = {published[row].kind, read_csv(published[row].name, published[row].matrix), NULL};
  if (published[row].vector) {
    f.b = read_column(published[row].name, published[row].vector);
  }
  return (problem){f, unit_simplex(f.A->size2), NULL};
}

TEST_EACH(the_published_optimum_is_reached, has_data(), METHODS, COUNT(published), 2) {
  const method_kind method = method_row(&_i);
  const loss_form form = take(&_i, 2) ? CSC : DENSE;
  problem p = read_problem(_i);
  const mirror_result *fit =
      MADE(solvers[method](objective_of(&p.f, form), NULL, domain_of(&p.set), NULL, &error));
  p.xstar = copy(fit->x);
  EXPECT_SOLVED(&p, fit);
  EXPECT(fit->warning_count == 0);
  EXPECT_RELATIVE(fit->value, published[_i].optimum, 1e-8);
  EXPECT_NEAR(nonzeros(fit->x), published[_i].nonzeros, 0);
}

TEST_EACH(first_order_steps_reach_it_too, has_data(), COUNT(published)) {
  const problem p = read_problem(_i);
  const mirror_result *fit = solve(AMD, &p, NULL, options("polish=0"));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_RELATIVE(fit->value, published[_i].optimum, 1e-8);
}

TEST_EACH(california_is_made_of_six_states, has_data(), METHODS) {
  const problem p = read_problem(0);
  gsl_vector *weights = filled(38, 0);
  static const size_t columns[] = {3, 4, 18, 20, 21, 33};
  for (size_t k = 0; k < COUNT(columns); k++) {
    weights->data[columns[k] - 1] =
        NUMBERS(0.01481, 0.10909, 0.23184, 0.20492, 0.04543, 0.39391)[k];
  }
  EXPECT_CLOSE(solve(_i, &p, NULL, NULL)->x, weights, 5e-6);
}

/* NIST's Statistical Reference Datasets, with the digits of x that must be right. */
static const struct {
  const char *name;
  double digits;
} certified[] = {
    {"longley", 11}, {"filip", 6.5}, {"pontius", 11}, {"wampler1", 8}, {"wampler5", 5}};

static problem read_certified(size_t row) {
  const char *name = text("nist/%s", certified[row].name);
  context = text("%s %s", context, name);
  const loss f = {LEAST_SQUARES, read_csv(name, "A"), read_column(name, "b")};
  return (problem){f, whole_space(f.A->size2), read_column(name, "x")};
}

static void expect_digits(const gsl_vector *x, const problem *p, double digits) {
  for (size_t j = 0; j < x->size; j++) {
    EXPECT_RELATIVE(gsl_vector_get(x, j), p->xstar->data[j], pow(10, -digits));
  }
}

TEST_EACH(the_certified_digits_are_reached, has_data(), 2, 3, COUNT(certified)) {
  const loss_form form = take(&_i, 2) ? CSC : DENSE;
  const size_t limits = take(&_i, 3);
  context = text("%s %s", form_names[form], (const char *[]){"free", "boxed", "signed"}[limits]);
  problem p = read_certified(_i);
  p.set.shape = limits ? BOX : EUCLIDEAN;
  for (size_t j = 0; limits && j < p.xstar->size; j++) {
    const double far = limits == 1 ? 1e8 : INFINITY;
    p.set.lower->data[j] = limits == 2 && p.xstar->data[j] > 0 ? 0 : -far;
    p.set.upper->data[j] = limits == 2 && p.xstar->data[j] < 0 ? 0 : far;
  }
  const mirror_result *fit =
      MADE(mirror_amd(objective_of(&p.f, form), NULL, domain_of(&p.set), NULL, &error));
  EXPECT_SOLVED(&p, fit);
  expect_digits(fit->x, &p, certified[_i].digits);
}

TEST_EACH(many_right_hand_sides_reach_them_too, has_data(), COUNT(certified)) {
  const problem p = read_certified(_i);
  gsl_matrix *B = zeros(p.f.b->size, 40);
  for (size_t k = 0; k < B->size2; k++) {
    gsl_matrix_set_col(B, k, scaled(exp2((double)k), p.f.b));
  }
  const mirror_objective *many = MADE(mirror_objective_least_squares_many(p.f.A, B, &error));
  const mirror_result *fit = MADE(mirror_amd(many, NULL, NULL, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  for (size_t k = 0; k < B->size2; k++) {
    expect_digits(scaled(exp2(-(double)k), row_of(fit->xs, k)), &p, certified[_i].digits);
  }
}

/* Rounding the data to double precision costs Filip's problem half its digits. */
TEST_EACH(the_reference_solver_of_the_soak_reaches_them, has_data(), COUNT(certified)) {
  const problem p = read_certified(_i);
  const model m = model_of(&p, DENSE);
  const reference_solution found = solve_in_quad(m.f.terms, &p.set, filled(p.xstar->size, 0));
  EXPECT(found.converged);
  expect_digits(found.x, &p, certified[_i].digits + 0.5);
}
