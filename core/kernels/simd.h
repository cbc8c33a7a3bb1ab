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

/* A tile of a matrix product is two vectors high and this wide: 12 of the 16 vector registers. */
enum { MIRROR_TILE_COLUMNS = 6, MIRROR_MOST_TILE_ROWS = 16 };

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
  /* out[i + j * tile_rows] = the sum over k < depth of strip[i + k * tile_rows] * rows[j][k * step]
   */
  void (*tile)(size_t depth, const double *strip, const double *const rows[MIRROR_TILE_COLUMNS],
               size_t step, double *out);
  size_t tile_rows;
} mirror_kernels;

/* The widest set that the processor has, unless MIRROROPT_KERNELS names a narrower one. */
const mirror_kernels *mirror_kernels_choose(void);

#endif
