/* Many small problems with one Hessian, judged by their optimality conditions. */
#include "support/harness.h"

#include <gsl/gsl_matrix.h>

enum { N = 30, D = 6, COLUMNS = 60 };
enum { ORTHANT, LOOSE_BOX, FIXED_SUM, CAPPED, RANGE, ROWS, BLOCKS, POLYHEDRA };

/* lower <= x <= upper, and least <= C x <= most. */
typedef struct {
  double lower, upper;
  const gsl_matrix *C;
  const gsl_vector *least, *most;
  const mirror_domain *domain;
} polyhedron;

static polyhedron polyhedron_of(size_t kind) {
  const double lower = kind == LOOSE_BOX ? -1e9 : 0;
  const double upper = kind == CAPPED ? 0.25 : kind == LOOSE_BOX ? 0.1 : INFINITY;
  const gsl_vector *low = VECTOR(lower), *high = VECTOR(upper);
  polyhedron p = {lower,     upper, MATRIX(1, D, 1, 1, 1, 1, 1, 1), VECTOR(kind != RANGE),
                  VECTOR(1), NULL};
  if (kind == ORTHANT || kind == LOOSE_BOX) {
    return (polyhedron){lower, upper, .domain = MADE(mirror_domain_box(low, high, &error))};
  }
  if (kind == ROWS) {
    p.C = MATRIX(2, D, 1, -1, 2, 0, 0, 1, 0, 1, 1, -3, 1, 0);
    p.least = VECTOR(0.3, -INFINITY);
    p.most = VECTOR(0.3, 0.1);
    p.domain = MADE(mirror_domain_linear(p.C, p.least, p.most,
                                         MADE(mirror_domain_box(low, NULL, &error)), &error));
    return p;
  }
  p.domain = MADE(mirror_domain_simplex_range(p.least->data[0], 1, low, high, &error));
  if (kind == BLOCKS) {
    p.C = MATRIX(2, D, 1, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 1);
    p.least = p.most = VECTOR(1, 1);
    p.domain = MADE(mirror_domain_product(1, &p.domain, D, (size_t[]){0, 1, 0, 1, 0, 1}, &error));
  }
  return p;
}

static void expect_limit(double y, double least, double most, double multiplier, double rounding,
                         double noise) {
  EXPECT(least - rounding <= y && y <= most + rounding);
  EXPECT(multiplier <= noise || y >= most - rounding);
  EXPECT(multiplier >= -noise || y <= least + rounding);
}

static void expect_optimal(const polyhedron *p, const mirror_result *fit, size_t k,
                           const gsl_vector *gradient, double noise) {
  const gsl_vector *x = row_of(fit->xs, k), *bounds = row_of(fit->multipliers->bounds, k);
  const gsl_vector *slopes = combine(1, gradient, 1, bounds);
  for (size_t j = 0; j < D; j++) {
    EXPECT(p->lower <= x->data[j] && x->data[j] <= p->upper);
    /* At a vertex of the capped simplex, the sum fixes the last coordinate only to rounding. */
    expect_limit(x->data[j], p->lower, p->upper, bounds->data[j], p->upper == 0.25 ? 1e-15 : 0,
                 noise);
  }
  if (p->C) {
    const gsl_matrix *found = fit->multipliers->linear;
    const gsl_vector *rows = row_of(found ? found : fit->multipliers->total, k);
    const gsl_vector *y = times(p->C, x);
    for (size_t i = 0; i < y->size; i++) {
      expect_limit(y->data[i], p->least->data[i], p->most->data[i], rows->data[i], 1e-12, noise);
    }
    slopes = combine(1, slopes, 1, times(transposed(p->C), rows));
  }
  EXPECT_AT_MOST(norm(slopes, INFINITY), noise);
}

/* The columns are independent or alike; the loss is alone, or has a ridge and an l1 term. */
TEST_EACH(each_answer_meets_the_optimality_conditions, POLYHEDRA, 2, 2) {
  const polyhedron p = polyhedron_of(take(&_i, POLYHEDRA));
  const double likeness = 100 * (double)take(&_i, 2), lambda = 0.5 * (double)_i;
  gsl_matrix *A = normal_matrix(N, D), *B = normal_matrix(N, COLUMNS);
  gsl_matrix_add_constant(A, likeness);
  gsl_matrix_add_constant(B, likeness);
  gsl_matrix_set_col(B, 1, times(A, VECTOR(0.25, 0.25, 0, 0.25, 0.25, 0)));
  gsl_matrix_set_col(B, 2, filled(N, 0));
  const mirror_objective *terms[] = {
      MADE(mirror_objective_least_squares_many(A, B, &error)),
      MADE(mirror_penalty_ridge(VECTOR(lambda), VECTOR(1), &error)),
      MADE(mirror_penalty_l1(VECTOR(lambda), VECTOR(p.lower - 1), &error))};
  const mirror_objective *sum = MADE(mirror_objective_sum(3, terms, NULL, &error));
  const mirror_result *fit = MADE(mirror_amd(sum, NULL, p.domain, options("threads=2"), &error));
  const mirror_result *alone = MADE(mirror_amd(sum, NULL, p.domain, options("threads=1"), &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND && fit->warning_count == 0);
  size_t one_step = 0;
  for (size_t k = 0; k < COLUMNS; k++) {
    context = text("column %zu", k);
    const gsl_vector *x = row_of(fit->xs, k);
    const gsl_vector *residual = combine(1, times(A, x), -1, row_of(transposed(B), k));
    expect_optimal(&p, fit, k, combine(1, times(transposed(A), residual), lambda, x),
                   1e-10 * (1 + likeness * likeness));
    EXPECT(distance(x, row_of(alone->xs, k)) == 0 &&
           fit->outcomes[k].gap == alone->outcomes[k].gap);
    one_step += fit->outcomes[k].iterations == 1;
  }
  EXPECT_AT_MOST(COLUMNS - 5, one_step);
}

TEST(a_start_is_still_checked) {
  const mirror_objective *f = MADE(
      mirror_objective_least_squares_many(normal_matrix(N, D), normal_matrix(N, COLUMNS), &error));
  const mirror_domain *simplex = polyhedron_of(FIXED_SUM).domain;
  EXPECT_INVALID(mirror_amd(f, filled(D, NAN), simplex, NULL, &error), "`x0`");
  EXPECT(warning_of(MADE(mirror_amd(f, filled(D, 1), simplex, NULL, &error)), "x0"));
  EXPECT(MADE(mirror_amd(f, NULL, simplex, options("polish=0"), &error))->polish_steps == 0);
  EXPECT(MADE(mirror_amd(f, NULL, simplex, options("maxit=0"), &error))->iterations == 0);
}
