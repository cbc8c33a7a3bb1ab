#include "support/paper.h"

enum { D = 7 };

static mirror_code try_step(const char *method, const mirror_objective *objective,
                            const convex_set *set, const mirror_options *settings) {
  double step = 0;
  return mirror_safe_step(method, objective, domain_of(set), settings, &step, &error);
}

static double safe_step(method_kind method, const problem *p, loss_form form,
                        const mirror_options *settings) {
  double step = 0;
  EXPECT_OK(mirror_safe_step(method_names[method], objective_of(&p->f, form), domain_of(&p->set),
                             settings, &step, &error));
  return step;
}

/* An estimate of a spectral norm may err, but only on the safe side. */
static void expect_step(double step, double theorem) {
  EXPECT_AT_MOST(step, theorem * (1 + 1e-9));
  EXPECT_RELATIVE(step, theorem, 1e-4);
}

TEST_EACH(amd_and_md_get_the_inverse_of_both_constants, GEOMETRIES) {
  const geometry space = geometry_row(_i, D);
  const mirror_options *settings = OPTIONS("map=%s", map_name(&space));
  for (loss_kind kind = QUADRATIC; kind <= LOGISTIC; kind++) {
    const problem p = easy_problem(kind, FACE, space.set);
    const double theorem = 1 / (gradient_lipschitz(&p.f, &space) * chi_lipschitz(&space));
    expect_step(safe_step(AMD, &p, DENSE, settings), theorem);
    expect_step(safe_step(MD, &p, CSC, settings), theorem);
  }
}

/* The top eigenvector is orthogonal to the vector of ones, or has a close rival. */
TEST(the_spectral_norm_is_not_underestimated) {
  problem p = {{QUADRATIC, MATRIX(2, 2, 2, -1, -1, 2), NULL}, whole_space(2), NULL};
  expect_step(safe_step(AMD, &p, DENSE, NULL), 1.0 / 3);
  gsl_vector *eigenvalues = uniform_vector(300, 0.99, 0.9999);
  eigenvalues->data[137] = 1;
  p = (problem){{QUADRATIC, diagonal(eigenvalues), NULL}, whole_space(300), NULL};
  expect_step(safe_step(AMD, &p, CSR, NULL), 1);
}

TEST(amdr_gets_the_step_of_its_theorem) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(D));
  const double largest = gsl_matrix_max(p.f.A);
  expect_step(safe_step(AMDR, &p, DENSE, NULL), 0.3 / (2 * (1 + D * 0.3) * largest));
  expect_step(safe_step(AMDR, &p, DENSE, options("epsilon=0.1 gamma=2")),
              0.1 / (2 * (1 + D * 0.1) * largest * 2));
  /* |v|_1^2 / d <= |v|_2^2 <= |v|_1^2. */
  expect_step(safe_step(AMDR, &p, DENSE, options("regularizer=euclidean")), 1 / (2 * D * largest));

  const problem round = {p.f, ball(D, 1.5, 0.8), NULL};
  const double spectral = spectral_radius(p.f.A);
  expect_step(safe_step(AMDR, &round, DENSE, options("regularizer=pnorm")), 1 / (2 * spectral));
  expect_step(safe_step(AMDR, &round, DENSE, NULL), pow(D, 1 - 2 / 1.5) / (2 * spectral));
}

TEST(amdr_needs_a_gamma_that_its_theorem_allows) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(D));
  const mirror_objective *objective = objective_of(&p.f, DENSE);
  EXPECT_INVALID(try_step("amdr", objective, &p.set, options("gamma=0.5")), "gamma");
  const convex_set wide = ball(D, 1.5, 5);
  EXPECT_INVALID(try_step("amdr", objective, &wide, options("gamma=1")), "gamma");
}

TEST(at_a_point_the_relative_smoothness_takes_over) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(D));
  gsl_matrix *M = transposed(p.f.A);
  for (size_t k = 0; k < M->size1 * M->size2; k++) {
    M->data[k] *= sqrt(p.xstar->data[k / D] * p.xstar->data[k % D]);
  }
  const double rho = spectral_radius(M);
  const mirror_options *settings = with_vector(options(""), "at", p.xstar);
  expect_step(safe_step(AMD, &p, DENSE, settings), 1 / rho);
  expect_step(safe_step(MD, &p, COO, settings), 1 / rho);
  expect_step(safe_step(AMDR, &p, DENSE, settings), 0.3 / (2 * (1 + D * 0.3) * rho));
}

/* With L = I and equal weights, D(x) times the Hessian is diag(1 / (2 x_j)). */
TEST(a_mixture_has_a_step_only_at_a_point) {
  const problem p = {{MIXTURE, diagonal(VECTOR(1, 1)), NULL}, unit_simplex(2), NULL};
  EXPECT_INVALID(try_step("amd", objective_of(&p.f, DENSE), &p.set, NULL), "at");
  expect_step(safe_step(AMD, &p, DENSE, with_vector(options(""), "at", VECTOR(0.2, 0.8))), 0.4);
}

TEST(a_function_brings_its_own_constant) {
  const problem p = easy_problem(QUADRATIC, FACE, ball(D, 1.5, 20));
  EXPECT_INVALID(try_step("amd", objective_of(&p.f, FUNCTION), &p.set, NULL), "lipschitz");
  expect_step(safe_step(AMD, &p, FUNCTION, options("lipschitz=4")), 1.5 * 0.5 / 400 / 4);
}

TEST(bad_arguments_are_named) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(D));
  const mirror_objective *objective = objective_of(&p.f, DENSE);
  EXPECT_INVALID(try_step("newton", objective, &p.set, NULL), "method");
  EXPECT_INVALID(try_step("amd", NULL, &p.set, NULL), "objective");
  EXPECT_INVALID(try_step("amd", objective, &p.set, with_vector(options(""), "at", VECTOR(1, 0))),
                 "at");
}
