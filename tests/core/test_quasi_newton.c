/* Users' functions: few calls at any size, a Hessian where one is given, and verdicts that a flat
 * direction does not deceive. */
#include "support/tables.h"

typedef struct {
  loss f;
  bool value_only, hessian_fails;
  size_t calls, hessians;
} counted;

static mirror_evaluation counted_loss(const gsl_vector *x, double *value, gsl_vector *gradient,
                                      void *data) {
  counted *c = data;
  c->calls++;
  loss_function(x, value, c->value_only ? NULL : gradient, &c->f);
  return c->value_only ? MIRROR_VALUE_ONLY : MIRROR_EVALUATED;
}

static const mirror_result *minimise(counted *c, const convex_set *set) {
  const mirror_objective *f =
      MADE(mirror_objective_function(set->lower->size, counted_loss, c, &error));
  return MADE(mirror_amd(f, NULL, domain_of(set), NULL, &error));
}

/* A measured Hessian alone would take a call for each coordinate. */
TEST_EACH(many_coordinates_take_fewer_calls_than_one_hessian, SETS) {
  enum { D = 150 };
  const problem p = easy_problem(LEAST_SQUARES, FACE, set_row(_i, D));
  counted c = {.f = p.f};
  EXPECT_SOLVED(&p, minimise(&c, &p.set));
  EXPECT_AT_MOST(c.calls, D);
}

/* sum_j w_j (x_j - 1)^2 / 2 + 1, with weights over six decades. */
static mirror_evaluation graded(const gsl_vector *x, double *value, gsl_vector *gradient,
                                void *data) {
  ++*(size_t *)data;
  *value = 1;
  for (size_t j = 0; j < x->size; j++) {
    const double weight = NUMBERS(1, 10, 1e2, 1e3, 1e4, 1e5, 1e6)[j % 7];
    *value += weight * (x->data[j] - 1) * (x->data[j] - 1) / 2;
    if (gradient) {
      gradient->data[j] = weight * (x->data[j] - 1);
    }
  }
  return MIRROR_EVALUATED;
}

/* Accelerated steps alone need some thousand calls for each digit. */
TEST(polish_serves_sizes_beyond_any_hessian) {
  size_t calls = 0;
  const mirror_objective *f = MADE(mirror_objective_function(20000, graded, &calls, &error));
  const mirror_result *fit = MADE(mirror_amd(f, NULL, NULL, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_RELATIVE(fit->value, 1, 1e-8);
  EXPECT_AT_MOST(calls, 300);
}

static int loss_hessian(const gsl_vector *x, gsl_matrix *hessian, void *data) {
  counted *c = data;
  c->hessians++;
  for (size_t i = 0; i < x->size; i++) {
    for (size_t j = 0; j < x->size; j++) {
      const gsl_vector_const_view a = gsl_matrix_const_column(c->f.A, i);
      const gsl_vector_const_view b = gsl_matrix_const_column(c->f.A, j);
      gsl_matrix_set(hessian, i, j, dot(&a.vector, &b.vector));
    }
  }
  return c->hessian_fails;
}

TEST_EACH(a_given_hessian_takes_the_place_of_calls, SETS) {
  enum { D = 40 };
  const problem p = plant((problem_spec){LEAST_SQUARES, FACE, COLLINEAR, 90, 3}, set_row(_i, D));
  counted c = {.f = p.f};
  const mirror_objective *f =
      MADE(mirror_objective_function_hessian(D, counted_loss, loss_hessian, &c, &error));
  const mirror_result *fit = MADE(mirror_amd(f, NULL, domain_of(&p.set), NULL, &error));
  EXPECT_SOLVED(&p, fit);
  EXPECT(c.hessians > 0);
  EXPECT_AT_MOST(c.calls, (size_t)2 * D);
  c.hessian_fails = true;
  EXPECT_ERROR(KEEP(mirror_amd(f, NULL, domain_of(&p.set), NULL, &error)), MIRROR_ECALLBACK,
               "hessian");
}

/* The optimum is that of the same line against 1, ..., 600. */
TEST_EACH(a_line_through_timestamps_is_right_or_stalls_promptly, 2, 3) {
  enum { ROWS = 600 };
  const double optimum = 0.3750118;
  counted c = {{LEAST_SQUARES, zeros(ROWS, 2), filled(ROWS, 0)}, .value_only = take(&_i, 2)};
  for (size_t i = 0; i < ROWS; i++) {
    const double t = (double)i + 1;
    gsl_matrix_set_row(c.f.A, i, VECTOR(1, 1.7e9 + t));
    gsl_vector_set(c.f.b, i, 20 + t / 100 + sin(t) / 20);
  }
  const convex_set sets[] = {whole_space(2), box(filled(2, -1e9), filled(2, 1e9)),
                             box(VECTOR(-INFINITY, 0), filled(2, INFINITY))};
  const mirror_result *fit = minimise(&c, &sets[_i]);
  EXPECT(fit->converged || (c.value_only && fit->status == MIRROR_STALLED));
  EXPECT_NEAR(fit->value, optimum, fit->converged ? 1e-7 : 1e-3);
  EXPECT_AT_MOST(c.calls, c.value_only ? 20000 : 200);
}

TEST_EACH(a_slight_endless_slope_never_converges, 2) {
  counted c = {{QUADRATIC, MATRIX(2, 2, 1, -1, -1, 1), VECTOR(1, -1 + 1e-9)}, .value_only = _i};
  const convex_set plane = whole_space(2);
  const mirror_result *fit = minimise(&c, &plane);
  EXPECT(fit->status == MIRROR_DIVERGED || fit->status == MIRROR_STALLED);
}

TEST_EACH(a_wide_exact_fit_converges, 2) {
  counted c = {{LEAST_SQUARES, normal_matrix(5, 12), normal_vector(5)}, .value_only = _i};
  const convex_set space = whole_space(12);
  const mirror_result *fit = minimise(&c, &space);
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_AT_MOST(fit->value, 1e-28);
}

static mirror_evaluation rosenbrock(const gsl_vector *x, double *value, gsl_vector *gradient,
                                    void *data) {
  const double valley = x->data[1] - x->data[0] * x->data[0];
  ++*(size_t *)data;
  *value = 100 * valley * valley + (1 - x->data[0]) * (1 - x->data[0]);
  if (gradient) {
    gradient->data[0] = -400 * x->data[0] * valley - 2 * (1 - x->data[0]);
    gradient->data[1] = 200 * valley;
  }
  return MIRROR_EVALUATED;
}

TEST(a_function_that_is_not_convex_is_polished_but_not_certified) {
  size_t calls = 0;
  const mirror_objective *f = MADE(mirror_objective_function(2, rosenbrock, &calls, &error));
  const mirror_result *fit = MADE(mirror_amd(f, VECTOR(-1.2, 1), NULL, NULL, &error));
  EXPECT_CLOSE(fit->x, filled(2, 1), 1e-8);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_NONE);
  EXPECT_AT_MOST(calls, 500);
}
