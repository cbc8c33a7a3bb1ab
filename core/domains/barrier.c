/* The barrier map on the lp ball: phi = -log u with u = radius^p - |x|_p^p. Here u is in units of
 * radius^p, and with kappa = |zeta|_q radius / p the paper's equation is (kappa u)^q + u = 1. */
#include "domains/ball.h"
#include "kernels/root.h"

typedef struct {
  double q, log_kappa;
} u_equation;

static double u_residual(double log_u, void *data) {
  const u_equation *equation = data;
  return exp(equation->q * (equation->log_kappa + log_u)) + expm1(log_u);
}

/* Returns log u, and gives |chi(zeta)|_p / radius. */
static double solve_u(const mirror_ball_set *ball, const double *zeta, double *gauge) {
  static const double small_log_u = -0.5; /* each of two formulas cancels on one side of this */
  const double p = ball->p, q = mirror_conjugate(p), size = mirror_ball_norm(ball, zeta, q);
  *gauge = 0;
  if (size == 0)
    return 0;
  u_equation equation = {q, log(size) + log(ball->radius / p)};
  /* At the upper end one term is 1; at the lower, both are under a half. */
  const double upper = mirror_min(0, -equation.log_kappa);
  const double log_u =
      mirror_root((gsl_function){u_residual, &equation}, upper - 1, upper, DBL_EPSILON / q);
  *gauge =
      log_u < small_log_u ? pow(-expm1(log_u), 1 / p) : exp((equation.log_kappa + log_u) / (p - 1));
  return log_u;
}

static void apply(mirror_set *set, const mirror_prox *prox, double *zeta, double *z) {
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  if (mirror_is_penalised(prox)) {
    mirror_barrier_step(ball, prox, zeta, z);
    return;
  }
  double gauge = 0;
  solve_u(ball, zeta, &gauge);
  if (gauge == 0) {
    mirror_fill(set->d, 0, z);
    return;
  }
  /* The norm is set by measuring it: a power this high would magnify the rounding of |zeta|. */
  mirror_signed_power(set, zeta, mirror_max_norm(set->d, zeta), 1 / (ball->p - 1), ball->radius, z);
  mirror_scale(set->d, gauge / mirror_ball_gauge(ball, z), z, z);
}

/* u at a point, or 0 within rounding of the sphere. */
static double slack(const mirror_ball_set *ball, const double *x) {
  const double u = -expm1(ball->p * log(mirror_ball_gauge(ball, x)));
  return u > MIRROR_SPHERE_ROUNDING ? u : 0;
}

static bool inverse(mirror_set *set, const double *x, double *zeta) {
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  const double u = slack(ball, x);
  mirror_signed_power(set, x, ball->radius, ball->p - 1,
                      ball->p / (ball->radius * mirror_max(u, DBL_EPSILON)), zeta);
  return u > 0;
}

static double divergence_given(const mirror_ball_set *ball, double log_u, const double *x,
                               const double *z, const double *zeta) {
  double gauge = 0;
  const double at_z = solve_u(ball, zeta, &gauge);
  mirror_add(ball->set.d, x, -1, z, ball->powers);
  return mirror_max(0, at_z - log_u - mirror_dot(ball->set.d, zeta, ball->powers));
}

static double divergence(mirror_set *set, const mirror_prox *prox, const double *x, const double *z,
                         const double *zeta) {
  (void)prox;
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  return divergence_given(ball, log(slack(ball, x)), x, z, zeta);
}

/* Near the sphere a point has lost the digits of u, but its zeta has not. */
static double step_divergence(mirror_set *set, const double *x, const double *x_zeta,
                              const double *z, const double *zeta) {
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  double gauge = 0;
  return divergence_given(ball, solve_u(ball, x_zeta, &gauge), x, z, zeta);
}

static double cancellation(const mirror_set *set, const double *z, const double *zeta) {
  (void)set;
  (void)z;
  (void)zeta;
  return 1;
}

static void inverse_hessian(mirror_set *set, const mirror_prox *prox, const double *z,
                            double *out) {
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  const double factor = set->map_lipschitz * slack(ball, z);
  for (size_t j = 0; j < set->d; j++)
    out[j] = factor * pow(fabs(z[j]) / ball->radius, 2 - ball->p);
  mirror_penalise_rates(prox, z, out);
}

const mirror_map_type mirror_barrier_map = {.name = "barrier",
                                            .trap = "a point",
                                            .infinite_on_boundary = true,
                                            .takes_penalty = true,
                                            .apply = apply,
                                            .inverse = inverse,
                                            .divergence = divergence,
                                            .step_divergence = step_divergence,
                                            .cancellation = cancellation,
                                            .inverse_hessian = inverse_hessian};
