/* Users' functions that are badly scaled, steep or without a gradient: each must end with its right
 * answer and its right status. */
#include "support/contract.h"
#include "support/tables.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_psi.h>

static const mirror_result *minimise(method_kind method, mirror_function *function, void *data,
                                     const gsl_vector *x0, convex_set set, const char *words) {
  const mirror_objective *f =
      MADE(mirror_objective_function(set.lower->size, function, data, &error));
  return MADE(solvers[method](f, x0, domain_of(&set), options(words), &error));
}

static mirror_evaluation rare_event(const gsl_vector *x, double *value, gsl_vector *gradient,
                                    void *data) {
  (void)gradient, (void)data;
  const double n = 1e7;
  const double p = gsl_vector_get(x, 0);
  *value = -log(n * (n - 1) * (n - 2) / 6) - 3 * log(p) - (n - 3) * log1p(-p);
  return MIRROR_VALUE_ONLY;
}

TEST_EACH(differences_find_a_probability_of_3_in_1e7, METHODS) {
  const mirror_result *fit =
      minimise(_i, rare_event, NULL, VECTOR(0.5), box(VECTOR(0), VECTOR(1)), "");
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_NEAR(fit->value, 1.495922, 1e-6);
  EXPECT_RELATIVE(gsl_vector_get(fit->x, 0), 3e-7, 2e-4);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_ESTIMATE);
}

typedef struct {
  double count, sum, log_sum;
  double error; /* the factor by which the rate's derivative is wrong; 0 for no gradient */
} gamma_sample;

static gamma_sample gamma_quantiles(double factor) {
  gamma_sample s = {50, 0, 0, factor};
  for (int i = 0; i < 50; i++) {
    const double quantile = gsl_cdf_gamma_Pinv((i + 0.5) / 50, 2, 1) / 2e-7;
    s.sum += quantile;
    s.log_sum += log(quantile);
  }
  return s;
}

static mirror_evaluation gamma_likelihood(const gsl_vector *x, double *value, gsl_vector *gradient,
                                          void *data) {
  const gamma_sample *s = data;
  const double shape = gsl_vector_get(x, 0);
  const double rate = gsl_vector_get(x, 1);
  *value =
      s->count * (lgamma(shape) - shape * log(rate)) - (shape - 1) * s->log_sum + rate * s->sum;
  if (s->error == 0) {
    return MIRROR_VALUE_ONLY;
  }
  if (gradient) {
    gsl_vector_set(gradient, 0, s->count * (gsl_sf_psi(shape) - log(rate)) - s->log_sum);
    gsl_vector_set(gradient, 1, s->error * (s->sum - s->count * shape / rate));
  }
  return MIRROR_EVALUATED;
}

TEST_EACH(differences_find_a_gamma_rate_of_2e_7, METHODS) {
  gamma_sample s = gamma_quantiles(0);
  const mirror_result *fit =
      minimise(_i, gamma_likelihood, &s, VECTOR(1, 1), box(filled(2, 0), filled(2, INFINITY)), "");
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_NEAR(fit->value, 849.594138, 1e-5);
  EXPECT_RELATIVE(gsl_vector_get(fit->x, 0), 2.045034, 1e-3);
  EXPECT_RELATIVE(gsl_vector_get(fit->x, 1), 2.052748e-7, 1e-3);
}

TEST_EACH(check_gradient_is_right_at_each_scale, 2, 4) {
  const bool wrong = take(&_i, 2);
  gamma_sample s = gamma_quantiles(wrong ? 1.01 : 1);
  const convex_set set = box(filled(2, 0), filled(2, INFINITY));
  const mirror_objective *f = MADE(mirror_objective_function(2, gamma_likelihood, &s, &error));
  mirror_gradient_check check;
  EXPECT_OK(mirror_check_gradient(f, VECTOR(2, NUMBERS(1e-12, 1e-7, 1, 1e3)[_i]), domain_of(&set),
                                  &check, &error));
  EXPECT(check.ok == !wrong && (!wrong || check.coordinate == 1));
}

static mirror_evaluation squared_distance(const gsl_vector *x, double *value, gsl_vector *gradient,
                                          void *data) {
  (void)gradient;
  const double scale = *(const double *)data;
  *value = pow(gsl_vector_get(x, 0) - scale, 2) + pow(gsl_vector_get(x, 1) - 2 * scale, 2);
  return MIRROR_VALUE_ONLY;
}

TEST_EACH(differences_find_a_centre_at_any_distance, METHODS, 5) {
  const method_kind method = method_row(&_i);
  double scale = NUMBERS(1e-12, 1e-6, 1, 1e6, 1e12)[_i];
  const mirror_result *fit =
      minimise(method, squared_distance, &scale, filled(2, 0), whole_space(2), "");
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, VECTOR(scale, 2 * scale), 1e-12 * scale);
}

