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

/* Returns log u, and gives |zeta|_q and |chi(zeta)|_p / radius. */
static double solve_u(mirror_geometry *geometry, const double *zeta, double *size,
                      double *fullness) {
  const double p = geometry->domain->p, q = mirror_conjugate(p);
  *size = mirror_norm(geometry->context, geometry->d, zeta, q, geometry->work[0]);
  *fullness = 0;
  if (*size == 0)
    return 0;
  u_equation equation = {q, log(*size) + log(geometry->radius / p)};
  /* At the upper end one term is 1; at the lower, both are under a half. */
  const double upper = mirror_min(0, -equation.log_kappa);
  const double log_u =
      mirror_root((gsl_function){u_residual, &equation}, upper - 1, upper, DBL_EPSILON / q);
  *fullness =
      log_u < -0.5 ? pow(-expm1(log_u), 1 / p) : exp((equation.log_kappa + log_u) / (p - 1));
  return log_u;
}

static void apply(mirror_geometry *geometry, double *zeta, double *z) {
  double size = 0, fullness = 0;
  solve_u(geometry, zeta, &size, &fullness);
  if (fullness == 0) {
    mirror_fill(geometry->d, 0, z);
    return;
  }
  /* The norm is set by measuring it: a power this high would magnify the rounding of `size`. */
  mirror_signed_power(geometry, zeta, mirror_max_norm(geometry->d, zeta),
                      1 / (geometry->domain->p - 1), geometry->radius, z);
  mirror_scale(geometry->d, fullness / mirror_ball_fullness(geometry, z), z, z);
}

/* u at a point, or 0 within rounding of the sphere. */
static double room(mirror_geometry *geometry, const double *x) {
  const double u = -expm1(geometry->domain->p * log(mirror_ball_fullness(geometry, x)));
  return u > 16 * DBL_EPSILON ? u : 0;
}

static bool inverse(mirror_geometry *geometry, const double *x, double *zeta) {
  const double p = geometry->domain->p, u = room(geometry, x);
  mirror_signed_power(geometry, x, geometry->radius, p - 1,
                      p / (geometry->radius * mirror_max(u, DBL_EPSILON)), zeta);
  return u > 0;
}

/* Near the sphere a point has lost the digits of u, but its zeta has not. */
static double divergence(mirror_geometry *geometry, const double *x, const double *x_dual,
                         const double *z, const double *zeta) {
  double size = 0, fullness = 0;
  const double at_z = solve_u(geometry, zeta, &size, &fullness);
  const double at_x = x_dual ? solve_u(geometry, x_dual, &size, &fullness) : log(room(geometry, x));
  mirror_add(geometry->d, x, -1, z, geometry->work[0]);
  return mirror_max(0, at_z - at_x - mirror_dot(geometry->d, zeta, geometry->work[0]));
}

static void spread(mirror_geometry *geometry, const double *z, double *out) {
  const double p = geometry->domain->p, factor = geometry->paper_lipschitz * room(geometry, z);
  for (size_t j = 0; j < geometry->d; j++)
    out[j] = factor * pow(fabs(z[j]) / geometry->radius, 2 - p);
}

const mirror_map_type mirror_barrier_map = {"barrier", apply, inverse, divergence, spread};
