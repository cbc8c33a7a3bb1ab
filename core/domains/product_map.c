/* The paper's map on a product, whose phi is the sum of the blocks'. A block that is a single point
 * may have no map, and adds nothing. */
#include "domains/product.h"

static void apply(mirror_set *set, const mirror_prox *prox, double *zeta, double *z) {
  mirror_product_set *product = (mirror_product_set *)set;
  const mirror_prox sorted = mirror_sorted_prox(product, prox);
  double *dual = mirror_sorted_copy(product, zeta, product->sorted[0]);
  double *out = mirror_sorted_output(product, z, product->sorted[1]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const size_t at = product->blocks.first[k];
    const mirror_prox own = mirror_block_prox(product, &sorted, k);
    const bool sound = !set->context->error.code;
    if (part->map) {
      part->map->apply(part, &own, dual + at, out + at);
    } else {
      part->ops->centre(part, false, out + at);
      mirror_fill(part->d, 0, dual + at);
    }
    if (sound)
      mirror_block_failed(set->context, k);
  }
  mirror_unsort(product, dual, zeta);
  mirror_unsort(product, out, z);
}

static bool inverse(mirror_set *set, const double *x, double *zeta) {
  const mirror_product_set *product = (mirror_product_set *)set;
  const double *in = mirror_sorted(product, x, product->sorted[0]);
  double *out = mirror_sorted_output(product, zeta, product->sorted[1]);
  bool inside = true;
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const size_t at = product->blocks.first[k];
    if (part->map)
      inside &= part->map->inverse(part, in + at, out + at);
    else
      mirror_fill(part->d, 0, out + at);
  }
  mirror_unsort(product, out, zeta);
  return inside;
}

static void truncate_dual(mirror_set *set, double *zeta) {
  const mirror_product_set *product = (mirror_product_set *)set;
  double *out = mirror_sorted_copy(product, zeta, product->sorted[0]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    if (part->map && part->map->truncate)
      part->map->truncate(part, out + product->blocks.first[k]);
  }
  mirror_unsort(product, out, zeta);
}

static double divergence(mirror_set *set, const mirror_prox *prox, const double *x, const double *z,
                         const double *zeta) {
  mirror_product_set *product = (mirror_product_set *)set;
  const mirror_prox sorted = mirror_sorted_prox(product, prox);
  double sum = 0;
  x = mirror_sorted(product, x, product->sorted[0]);
  z = mirror_sorted(product, z, product->sorted[1]);
  zeta = mirror_sorted(product, zeta, product->sorted[2]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const size_t at = product->blocks.first[k];
    const mirror_prox own = mirror_block_prox(product, &sorted, k);
    sum += part->map ? part->map->divergence(part, &own, x + at, z + at, zeta + at) : 0;
  }
  return sum;
}

static double step_divergence(mirror_set *set, const double *x, const double *x_zeta,
                              const double *z, const double *zeta) {
  const mirror_product_set *product = (mirror_product_set *)set;
  double sum = 0;
  x = mirror_sorted(product, x, product->sorted[0]);
  x_zeta = mirror_sorted(product, x_zeta, product->sorted[1]);
  z = mirror_sorted(product, z, product->sorted[2]);
  zeta = mirror_sorted(product, zeta, product->sorted[3]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const size_t at = product->blocks.first[k];
    sum += part->map ? part->map->step_divergence(part, x + at, x_zeta + at, z + at, zeta + at) : 0;
  }
  return sum;
}

static double cancellation(const mirror_set *set, const double *z, const double *zeta) {
  const mirror_product_set *product = (const mirror_product_set *)set;
  double sum = 0;
  z = mirror_sorted(product, z, product->sorted[0]);
  zeta = mirror_sorted(product, zeta, product->sorted[1]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    const mirror_set *part = product->parts[k];
    const size_t at = product->blocks.first[k];
    sum += part->map ? part->map->cancellation(part, z + at, zeta + at) : 0;
  }
  return sum;
}

static void inverse_hessian(mirror_set *set, const mirror_prox *prox, const double *z,
                            double *weights) {
  mirror_product_set *product = (mirror_product_set *)set;
  const mirror_prox sorted = mirror_sorted_prox(product, prox);
  const double *in = mirror_sorted(product, z, product->sorted[0]);
  double *out = mirror_sorted_output(product, weights, product->sorted[1]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const size_t at = product->blocks.first[k];
    const mirror_prox own = mirror_block_prox(product, &sorted, k);
    if (part->map)
      part->map->inverse_hessian(part, &own, in + at, out + at);
    else
      mirror_fill(part->d, 0, out + at);
  }
  mirror_unsort(product, out, weights);
}

static void jacobian_product(mirror_set *set, const double *z, double *v) {
  const mirror_product_set *product = (mirror_product_set *)set;
  const double *in = mirror_sorted(product, z, product->sorted[0]);
  double *out = mirror_sorted_copy(product, v, product->sorted[1]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const size_t at = product->blocks.first[k];
    if (part->map)
      part->map->jacobian_product(part, in + at, out + at);
    else
      mirror_fill(part->d, 0, out + at);
  }
  mirror_unsort(product, out, v);
}

/* Keeps of the map what this block's has too. The blocks' norms are no less than the Euclidean, so
 * their largest constant holds in that. */
static void include(mirror_product_set *product, const mirror_set *part) {
  mirror_set *set = &product->set;
  mirror_map_type *map = &product->map;
  map->takes_penalty &= part->map->takes_penalty;
  map->step_divergence = part->map->step_divergence ? map->step_divergence : NULL;
  map->cancellation = part->map->cancellation ? map->cancellation : NULL;
  map->jacobian_product = part->map->jacobian_product ? map->jacobian_product : NULL;
  set->map_lipschitz = mirror_max(part->map_lipschitz, set->map_lipschitz);
  set->dual_unit = mirror_min(part->dual_unit, set->dual_unit);
  set->map_is_kinked |= part->map_is_kinked;
}

void mirror_product_choose_map(mirror_product_set *product) {
  mirror_set *set = &product->set;
  const mirror_set *model = NULL;
  for (size_t k = 0; k < product->blocks.count; k++) {
    const mirror_set *part = product->parts[k];
    model = model || !part->map ? model : part;
    if (part->map ? strcmp(part->map->name, model->map->name) != 0 : part->reach > 0)
      return;
  }
  if (!model)
    return;
  product->map = (mirror_map_type){.name = model->map->name,
                                   .trap = model->map->trap,
                                   .nears_bounds = model->map->nears_bounds,
                                   .infinite_on_boundary = model->map->infinite_on_boundary,
                                   .takes_penalty = true,
                                   .apply = apply,
                                   .inverse = inverse,
                                   .truncate = truncate_dual,
                                   .divergence = divergence,
                                   .step_divergence = step_divergence,
                                   .cancellation = cancellation,
                                   .inverse_hessian = inverse_hessian,
                                   .jacobian_product = jacobian_product};
  set->map = &product->map;
  set->norm = product->blocks.count == 1 ? model->norm : 2;
  set->dual_unit = model->dual_unit;
  for (size_t k = 0; k < product->blocks.count; k++)
    if (product->parts[k]->map)
      include(product, product->parts[k]);
}
