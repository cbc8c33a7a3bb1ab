/* The discrete Lyapunov functions, computed here from the library's x_k and zeta_k. */
#include "support/paper.h"

enum { D = 5, STEPS = 40 };

typedef struct {
  algorithm a;
  const gsl_vector *x0, *xstar;
  bool pnorm;
} experiment;

static mirror_options *options_of(const experiment *e, size_t steps) {
  mirror_options *settings = options_for(&e->a, steps);
  if (e->pnorm) {
    EXPECT_OK(mirror_options_set_text(settings, "regularizer", "pnorm", &error));
  }
  return settings;
}

/* At the library's safe step, and for amdr with a gamma that its theorem allows. */
static experiment set_up(method_kind method, size_t row, loss_kind kind, place where) {
  const geometry space = geometry_row(row, D);
  problem p = easy_problem(kind, where, space.set);
  if (space.set.shape == BALL && !space.projection) {
    p = easy_problem(kind, INTERIOR, space.set); /* The barrier is infinite on the sphere. */
  }
  algorithm a = paper_algorithm(method, &p.f, &space, 1);
  const char *words = text("map=%s", map_name(&space));
  if (method == AMDR) {
    a.gamma = chi_lipschitz(&space) * uniform(1, 1.5);
    a.epsilon = space.projection ? 0 : a.epsilon;
    words = text("%s gamma=%a %s", words, a.gamma, a.epsilon > 0 ? "" : "regularizer=euclidean");
  }
  EXPECT_OK(mirror_safe_step(method_names[method], objective_of(&p.f, DENSE), domain_of(&p.set),
                             options(words), &a.h, &error));
  return (experiment){a, inner_point(&p.set), p.xstar, false};
}

/* The factor of f(x_k) - f* in the function. */
static double weight(const algorithm *a, size_t k) {
  if (a->method == AMD) {
    const double gamma = gamma_k(a, k);
    return (gamma * gamma - gamma) * a->h;
  }
  return a->method == MD ? (double)k * a->h : (double)(k * k) * a->h / (a->r * a->r);
}

/* psi*(zeta), from its definition as the greatest <zeta, z> - phi(z). */
static double conjugate(const geometry *space, const gsl_vector *zeta) {
  const gsl_vector *z = chi(space, zeta);
  return dot(zeta, z) - phi(space, z);
}

typedef struct {
  double excess;     /* f(x_k) - f* */
  double divergence; /* phi(x*) + psi*(zeta_k) - <zeta_k, x*> */
  double value;
  const gsl_vector *zeta;
} lyapunov;

/* This divergence is D_phi(x*, chi(zeta)) under the paper's second assumption, and is what the
 * proofs need of a map that reaches the boundary. */
static lyapunov lyapunov_at(const experiment *e, size_t k) {
  const algorithm *a = &e->a;
  iterate now = first_iterate(a, e->x0);
  if (k > 0) {
    const mirror_result *fit = library_run(a, e->x0, options_of(e, k));
    now = (iterate){k, fit->x, fit->zeta};
  }
  const double excess = value_at(&a->f, now.x) - value_at(&a->f, e->xstar);
  const double divergence =
      phi(&a->space, e->xstar) + conjugate(&a->space, now.zeta) - dot(now.zeta, e->xstar);
  return (lyapunov){excess, divergence, weight(a, k) * excess + divergence, now.zeta};
}

/* How far the function may rise in step k: not at all, except for the term in AMDR's theorem. */
static double allowed_rise(const algorithm *a, size_t k, double next_excess) {
  const double factor = 2 * (double)k + 1 - (double)k * a->r;
  return a->method == AMDR ? factor * a->h / (a->r * a->r) * next_excess : 0;
}

static const mirror_result *with_history(const experiment *e) {
  mirror_options *settings = with_vector(options_of(e, STEPS), "xstar", e->xstar);
  EXPECT_OK(mirror_options_set(settings, "history", 1, &error));
  return library_run(&e->a, e->x0, settings);
}

static void check_theorem(const experiment *e) {
  const algorithm *a = &e->a;
  const mirror_result *fit = with_history(e);
  const gsl_vector *recorded = column(fit, "lyapunov");
  const gsl_vector *bound = column(fit, "bound");
  EXPECT(recorded->size == STEPS + 1);
  lyapunov now = lyapunov_at(e, 0);
  EXPECT_NEAR(recorded->data[0], now.value, 1e-10);
  EXPECT(bound->data[0] >= now.excess);
  double ceiling = now.value;
  for (size_t k = 1; k <= STEPS; k++) {
    const lyapunov next = lyapunov_at(e, k);
    const double rise = allowed_rise(a, k - 1, next.excess);
    EXPECT_AT_MOST(next.value - now.value, rise + 1e-10);
    ceiling += fmax(rise, 0);
    EXPECT_AT_MOST(next.excess, bound->data[k] + 1e-12);
    EXPECT_RELATIVE(bound->data[k], ceiling / weight(a, k), 1e-8);
    EXPECT_NEAR(recorded->data[k], next.value, 1e-9);
    now = next;
  }
}

