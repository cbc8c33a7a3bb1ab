#include "domains/separable.h"

static const double *or_zeros(const double *array, size_t first) {
  static const double zeros[MIRROR_BLOCK];
  return array ? array + first : zeros;
}

mirror_penalty_block mirror_penalty_block_at(const mirror_separable *h, size_t first) {
  for (; h->whole; h = h->whole)
    first += h->first;
  return (mirror_penalty_block){or_zeros(h->linear, first),    or_zeros(h->ridge, first),
                                or_zeros(h->centre, first),    or_zeros(h->entropy, first),
                                or_zeros(h->log_prior, first), or_zeros(h->barrier, first),
                                or_zeros(h->kinks, first),     or_zeros(h->weights, first)};
}

/* out = log(max(x, least)) */
static void take_logs(const mirror_context *context, size_t n, const double *x, double least,
                      double *out) {
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] = mirror_max(x[i], least);
  mirror_log(context, n, out, out);
}

void mirror_entropy_add_slopes(const mirror_context *context, mirror_penalty_block h, size_t n,
                               const double *x, const double *g, double *out) {
  double logs[MIRROR_BLOCK];
  if (n == 0)
    return;
  take_logs(context, n, x, MIRROR_LEAST_WEIGHT, logs);
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] = g[i] + h.linear[i] + h.entropy[i] * (logs[i] - h.log_prior[i]);
}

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
  double sum = 0, logs[MIRROR_BLOCK];
  for (size_t first = 0; first < h->d; first += MIRROR_BLOCK) {
    const size_t n = mirror_fewer(MIRROR_BLOCK, h->d - first);
    const double *at = x + first;
    double part = 0;
    take_logs(context, n, at, DBL_MIN, logs);
    if (h->entropy) {
      const double *entropy = h->entropy + first, *log_prior = h->log_prior + first;
#pragma omp simd reduction(+ : part)
      for (size_t i = 0; i < n; i++)
        part += entropy[i] * at[i] * (logs[i] - log_prior[i] - 1);
    }
    sum += h->barrier ? part - mirror_dot(n, h->barrier + first, logs) : part;
    const bool inside = mirror_least(n, at) > 0;
    for (size_t j = first; !inside && j < first + n; j++)
      if ((h->entropy && h->entropy[j] > 0 && x[j] < 0) ||
          (h->barrier && h->barrier[j] > 0 && x[j] <= 0))
        return INFINITY;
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

void mirror_separable_add_slopes(const mirror_context *context, const mirror_separable *h,
                                 const double *x, const double *g, double *out) {
  if (mirror_separable_is_entropy(h)) {
    for (size_t j = 0; j < h->d; j += MIRROR_BLOCK)
      mirror_entropy_add_slopes(context, mirror_penalty_block_at(h, j),
                                mirror_fewer(MIRROR_BLOCK, h->d - j), x + j, g + j, out + j);
    return;
  }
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
