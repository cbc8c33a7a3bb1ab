/* Reporting errors, and the checks of input that every layer needs. */
#ifndef MIRROR_ERROR_H
#define MIRROR_ERROR_H

#include "base/pool.h"
#include <limits.h>
#include <mirroropt.h>

/* BLAS indices are 32-bit: the most rows, columns, coordinates or nonzeros. */
#define MIRROR_MAX_EXTENT ((size_t)INT_MAX - 1)

void mirror_report(mirror_error *error, mirror_code code, const char *format, ...) MIRROR_PRINTF(3);

/* These fill in the error and are false, for `return MIRROR_REFUSE(...)`. */
#define MIRROR_FAIL(error, code, ...) (mirror_report(error, code, __VA_ARGS__), false)
#define MIRROR_REFUSE(error, ...) MIRROR_FAIL(error, MIRROR_EINVAL, __VA_ARGS__)

/* Hands an error to a caller who may not want it, and returns its code. */
mirror_code mirror_forward(const mirror_error *from, mirror_error *to);

/* Whether every allocation from the pool succeeded. */
static inline bool mirror_check_pool(const mirror_pool *pool, mirror_error *error) {
  return !pool->failed || MIRROR_FAIL(error, MIRROR_ENOMEM, "not enough memory for this problem");
}

#define MIRROR_GIVEN(pointer, name, error)                                                         \
  ((pointer) != NULL || MIRROR_REFUSE(error, "`%s` is missing", name))

/* "NA", "NaN", "Inf" or "-Inf". */
const char *mirror_nonfinite_name(double value);

bool mirror_check_extent(const char *name, size_t extent, mirror_error *error);

/* Whether the vector is there, with `size` entries, or with some if `size` is 0. */
bool mirror_check_size(const char *name, const gsl_vector *vector, size_t size,
                       mirror_error *error);

/* Copies a vector of `size` finite entries. */
bool mirror_read_vector(const char *name, const gsl_vector *vector, size_t size, double *out,
                        mirror_error *error);

/* The same into new memory, or NULL. */
double *mirror_take_vector(const char *name, const gsl_vector *vector, size_t size,
                           mirror_pool *pool, mirror_error *error);

/* Views that never reach GSL's error handler. Writing through one needs writable data. */
static inline gsl_vector mirror_view(const double *data, size_t size) {
  return (gsl_vector){.size = size, .stride = 1, .data = (double *)data};
}

static inline gsl_matrix mirror_view_rows(const double *data, size_t rows, size_t columns) {
  return (gsl_matrix){.size1 = rows, .size2 = columns, .tda = columns, .data = (double *)data};
}

#endif
