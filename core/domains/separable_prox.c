/* The proximal step of a separable penalty on bounds alone. */
#include "domains/separable.h"

static void step_coordinate(const mirror_bounded_prox *prox, size_t j, double shift, double *x,
                            double *rates) {
  const double scaling = prox->scaling[j], lower = prox->lower[j], upper = prox->upper[j];
  mirror_coordinate own = mirror_separable_at(prox->h, j);
  mirror_coordinate_add_distance(&own, prox->step * scaling, prox->v[j] - shift * scaling);
  *x = mirror_coordinate_minimiser(&own, (mirror_interval){lower, upper});
  if (rates)
    *rates = lower < *x && *x < upper && !mirror_coordinate_is_tied(&own, *x)
                 ? 1 / (prox->step * mirror_coordinate_curvature(&own, *x))
                 : 0;
}

/* Turns each w = exp(exponent) into the root of log x + ratio x = exponent, through Wright's omega
 * as mirror_coordinate_minimiser does. It is NaN where that must take over. */
static void add_distance(const mirror_context *context, size_t n, const double *exponent,
                         const double *ratio, double *w) {
  static const double series_below = 1e-6; /* where three terms reach rounding */
  static const double soft_below = 30;     /* beyond it, log(1 + e^y) is y */
  double y[MIRROR_BLOCK], omega[MIRROR_BLOCK], logs[MIRROR_BLOCK];
  mirror_multiply(n, ratio, w, omega);
  if (mirror_greatest(n, omega) < series_below) {
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      w[i] *= 1 - omega[i] * (1 - 1.5 * omega[i]);
    return;
  }
  mirror_log(context, n, ratio, y);
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    omega[i] += 1;
  mirror_log(context, n, omega, omega);
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    y[i] += exponent[i];
    omega[i] = y[i] > soft_below ? y[i] : omega[i];
    logs[i] = 1 + omega[i];
  }
  mirror_log(context, n, logs, logs);
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    omega[i] = mirror_omega_guess(omega[i], logs[i]);
  for (int round = 0; round < MIRROR_OMEGA_STEPS; round++) {
    mirror_log(context, n, omega, logs);
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      omega[i] = mirror_omega_step(y[i], omega[i], logs[i]);
  }
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    const double t = y[i] = ratio[i] * w[i];
    w[i] *= 1 - t * (1 - 1.5 * t);
    omega[i] /= ratio[i];
  }
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    const double series = w[i], root = omega[i];
    w[i] = y[i] < series_below ? series : root;
  }
}

/* An entropy, with vector exponentials. False if they are out of range. */
static bool step_entropy_block(const mirror_bounded_prox *prox, size_t first, size_t n,
                               double shift, double *x, double *rates) {
  const mirror_penalty_block h = mirror_penalty_block_at(prox->h, first);
  const double *v = prox->v + first, *scaling = prox->scaling + first;
  const double *lower = prox->lower + first, *upper = prox->upper + first, step = prox->step;
  double exponent[MIRROR_BLOCK], ratio[MIRROR_BLOCK], w[MIRROR_BLOCK];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    ratio[i] = 1 / (step * scaling[i] * h.entropy[i]);
    exponent[i] = h.log_prior[i] + ratio[i] * (v[i] - scaling[i] * (shift + step * h.linear[i]));
  }
  mirror_exp(prox->context, n, exponent, w);
  add_distance(prox->context, n, exponent, ratio, w);
  if (!mirror_finite(n, w) || !mirror_finite(n, exponent))
    return false;
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    x[i] = mirror_clamp(w[i] < MIRROR_LEAST_WEIGHT ? 0 : w[i], lower[i], upper[i]);
  if (!rates)
    return true;
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    const double t = ratio[i] * x[i];
    rates[i] = scaling[i] * t / (1 + t);
  }
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    const double rate = rates[i];
    rates[i] = x[i] == w[i] ? rate : 0;
  }
  return true;
}

