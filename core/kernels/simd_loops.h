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
  const mask special = (mask)(function == MIRROR_EXP ? v < zero - 708 : v == zero);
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

TARGET static void NAME(add_four)(size_t n, const double *const columns[4], const double weights[4],
                                  double *out) {
  const double *a = columns[0], *b = columns[1], *c = columns[2], *d = columns[3];
  const double wa = weights[0], wb = weights[1], wc = weights[2], wd = weights[3];
  size_t i = 0;
  for (; i + LANES <= n; i += LANES)
    LANES_AT(out + i) += (wa * LANES_AT(a + i) + wb * LANES_AT(b + i)) +
                         (wc * LANES_AT(c + i) + wd * LANES_AT(d + i));
  for (; i < n; i++)
    out[i] += (wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]);
}

TARGET static void NAME(dot_four)(size_t n, const double *const columns[4], const double *v,
                                  double out[4]) {
  NAME(lanes) a = {0}, b = {0}, c = {0}, d = {0};
  size_t i = 0;
  for (; i + LANES <= n; i += LANES) {
    a += LANES_AT(columns[0] + i) * LANES_AT(v + i);
    b += LANES_AT(columns[1] + i) * LANES_AT(v + i);
    c += LANES_AT(columns[2] + i) * LANES_AT(v + i);
    d += LANES_AT(columns[3] + i) * LANES_AT(v + i);
  }
  const NAME(lanes) sums[4] = {a, b, c, d};
  for (size_t j = 0; j < 4; j++) {
    out[j] = 0;
    for (size_t lane = 0; lane < LANES; lane++)
      out[j] += sums[j][lane];
    for (size_t rest = i; rest < n; rest++)
      out[j] += columns[j][rest] * v[rest];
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

#undef LANES_AT
#undef NAME
#undef TARGET
#undef LANES
#undef VECTOR_EXP
#undef VECTOR_LOG
#undef VECTOR_POW
#endif
