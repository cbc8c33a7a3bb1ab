/* Projection onto the lp ball. In units of the radius, with a = |v|, the size of each coordinate
 * solves x + mu softness x^(p-1) = a, and mu makes the norm 1. Both are found as logarithms,
 * t = log x and m = log mu, which keeps p near 1 and very large p in range. */
#include "domains/ball.h"
#include "domains/knapsack.h"

static void onto_l1_sphere(mirror_geometry *geometry, const double *v, double *x) {
  const size_t d = geometry->d;
  double *sizes = geometry->work[0], *zeros = geometry->work[1], *shrunk = geometry->work[2];
  for (size_t j = 0; j < d; j++)
    sizes[j] = fabs(v[j]);
  mirror_fill(d, 0, zeros);
  const mirror_knapsack problem = {d,     sizes,           geometry->softness,
                                   zeros, geometry->upper, geometry->radius};
  const double tau = mirror_knapsack_solve(&problem, geometry->multiplier * geometry->step, shrunk);
  if (geometry->step > 0)
    geometry->multiplier = tau / geometry->step;
  for (size_t j = 0; j < d; j++)
    x[j] = shrunk[j] > 0 && v[j] != 0 ? copysign(shrunk[j], v[j]) : 0;
  /* Scales too far apart for the search must still leave a point of the ball. */
  geometry->domain->type->adopt(geometry, x);
}

typedef struct {
  const mirror_context *context;
  size_t d;
  double p;
  double *log_a, *log_ratio; /* the latter is log(softness / a) */
  double *t, *rate;          /* the latter is -dt/dm */
  double *first, *second;    /* the equation's two terms over a; neighbours in memory */
} sphere;

/* Newton's method on a convex increasing function, held below where either term alone reaches a. */
static void solve_coordinates(const sphere *s, double m) {
  const double bend = s->p - 1;
  double *t = s->t, *first = s->first, *second = s->second, *rate = s->rate;
  const double *log_a = s->log_a, *log_ratio = s->log_ratio;
  for (int i = 0; i < 100; i++) {
#pragma omp simd
    for (size_t j = 0; j < s->d; j++) {
      t[j] = mirror_min(t[j], mirror_min(log_a[j], -(m + log_ratio[j]) / bend));
      first[j] = t[j] - log_a[j];
      second[j] = m + log_ratio[j] + bend * t[j];
    }
    mirror_exp(s->context, 2 * s->d, first, first);
#pragma omp simd
    for (size_t j = 0; j < s->d; j++) {
      const double inverse = 1 / (first[j] + bend * second[j]);
      first[j] += second[j] - 1;
      t[j] -= first[j] * inverse;
      rate[j] = second[j] * inverse;
    }
    if (mirror_max_norm(s->d, first) <= 1e-8 * mirror_clamp(sqrt(bend), 1e-4, 1))
      return;
  }
}

/* log |x|_p, and its rate of fall with m. */
static double log_norm(const sphere *s, double *fall) {
  const double peak = mirror_greatest(s->d, s->t);
  for (size_t j = 0; j < s->d; j++)
    s->first[j] = s->p * (s->t[j] - peak);
  mirror_exp(s->context, s->d, s->first, s->first);
  const double sum = mirror_sum(s->d, s->first);
  *fall = mirror_dot(s->d, s->first, s->rate) / sum;
  return peak + log(sum) / s->p;
}

/* Newton's method in mu on |x|^-(p-1), which is nearly linear for small and large mu alike. */
static double solve_multiplier(const sphere *s, double guess) {
  const double bend = s->p - 1, q = mirror_conjugate(s->p);
  const double most = log((double)s->d) / q - mirror_least(s->d, s->log_ratio);
  double low = -INFINITY, high = most + 1, m = guess > 0 ? mirror_min(log(guess), most) : most;
  mirror_fill(s->d, INFINITY, s->t);
  for (int i = 0; i < 200; i++) {
    solve_coordinates(s, m);
    double fall = 0;
    const double excess = log_norm(s, &fall);
    if (fabs(excess) <= 2 * DBL_EPSILON)
      break;
    *(excess > 0 ? &low : &high) = m;
    double next = m + log1p(expm1(bend * excess) / (bend * fall));
    if (next == m)
      break;
    const bool newton = low < next && next < high && !(i > 10 && i % 2);
    if (!newton)
      next = isinf(low) ? m - 2 * (most + 1 - m) : (low + high) / 2;
    if (!(low < next && next < high))
      break;
    mirror_add(s->d, s->t, m - next, s->rate, s->t);
    const bool last = newton && fabs(next - m) * q <= 1e-7;
    m = next;
    if (last)
      break;
  }
  return exp(m);
}

static void onto_sphere(mirror_geometry *geometry, const double *v, double *x) {
  const size_t d = geometry->d;
  double *const *work = geometry->work;
  const sphere s = {geometry->context, d,       geometry->domain->p,
                    work[2],           work[3], work[4],
                    work[5],           work[0], work[1]};
  for (size_t j = 0; j < d; j++)
    s.log_a[j] = mirror_clamp(fabs(v[j]) / geometry->radius, DBL_MIN, DBL_MAX);
  mirror_log(s.context, d, s.log_a, s.log_a);
  mirror_log(s.context, d, geometry->softness, s.log_ratio);
  mirror_add(d, s.log_ratio, -1, s.log_a, s.log_ratio);
  const double mu = solve_multiplier(&s, geometry->multiplier * geometry->step);
  if (geometry->step > 0)
    geometry->multiplier = mu / geometry->step;
  const double peak = mirror_greatest(d, s.t);
  for (size_t j = 0; j < d; j++)
    s.t[j] -= peak;
  mirror_exp(s.context, d, s.t, s.t);
  for (size_t j = 0; j < d; j++)
    x[j] = v[j] != 0 ? copysign(s.t[j], v[j]) : 0;
  mirror_scale(d, geometry->radius / mirror_norm(s.context, d, x, s.p, work[0]), x, x);
}

double mirror_ball_project(mirror_geometry *geometry, const double *v, double *x) {
  const double p = geometry->domain->p, fullness = mirror_ball_fullness(geometry, v);
  if (fullness <= 1)
    mirror_copy(geometry->d, v, x);
  else if (fullness <= 1 + 8 * DBL_EPSILON || (p == 2 && !geometry->rescaled))
    mirror_scale(geometry->d, 1 / fullness, v, x);
  else if (p == 1)
    onto_l1_sphere(geometry, v, x);
  else
    onto_sphere(geometry, v, x);
  return 0;
}