TEST_EACH(the_theorems_hold_at_the_safe_step, METHODS, GEOMETRIES, 2) {
  const method_kind method = method_row(&_i);
  const place where = take(&_i, 2) ? FACE : INTERIOR;
  const experiment e = set_up(method, _i, (loss_kind)((_i + method + where) % 3), where);
  check_theorem(&e);
}

TEST_EACH(the_theorems_hold_for_other_r, 2, PAPER_MAPS) {
  const method_kind method = take(&_i, 2) ? AMD : AMDR;
  experiment e = set_up(method, _i, QUADRATIC, VERTEX);
  e.a.r = method == AMD ? 2 + (double)(_i % 3) : uniform(3, 6);
  check_theorem(&e);
}

/* Here l_R = L_R = 1, and on the unit ball L_chi = 1 / (p (p - 1)). */
TEST_EACH(amdr_meets_its_inequality_with_the_pnorm_regulariser, 2) {
  const geometry space = {ball(3, _i ? 1.8 : 1.4, 1), false};
  const problem p = easy_problem(LEAST_SQUARES, INTERIOR, space.set);
  const double gamma = chi_lipschitz(&space);
  algorithm a =
      paper_algorithm(AMDR, &p.f, &space, 0.5 / (gradient_lipschitz(&p.f, &space) * gamma));
  a.gamma = gamma;
  check_theorem(&(experiment){a, inner_point(&p.set), p.xstar, true});
}

TEST_EACH(the_dual_and_primal_forms_coincide_inside, METHODS, SMOOTH_MAPS) {
  const method_kind method = method_row(&_i);
  const experiment e = set_up(method, _i, LEAST_SQUARES, INTERIOR);
  const geometry *space = &e.a.space;
  const gsl_vector *zeta_star = grad_phi(space, e.xstar);
  const gsl_vector *recorded = column(with_history(&e), "lyapunov");
  for (size_t k = 0; k <= STEPS; k += 8) {
    const lyapunov v = lyapunov_at(&e, k);
    const double dual = conjugate(space, v.zeta) - conjugate(space, zeta_star) -
                        dot(combine(1, v.zeta, -1, zeta_star), e.xstar);
    const double primal = bregman(space, e.xstar, chi(space, v.zeta));
    EXPECT_NEAR(recorded->data[k], weight(&e.a, k) * v.excess + dual, 1e-9);
    EXPECT_NEAR(recorded->data[k], weight(&e.a, k) * v.excess + primal, 1e-9);
  }
}

TEST_EACH(a_step_far_too_large_breaks_the_theorems, METHODS, SMOOTH_MAPS) {
  const method_kind method = method_row(&_i);
  experiment e = set_up(method, _i, QUADRATIC, INTERIOR);
  e.a.h *= 1000;
  lyapunov now = lyapunov_at(&e, 0);
  double worst = 0;
  for (size_t k = 1; k <= 6; k++) {
    const lyapunov next = lyapunov_at(&e, k);
    worst = fmax(worst, next.value - now.value - allowed_rise(&e.a, k - 1, next.excess));
    now = next;
  }
  EXPECT(worst > 1e-3);
}

TEST_EACH(the_barrier_has_no_bound_for_a_minimiser_on_the_sphere, METHODS) {
  const problem p = {{LEAST_SQUARES, diagonal(VECTOR(1, 1)), VECTOR(3, 0)}, ball(2, 1.5, 1), NULL};
  mirror_options *settings = options("step=0.1 tol=0 maxit=5 history=1");
  const mirror_result *fit = solve(_i, &p, NULL, with_vector(settings, "xstar", VECTOR(1, 0)));
  EXPECT_CLOSE(column(fit, "bound"), filled(6, INFINITY), 0);
  EXPECT_MENTION(warning_of(fit, "xstar"), "bound");
}

TEST_EACH(the_adaptive_mode_stays_under_its_bound, METHODS, PAPER_MAPS) {
  const method_kind method = method_row(&_i);
  const experiment e = set_up(method, _i, LEAST_SQUARES, FACE);
  mirror_options *settings = OPTIONS("map=%s polish=0 %s tol=0 maxit=60 history=1",
                                     map_name(&e.a.space), method == MD ? "" : "restart=0");
  const mirror_result *fit = library_run(&e.a, e.x0, with_vector(settings, "xstar", e.xstar));
  const gsl_vector *values = column(fit, "value");
  const gsl_vector *bound = column(fit, "bound");
  const gsl_vector *recorded = column(fit, "lyapunov");
  const double optimum = value_at(&e.a.f, e.xstar);
  EXPECT(isfinite(bound->data[bound->size - 1]));
  for (size_t k = 1; k < values->size; k++) {
    EXPECT_AT_MOST(values->data[k] - optimum, bound->data[k] + 1e-11);
    if (method != AMDR || k > 1) {
      /* The weight of f - f*, which grows without limit, multiplies its rounding error. */
      const double rounding = 1e-14 * (1 + fabs(optimum)) * recorded->data[0] / bound->data[k];
      EXPECT_AT_MOST(recorded->data[k], recorded->data[k - 1] + 1e-9 + rounding);
    }
  }
}
