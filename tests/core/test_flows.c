/* The differential equations, and the algorithms as their discretisations. */
#include "support/paper.h"

#include <gsl/gsl_sf_bessel.h>

enum { D = 4 };

static mirror_trajectory *try_flow(const problem *p, const gsl_vector *x0, const gsl_vector *at,
                                   const mirror_options *settings) {
  return KEEP(
      mirror_flow(objective_of(&p->f, DENSE), x0, domain_of(&p->set), at, settings, &error));
}

static mirror_trajectory *flow(const problem *p, const gsl_vector *x0, const gsl_vector *at,
                               const char *words) {
  mirror_options *settings = OPTIONS("tol=1e-11 abstol=1e-12 %s", words);
  if (p->xstar) {
    with_vector(settings, "xstar", p->xstar);
  }
  mirror_trajectory *path = made(__FILE__, __LINE__, try_flow(p, x0, at, settings));
  EXPECT_CLOSE(path->t, at, 0);
  EXPECT(!path->lyapunov == !p->xstar);
  for (size_t i = 0; i < at->size; i++) {
    EXPECT(contains(&p->set, row_of(path->x, i)));
    EXPECT_NEAR(gsl_vector_get(path->value, i), value_at(&p->f, row_of(path->x, i)), 1e-10);
  }
  return path;
}

static gsl_vector *some_times(void) {
  return VECTOR(0, 1e-9, 1e-4, 0.01, 0.3, 1, 1, 2.5, 4);
}

static const char *const forms[] = {"form=dual", "form=primal"};

TEST_EACH(the_gradient_flow_decays_exponentially, 2) {
  const gsl_vector *rates = VECTOR(0.1, 1, 3, 10);
  const problem p = {{QUADRATIC, diagonal(rates), NULL}, whole_space(D), NULL};
  const gsl_vector *x0 = normal_vector(D);
  const mirror_trajectory *path = flow(&p, x0, some_times(), text("accelerated=0 %s", forms[_i]));
  for (size_t k = 0; k < path->t->size * D; k++) {
    const double t = gsl_vector_get(path->t, k / D);
    EXPECT_NEAR(gsl_matrix_get(path->x, k / D, k % D),
                x0->data[k % D] * exp(-rates->data[k % D] * t), 1e-8);
  }
}

/* x'' + (r + 1)/t x' + lambda x = 0 gives x = x0 Gamma(nu + 1) (2/s)^nu J_nu(s), with nu = r/2
 * and s = t sqrt(lambda). Then z = x + t x'/r is the same function with nu - 1. */
static double bessel_profile(double nu, double s) {
  return s == 0 ? 1 : tgamma(nu + 1) * pow(2 / s, nu) * gsl_sf_bessel_Jnu(nu, s);
}

TEST_EACH(the_accelerated_flow_follows_bessel_functions, 2, 4) {
  const char *form = forms[take(&_i, 2)];
  const double r = NUMBERS(2, 3, 4.5, 10)[_i];
  const gsl_vector *rates = VECTOR(0.1, 1, 3, 100);
  const problem p = {{QUADRATIC, diagonal(rates), NULL}, whole_space(D), NULL};
  const gsl_vector *x0 = normal_vector(D);
  const mirror_trajectory *path =
      flow(&p, x0, some_times(), r == 3 ? form : text("r=%g %s", r, form));
  for (size_t k = 0; k < path->t->size * D; k++) {
    const double s = gsl_vector_get(path->t, k / D) * sqrt(rates->data[k % D]);
    const double start = x0->data[k % D];
    EXPECT_NEAR(gsl_matrix_get(path->x, k / D, k % D), start * bessel_profile(r / 2, s), 1e-8);
    EXPECT_NEAR(gsl_matrix_get(path->z, k / D, k % D), start * bessel_profile(r / 2 - 1, s), 1e-8);
  }
}

