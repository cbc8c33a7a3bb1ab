/* The line search on the dual function, by the root of its derivative. That is increasing, and
 * under projection piecewise linear. Each trial costs an inner map, and no pass over A. */
#include "kernels/vector.h"
#include "rows/dual.h"

/* The share of the first derivative that may be left. Less makes for longer searches; more misses
 * the coordinates that the step should free. */
static const double flatness = 0.1;

/* Trials after which the longest step that is known to descend is taken. */
enum { MOST_TRIALS = 100 };

typedef struct {
  double length, derivative;
} trial;

static trial try_step(mirror_row_dual *dual, double length, double first) {
  const size_t d = dual->rows.A.columns;
  const double *metric = dual->inner->metric, *slope = dual->slope;
  if (metric) {
#pragma omp simd
    for (size_t j = 0; j < d; j++)
      dual->trial_zeta[j] = dual->zeta[j] - length * (metric[j] * slope[j]);
  } else {
    mirror_add(d, dual->zeta, -length, slope, dual->trial_zeta);
  }
  if (!mirror_finite(d, dual->trial_zeta))
    return (trial){length, INFINITY};
  dual->inner->map(dual->inner, dual->share, dual->trial_zeta, dual->trial_x);
  double rise = 0;
#pragma omp simd reduction(+ : rise)
  for (size_t j = 0; j < d; j++)
    rise += slope[j] * (dual->x[j] - dual->trial_x[j]);
  return (trial){length, isfinite(rise) ? first + rise : INFINITY};
}

static double curvature_at_trial(mirror_row_dual *dual) {
  dual->inner->derivative(dual->inner, dual->share, dual->trial_zeta, dual->trial_x, dual->weight,
                          &dual->jacobian);
  return mirror_jacobian_curvature(&dual->jacobian, dual->slope);
}

/* The step at which row i's multiplier reaches 0. */
static double breakpoint(const mirror_row_dual *dual, size_t i) {
  const double step = -dual->lambda[i] / dual->direction[i];
  return step > 0 && !mirror_rows_equality(&dual->rows, i) ? step : INFINITY;
}

static double accept(mirror_row_dual *dual, double length) {
  for (size_t i = 0; i < dual->rows.A.rows; i++)
    dual->lambda[i] =
        breakpoint(dual, i) <= length ? 0 : dual->lambda[i] + length * dual->direction[i];
  double *const zeta = dual->zeta, *const x = dual->x;
  dual->zeta = dual->trial_zeta;
  dual->x = dual->trial_x;
  dual->trial_zeta = zeta;
  dual->trial_x = x;
  return length;
}

/* A step inside the bracket. While an end is missing, the steps change by ever greater factors. */
static double split(trial low, trial high, double *factor) {
  if (low.length == 0 || isinf(high.length)) {
    *factor = mirror_min(*factor * *factor, 1e32);
    return low.length == 0 ? high.length / *factor : low.length * *factor;
  }
  return high.length > 4 * low.length ? sqrt(low.length) * sqrt(high.length)
                                      : low.length + (high.length - low.length) / 2;
}

double mirror_row_dual_search(mirror_row_dual *dual, bool singular) {
  double first = 0, noise = 0, longest = INFINITY;
  for (size_t i = 0; i < dual->rows.A.rows; i++) {
    first -= dual->direction[i] * dual->residual[i];
    noise += fabs(dual->direction[i]) * dual->slack[i];
    longest = mirror_min(breakpoint(dual, i), longest);
  }
  if (!(first < 0))
    return 0;
  const double tolerance = mirror_max(-flatness * first, mirror_min(noise, -first / 2));
  trial low = {0, first}, high = {INFINITY, INFINITY};
  double length = mirror_min(1, longest), factor = 2, stride = INFINITY;
  for (int k = 0; k < MOST_TRIALS && !(k && mirror_halted(dual->context)); k++) {
    const trial at = try_step(dual, length, first);
    const double size = fabs(at.derivative);
    const bool newton_step = k == 0 && (!singular || -first <= noise);
    /* A full step that is still descending needs no check of the curvature. */
    const double enough = at.derivative < 0 ? tolerance : flatness * tolerance;
    if ((newton_step && size <= mirror_max(noise, enough)) ||
        (length == longest && at.derivative < -tolerance))
      return accept(dual, length);
    const double curvature = isfinite(size) ? curvature_at_trial(dual) : 0;
    /* A small derivative is not enough: it may have been the same for most of the way. */
    if (size <= tolerance && (curvature * length >= -flatness * first || 2 * low.length >= length))
      return accept(dual, length);
    *(at.derivative < -tolerance ? &low : &high) = at;
    const double newton = length - at.derivative / curvature;
    const bool shrinking = size > tolerance && fabs(newton - length) < stride / 2;
    double next = newton;
    if (!(low.length < newton && newton < high.length && shrinking))
      next = split(low, high, &factor);
    next = mirror_min(next, longest);
    if (!(low.length < next && next < high.length))
      break;
    if (fabs(high.derivative) <= tolerance && 2 * low.length >= high.length)
      next = high.length;
    stride = fabs(next - length);
    length = next;
  }
  if (isinf(high.derivative) && low.length > 1 / DBL_EPSILON)
    return INFINITY;
  if (low.length == 0)
    return 0;
  try_step(dual, low.length, first);
  return accept(dual, low.length);
}
