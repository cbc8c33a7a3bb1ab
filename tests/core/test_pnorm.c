/* AMDR's third step with R = |x - y|_p^2 / 2, against the ellipsoid method. */
#include "support/paper.h"

enum { D = 3 };

/* The gradient of |v|_p^2 / 2. */
static gsl_vector *half_square_gradient(const gsl_vector *v, double p) {
  const double length = norm(v, p);
  gsl_vector *g = copy(v);
  for (size_t j = 0; length > 0 && j < v->size; j++) {
    g->data[j] = copysign(length * pow(fabs(v->data[j]) / length, p - 1), v->data[j]);
  }
  return g;
}

static double step_objective(const gsl_vector *x, const gsl_vector *c, const gsl_vector *y,
                             double p) {
  return dot(c, x) + pow(norm(combine(1, x, -1, y), p), 2) / 2;
}

/* Minimises <c, x> + |x - y|_p^2 / 2 over the ball. The ellipsoid is centre + B u for |u| <= 1. */
static gsl_vector *ellipsoid_method(const convex_set *set, const gsl_vector *c,
                                    const gsl_vector *y) {
  gsl_vector *centre = filled(D, 0);
  gsl_vector *best = centre;
  gsl_matrix *B = diagonal(filled(D, D * set->radius));
  for (int cut = 0; cut < 800; cut++) {
    const bool inside = norm(centre, set->p) <= set->radius;
    const gsl_vector *normal =
        inside ? combine(1, c, 1, half_square_gradient(combine(1, centre, -1, y), set->p))
               : half_square_gradient(centre, set->p);
    if (inside && step_objective(centre, c, y, set->p) < step_objective(best, c, y, set->p)) {
      best = centre;
    }
    gsl_vector *u = times(transposed(B), normal);
    if (norm(u, 2) == 0) {
      break;
    }
    u = scaled(1 / norm(u, 2), u);
    const gsl_vector *reach = times(B, u);
    centre = combine(1, centre, -1.0 / (D + 1), reach);
    for (size_t i = 0; i < D; i++) {
      const double shrink = sqrt((D - 1.0) / (D + 1)) - 1;
      gsl_matrix_set_row(B, i, combine(1, row_of(B, i), shrink * reach->data[i], u));
    }
    gsl_matrix_scale(B, D / sqrt(D * D - 1));
  }
  return best;
}

TEST_EACH(each_step_solves_its_subproblem, 5, 3) {
  const double p = NUMBERS(1.1, 1.3, 1.5, 1.8, 2)[take(&_i, 5)];
  const geometry space = {ball(D, p, NUMBERS(0.5, 1, 3)[_i]), false};
  const problem task = easy_problem(LEAST_SQUARES, _i == 1 ? FACE : VERTEX, space.set);
  /* The longer steps end on the sphere, the shortest inside. */
  algorithm a = paper_algorithm(AMDR, &task.f, &space, NUMBERS(1, 0.2, 0.01)[_i]);
  a.gamma = 0.8;
  const gsl_vector *x0 = inner_point(&space.set);
  iterate now = first_iterate(&a, x0);
  for (size_t k = 0; k < 5; k++) {
    mirror_options *settings = options_for(&a, k + 1);
    EXPECT_OK(mirror_options_set_text(settings, "regularizer", "pnorm", &error));
    const mirror_result *fit = library_run(&a, x0, settings);
    const double share = a.r / (a.r + (double)k);
    const gsl_vector *y = combine(1 - share, now.x, share, chi(&space, now.zeta));
    const gsl_vector *c = scaled(a.gamma * a.h, gradient_at(&a.f, y));
    const gsl_vector *expected = ellipsoid_method(&space.set, c, y);
    EXPECT(contains(&space.set, fit->x));
    EXPECT_NEAR(step_objective(fit->x, c, y, p), step_objective(expected, c, y, p), 1e-11);
    EXPECT_CLOSE(fit->x, expected, 1e-6);
    EXPECT_CLOSE(fit->zeta, next_iterate(&a, now).zeta, 1e-9);
    now = (iterate){k + 1, fit->x, fit->zeta};
  }
}

TEST_EACH(the_adaptive_step_converges, 3, 2) {
  const double p = NUMBERS(1.2, 1.5, 2)[take(&_i, 3)];
  const problem task = easy_problem(LOGISTIC, _i ? FACE : INTERIOR, ball(6, p, 2));
  const mirror_result *fit =
      solve(AMDR, &task, NULL, options("regularizer=pnorm polish=0 tol=1e-6"));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(!find_violation(&task, fit, 1e-6));
}

TEST(regularisers_need_their_domains) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(D));
  EXPECT_INVALID(try_solve(AMDR, &p, NULL, options("regularizer=pnorm")), "regularizer");
  const problem round = {p.f, ball(D, 1.5, 1), NULL};
  EXPECT_INVALID(try_solve(AMDR, &round, NULL, options("regularizer=entropy")), "regularizer");
}
