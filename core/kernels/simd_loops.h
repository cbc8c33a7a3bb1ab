/* The body of one set of kernels. simd.c includes it once for each instruction set, with NAME(x),
 * TARGET, LANES and the functions VECTOR_EXP, VECTOR_LOG and VECTOR_POW defined. */
#ifdef NAME

typedef double NAME(lanes) __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#define LANES_AT(pointer) (*(NAME(lanes) *)(pointer))

/* The vector library takes a slow path for a whole vector when one lane underflows or is zero, so
 * such lanes get a harmless argument and their known result. */
TARGET static inline void NAME(one_vector)(mirror_elementary function, double power,
                                           const double *in, double *out) {
  typedef long long mask __attribute__((vector_size(8 * LANES)));
  const NAME(lanes) v = LANES_AT(in);
  const NAME(lanes) zero = {0};
  const double least_exponent = -708; /* exp is subnormal from about here down */
  const mask special = (mask)(function == MIRROR_EXP ? v < zero + least_exponent : v == zero);
  const NAME(lanes) safe = (NAME(lanes))(((mask)v & ~special) | ((mask)(zero + 1) & special));
  const NAME(lanes) result = function == MIRROR_EXP   ? VECTOR_EXP(safe)
                             : function == MIRROR_LOG ? VECTOR_LOG(safe)
                                                      : VECTOR_POW(safe, zero + power);
  const NAME(lanes) known = zero - (function == MIRROR_LOG ? HUGE_VAL : 0);
  LANES_AT(out) = (NAME(lanes))(((mask)result & ~special) | ((mask)known & special));
}

TARGET static void NAME(elementary)(mirror_elementary function, double power, size_t n,
                                    const double *in, double *out) {
  size_t i = 0;
  for (; i + LANES <= n; i += LANES)
    NAME(one_vector)(function, power, in + i, out + i);
  if (i < n) {
    double tail[LANES] = {0};
    memcpy(tail, in + i, (n - i) * sizeof *tail);
    NAME(one_vector)(function, power, tail, tail);
    memcpy(out + i, tail, (n - i) * sizeof *tail);
  }
}

TARGET static void NAME(add_group)(size_t n, const double *const columns[MIRROR_GROUP],
                                   const double weights[MIRROR_GROUP], double *out) {
  const double *from[MIRROR_GROUP]; /* copies, which a store to `out` cannot change */
  double by[MIRROR_GROUP];
  memcpy(from, columns, sizeof from);
  memcpy(by, weights, sizeof by);
  for (size_t i = 0; n < LANES && i < n; i++)
    for (size_t j = 0; j < MIRROR_GROUP; j++)
      out[i] += by[j] * from[j][i];
  if (n < LANES)
    return;
  /* The last vector overlaps the one before, which on short columns beats a scalar tail. */
  NAME(lanes) last = LANES_AT(out + n - LANES);
  for (size_t i = 0; i + LANES < n; i += LANES) {
    NAME(lanes) sum = LANES_AT(out + i);
#pragma GCC unroll 8
    for (size_t j = 0; j < MIRROR_GROUP; j++)
      sum += by[j] * LANES_AT(from[j] + i);
    LANES_AT(out + i) = sum;
  }
#pragma GCC unroll 8
  for (size_t j = 0; j < MIRROR_GROUP; j++)
    last += by[j] * LANES_AT(from[j] + n - LANES);
  LANES_AT(out + n - LANES) = last;
}

TARGET static void NAME(dot_group)(size_t n, const double *const columns[MIRROR_GROUP],
                                   const double *v, double out[MIRROR_GROUP]) {
  NAME(lanes) sums[MIRROR_GROUP] = {{0}};
  size_t i = 0;
  for (; i + LANES <= n; i += LANES) {
#pragma GCC unroll 8
    for (size_t j = 0; j < MIRROR_GROUP; j++)
      sums[j] += LANES_AT(columns[j] + i) * LANES_AT(v + i);
  }
#pragma GCC unroll 8
  for (size_t j = 0; j < MIRROR_GROUP; j++) {
    const NAME(lanes) lanes = sums[j];
    double sum = 0;
#pragma GCC unroll 4
    for (size_t lane = 0; lane < LANES / 2; lane++)
      sum += lanes[lane] + lanes[lane + LANES / 2];
    for (size_t rest = i; rest < n; rest++)
      sum += columns[j][rest] * v[rest];
    out[j] = sum;
  }
}

TARGET static double NAME(survey)(size_t n, const double *v, double *least) {
  typedef long long mask __attribute__((vector_size(8 * LANES)));
  NAME(lanes) sums = {0};
  NAME(lanes) lows = sums + *least;
  size_t i = 0;
  for (; i + LANES <= n; i += LANES) {
    const NAME(lanes) entries = LANES_AT(v + i);
    const mask lower = (mask)(entries < lows);
    sums += entries * entries;
    lows = (NAME(lanes))(((mask)entries & lower) | ((mask)lows & ~lower));
  }
  double sum = 0;
  for (size_t lane = 0; lane < LANES; lane++) {
    sum += sums[lane];
    *least = lows[lane] < *least ? lows[lane] : *least;
  }
  for (; i < n; i++) {
    sum += v[i] * v[i];
    *least = v[i] < *least ? v[i] : *least;
  }
  return sum;
}

TARGET static void NAME(tile)(size_t depth, const double *strip,
                              const double *const rows[MIRROR_TILE_COLUMNS], size_t step,
                              double *out) {
  NAME(lanes) sums[MIRROR_TILE_COLUMNS][2] = {{{0}}};
  for (size_t k = 0; k < depth; k++, strip += (size_t)2 * LANES) {
    const NAME(lanes) upper = LANES_AT(strip), lower = LANES_AT(strip + LANES);
#pragma GCC unroll 6
    for (size_t j = 0; j < MIRROR_TILE_COLUMNS; j++) {
      sums[j][0] += upper * rows[j][k * step];
      sums[j][1] += lower * rows[j][k * step];
    }
  }
#pragma GCC unroll 6
  for (size_t j = 0; j < MIRROR_TILE_COLUMNS; j++) {
    LANES_AT(out + 2 * j * LANES) = sums[j][0];
    LANES_AT(out + (2 * j + 1) * LANES) = sums[j][1];
  }
}

#undef LANES_AT
#undef NAME
#undef TARGET
#undef LANES
#undef VECTOR_EXP
#undef VECTOR_LOG
#undef VECTOR_POW
#endif
