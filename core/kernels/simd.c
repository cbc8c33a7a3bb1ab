#include "kernels/simd.h"
#include <math.h>
#include <mirroropt.h>
#include <stdlib.h>
#include <string.h>

#define KERNELS(set)                                                                               \
  {                                                                                                \
#set, set##_elementary, set##_add_group, set##_dot_group, set##_survey, set##_tile,            \
        2 * sizeof(set##_lanes) / sizeof(double)                                                   \
  }

#define NAME(x) portable_##x
#define TARGET
#define LANES 2
#define VECTOR_EXP(v) ((portable_lanes){exp((v)[0]), exp((v)[1])})
#define VECTOR_LOG(v) ((portable_lanes){log((v)[0]), log((v)[1])})
#define VECTOR_POW(v, p) ((portable_lanes){pow((v)[0], (p)[0]), pow((v)[1], (p)[1])})
#include "kernels/simd_loops.h"
static const mirror_kernels portable = KERNELS(portable);

/* clang passes wide vectors on the stack unless the whole file is built for AVX, and libmvec
 * expects them in registers. */
#if defined(MIRROR_HAVE_LIBMVEC) && defined(__x86_64__) && !defined(__clang__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,fma")))
#define AVX512 __attribute__((target("avx512f,avx512dq")))

/* glibc's vector functions, under their names in the x86-64 vector ABI. */
AVX2 __m256d mirror_exp4(__m256d v) __asm__("_ZGVdN4v_exp");
AVX2 __m256d mirror_log4(__m256d v) __asm__("_ZGVdN4v_log");
AVX2 __m256d mirror_pow4(__m256d v, __m256d p) __asm__("_ZGVdN4vv_pow");
AVX512 __m512d mirror_exp8(__m512d v) __asm__("_ZGVeN8v_exp");
AVX512 __m512d mirror_log8(__m512d v) __asm__("_ZGVeN8v_log");
AVX512 __m512d mirror_pow8(__m512d v, __m512d p) __asm__("_ZGVeN8vv_pow");

#define NAME(x) avx2_##x
#define TARGET AVX2
#define LANES 4
#define VECTOR_EXP mirror_exp4
#define VECTOR_LOG mirror_log4
#define VECTOR_POW mirror_pow4
#include "kernels/simd_loops.h"
static const mirror_kernels avx2 = KERNELS(avx2);

#define NAME(x) avx512_##x
#define TARGET AVX512
#define LANES 8
#define VECTOR_EXP mirror_exp8
#define VECTOR_LOG mirror_log8
#define VECTOR_POW mirror_pow8
#include "kernels/simd_loops.h"
static const mirror_kernels avx512 = KERNELS(avx512);

const mirror_kernels *mirror_kernels_choose(void) {
  const char *limit = getenv("MIRROROPT_KERNELS");
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
      (limit && strcmp(limit, portable.name) == 0))
    return &portable;
  if (!__builtin_cpu_supports("avx512dq") || (limit && strcmp(limit, avx2.name) == 0))
    return &avx2;
  return &avx512;
}
#else
const mirror_kernels *mirror_kernels_choose(void) {
  return &portable;
}
#endif

const char *mirror_kernels_name(void) {
  return mirror_kernels_choose()->name;
}
