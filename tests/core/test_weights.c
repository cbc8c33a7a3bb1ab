/* Weights on the rows, and intercepts, against closed forms. */
#include "support/harness.h"

#include <gsl/gsl_matrix.h>

static const double offsets[] = {0, 10, 2000, 1.7e9, 1.7e15};

static mirror_result *solved(const mirror_objective *objective) {
  mirror_result *fit = MADE(mirror_amd(objective, NULL, NULL, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND);
  return fit;
}

typedef struct {
  double intercept, slope;
} line;

/* Through the points (offset + i, b_i). */
static line best_line(double offset, const gsl_vector *b, const gsl_vector *w) {
  double total = 0, mean = 0, across = 0, spread = 0;
  for (size_t i = 0; i < b->size; i++) {
    total += w->data[i];
    mean += w->data[i] * (double)i;
  }
  mean /= total;
  for (size_t i = 0; i < b->size; i++) {
    across += w->data[i] * ((double)i - mean) * b->data[i];
    spread += w->data[i] * ((double)i - mean) * ((double)i - mean);
  }
  return (line){dot(w, b) / total - across / spread * (offset + mean), across / spread};
}

/* A timestamp, and a constant that the intercept makes idle. */
static gsl_matrix *timestamps(size_t n, double offset) {
  gsl_matrix *A = zeros(n, 2);
  for (size_t i = 0; i < n; i++) {
    gsl_matrix_set_row(A, i, VECTOR(offset + (double)i, 0.1));
  }
  return A;
}

TEST_EACH(a_line_keeps_its_digits_at_any_offset, COUNT(offsets), 2) {
  enum { N = 300 };
  const double offset = offsets[take(&_i, COUNT(offsets))];
  gsl_matrix *A = timestamps(N, offset);
  const gsl_vector *b = combine(1, normal_vector(N), 0.01, row_of(transposed(timestamps(N, 0)), 0));
  gsl_vector *w = uniform_vector(N, 0, 5);
  w->data[7] = 0;
  gsl_matrix_set_row(A, 7, VECTOR(1e200, -1e200));
  const mirror_result *fit =
      solved(_i ? MADE(mirror_objective_least_squares_weighted_sparse(sparse(A, GSL_SPMATRIX_CSC),
                                                                      b, w, true, &error))
                : MADE(mirror_objective_least_squares_weighted(A, b, w, true, &error)));
  const line best = best_line(offset, b, w);
  EXPECT_RELATIVE(fit->x->data[0], best.slope, 1e-12);
  EXPECT(fit->x->data[1] == 0);
  EXPECT_RELATIVE(fit->intercept, best.intercept, 1e-10);
}

/* With shared weights or their own. */
TEST_EACH(each_right_hand_side_has_its_intercept, COUNT(offsets), 2) {
  enum { N = 40, COLUMNS = 12 };
  const double offset = offsets[take(&_i, COUNT(offsets))];
  const gsl_matrix *A = matrix_of(N, 1, row_of(transposed(timestamps(N, offset)), 0)->data);
  const gsl_matrix *B = normal_matrix(N, COLUMNS);
  gsl_matrix *W = zeros(N, _i ? COLUMNS : 1);
  for (size_t e = 0; e < N * W->size2; e++) {
    W->data[e] = chance(0.3) ? 0 : uniform(0, 2);
  }
  const mirror_result *fit =
      solved(MADE(mirror_objective_least_squares_weighted_many(A, B, W, true, &error)));
  for (size_t k = 0; k < COLUMNS; k++) {
    const line best = best_line(offset, row_of(transposed(B), k), row_of(transposed(W), _i * k));
    EXPECT_NEAR(fit->xs->data[k], best.slope, 1e-13);
    EXPECT_NEAR(fit->intercepts->data[k], best.intercept, 1e-13 * (N + offset));
  }
}

/* A two-by-two table of counts: the slope is its log odds ratio. The last row has no weight. */
TEST_EACH(logistic_regression_on_counts_gives_the_odds_ratio, COUNT(offsets), 2, 2) {
  const double a = offsets[take(&_i, COUNT(offsets))], rare = take(&_i, 2) ? 3e-9 : 3;
  const gsl_matrix *X = MATRIX(5, 1, a, a, a + 1, a + 1, -1e100);
  const gsl_vector *y = VECTOR(0, 1, 0, 1, 1), *w = VECTOR(40, rare, 11, 7, 0);
  const mirror_result *fit =
      solved(_i ? MADE(mirror_objective_logistic_weighted_sparse(sparse(X, GSL_SPMATRIX_CSC), y, w,
                                                                 true, &error))
                : MADE(mirror_objective_logistic_weighted(X, y, w, true, &error)));
  const double odds = log(rare / 40), slope = log(7.0 / 11) - odds;
  EXPECT_RELATIVE(fit->x->data[0], slope, rare < 1 ? 1e-2 : 1e-9);
  EXPECT_RELATIVE(fit->intercept, odds - slope * a, rare < 1 ? 1e-2 : 1e-9);
  const double deviance =
      40 * log1p(rare / 40) + rare * log1p(40 / rare) + 11 * log(18.0 / 11) + 7 * log(18.0 / 7);
  EXPECT_RELATIVE(fit->value, deviance / (58 + rare), 1e-8);
}

TEST(classes_that_an_intercept_separates_have_no_minimiser) {
  const gsl_matrix *X = MATRIX(4, 1, 101, 102, 103, 104);
  const mirror_objective *f =
      MADE(mirror_objective_logistic_weighted(X, VECTOR(0, 0, 1, 1), NULL, true, &error));
  const mirror_result *fit = MADE(mirror_amd(f, NULL, NULL, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_DIVERGED);
  EXPECT_MENTION(fit->message, "separable");
  EXPECT_NEAR(-fit->intercept / fit->x->data[0], 102.5, 1e-6);
}

TEST(bad_weights_are_named) {
  const gsl_matrix *A = MATRIX(2, 1, 1, 2), *B = MATRIX(2, 3, 1, 2, 3, 4, 5, 6);
  const gsl_vector *b = VECTOR(0, 1);
  const gsl_vector *bad[] = {VECTOR(1, -1), VECTOR(1, NAN), VECTOR(INFINITY), VECTOR(0, 0),
                             VECTOR(1, 1, 1)};
  for (size_t i = 0; i < COUNT(bad); i++) {
    EXPECT_INVALID(mirror_objective_least_squares_weighted(A, b, bad[i], false, &error),
                   "`weights`");
    EXPECT_INVALID(mirror_objective_logistic_weighted(A, b, bad[i], false, &error), "`weights`");
  }
  const gsl_matrix *worse[] = {MATRIX(2, 1, 1, -1), MATRIX(1, 1, 1), MATRIX(2, 2, 1, 1, 1, 1),
                               MATRIX(2, 3, 1, 0, 1, 1, 0, 1)};
  for (size_t i = 0; i < COUNT(worse); i++) {
    EXPECT_INVALID(mirror_objective_least_squares_weighted_many(A, B, worse[i], false, &error),
                   "`weights`");
  }
  EXPECT_INVALID(mirror_objective_logistic_weighted(A, b, VECTOR(0, 1), true, &error),
                 "`y` `intercept`");
}
