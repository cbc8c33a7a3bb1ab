#include "domains/separable.h"

/* Logarithms and exponentials are taken this many at a time, on the stack. */
enum { BLOCK = 512 };

static double ridge_value(const mirror_separable *h, const double *x) {
  const double *ridge = h->ridge, *centre = h->centre;
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t j = 0; j < h->d; j++)
    sum += ridge[j] * (x[j] - centre[j]) * (x[j] - centre[j]);
  return sum / 2;
}

static double l1_value(const mirror_separable *h, const double *x) {
  const size_t count = h->kink_count;
  const double *kinks = h->kinks, *weights = h->weights;
  double sum = 0;
  for (size_t k = 0; k < count; k++) {
#pragma omp simd reduction(+ : sum)
    for (size_t j = 0; j < h->d; j++)
      sum += weights[j * count + k] * fabs(x[j] - kinks[j * count + k]);
  }
  return sum;
}

static double steep_value(const mirror_context *context, const mirror_separable *h,
                          const double *x) {
  double sum = 0, logs[BLOCK], terms[BLOCK];
  for (size_t first = 0; first < h->d; first += BLOCK) {
    const size_t count = mirror_fewer(BLOCK, h->d - first);
    const double *at = x + first;
    for (size_t i = 0; i < count; i++)
      logs[i] = mirror_max(at[i], DBL_MIN);
    mirror_log(context, count, logs, logs);
    mirror_fill(count, 0, terms);
    for (size_t i = 0; h->entropy && i < count; i++)
      terms[i] = at[i] < 0 && h->entropy[first + i] > 0
                     ? INFINITY
                     : h->entropy[first + i] * at[i] * (logs[i] - h->log_prior[first + i] - 1);
    for (size_t i = 0; h->barrier && i < count; i++)
      terms[i] +=
          at[i] <= 0 && h->barrier[first + i] > 0 ? INFINITY : -h->barrier[first + i] * logs[i];
    if (!mirror_finite(count, terms))
      return INFINITY;
    sum += mirror_sum(count, terms);
  }
  return sum;
}

double mirror_separable_value(const mirror_context *context, const mirror_separable *h,
                              const double *x) {
  return (h->steep ? steep_value(context, h, x) : 0) + h->constant +
         (h->linear ? mirror_dot(h->d, h->linear, x) : 0) + (h->ridge ? ridge_value(h, x) : 0) +
         l1_value(h, x);
}

double mirror_separable_rounding(const mirror_separable *h, const double *x) {
  double size = h->constant;
  for (size_t j = 0; j < h->d; j++) {
    const mirror_coordinate own = mirror_separable_at(h, j);
    const double at = fabs(x[j]), offset = fabs(x[j] - own.centre);
    size += fabs(own.linear) * at + own.ridge * (offset + DBL_EPSILON * at) * (offset + at);
    for (size_t k = 0; k < own.kink_count; k++)
      size += own.weights[k] * (at + fabs(own.kinks[k]));
    if (mirror_coordinate_is_steep(&own) && at > 0)
      size += (own.entropy * at + own.barrier) * (1 + fabs(log(at))) +
              own.entropy * at * fabs(own.log_prior);
  }
  return 2 * DBL_EPSILON * size;
}

void mirror_separable_add_slopes(const mirror_separable *h, const double *x, const double *g,
                                 double *out) {
  if (!mirror_separable_is_quadratic(h)) {
    for (size_t j = 0; j < h->d; j++) {
      const mirror_coordinate own = mirror_separable_at(h, j);
      const mirror_interval slopes = mirror_coordinate_slopes(&own, x[j]);
      out[j] = mirror_clamp(0, g[j] + slopes.lower, g[j] + slopes.upper);
    }
    return;
  }
  const double *ridge = h->ridge, *centre = h->centre;
  if (ridge) {
#pragma omp simd
    for (size_t j = 0; j < h->d; j++)
      out[j] = g[j] + ridge[j] * (x[j] - centre[j]);
  }
  if (h->linear)
    mirror_add(h->d, ridge ? out : g, 1, h->linear, out);
}

double mirror_separable_error(const mirror_separable *h, const double *from, const double *to,
                              const double *g, const double *whole) {
  double sum = 0;
  for (size_t j = 0; j < h->d; j++) {
    if (to[j] == from[j])
      continue;
    mirror_coordinate own = mirror_separable_at(h, j);
    const double step = to[j] - from[j];
    own.linear += g[j] - whole[j];
    /* Convexity holds for the error too, however it is rounded. */
    sum += mirror_max(mirror_coordinate_change(&own, from[j], to[j]), own.ridge * step * step / 2);
  }
  return sum;
}

void mirror_separable_prox(const mirror_bounded_prox *prox, double shift, double *x,
                           double *rates) {
  for (size_t j = 0; j < prox->h->d; j++) {
    const double scaling = prox->scaling[j], lower = prox->lower[j], upper = prox->upper[j];
    mirror_coordinate own = mirror_separable_at(prox->h, j);
    mirror_coordinate_add_distance(&own, prox->step * scaling, prox->v[j] - shift * scaling);
    x[j] = mirror_coordinate_minimiser(&own, (mirror_interval){lower, upper});
    if (rates)
      rates[j] = lower < x[j] && x[j] < upper && !mirror_coordinate_is_tied(&own, x[j])
                     ? 1 / (prox->step * mirror_coordinate_curvature(&own, x[j]))
                     : 0;
  }
}