/* A logarithm: the positive root of x - pull / x = r. False if its squares are out of range. */
static bool step_barrier_block(const mirror_bounded_prox *prox, size_t first, size_t n,
                               double shift, double *x, double *rates) {
  static const double least_pull = 1e-120; /* keeps the root above the least weight */
  const mirror_penalty_block h = mirror_penalty_block_at(prox->h, first);
  const double *v = prox->v + first, *scaling = prox->scaling + first;
  const double *lower = prox->lower + first, *upper = prox->upper + first, step = prox->step;
  double r[MIRROR_BLOCK], pull[MIRROR_BLOCK], root[MIRROR_BLOCK];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    r[i] = v[i] - scaling[i] * (shift + step * h.linear[i]);
    pull[i] = step * scaling[i] * h.barrier[i];
    root[i] = r[i] * r[i] + 4 * pull[i];
  }
  if (n == 0 || !mirror_finite(n, root) || mirror_least(n, pull) < least_pull)
    return false;
  for (size_t i = 0; i < n; i++) {
    root[i] = sqrt(root[i]);
    const double larger = (root[i] + fabs(r[i])) / 2;
    x[i] = mirror_clamp(r[i] < 0 ? pull[i] / larger : larger, lower[i], upper[i]);
  }
  for (size_t i = 0; rates && i < n; i++)
    rates[i] = lower[i] < x[i] && x[i] < upper[i] ? scaling[i] * (x[i] / root[i]) : 0;
  return true;
}

/* Soft thresholding. False if it overflows. */
static bool step_lasso_block(const mirror_bounded_prox *prox, size_t first, size_t n, double shift,
                             double *x, double *rates) {
  const mirror_penalty_block h = mirror_penalty_block_at(prox->h, first);
  const double *v = prox->v + first, *scaling = prox->scaling + first;
  const double *lower = prox->lower + first, *upper = prox->upper + first, step = prox->step;
  double loose[MIRROR_BLOCK], rate[MIRROR_BLOCK], threshold[MIRROR_BLOCK];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    const double length = step * scaling[i], shrink = 1 / (1 + length * h.ridge[i]);
    rate[i] = shrink * scaling[i];
    threshold[i] = shrink * length * h.weights[i];
    loose[i] =
        shrink * (v[i] - shift * scaling[i] + length * (h.ridge[i] * h.centre[i] - h.linear[i]));
  }
  if (n == 0 || !mirror_finite(n, loose) || !mirror_finite(n, threshold))
    return false;
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    x[i] = mirror_clamp(mirror_clamp(h.kinks[i], loose[i] - threshold[i], loose[i] + threshold[i]),
                        lower[i], upper[i]);
  for (size_t i = 0; rates && i < n; i++)
    rates[i] = lower[i] < x[i] && x[i] < upper[i] && (x[i] != h.kinks[i] || h.weights[i] == 0)
                   ? rate[i]
                   : 0;
  return true;
}

void mirror_separable_prox(const mirror_bounded_prox *prox, double shift, double *x,
                           double *rates) {
  const bool entropy = mirror_separable_is_entropy(prox->h),
             barrier = mirror_separable_is_barrier(prox->h),
             lasso = mirror_separable_is_lasso(prox->h);
  for (size_t first = 0; first < prox->h->d; first += MIRROR_BLOCK) {
    const size_t n = mirror_fewer(MIRROR_BLOCK, prox->h->d - first);
    double *own = rates ? rates + first : NULL;
    if ((entropy && step_entropy_block(prox, first, n, shift, x + first, own)) ||
        (barrier && step_barrier_block(prox, first, n, shift, x + first, own)) ||
        (lasso && step_lasso_block(prox, first, n, shift, x + first, own)))
      continue;
    for (size_t j = first; j < first + n; j++)
      step_coordinate(prox, j, shift, x + j, rates ? rates + j : NULL);
  }
}
