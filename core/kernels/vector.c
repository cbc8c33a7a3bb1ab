#include "kernels/vector.h"
#include "kernels/threads.h"

/* Reductions keep this many running values, which hides the latency of an addition. Sums also
 * start afresh in each block, so that their error stays small on very long vectors. */
enum { WAYS = 8, BLOCK = 2048 };

void mirror_fill(size_t n, double value, double *out) {
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] = value;
}

void mirror_scale(size_t n, double factor, const double *v, double *out) {
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] = factor * v[i];
}

void mirror_add(size_t n, const double *a, double factor, const double *b, double *out) {
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] = a[i] + factor * b[i];
}

void mirror_mix(size_t n, const double *a, double share, const double *b, double *out) {
  if (share == 1) {
    mirror_copy(n, b, out);
    return;
  }
  /* With a share this far below 1, the rounded step cannot pass b. */
  share = mirror_min(share, 1 - 4 * DBL_EPSILON);
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] = a[i] + share * (b[i] - a[i]);
}

void mirror_multiply(size_t n, const double *a, const double *b, double *out) {
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] = a[i] * b[i];
}

static inline double plus(double a, double b) {
  return a + b;
}

/* Returns the combination of `term`, an expression in i, over i < n. */
#define REDUCE(combine, start, term)                                                               \
  double total = (start);                                                                          \
  size_t at = 0;                                                                                   \
  while (at + WAYS <= n) {                                                                         \
    double ways[WAYS] = {start, start, start, start, start, start, start, start};                  \
    for (const size_t end = mirror_fewer(n, at + BLOCK); at + WAYS <= end; at += WAYS) {           \
      _Pragma("GCC unroll 8") for (size_t way = 0; way < WAYS; way++) {                            \
        const size_t i = at + way;                                                                 \
        ways[way] = combine(term, ways[way]);                                                      \
      }                                                                                            \
    }                                                                                              \
    for (size_t way = 0; way < WAYS; way++)                                                        \
      total = combine(ways[way], total);                                                           \
  }                                                                                                \
  for (size_t i = at; i < n; i++)                                                                  \
    total = combine(term, total);                                                                  \
  return total

static double short_sum(size_t n, const double *v) {
  REDUCE(plus, 0, v[i]);
}

/* Pairwise summation, whose error grows with the logarithm of n. Equal terms, such as uniform
 * weights, all round the same way, so the runs that are summed in order are kept short. */
double mirror_sum(size_t n, const double *v) {
  enum { RUN = 128 };
  if (n <= RUN)
    return short_sum(n, v);
  const size_t half = (n / RUN + 1) / 2 * RUN;
  return mirror_sum(half, v) + mirror_sum(n - half, v + half);
}

double mirror_dot(size_t n, const double *a, const double *b) {
  REDUCE(plus, 0, a[i] * b[i]);
}

double mirror_least(size_t n, const double *v) {
  REDUCE(mirror_min, INFINITY, v[i]);
}

double mirror_greatest(size_t n, const double *v) {
  REDUCE(mirror_max, -INFINITY, v[i]);
}

double mirror_max_norm(size_t n, const double *v) {
  REDUCE(mirror_max, 0, fabs(v[i]));
}

double mirror_largest_product(size_t n, const double *u, const double *v) {
  REDUCE(mirror_max, 0, fabs(u[i] * v[i]));
}

/* 0, or NaN if an entry is not finite. */
static double zero_times(size_t n, const double *v) {
  REDUCE(plus, 0, 0 * v[i]);
}

bool mirror_finite(size_t n, const double *v) {
  return zero_times(n, v) == 0;
}

size_t mirror_nonzeros(size_t n, const double *v, size_t enough) {
  size_t count = 0;
  for (size_t i = 0; i < n && count <= enough; i++)
    count += v[i] != 0;
  return count;
}

typedef struct {
  const mirror_kernels *kernels;
  mirror_elementary function;
  double power;
  size_t n;
  const double *v;
  double *out;
} elementary_job;

static void elementary_part(const void *data, size_t part, size_t parts) {
  const elementary_job *job = data;
  const size_t from = mirror_split(job->n, part, parts), to = mirror_split(job->n, part + 1, parts);
  job->kernels->elementary(job->function, job->power, to - from, job->v + from, job->out + from);
}

static void elementary(const mirror_context *context, mirror_elementary function, double power,
                       size_t n, const double *v, double *out) {
  mirror_share(n < MIRROR_LONG_VECTOR ? 1 : context->threads, context->borrowed, elementary_part,
               &(elementary_job){context->kernels, function, power, n, v, out});
}

void mirror_exp(const mirror_context *context, size_t n, const double *v, double *out) {
  elementary(context, MIRROR_EXP, 0, n, v, out);
}

void mirror_log(const mirror_context *context, size_t n, const double *v, double *out) {
  elementary(context, MIRROR_LOG, 0, n, v, out);
}

void mirror_pow(const mirror_context *context, size_t n, const double *v, double power,
                double *out) {
  if (power == 1)
    mirror_copy(n, v, out);
  else if (power == 2)
    mirror_multiply(n, v, v, out);
  else
    elementary(context, MIRROR_POW, power, n, v, out);
}

double mirror_norm(const mirror_context *context, size_t n, const double *v, double p,
                   double *work) {
  const double largest = mirror_max_norm(n, v);
  if (largest == 0 || isinf(largest) || isinf(p))
    return largest;
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    work[i] = fabs(v[i]) / largest;
  mirror_pow(context, n, work, p, work);
  return largest * pow(mirror_sum(n, work), 1 / p);
}