/* The series that starts the singular system has to follow the problem's own time scale. */
TEST(the_accelerated_flow_has_no_time_scale_of_its_own) {
  for (int exponent = -8; exponent <= 8; exponent += 4) {
    const double unit = pow(10, exponent);
    const problem p = {{QUADRATIC, MATRIX(1, 1, 1 / (unit * unit)), NULL}, whole_space(1), NULL};
    const mirror_trajectory *path = MADE(
        mirror_flow(objective_of(&p.f, DENSE), VECTOR(1), NULL, VECTOR(3 * unit), NULL, &error));
    EXPECT_NEAR(gsl_matrix_get(path->x, 0, 0), bessel_profile(1.5, 3), 1e-6);
  }
}

TEST_EACH(the_first_time_may_be_as_small_as_a_double, 2, 3) {
  const bool accelerated = take(&_i, 2);
  const problem p = {{QUADRATIC, MATRIX(1, 1, 1), NULL}, whole_space(1), NULL};
  const gsl_vector *at = VECTOR(NUMBERS(0x1p-1074, 1e-300, 1e-200)[_i], 1);
  const mirror_trajectory *path = flow(&p, VECTOR(1), at, text("accelerated=%d", accelerated));
  EXPECT_NEAR(gsl_matrix_get(path->x, 0, 0), 1, 1e-12);
  EXPECT_NEAR(gsl_matrix_get(path->x, 1, 0), accelerated ? bessel_profile(1.5, 1) : exp(-1), 1e-8);
}

/* A linear objective moves zeta along a line: by t c, or by t^2 c / 2r with acceleration. */
TEST_EACH(a_linear_objective_has_closed_forms_under_every_map, 2, GEOMETRIES) {
  const bool accelerated = take(&_i, 2);
  const geometry space = geometry_row(_i, D);
  const problem p = {{QUADRATIC, zeros(D, D), normal_vector(D)}, space.set, NULL};
  const gsl_vector *x0 = inner_point(&p.set);
  const mirror_trajectory *path =
      flow(&p, x0, some_times(), text("accelerated=%d map=%s", accelerated, map_name(&space)));
  for (size_t i = 0; i < path->t->size; i++) {
    const double t = gsl_vector_get(path->t, i);
    const gsl_vector *z =
        chi(&space, combine(1, grad_phi(&space, x0), accelerated ? -t * t / 6 : -t, p.f.b));
    EXPECT_CLOSE(row_of(path->z, i), z, 1e-8);
    EXPECT_CLOSE(chi(&space, row_of(path->zeta, i)), z, 1e-8);
    if (!accelerated) {
      EXPECT_CLOSE(row_of(path->x, i), z, 1e-8);
    }
  }
}

TEST_EACH(the_dual_and_primal_forms_agree, 2, SMOOTH_MAPS) {
  const char *kind = take(&_i, 2) ? "accelerated=1" : "accelerated=0";
  const geometry space = geometry_row(_i, D);
  const problem p = easy_problem(LOGISTIC, INTERIOR, space.set);
  const gsl_vector *x0 = inner_point(&p.set);
  const mirror_trajectory *dual = flow(&p, x0, some_times(), kind);
  const mirror_trajectory *primal = flow(&p, x0, some_times(), text("%s form=primal", kind));
  for (size_t i = 0; i < dual->t->size; i++) {
    EXPECT_CLOSE(row_of(primal->x, i), row_of(dual->x, i), 1e-7);
    EXPECT_CLOSE(row_of(primal->z, i), row_of(dual->z, i), 1e-7);
    EXPECT_CLOSE(chi(&space, row_of(primal->zeta, i)), row_of(dual->z, i), 1e-7);
  }
  EXPECT_CLOSE(primal->lyapunov, dual->lyapunov, 1e-6);
}

