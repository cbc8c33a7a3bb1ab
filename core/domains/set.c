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

void mirror_contain(mirror_set *set, const mirror_prox *metric, double *x) {
  set->ops->project(set, &(mirror_prox){.scaling = metric->scaling, .scaled = metric->scaled}, x,
                    x);
}
