/* Ranges for a simplex's total, and the multipliers of boxes, simplices and balls. */
#include "support/summing.h"

static const char *const maps[] = {"map=projection", "map=entropy", "map=entropy polish=0"};

static mirror_result *converge(const mirror_objective *objective, const mirror_domain *domain,
                               const char *settings) {
  mirror_result *fit = MADE(mirror_amd(objective, NULL, domain, options(settings), &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  return fit;
}

/* The nearest point to (0.9, 0.5, -0.3) is max(b - m, 0) for the total's multiplier m. */
TEST_EACH(a_range_binds_at_either_end_or_not_at_all, COUNT(maps), 6) {
  static const double cases[][3] = {{0, 1, 0.2}, {-INFINITY, 1, 0.2}, {1, 1, 0.2},
                                    {1, 2, 0},   {1.6, 2, -0.1},      {1.6, 1.6, -0.1}};
  const char *map = maps[take(&_i, COUNT(maps))];
  const double m = cases[_i][2];
  const gsl_vector *b = VECTOR(0.9, 0.5, -0.3);
  const mirror_result *fit = converge(
      DISTANCE_TO(b),
      MADE(mirror_domain_simplex_range(cases[_i][0], cases[_i][1], NULL, NULL, &error)), map);
  EXPECT_CLOSE(fit->x, VECTOR(0.9 - m, 0.5 - m, 0), 1e-7);
  EXPECT_RELATIVE(fit->multipliers->total->data[0], m, 1e-6);
  EXPECT_CLOSE(row_of(fit->multipliers->bounds, 0), VECTOR(0, 0, -0.3 - m), 1e-7);
}

TEST(a_range_may_be_open_and_must_not_be_empty) {
  const gsl_vector *b = VECTOR(3, -7);
  const mirror_domain *half_space =
      MADE(mirror_domain_simplex_range(0, INFINITY, VECTOR(-INFINITY), NULL, &error));
  EXPECT_CLOSE(converge(DISTANCE_TO(b), half_space, "")->x, VECTOR(5, -5), 1e-12);
  EXPECT_INVALID(mirror_domain_simplex_range(2, 1, NULL, NULL, &error), "total empty");
  EXPECT_INVALID(mirror_domain_simplex_range(0, NAN, NULL, NULL, &error), "total");
  EXPECT_INVALID(mirror_domain_simplex_range(INFINITY, INFINITY, NULL, NULL, &error), "total");
  EXPECT_INVALID(mirror_domain_simplex_range(3, 4, NULL, VECTOR(1, 1), &error), "upper total");
  EXPECT_INVALID(mirror_domain_simplex_range(0, 1, VECTOR(1, 1), NULL, &error), "lower total");
}

TEST_EACH(bounds_balance_the_slope_that_a_penalty_leaves, COUNT(maps)) {
  const gsl_vector *b = VECTOR(3, 0.7, -2, -0.1);
  const mirror_result *fit =
      converge(PLUS(DISTANCE_TO(b), L1(VECTOR(0.25), NULL)),
               MADE(mirror_domain_box(VECTOR(-1), VECTOR(1), &error)), maps[_i]);
  EXPECT_CLOSE(row_of(fit->multipliers->bounds, 0), VECTOR(1.75, 0, -0.75, 0), 1e-7);
  EXPECT(fit->x->data[3] == 0 && !fit->multipliers->total && !fit->multipliers->radius);
}

/* Rounding can leave the vertex 0 with a speck in one coordinate, which is then all of x. */
TEST(a_speck_at_the_origin_keeps_its_multiplier) {
  const gsl_vector *b = VECTOR(-1, -2, -3);
  const mirror_domain *domain = MADE(mirror_domain_simplex_range(0, 1, NULL, NULL, &error));
  const mirror_result *fit =
      MADE(mirror_amd(DISTANCE_TO(b), VECTOR(0, 1e-17, 0), domain, options("maxit=0"), &error));
  EXPECT(fit->x->data[1] == 1e-17 && fit->multipliers->total->data[0] == 0);
  EXPECT_CLOSE(row_of(fit->multipliers->bounds, 0), b, 1e-15);
}

/* The single point of this set is its lower bounds. */
TEST(multipliers_keep_their_signs_on_a_single_point) {
  const mirror_result *fit = converge(
      LINEAR(VECTOR(-2, 1)), MADE(mirror_domain_simplex(1, VECTOR(0.5), NULL, &error)), "");
  EXPECT_NEAR(fit->multipliers->total->data[0], 2, 0);
  EXPECT_CLOSE(row_of(fit->multipliers->bounds, 0), VECTOR(0, -3), 0);
}

TEST_EACH(the_multiplier_of_a_radius_is_the_rate_of_fall_of_the_optimum, 5, 4) {
  const double p = NUMBERS(1, 1.5, 2, 4, INFINITY)[take(&_i, 5)];
  const double change = 1e-4;
  const gsl_vector *b = VECTOR(3, -2, 2.6, 0.1);
  const mirror_objective *penalties[] = {LINEAR(VECTOR(0)), RIDGE(VECTOR(0.5), NULL),
                                         L1(VECTOR(0.5), NULL), ENTROPY(VECTOR(0.1), NULL)};
  const mirror_objective *objective = PLUS(DISTANCE_TO(b), penalties[_i]);
  const mirror_result *fits[3];
  for (int k = 0; k < 3; k++) {
    fits[k] = converge(objective, MADE(mirror_domain_ball(p, 1 + (k - 1) * change, &error)), "");
  }
  EXPECT_RELATIVE(fits[1]->multipliers->radius->data[0],
                  (fits[0]->value - fits[2]->value) / (2 * change), 1e-4);
  EXPECT_CLOSE(row_of(fits[1]->multipliers->bounds, 0), filled(4, 0), 0);
  EXPECT(converge(objective, MADE(mirror_domain_ball(p, 10, &error)), "")
             ->multipliers->radius->data[0] == 0);
}
