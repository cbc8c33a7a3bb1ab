/* Sums of objectives, against closed forms. */
#include "support/harness.h"

#include <gsl/gsl_matrix.h>

enum { D = 3 };

#define SUM(weights, ...)                                                                          \
  mirror_objective_sum(COUNT(((const mirror_objective *[]){__VA_ARGS__})),                         \
                       (const mirror_objective *[]){__VA_ARGS__}, weights, &error)

typedef struct {
  const gsl_vector *centre;
  bool value_only;
  size_t calls;
} bowl;

/* |x - centre|^2 / 2 */
static mirror_evaluation call_bowl(const gsl_vector *x, double *value, gsl_vector *gradient,
                                   void *data) {
  bowl *own = data;
  own->calls++;
  *value = 0;
  for (size_t j = 0; j < D; j++) {
    const double offset = x->data[j] - own->centre->data[j];
    *value += offset * offset / 2;
    if (gradient && !own->value_only) {
      gradient->data[j] = offset;
    }
  }
  return own->value_only ? MIRROR_VALUE_ONLY : MIRROR_EVALUATED;
}

enum { LEAST_SQUARES_BOWL, RIDGE_BOWL, FUNCTION_BOWL, VALUES_BOWL, BOWLS };

static const mirror_objective *bowl_of(size_t kind, bowl *own) {
  *own = (bowl){normal_vector(D), kind == VALUES_BOWL, 0};
  return kind == LEAST_SQUARES_BOWL
             ? MADE(mirror_objective_least_squares(diagonal(filled(D, 1)), own->centre, &error))
         : kind == RIDGE_BOWL ? MADE(mirror_penalty_ridge(VECTOR(1), own->centre, &error))
                              : MADE(mirror_objective_function(D, call_bowl, own, &error));
}

/* 2 a + 3 (b + c / 3 + 0 dropped) is least at the weighted mean of the centres. */
TEST_EACH(nested_terms_of_any_kind_add_up, BOWLS, BOWLS, BOWLS) {
  bowl bowls[4];
  const mirror_objective *terms[4];
  bool estimated = false;
  for (size_t k = 0; k < 3; k++) {
    terms[k] = bowl_of(take(&_i, BOWLS), &bowls[k]);
    estimated |= bowls[k].value_only;
  }
  terms[3] = bowl_of(VALUES_BOWL, &bowls[3]);
  const mirror_objective *inner = MADE(SUM(VECTOR(1, 1.0 / 3, 0), terms[1], terms[2], terms[3]));
  const mirror_result *fit =
      MADE(mirror_amd(MADE(SUM(VECTOR(2, 3), terms[0], inner)), NULL,
                      MADE(mirror_domain_box(VECTOR(-9), VECTOR(9), &error)), NULL, &error));
  const double weights[] = {2, 3, 1};
  const gsl_vector *mean = filled(D, 0);
  double value = 0;
  for (size_t k = 0; k < 3; k++) {
    mean = combine(1, mean, weights[k] / 6, bowls[k].centre);
    value += weights[k] * dot(bowls[k].centre, bowls[k].centre) / 2;
  }
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, mean, 1e-6);
  EXPECT_RELATIVE(fit->value, value - 3 * dot(mean, mean), 1e-10);
  EXPECT(fit->certificate == (estimated ? MIRROR_CERTIFICATE_ESTIMATE : MIRROR_CERTIFICATE_BOUND));
  EXPECT(bowls[3].calls == 0);
}

TEST(a_sum_of_no_weight_is_zero) {
  bowl own;
  const mirror_objective *none = MADE(SUM(VECTOR(0), bowl_of(FUNCTION_BOWL, &own)));
  const mirror_result *fit = MADE(mirror_amd(none, NULL, NULL, NULL, &error));
  EXPECT(fit->converged && fit->value == 0 && fit->x->size == D && own.calls == 0);
}

/* An exact polynomial fit, whose normal equations are singular to rounding, and a singular
 * quadratic that is least at the same point. */
TEST(a_quadratic_leaves_an_ill_conditioned_loss_its_digits) {
  enum { N = 21, TERMS = 9 };
  gsl_matrix *A = zeros(N, TERMS), *Q = zeros(TERMS, TERMS);
  for (size_t i = 0; i < N; i++) {
    for (size_t j = 0; j < TERMS; j++) {
      gsl_matrix_set(A, i, j, pow(1 + (double)i / 16, (double)j));
    }
  }
  Q->data[0] = Q->data[TERMS + 1] = 1e-9;
  Q->data[1] = Q->data[TERMS] = -1e-9;
  const gsl_vector *ones = filled(TERMS, 1);
  const mirror_objective *sum =
      MADE(SUM(NULL, MADE(mirror_objective_quadratic(Q, NULL, &error)),
               MADE(mirror_objective_least_squares(A, times(A, ones), &error))));
  const mirror_result *fit = MADE(mirror_amd(sum, NULL, NULL, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, ones, 1e-4);
}

TEST(many_right_hand_sides_share_the_other_terms) {
  enum { COLUMNS = 10 };
  bowl own;
  const gsl_matrix *B = normal_matrix(D, COLUMNS);
  const mirror_objective *many =
      MADE(mirror_objective_least_squares_many(diagonal(filled(D, 1)), B, &error));
  for (size_t kind = 0; kind < BOWLS; kind++) {
    const mirror_objective *sum = MADE(SUM(VECTOR(1, 3), bowl_of(kind, &own), many));
    const mirror_result *fit = MADE(mirror_amd(sum, NULL, NULL, NULL, &error));
    EXPECT(fit->converged && fit->problems == COLUMNS);
    for (size_t k = 0; k < COLUMNS; k++) {
      EXPECT_CLOSE(row_of(fit->xs, k), combine(0.25, own.centre, 0.75, row_of(transposed(B), k)),
                   1e-6);
    }
  }
}

TEST(bad_terms_are_named) {
  bowl own;
  const mirror_objective *f = bowl_of(LEAST_SQUARES_BOWL, &own);
  const gsl_matrix *A = normal_matrix(2, 2);
  const mirror_objective *two = MADE(mirror_objective_least_squares_many(A, A, &error));
  const mirror_objective *three =
      MADE(mirror_objective_least_squares_many(A, normal_matrix(2, 3), &error));
  EXPECT_INVALID(SUM(VECTOR(1, -1), f, f), "term 2 `weights`");
  EXPECT_INVALID(SUM(VECTOR(1, NAN), f, f), "`weights` 2");
  EXPECT_INVALID(SUM(VECTOR(1, 1, 1), f, f), "`weights` length");
  EXPECT_INVALID(SUM(VECTOR(1e300), MADE(SUM(VECTOR(1e300), f))), "term 1 `weights`");
  EXPECT_INVALID(SUM(NULL, f, NULL), "term 2");
  EXPECT_INVALID(SUM(NULL, f, two), "term 2 variables");
  EXPECT_INVALID(SUM(NULL, two, three), "term 2 right-hand");
  EXPECT_INVALID(mirror_objective_sum(0, &f, NULL, &error), "`terms`");
}
