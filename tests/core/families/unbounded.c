/* Objectives that fall without limit, however gently, along a ray of the domain. */
#include "families.h"

/* Small integers, so that each row is exactly orthogonal to a ray whose first entry is 1. */
static gsl_matrix *rows_across(const gsl_vector *ray, size_t count) {
  gsl_matrix *A = zeros(count, ray->size);
  for (size_t i = 0; i < count; i++) {
    for (size_t j = 1; j < ray->size; j++) {
      gsl_matrix_set(A, i, j, (double)pick(9) - 4);
    }
    gsl_matrix_set(A, i, 0, -dot(row_of(A, i), ray));
  }
  return A;
}

/* The slope along the ray is -steepness, relative to the other terms of the gradient. */
static void add_falling_terms(term_sum *sum, const gsl_vector *ray, double steepness) {
  const size_t d = ray->size;
  gsl_matrix *B = rows_across(ray, 1 + pick(2 * d));
  gsl_vector *b = normal_vector(B->size1);
  const gsl_vector *c = times(transposed(B), b);
  const gsl_vector *slope = scaled(-steepness * (1 + norm(c, INFINITY)), ray);
  const size_t variant = pick(6);
  if (variant < 3) {
    add_loss(sum, (loss){QUADRATIC, gram(B), combine(1, slope, -1, c)}, draw_form(true));
    return;
  }
  add_loss(sum, (loss){LEAST_SQUARES, B, b}, draw_form(false));
  if (variant == 3) {
    add_penalty(sum, LOG_TERM, filled(d, steepness), NULL);
    return;
  }
  const double lambda = variant == 4 ? uniform(0.1, 1) : 0;
  add_penalty(sum, LINEAR_TERM, combine(1, slope, -lambda, filled(d, 1)), NULL);
  if (lambda > 0) {
    add_penalty(sum, L1_TERM, filled(d, lambda), NULL);
  }
}

test_case draw_unbounded(void) {
  const size_t d = 2 + pick((size_t)ONE_OF(3, 10));
  gsl_vector *ray = filled(d, 1);
  for (size_t j = 1; j < d; j++) {
    ray->data[j] = ONE_OF(0, 1, 1, 2);
  }
  const bool orthant = chance(0.5);
  const bool rows = chance(0.3);
  test_case t = {.m = {.xstar = uniform_vector(d, 0.5, 1), .ray = ray}};
  t.m.domain = region_of(orthant ? box(filled(d, 0), filled(d, INFINITY)) : whole_space(d));
  if (rows) {
    const gsl_matrix *A = rows_across(ray, 1 + pick(d / 2));
    const gsl_vector *at = times(A, t.m.xstar);
    t.m.domain =
        region_with_rows(t.m.domain, A, chance(0.5) ? at : filled(at->size, -INFINITY), at);
  }
  t.m.limits = constraints_of(t.m.domain, 1);
  const double steepness = power_of_ten(-9, 0);
  add_falling_terms(&t.m.f, ray, steepness);
  draw_method(&t, NULL, true);
  t.description = text("%s, slope %.0e; %s%s", describe_sum(&t.m.f), steepness,
                       rows ? "rows in " : "", orthant ? "orthant" : "euclidean");
  return t;
}