TEST_EACH(the_lyapunov_function_never_increases, 4, 2, GEOMETRIES) {
  const double r = NUMBERS(0, 2, 3, 7)[take(&_i, 4)]; /* 0: no acceleration */
  const bool inside = take(&_i, 2);
  const geometry space = geometry_row(_i, D);
  const place where = inside || (space.set.shape == BALL && !space.projection) ? INTERIOR : FACE;
  const problem p = easy_problem(LEAST_SQUARES, where, space.set);
  gsl_vector *at = filled(40, 0);
  for (size_t i = 0; i < at->size; i++) {
    at->data[i] = 0.075 * (double)i;
  }
  const char *kind = r > 0 ? text("r=%g", r) : "accelerated=0";
  const mirror_trajectory *path =
      flow(&p, inner_point(&p.set), at, text("%s map=%s", kind, map_name(&space)));
  double before = INFINITY;
  for (size_t i = 0; i < at->size; i++) {
    const double weight = r > 0 ? pow(at->data[i] / r, 2) : at->data[i];
    /* zeta stands for grad phi(z), from which it differs where the map reaches the boundary. */
    const gsl_vector *z = row_of(path->z, i);
    const double value = weight * (value_at(&p.f, row_of(path->x, i)) - value_at(&p.f, p.xstar)) +
                         phi(&space, p.xstar) - phi(&space, z) -
                         dot(row_of(path->zeta, i), combine(1, p.xstar, -1, z));
    EXPECT_AT_MOST(value, before + 1e-9);
    EXPECT_NEAR(gsl_vector_get(path->lyapunov, i), value, 1e-8);
    before = value;
  }
}

/* k steps of size h reach the time k sqrt(h), or k h without acceleration. */
TEST_EACH(the_algorithms_approach_the_flows_at_first_order, METHODS, SMOOTH_MAPS) {
  const method_kind method = method_row(&_i);
  const geometry space = geometry_row(_i, D);
  const problem p = easy_problem(LEAST_SQUARES, FACE, space.set);
  const gsl_vector *x0 = inner_point(&p.set);
  const double end = method == MD ? 0.1 : 1;
  const gsl_vector *exact =
      row_of(flow(&p, x0, VECTOR(end), method == MD ? "accelerated=0" : "")->x, 0);
  double errors[3];
  for (size_t level = 0, steps = 500; level < COUNT(errors); level++, steps *= 2) {
    const double delta = end / (double)steps;
    algorithm a = paper_algorithm(method, &p.f, &space, method == MD ? delta : delta * delta);
    a.r = method == MD ? 0 : 3;
    errors[level] = distance(library_run(&a, x0, options_for(&a, steps))->x, exact);
  }
  EXPECT_NEAR(log2(errors[0] / errors[1]), 1, 0.2);
  EXPECT_NEAR(log2(errors[1] / errors[2]), 1, 0.1);
}

TEST(bad_arguments_are_named) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(3));
  EXPECT_INVALID(try_flow(&p, NULL, VECTOR(0, 2, 1), NULL), "times");
  EXPECT_INVALID(try_flow(&p, NULL, VECTOR(-1, 1), NULL), "times");
  EXPECT_INVALID(try_flow(&p, NULL, VECTOR(1, INFINITY), NULL), "times");
  EXPECT_INVALID(try_flow(&p, NULL, NULL, NULL), "times");
  EXPECT_INVALID(try_flow(&p, VECTOR(0.5, 0.5), VECTOR(1), NULL), "x0");
  EXPECT_INVALID(try_flow(&p, VECTOR(0.5, 0.5, 0), VECTOR(1), NULL), "x0");
  EXPECT_INVALID(try_flow(&p, NULL, VECTOR(1), options("polish=1")), "polish");
}

TEST(a_flow_that_needs_too_many_steps_says_so) {
  const problem p = easy_problem(QUADRATIC, INTERIOR, whole_space(3));
  EXPECT(!try_flow(&p, NULL, VECTOR(1e9), options("maxit=100")));
  EXPECT_MENTION(error.message, "maxit");
}
