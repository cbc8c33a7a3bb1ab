/* Passes over contiguous vectors. An output may be one of the inputs. */
#ifndef MIRROR_VECTOR_H
#define MIRROR_VECTOR_H

#include "base/fewer.h"
#include "kernels/context.h"
#include <float.h>
#include <math.h>
#include <string.h>

/* The shortest vector on which exp, log and pow gain from threads. */
enum { MIRROR_LONG_VECTOR = 32768 };

/* Unlike fmin and fmax these compile to one instruction. A NaN gives the second argument. */
static inline double mirror_min(double a, double b) {
  return a < b ? a : b;
}

static inline double mirror_max(double a, double b) {
  return a > b ? a : b;
}

/* A NaN stays one. */
static inline double mirror_clamp(double value, double lower, double upper) {
  return mirror_min(upper, mirror_max(lower, value));
}

static inline void mirror_copy(size_t n, const double *from, double *to) {
  if (from != to && n)
    memcpy(to, from, n * sizeof *to);
}

void mirror_fill(size_t n, double value, double *out);
void mirror_scale(size_t n, double factor, const double *v, double *out);
/* out = a + factor * b */
void mirror_add(size_t n, const double *a, double factor, const double *b, double *out);
/* out = a + share * (b - a), never outside the two even by rounding */
void mirror_mix(size_t n, const double *a, double share, const double *b, double *out);
void mirror_multiply(size_t n, const double *a, const double *b, double *out);

double mirror_sum(size_t n, const double *v);
double mirror_dot(size_t n, const double *a, const double *b);
double mirror_least(size_t n, const double *v);
double mirror_greatest(size_t n, const double *v);
/* The largest magnitude. */
double mirror_max_norm(size_t n, const double *v);
double mirror_largest_product(size_t n, const double *u, const double *v); /* in magnitude */
bool mirror_finite(size_t n, const double *v);
/* Stops counting once past `enough`. */
size_t mirror_nonzeros(size_t n, const double *v, size_t enough);

void mirror_exp(const mirror_context *context, size_t n, const double *v, double *out);
void mirror_log(const mirror_context *context, size_t n, const double *v, double *out);
void mirror_pow(const mirror_context *context, size_t n, const double *v, double power,
                double *out);
/* The lp norm for 1 <= p <= Inf, free of overflow. */
double mirror_norm(const mirror_context *context, size_t n, const double *v, double p,
                   double *work);

/* A fixed, patternless number in [0, 1) for each index. */
static inline double mirror_scatter(size_t index) {
  unsigned long long bits = (index + 1) * 0x9E3779B97F4A7C15ULL;
  bits = (bits ^ (bits >> 31U)) * 0xBF58476D1CE4E5B9ULL;
  return (double)(bits >> 11U) * 0x1p-53;
}

#endif
