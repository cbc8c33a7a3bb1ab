/* argmin of step <g, x> + |x - y|_p^2 / 2 over the lp ball. In units of the radius, and with
 * psi(v) = sign(v) |v|^(p-1) and s = |x - y|_p, each coordinate solves
 *
 *   psi(x - y) + nu psi(x) = -s^(p-2) step g.
 *
 * Three root finders nest: each x_j given s and nu, then the nu >= 0 that keeps x in the ball, then
 * the s that the resulting x really has. Dividing through by s^(p-1) keeps large p in range. */
#include "domains/ball.h"
#include "kernels/root.h"
#include "methods/regularizer.h"

typedef struct {
  mirror_geometry *geometry;
  double p;
  const double *y, *push; /* the latter is -step g */
  double *x;
  double s, log_nu; /* nu is over s^(p-1) here */
  size_t j;
} problem;

static double psi(double v, double power) {
  return copysign(pow(fabs(v), power), v);
}

static double coordinate_residual(double x, void *data) {
  const problem *q = data;
  const double held = copysign(exp(q->log_nu + (q->p - 1) * log(fabs(x))), x);
  return psi((x - q->y[q->j]) / q->s, q->p - 1) + held - q->push[q->j] / q->s;
}

/* 1 - |x|_p. Each x_j lies between 0 and where it would go without the ball. */
static double room_left(double log_nu, void *data) {
  problem *q = data;
  q->log_nu = log_nu;
  for (q->j = 0; q->j < q->geometry->d; q->j++) {
    const double step = q->s * psi(q->push[q->j] / q->s, 1 / (q->p - 1));
    const double loose = mirror_clamp(q->y[q->j] + step, -2, 2);
    q->x[q->j] = isinf(log_nu) ? loose
                               : mirror_root((gsl_function){coordinate_residual, q},
                                             mirror_min(loose, 0), mirror_max(loose, 0), 1e-17);
  }
  return 1 - mirror_norm(q->geometry->context, q->geometry->d, q->x, q->p, q->geometry->work[0]);
}

/* A bracket that widens from a guess, so that the last root is a warm start. */
static double root_near(gsl_function function, double guess, double least, double most) {
  const double sign = GSL_FN_EVAL(&function, guess) < 0 ? 1 : -1;
  double near = guess, far = guess, width = 0.25;
  for (bool short_of_it = true; short_of_it; width *= 4) {
    near = far;
    far = mirror_clamp(near + sign * width, least, most);
    short_of_it = far > least && far < most && sign * GSL_FN_EVAL(&function, far) < 0;
  }
  return mirror_root(function, mirror_min(near, far), mirror_max(near, far), 1e-14);
}

/* log s - log |x - y|_p */
static double size_residual(double log_s, void *data) {
  problem *q = data;
  mirror_geometry *geometry = q->geometry;
  const double last = isinf(q->log_nu) ? 0 : q->log_nu, range = 700 * q->p;
  if (mirror_halted(geometry->context))
    return 0;
  q->s = exp(log_s);
  if (room_left(-INFINITY, q) < 0)
    room_left(root_near((gsl_function){room_left, q}, last, -range, range), q);
  double *step = geometry->work[0];
  mirror_add(geometry->d, q->x, -1, q->y, step);
  return log_s - log(mirror_norm(geometry->context, geometry->d, step, q->p, step));
}

bool mirror_pnorm_minimise(const mirror_regularizer *R, const double *y, double step,
                           const double *g, double *x) {
  mirror_geometry *geometry = R->geometry;
  const size_t d = geometry->d;
  const double p = geometry->domain->p, radius = geometry->radius;
  double *from = geometry->work[1], *push = geometry->work[2];
  mirror_scale(d, 1 / radius, y, from);
  mirror_scale(d, -step / radius, g, push);
  if (!mirror_finite(d, push))
    return false;
  /* Without the ball the step has this length, and with it no more. */
  const double loose =
      mirror_norm(geometry->context, d, push, mirror_conjugate(p), geometry->work[0]);
  problem q = {geometry, p, from, push, x, 0, 0, 0};
  const double most = log(mirror_min(loose, 2)), least = log(DBL_EPSILON / 16);
  mirror_copy(d, from, x);
  if (loose > 0 && size_residual(most, &q) > 1e-14 && most > least)
    size_residual(root_near((gsl_function){size_residual, &q}, most, least, most), &q);
  mirror_scale(d, radius, x, x);
  geometry->domain->type->adopt(geometry, x);
  return mirror_finite(d, x) && !mirror_halted(geometry->context);
}
