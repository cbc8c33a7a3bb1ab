/* argmin of step <g, x> + |x - y|_p^2 / 2 over the lp ball. In units of the radius, and with
 * psi(v) = sign(v) |v|^(p-1) and s = |x - y|_p, each coordinate solves
 *
 *   psi(x - y) + nu psi(x) = -s^(p-2) step g.
 *
 * Three root finders nest: each x_j given s and nu, then the nu >= 0 that keeps x in the ball, then
 * the s that the resulting x really has. Dividing through by s^(p-1) keeps large p in range. */
#include "domains/ball.h"
#include "kernels/root.h"

/* Absolute tolerances, in units of the radius or on a logarithm: all the digits there are. */
static const double coordinate_tolerance = 1e-17, log_tolerance = 1e-14;
/* A bracket starts narrow, since the last root is near, and widens quickly if it is not. */
static const double first_width = 0.25, widening = 4;
static const double log_range = 700; /* of a double */

typedef struct {
  const mirror_ball_set *ball;
  double p;
  const double *y, *descent; /* the latter is -step g */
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
  return psi((x - q->y[q->j]) / q->s, q->p - 1) + held - q->descent[q->j] / q->s;
}

/* 1 - |x|_p. Each x_j lies between 0 and where it would go without the ball. */
static double room_left(double log_nu, void *data) {
  problem *q = data;
  q->log_nu = log_nu;
  for (q->j = 0; q->j < q->ball->set.d; q->j++) {
    const double step = q->s * psi(q->descent[q->j] / q->s, 1 / (q->p - 1));
    const double loose = mirror_clamp(q->y[q->j] + step, -2, 2);
    q->x[q->j] = isinf(log_nu)
                     ? loose
                     : mirror_root((gsl_function){coordinate_residual, q}, mirror_min(loose, 0),
                                   mirror_max(loose, 0), coordinate_tolerance);
  }
  return 1 - mirror_ball_norm(q->ball, q->x, q->p);
}

/* A bracket that widens from a guess, so that the last root is a warm start. */
static double root_near(gsl_function function, double guess, double least, double most) {
  const double sign = GSL_FN_EVAL(&function, guess) < 0 ? 1 : -1;
  double near = guess, far = guess, width = first_width;
  for (bool short_of_it = true; short_of_it; width *= widening) {
    near = far;
    far = mirror_clamp(near + sign * width, least, most);
    short_of_it = far > least && far < most && sign * GSL_FN_EVAL(&function, far) < 0;
  }
  return mirror_root(function, mirror_min(near, far), mirror_max(near, far), log_tolerance);
}

/* log s - log |x - y|_p */
static double size_residual(double log_s, void *data) {
  problem *q = data;
  const mirror_set *set = &q->ball->set;
  const double last = isinf(q->log_nu) ? 0 : q->log_nu, range = log_range * q->p;
  if (mirror_halted(set->context))
    return 0;
  q->s = exp(log_s);
  if (room_left(-INFINITY, q) < 0)
    room_left(root_near((gsl_function){room_left, q}, last, -range, range), q);
  double *step = q->ball->powers;
  mirror_add(set->d, q->x, -1, q->y, step);
  return log_s - log(mirror_norm(set->context, set->d, step, q->p, step));
}

bool mirror_ball_norm_prox(mirror_set *set, const double *y, double step, const double *g,
                           double *x) {
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  const size_t d = set->d;
  mirror_scale(d, 1 / ball->radius, y, ball->centre);
  mirror_scale(d, -step / ball->radius, g, ball->descent);
  if (!mirror_finite(d, ball->descent))
    return false;
  /* Without the ball the step has this length, and with it no more. */
  const double loose = mirror_ball_norm(ball, ball->descent, mirror_conjugate(ball->p));
  problem q = {ball, ball->p, ball->centre, ball->descent, x, 0, 0, 0};
  const double most = log(mirror_min(loose, 2)), least = log(DBL_EPSILON / 16);
  mirror_copy(d, ball->centre, x);
  if (loose > 0 && size_residual(most, &q) > log_tolerance && most > least)
    size_residual(root_near((gsl_function){size_residual, &q}, most, least, most), &q);
  mirror_scale(d, ball->radius, x, x);
  mirror_ball_retract(set, x);
  return mirror_finite(d, x) && !mirror_halted(set->context);
}
