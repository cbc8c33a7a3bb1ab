/* The problems of the paper's experiments. */
#include "support/tables.h"

#include <gsl/gsl_statistics_double.h>

static mirror_example *example(const char *name, const char *words) {
  return MADE(mirror_example_problem(name, options(words), &error));
}

static const mirror_result *at_point(const mirror_example *e, const gsl_vector *x) {
  return MADE(mirror_md(e->objective, x, e->domain, options("maxit=0 step=1"), &error));
}

static void expect_problem(const mirror_example *e, const loss *f, const convex_set *set) {
  const gsl_vector *x = inner_point(set);
  const mirror_result *fit = at_point(e, x);
  EXPECT_RELATIVE(fit->value, value_at(f, x), 1e-12);
  EXPECT_RELATIVE(fit->gap, linear_gap(set, gradient_at(f, x), x), 1e-11);
}

static void expect_standard_normal(const gsl_matrix *A) {
  const gsl_vector *entries =
      vector_of(A->size1 * A->size2, matrix_of(A->size1, A->size2, transposed(A)->data)->data);
  const double deviation = 1 / sqrt((double)entries->size);
  EXPECT_NEAR(gsl_stats_mean(entries->data, 1, entries->size), 0, 4 * deviation);
  EXPECT_NEAR(gsl_stats_variance(entries->data, 1, entries->size), 1, 4 * sqrt(2) * deviation);
  EXPECT_NEAR(gsl_stats_kurtosis(entries->data, 1, entries->size), 0, 4 * sqrt(24) * deviation);
}

TEST(the_toy_is_the_papers) {
  const mirror_example *e = example("toy", "");
  EXPECT_CLOSE(e->x0, VECTOR(0.999, 0.001), 1e-15);
  EXPECT_CLOSE(e->xstar, VECTOR(0.5, 0.5), 0);
  EXPECT(!e->B && !e->Q && !e->X && !e->y && !e->truth);
  EXPECT_RELATIVE(at_point(e, VECTOR(0.8, 0.2))->value, 2 * pow(0.3, 10) / 10, 1e-13);

  e = example("toy", "d=4 p=6");
  const convex_set set = unit_simplex(4);
  EXPECT(contains(&set, e->x0) && gsl_vector_ispos(e->x0));
  EXPECT_CLOSE(e->xstar, filled(4, 0.25), 0);
  EXPECT_NEAR(at_point(e, e->xstar)->gap, 0, 1e-15);
}

TEST(the_quadratic_is_a_gaussian_gram_matrix) {
  const mirror_example *e = example("quadratic", "d=150");
  EXPECT(e->B->size1 == 150 && e->B->size2 == 150 && !e->X && !e->xstar);
  expect_standard_normal(e->B);
  const loss f = {QUADRATIC, gram(e->B), NULL};
  for (size_t i = 0; i < 150; i++) {
    EXPECT_CLOSE(row_of(e->Q, i), row_of(f.A, i), 1e-11);
  }
  const convex_set set = unit_simplex(150);
  EXPECT(contains(&set, e->x0) && gsl_vector_max(e->x0) > 2 * gsl_vector_min(e->x0));
  expect_problem(e, &f, &set);
}

TEST(the_logistic_follows_its_model) {
  const mirror_example *e = example("logistic", "");
  EXPECT(e->X->size1 == 500 && e->X->size2 == 100 && e->truth->size == 100 && !e->Q);
  EXPECT_CLOSE(e->x0, filled(100, 0), 0);
  expect_standard_normal(e->X);
  convex_set set = ball(100, 1.5, 1);
  expect_problem(e, &(loss){LOGISTIC, transposed(transposed(e->X)), copy(e->y)}, &set);

  e = example("logistic", "n=4000 d=3 p=1.2 radius=4");
  set = ball(3, 1.2, 4);
  expect_problem(e, &(loss){LOGISTIC, transposed(transposed(e->X)), copy(e->y)}, &set);
  const gsl_vector *scores = times(e->X, e->truth);
  double surplus = 0;
  double variance = 0;
  for (size_t i = 0; i < scores->size; i++) {
    const double agrees = 1 / (1 + exp(-fabs(scores->data[i])));
    EXPECT(fabs(gsl_vector_get(e->y, i)) == 1);
    surplus += (gsl_vector_get(e->y, i) * scores->data[i] > 0) - agrees;
    variance += agrees * (1 - agrees);
  }
  EXPECT_NEAR(surplus, 0, 4 * sqrt(variance));
}

TEST(the_seed_decides_the_draw) {
  const gsl_vector *first = example("quadratic", "d=9")->x0;
  EXPECT_CLOSE(example("quadratic", "d=9 seed=1")->x0, first, 0);
  EXPECT(distance(example("quadratic", "d=9 seed=2")->x0, first) > 0);
  EXPECT(distance(example("logistic", "n=5 d=9 seed=2")->truth,
                  example("logistic", "n=5 d=9 seed=3")->truth) > 0);
}

static bool always(void *unused) {
  (void)unused;
  return true;
}

TEST_EACH(an_interrupt_ends_the_draw, 2) {
  mirror_options *settings = options("d=20");
  mirror_options_set_interrupt(settings, always, NULL);
  EXPECT(!mirror_example_problem(_i ? "quadratic" : "logistic", settings, &error));
  EXPECT(error.code == MIRROR_EINTERRUPT);
}

TEST(bad_arguments_are_named) {
  EXPECT_INVALID(mirror_example_problem("rosenbrock", NULL, &error), "toy quadratic logistic");
  EXPECT_INVALID(mirror_example_problem(NULL, NULL, &error), "name");
  EXPECT_INVALID(mirror_example_problem("quadratic", options("radius=2"), &error), "radius");
  EXPECT_INVALID(mirror_example_problem("toy", options("p=1"), &error), "p");
}
