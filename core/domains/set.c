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

mirror_face mirror_face_at(mirror_set *set, const mirror_prox *prox, const double *x,
                           const double *g) {
  mirror_face face = {.lower = set->lower, .upper = set->upper};
  if (set->ops->face)
    set->ops->face(set, prox, x, g, &face);
  return face;
}

void mirror_penalise_rates(const mirror_prox *prox, const double *z, double *rates) {
  for (size_t j = 0; mirror_is_penalised(prox) && j < prox->penalty->d; j++) {
    const mirror_coordinate h = mirror_separable_at(prox->penalty, j);
    rates[j] = mirror_coordinate_rate(&h, z[j], rates[j], prox->step);
  }
}
