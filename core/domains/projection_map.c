/* Projection as a mirror map: phi = |x|^2/2 in the metric. Zeta is kept in the units of x. */
#include "domains/set.h"

static void apply(mirror_set *set, const mirror_prox *prox, double *zeta, double *z) {
  set->ops->project(set, prox, zeta, z);
  if (prox->greedy)
    mirror_copy(set->d, z, zeta);
  else if (set->ops->recentre && !mirror_is_penalised(prox))
    set->ops->recentre(set, prox, zeta);
}

static bool inverse(mirror_set *set, const double *x, double *zeta) {
  mirror_copy(set->d, x, zeta);
  return true;
}

static double divergence(mirror_set *set, const mirror_prox *prox, const double *x, const double *z,
                         const double *zeta) {
  const double *scaling = prox->scaling;
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t j = 0; j < set->d; j++)
    sum += (x[j] - z[j]) / scaling[j] * ((x[j] - z[j]) / 2 + (z[j] - zeta[j]));
  return sum;
}

static void inverse_hessian(mirror_set *set, const mirror_prox *prox, const double *z,
                            double *out) {
  mirror_copy(set->d, prox->scaling, out);
  mirror_penalise_rates(prox, z, out);
}

const mirror_map_type mirror_projection_map = {.name = "projection",
                                               .takes_penalty = true,
                                               .apply = apply,
                                               .inverse = inverse,
                                               .divergence = divergence,
                                               .inverse_hessian = inverse_hessian};
