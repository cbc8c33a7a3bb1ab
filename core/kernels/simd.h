/* The loops that gain from wide vectors, built once for each instruction set. */
#ifndef MIRROR_SIMD_H
#define MIRROR_SIMD_H

#include <stddef.h>

typedef enum {
  MIRROR_EXP, /* with subnormal results flushed to zero */
  MIRROR_LOG,
  MIRROR_POW /* of entries that are not negative, to a positive power */
} mirror_elementary;

/* Products take this many columns at once, which shares the passes over the vector. */
enum { MIRROR_GROUP = 8 };

typedef struct {
  const char *name;
  /* `out` may be `in`. */
  void (*elementary)(mirror_elementary function, double power, size_t n, const double *in,
                     double *out);
  /* out += the sum of weights[j] * columns[j] */
  void (*add_group)(size_t n, const double *const columns[MIRROR_GROUP],
                    const double weights[MIRROR_GROUP], double *out);
  /* out[j] = <columns[j], v> */
  void (*dot_group)(size_t n, const double *const columns[MIRROR_GROUP], const double *v,
                    double out[MIRROR_GROUP]);
  /* The sum of squares, which any NaN or Inf spoils, and the least entry if below *least. */
  double (*survey)(size_t n, const double *v, double *least);
} mirror_kernels;

/* The widest set that the processor has, unless MIRROROPT_KERNELS names a narrower one. */
const mirror_kernels *mirror_kernels_choose(void);

#endif
