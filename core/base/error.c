#include "base/error.h"
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

void mirror_report(mirror_error *error, mirror_code code, const char *format, ...) {
  if (!error)
    return;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  error->code = code;
}

mirror_code mirror_forward(const mirror_error *from, mirror_error *to) {
  if (to && from->code)
    *to = *from;
  return from->code;
}

const char *mirror_nonfinite_name(double value) {
  if (isinf(value))
    return value > 0 ? "Inf" : "-Inf";
  /* A missing value is a NaN with a payload: 1954 in R, and a pattern of its own in Octave. */
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return (bits & 0xFFFFU) == 1954 || bits << 1U == 0x7FF840F440000000U << 1U ? "NA" : "NaN";
}

bool mirror_check_extent(const char *name, size_t extent, mirror_error *error) {
  if (extent == 0)
    return MIRROR_REFUSE(error, "`%s` is empty", name);
  return extent <= MIRROR_MAX_EXTENT ||
         MIRROR_FAIL(error, MIRROR_ELIMIT, "`%s` is too large: %zu is past the limit of %zu", name,
                     extent, MIRROR_MAX_EXTENT);
}

bool mirror_check_size(const char *name, const gsl_vector *vector, size_t size,
                       mirror_error *error) {
  if (!MIRROR_GIVEN(vector, name, error))
    return false;
  if (size && vector->size != size)
    return MIRROR_REFUSE(error, "`%s` has length %zu, but must have length %zu", name, vector->size,
                         size);
  return mirror_check_extent(name, vector->size, error);
}

bool mirror_read_vector(const char *name, const gsl_vector *vector, size_t size, double *out,
                        mirror_error *error) {
  if (!mirror_check_size(name, vector, size, error))
    return false;
  for (size_t i = 0; i < vector->size; i++) {
    out[i] = vector->data[i * vector->stride];
    if (!isfinite(out[i]))
      return MIRROR_REFUSE(error, "`%s` has %s at position %zu", name,
                           mirror_nonfinite_name(out[i]), i + 1);
  }
  return true;
}

double *mirror_take_vector(const char *name, const gsl_vector *vector, size_t size,
                           mirror_pool *pool, mirror_error *error) {
  if (!mirror_check_size(name, vector, size, error))
    return NULL;
  double *copy = mirror_pool_doubles(pool, vector->size);
  return mirror_check_pool(pool, error) && mirror_read_vector(name, vector, size, copy, error)
             ? copy
             : NULL;
}
