/* Projection onto the lp ball. In units of the radius, with a = |v|, the size of each coordinate
 * solves x + mu scaling x^(p-1) = a, and mu makes the norm 1. Both are found as logarithms,
 * t = log x and m = log mu, which keeps p near 1 and very large p in range. */
#include "domains/ball.h"
#include "domains/knapsack.h"

/* Caps that only guard against cycling in rounding. */
enum { MOST_INNER_STEPS = 100, MOST_OUTER_STEPS = 200 };
/* After this many Newton steps every second one bisects, which bounds the worst case. */
enum { TRUSTED_STEPS = 10 };
/* Newton's method doubles the digits, so the step after a residual this small is exact. */
static const double inner_tolerance = 1e-8, outer_tolerance = 1e-7;

/* Returns the multiplier. */
static double onto_l1_sphere(mirror_ball_set *ball, const mirror_prox *prox, const double *v,
                             double *x) {
  const size_t d = ball->set.d;
  double *sizes = ball->projection.sizes, *shrunk = ball->projection.shrunk;
  for (size_t j = 0; j < d; j++)
    sizes[j] = fabs(v[j]);
  const mirror_knapsack problem = {d,
                                   sizes,
                                   prox->scaling,
                                   ball->projection.zeros,
                                   ball->set.upper,
                                   {ball->radius, ball->radius}};
  const double tau =
      mirror_knapsack_solve(&problem, ball->projection.warm_multiplier * prox->step, shrunk);
  for (size_t j = 0; j < d; j++)
    x[j] = shrunk[j] > 0 && v[j] != 0 ? copysign(shrunk[j], v[j]) : 0;
  /* Scales too far apart for the search must still leave a point of the ball. */
  mirror_ball_retract(&ball->set, x);
  return tau;
}

/* Newton's method on a convex increasing function, held below where either term alone reaches a.
 * Leaves -dt/dm in `rate`. */
static void solve_coordinates(const mirror_ball_set *ball, double m) {
  static const double tightest = 1e-4; /* p near 1 asks for more digits, down to what there are */
  const size_t d = ball->set.d;
  const double power = ball->p - 1;
  const double *log_a = ball->projection.log_a, *log_ratio = ball->projection.log_ratio;
  double *t = ball->projection.t, *rate = ball->projection.rate;
  double *first = ball->projection.terms, *second = first + d; /* the two terms, over a */
  for (int i = 0; i < MOST_INNER_STEPS; i++) {
#pragma omp simd
    for (size_t j = 0; j < d; j++) {
      t[j] = mirror_min(t[j], mirror_min(log_a[j], -(m + log_ratio[j]) / power));
      first[j] = t[j] - log_a[j];
      second[j] = m + log_ratio[j] + power * t[j];
    }
    mirror_exp(ball->set.context, 2 * d, first, first);
#pragma omp simd
    for (size_t j = 0; j < d; j++) {
      const double inverse = 1 / (first[j] + power * second[j]);
      first[j] += second[j] - 1;
      t[j] -= first[j] * inverse;
      rate[j] = second[j] * inverse;
    }
    if (mirror_max_norm(d, first) <= inner_tolerance * mirror_clamp(sqrt(power), tightest, 1))
      return;
  }
}

/* log |x|_p, and its rate of fall with m. */
static double log_norm(const mirror_ball_set *ball, double *fall) {
  const size_t d = ball->set.d;
  const double *t = ball->projection.t, greatest = mirror_greatest(d, t);
  double *terms = ball->projection.terms;
  for (size_t j = 0; j < d; j++)
    terms[j] = ball->p * (t[j] - greatest);
  mirror_exp(ball->set.context, d, terms, terms);
  const double sum = mirror_sum(d, terms);
  *fall = mirror_dot(d, terms, ball->projection.rate) / sum;
  return greatest + log(sum) / ball->p;
}

/* Newton's method in mu on |x|^-(p-1), which is nearly linear for small and large mu alike. */
static double solve_multiplier(const mirror_ball_set *ball, double guess) {
  const size_t d = ball->set.d;
  const double power = ball->p - 1, q = mirror_conjugate(ball->p);
  const double most = log((double)d) / q - mirror_least(d, ball->projection.log_ratio);
  double low = -INFINITY, high = most + 1, m = guess > 0 ? mirror_min(log(guess), most) : most;
  double *t = ball->projection.t;
  mirror_fill(d, INFINITY, t);
  for (int i = 0; i < MOST_OUTER_STEPS; i++) {
    solve_coordinates(ball, m);
    double fall = 0;
    const double excess = log_norm(ball, &fall);
    if (fabs(excess) <= 2 * DBL_EPSILON)
      break;
    *(excess > 0 ? &low : &high) = m;
    double next = m + log1p(expm1(power * excess) / (power * fall));
    if (next == m)
      break;
    const bool newton = low < next && next < high && !(i > TRUSTED_STEPS && i % 2);
    if (!newton)
      next = isinf(low) ? m - 2 * (most + 1 - m) : (low + high) / 2;
    if (!(low < next && next < high))
      break;
    mirror_add(d, t, m - next, ball->projection.rate, t);
    const bool last = newton && fabs(next - m) * q <= outer_tolerance;
    m = next;
    if (last)
      break;
  }
  return exp(m);
}

/* Returns the multiplier. */
static double onto_sphere(mirror_ball_set *ball, const mirror_prox *prox, const double *v,
                          double *x) {
  const mirror_context *context = ball->set.context;
  const size_t d = ball->set.d;
  double *log_a = ball->projection.log_a, *log_ratio = ball->projection.log_ratio;
  double *t = ball->projection.t;
  for (size_t j = 0; j < d; j++)
    log_a[j] = mirror_clamp(fabs(v[j]) / ball->radius, DBL_MIN, DBL_MAX);
  mirror_log(context, d, log_a, log_a);
  mirror_log(context, d, prox->scaling, log_ratio);
  mirror_add(d, log_ratio, -1, log_a, log_ratio);
  const double mu = solve_multiplier(ball, ball->projection.warm_multiplier * prox->step);
  const double greatest = mirror_greatest(d, t);
  for (size_t j = 0; j < d; j++)
    t[j] -= greatest;
  mirror_exp(context, d, t, t);
  for (size_t j = 0; j < d; j++)
    x[j] = v[j] != 0 ? copysign(t[j], v[j]) : 0;
  mirror_scale(d, ball->radius / mirror_ball_norm(ball, x, ball->p), x, x);
  return mu;
}

void mirror_ball_project(mirror_set *set, const mirror_prox *prox, const double *v, double *x) {
  mirror_ball_set *ball = (mirror_ball_set *)set;
  if (mirror_is_penalised(prox)) {
    ball->projection.warm_multiplier = mirror_ball_penalised_step(ball, prox, v, x) / prox->step;
    return;
  }
  const double gauge = mirror_ball_gauge(ball, v);
  if (gauge <= 1) {
    mirror_copy(set->d, v, x);
  } else if (gauge <= 1 + MIRROR_SPHERE_ROUNDING / 2 || (ball->p == 2 && !prox->scaled)) {
    mirror_scale(set->d, 1 / gauge, v, x);
  } else {
    const double multiplier = (ball->p == 1 ? onto_l1_sphere : onto_sphere)(ball, prox, v, x);
    if (prox->step > 0)
      ball->projection.warm_multiplier = multiplier / prox->step;
  }
}
