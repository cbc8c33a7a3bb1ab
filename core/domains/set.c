#include "domains/set.h"

mirror_set *mirror_set_new(size_t size, const mirror_set_ops *ops, size_t d,
                           mirror_context *context, mirror_pool *pool) {
  mirror_set *set = mirror_pool_zeros(pool, 1, size);
  double *lower = mirror_pool_doubles(pool, d), *upper = mirror_pool_doubles(pool, d);
  if (!mirror_check_pool(pool, &context->error))
    return NULL;
  *set = (mirror_set){.ops = ops,
                      .context = context,
                      .d = d,
                      .lower = lower,
                      .upper = upper,
                      .reach = INFINITY,
                      .dual_unit = 1};
  return set;
}

mirror_set *mirror_require_faces(mirror_set *set, const char *feature) {
  if (!set || mirror_has_faces(set))
    return set;
  mirror_report(&set->context->error, MIRROR_EINVAL,
                "%s is not available on this `domain`, which does not describe its faces", feature);
  return NULL;
}

mirror_face mirror_face_at(mirror_set *set, const mirror_prox *prox, const double *x,
                           const double *g) {
  mirror_face face = {.lower = set->lower, .upper = set->upper};
  set->ops->face(set, prox, x, g, &face);
  return face;
}

void mirror_penalise_rates(const mirror_prox *prox, const double *z, double *rates) {
  if (!mirror_is_penalised(prox))
    return;
  const size_t d = prox->penalty->d;
  if (mirror_separable_is_entropy(prox->penalty)) {
    const double *entropy = mirror_penalty_block_at(prox->penalty, 0).entropy, step = prox->step;
#pragma omp simd
    for (size_t j = 0; j < d; j++) {
      const double weight = mirror_max(z[j], MIRROR_LEAST_WEIGHT);
      rates[j] *= weight / (weight + step * rates[j] * entropy[j]);
    }
    return;
  }
  for (size_t j = 0; j < d; j++) {
    const mirror_coordinate h = mirror_separable_at(prox->penalty, j);
    rates[j] = mirror_coordinate_rate(&h, z[j], rates[j], prox->step);
  }
}