static mirror_evaluation sum_function(const gsl_vector *x, double *value, gsl_vector *gradient,
                                      void *data) {
  *value = call_sum(data, x, gradient);
  return MIRROR_EVALUATED;
}

TEST_EACH(an_entropy_whose_weights_are_tiny_converges, METHODS, GUARDS) {
  enum { D = 1000 };
  const method_kind method = method_row(&_i);
  gsl_matrix *M = zeros(2, D);
  for (size_t j = 0; j < D; j++) {
    const double t = -4 + 8 * (double)j / (D - 1);
    gsl_matrix_set_col(M, j, VECTOR(t, t * t));
  }
  term_sum f = {.constant = 1 - D, .guard = _i};
  add_loss(&f, (loss){LEAST_SQUARES, M, VECTOR(0.5, 0.6)}, FUNCTION)->weight = 100;
  add_penalty(&f, ENTROPY_TERM, filled(D, 1), NULL);
  const mirror_result *fit = minimise(method, sum_function, &f, NULL, unit_simplex(D), "");
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_NEAR(fit->value, -5.7400485, 1e-7);
}

TEST_EACH(a_concave_function_has_no_certificate, METHODS) {
  term_sum f = {0};
  add_loss(&f, (loss){QUADRATIC, diagonal(VECTOR(-2, -4, -6)), NULL}, FUNCTION);
  const mirror_result *fit =
      minimise(_i, sum_function, &f, VECTOR(0.8, 0.1, 0.1), unit_simplex(3), "");
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_NONE);
  EXPECT_THAT(!strstr(fit->message, "at most"), "%s", fit->message);
}

enum { CASES = 200, FEATURES = 8, CLASSES = 4 };

typedef struct {
  gsl_matrix *X, *shares;
  size_t calls;
} multinomial;

/* Class k has the coefficients from k * FEATURES on, and the last class has none. Returns
 * the logarithm of the sum of the exponentials. */
static double class_scores(const gsl_matrix *X, size_t i, const gsl_vector *x, double *scores) {
  double largest = scores[CLASSES - 1] = 0;
  for (size_t k = 0; k + 1 < CLASSES; k++) {
    scores[k] = 0;
    for (size_t j = 0; j < FEATURES; j++) {
      scores[k] += gsl_matrix_get(X, i, j) * gsl_vector_get(x, k * FEATURES + j);
    }
    largest = fmax(largest, scores[k]);
  }
  double sum = 0;
  for (size_t k = 0; k < CLASSES; k++) {
    sum += exp(scores[k] - largest);
  }
  return largest + log(sum);
}

static mirror_evaluation cross_entropy(const gsl_vector *x, double *value, gsl_vector *gradient,
                                       void *data) {
  multinomial *m = data;
  m->calls++;
  *value = 0;
  if (gradient) {
    gsl_vector_set_zero(gradient);
  }
  for (size_t i = 0; i < CASES; i++) {
    double scores[CLASSES];
    const double normaliser = class_scores(m->X, i, x, scores);
    for (size_t k = 0; k < CLASSES; k++) {
      const double share = gsl_matrix_get(m->shares, i, k);
      const double slope = exp(scores[k] - normaliser) - share;
      *value += share * (normaliser - scores[k]);
      for (size_t j = 0; gradient && k + 1 < CLASSES && j < FEATURES; j++) {
        *gsl_vector_ptr(gradient, k * FEATURES + j) += slope * gsl_matrix_get(m->X, i, j);
      }
    }
  }
  return MIRROR_EVALUATED;
}

/* Features with large means. The observed shares are the model's own, so `truth` is optimal. */
TEST(an_unscaled_multinomial_regression_ends_promptly) {
  multinomial m = {normal_matrix(CASES, FEATURES), zeros(CASES, CLASSES), 0};
  gsl_vector *truth = scaled(0.1, normal_vector((size_t)FEATURES * (CLASSES - 1)));
  for (size_t j = 0; j < FEATURES; j++) {
    const double mean = uniform(20, 400);
    for (size_t i = 0; i < CASES; i++) {
      gsl_matrix_set(m.X, i, j, j ? mean + 5 * gsl_matrix_get(m.X, i, j) : 1);
    }
    for (size_t k = 0; j > 0 && k + 1 < CLASSES; k++) {
      truth->data[k * FEATURES] -= mean * truth->data[k * FEATURES + j];
    }
  }
  for (size_t i = 0; i < CASES; i++) {
    double scores[CLASSES];
    const double normaliser = class_scores(m.X, i, truth, scores);
    for (size_t k = 0; k < CLASSES; k++) {
      gsl_matrix_set(m.shares, i, k, exp(scores[k] - normaliser));
    }
  }
  double optimum = 0;
  cross_entropy(truth, &optimum, NULL, &m);
  const mirror_result *fit =
      minimise(AMD, cross_entropy, &m, NULL, whole_space(truth->size), "maxit=5000");
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_RELATIVE(fit->value, optimum, 1e-8);
  EXPECT_AT_MOST(m.calls, 5000);
}
