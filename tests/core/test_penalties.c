/* The five penalties, against closed forms. */
#include "support/summing.h"

static mirror_domain *simplex_domain(void) {
  return MADE(mirror_domain_simplex(1, NULL, NULL, &error));
}

static mirror_result *converge(method_kind method, const mirror_objective *objective,
                               const gsl_vector *x0, const mirror_domain *domain) {
  mirror_result *fit = MADE(solvers[method](objective, x0, domain, options("tol=1e-12"), &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND);
  return fit;
}

TEST_EACH(the_elastic_net_of_an_orthogonal_design_is_a_soft_threshold, METHODS, 2) {
  enum { D = 700 };
  const method_kind method = (method_kind)take(&_i, METHODS);
  const double ridge = (double)_i;
  const gsl_vector *b = normal_vector(D);
  const mirror_result *fit = converge(
      method, PLUS(DISTANCE_TO(b), L1(VECTOR(0.8), NULL), RIDGE(VECTOR(ridge), NULL)), NULL, NULL);
  for (size_t j = 0; j < D; j++) {
    const double expected = copysign(fmax(fabs(b->data[j]) - 0.8, 0), b->data[j]) / (1 + ridge);
    EXPECT_RELATIVE(fit->x->data[j], expected, 1e-6);
  }
}

TEST_EACH(l1_terms_alone_give_the_weighted_median, METHODS) {
  const mirror_objective *sum =
      PLUS(L1(VECTOR(1), VECTOR(0.1, 5, -2)), L1(VECTOR(1.5), VECTOR(0.7, -1, -3)),
           L1(VECTOR(1, 1, 3), VECTOR(0.3, 0.2, 9)));
  EXPECT_CLOSE(converge(_i, sum, NULL, NULL)->x, VECTOR(0.3, 0.2, 9), 0);
}

/* Only the first two have slopes that differ by more than a round trip costs. */
TEST_EACH(turnover_costs_leave_exact_ties_on_a_simplex, METHODS) {
  const gsl_vector *held = VECTOR(0.1, 0.3, 0.27, 0.33);
  const gsl_vector *wanted = VECTOR(0.3, 0.1, 0.3, 0.3);
  const gsl_vector *x =
      converge(_i, PLUS(DISTANCE_TO(wanted), L1(VECTOR(0.05), held)), NULL, simplex_domain())->x;
  EXPECT_CLOSE(x, VECTOR(0.25, 0.15, 0.27, 0.33), 1e-12);
  EXPECT(x->data[2] == 0.27 && x->data[3] == 0.33);
}

TEST_EACH(gibbs_weights_are_right_to_their_last_digits_however_small, METHODS, 3) {
  enum { D = 600 };
  const method_kind method = (method_kind)take(&_i, METHODS);
  const double temperature = NUMBERS(1, 1e-2, 1e-4)[_i];
  const gsl_vector *energy = uniform_vector(D, 0, 1);
  const gsl_vector *prior = uniform_vector(D, 1, 2);
  gsl_vector *weights = filled(D, 0);
  for (size_t j = 0; j < D; j++) {
    weights->data[j] =
        prior->data[j] * exp((gsl_vector_min(energy) - energy->data[j]) / temperature);
  }
  weights = scaled(1 / gsl_vector_sum(weights), weights);
  const mirror_result *fit = converge(
      method, PLUS(LINEAR(energy), ENTROPY(VECTOR(temperature), prior)), NULL, simplex_domain());
  EXPECT_AT_MOST(fit->iterations, method == AMDR ? 5U : 2U);
  for (size_t j = 0; j < D; j++) {
    EXPECT_NEAR(fit->x->data[j], weights->data[j], 1e-8 * weights->data[j] + 1e-280);
  }
}

/* The target is chosen so that these weights solve x - target + lambda log x = 0. */
TEST_EACH(tiny_weights_are_right_beside_a_loss, METHODS) {
  const gsl_vector *x = VECTOR(0.7, 1e-3, 1e-40, 1e-200);
  gsl_vector *target = copy(x);
  for (size_t j = 0; j < x->size; j++) {
    target->data[j] += 0.01 * log(x->data[j]);
  }
  const mirror_result *fit =
      converge(_i, PLUS(DISTANCE_TO(target), ENTROPY(VECTOR(0.01), NULL)), NULL, NULL);
  for (size_t j = 0; j < x->size; j++) {
    EXPECT_RELATIVE(fit->x->data[j], x->data[j], 1e-6);
  }
}

TEST_EACH(risk_contributions_match_their_budgets_from_any_start, METHODS, 3) {
  enum { D = 12 };
  const method_kind method = (method_kind)take(&_i, METHODS);
  const gsl_matrix *S = gram(normal_matrix((size_t)3 * D, D));
  const gsl_vector *budgets = uniform_vector(D, 1e-3, 1);
  const gsl_vector *starts[] = {NULL, filled(D, 0), scaled(10, normal_vector(D))};
  const mirror_objective *risk = MADE(mirror_objective_quadratic(S, NULL, &error));
  const gsl_vector *x = converge(method, PLUS(risk, LOG(budgets)), starts[_i], NULL)->x;
  gsl_vector *contributions = times(S, x);
  gsl_vector_mul(contributions, x);
  EXPECT_CLOSE(contributions, budgets, 1e-8);
}

TEST(a_ridge_keeps_the_single_newton_step_of_a_quadratic) {
  const gsl_matrix *Q = MATRIX(2, 2, 1, 1, 1, 1);
  const mirror_objective *singular = MADE(mirror_objective_quadratic(Q, NULL, &error));
  const mirror_result *fit =
      converge(AMD, PLUS(singular, LINEAR(VECTOR(-1, 0)), RIDGE(VECTOR(1), NULL)), NULL, NULL);
  EXPECT_CLOSE(fit->x, VECTOR(2.0 / 3, -1.0 / 3), 1e-13);
  EXPECT(fit->polish_steps == 1);
}

/* The loss is log(1 + e^-x), whose slope at log 9 is -0.1. */
TEST_EACH(separable_data_have_a_minimum_under_a_penalty, METHODS, 2) {
  const method_kind method = (method_kind)take(&_i, METHODS);
  const mirror_objective *loss =
      MADE(mirror_objective_logistic(MATRIX(2, 1, 1, -1), VECTOR(1, -1), &error));
  const mirror_objective *penalty = _i ? L1(VECTOR(0.1), NULL) : RIDGE(VECTOR(0.1 / log(9)), NULL);
  EXPECT_CLOSE(converge(method, PLUS(loss, penalty), NULL, NULL)->x, VECTOR(log(9)), 1e-6);
}

static mirror_evaluation half_square(const gsl_vector *x, double *value, gsl_vector *gradient,
                                     void *data) {
  (void)data;
  *value = dot(x, x) / 2;
  if (gradient) {
    gsl_vector_memcpy(gradient, x);
  }
  return MIRROR_EVALUATED;
}

TEST(gaps_are_finite_bounds_far_from_the_optimum) {
  const gsl_vector *x = VECTOR(-4, 7);
  const mirror_objective *function = MADE(mirror_objective_function(2, half_square, NULL, &error));
  double gap = 0;
  /* With a ridge the gap is |gradient|^2 / (2 lambda). */
  EXPECT_OK(mirror_duality_gap(PLUS(function, RIDGE(VECTOR(2), NULL)), x, NULL, &gap, &error));
  EXPECT_RELATIVE(gap, 9 * 65 / 4.0, 1e-14);
  const gsl_vector *b = VECTOR(3, 0.5);
  const mirror_objective *lasso = PLUS(DISTANCE_TO(b), L1(VECTOR(1), NULL));
  const double optimum = 2.625;
  EXPECT_OK(mirror_duality_gap(lasso, x, NULL, &gap, &error));
  EXPECT(isfinite(gap) && gap >= 56.625 - optimum);
  const mirror_result *fit = MADE(mirror_amd(lasso, x, NULL, options("step=0.01 maxit=2"), &error));
  EXPECT(fit->status == MIRROR_MAXIT && isfinite(fit->gap) && fit->gap >= fit->value - optimum);
}

TEST(bad_arguments_are_named) {
  EXPECT_INVALID(mirror_penalty_ridge(VECTOR(1, -1), NULL, &error), "lambda 2");
  EXPECT_INVALID(mirror_penalty_l1(NULL, NULL, &error), "lambda");
  EXPECT_INVALID(mirror_penalty_l1(VECTOR(1, 1), VECTOR(1, 2, 3), &error), "centre");
  EXPECT_INVALID(mirror_penalty_entropy(NULL, VECTOR(1, 0), &error), "prior positive");
  EXPECT_INVALID(mirror_penalty_log(VECTOR(INFINITY), &error), "lambda");
  EXPECT_INVALID(mirror_penalty_linear(VECTOR(NAN), &error), "c");
}

TEST(a_domain_without_a_point_for_the_logarithm_is_refused) {
  const gsl_vector *b = VECTOR(1, 2);
  const mirror_objective *entropy = PLUS(DISTANCE_TO(b), ENTROPY(NULL, NULL));
  const mirror_domain *negative = MADE(mirror_domain_box(NULL, VECTOR(1, -1), &error));
  const mirror_domain *short_sum = MADE(mirror_domain_simplex(-1, VECTOR(-5), NULL, &error));
  const mirror_domain *zero_sum = MADE(mirror_domain_simplex(0, VECTOR(-5), NULL, &error));
  EXPECT_INVALID(mirror_amd(entropy, NULL, negative, NULL, &error),
                 "term 2 penalty_entropy lambda domain");
  EXPECT_INVALID(mirror_amd(entropy, NULL, short_sum, NULL, &error),
                 "term 2 penalty_entropy domain");
  EXPECT_INVALID(mirror_amd(LOG(b), NULL, zero_sum, NULL, &error), "penalty_log positive");
  EXPECT_CLOSE(converge(AMD, entropy, NULL, zero_sum)->x, VECTOR(0, 0), 1e-280);
  /* A coordinate with lambda = 0 is left alone. */
  const gsl_vector *x = converge(AMD, PLUS(DISTANCE_TO(b), LOG(VECTOR(2, 0))), NULL, negative)->x;
  EXPECT_CLOSE(x, VECTOR(1, -1), 0);
}
