/* A product as a set: each operation is that of the blocks, on vectors in block order. */
#include "domains/product.h"

mirror_prox mirror_sorted_prox(mirror_product_set *product, const mirror_prox *prox) {
  mirror_prox sorted = *prox;
  if (prox->scaled)
    sorted.scaling = mirror_sorted(product, prox->scaling, product->sorted_scaling);
  return sorted;
}

mirror_prox mirror_block_prox(mirror_product_set *product, const mirror_prox *sorted, size_t k) {
  mirror_prox prox = *sorted;
  const size_t at = product->blocks.first[k];
  const int *order = product->blocks.order;
  prox.scaling += at;
  if (prox.penalty) {
    product->block_penalty =
        mirror_separable_part(prox.penalty, order ? order + at : NULL, at, product->parts[k]->d);
    prox.penalty = &product->block_penalty;
  }
  return prox;
}

static void centre(mirror_set *set, bool positive, double *x) {
  const mirror_product_set *product = (mirror_product_set *)set;
  double *out = mirror_sorted_output(product, x, product->sorted[0]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    const bool sound = !set->context->error.code;
    product->parts[k]->ops->centre(product->parts[k], positive, out + product->blocks.first[k]);
    if (sound)
      mirror_block_failed(set->context, k);
  }
  mirror_unsort(product, out, x);
}

/* The positive centre of an unbounded block is off its bounds. */
static void interior(mirror_set *set, double *x) {
  const mirror_product_set *product = (mirror_product_set *)set;
  double *out = mirror_sorted_output(product, x, product->sorted[0]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    if (part->ops->interior)
      part->ops->interior(part, out + product->blocks.first[k]);
    else
      part->ops->centre(part, !part->bounded, out + product->blocks.first[k]);
  }
  mirror_unsort(product, out, x);
}

static void project(mirror_set *set, const mirror_prox *prox, const double *v, double *x) {
  mirror_product_set *product = (mirror_product_set *)set;
  const mirror_prox sorted = mirror_sorted_prox(product, prox);
  const double *in = mirror_sorted(product, v, product->sorted[0]);
  double *out = mirror_sorted_output(product, x, product->sorted[1]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    const size_t at = product->blocks.first[k];
    const mirror_prox own = mirror_block_prox(product, &sorted, k);
    const bool sound = !set->context->error.code;
    product->parts[k]->ops->project(product->parts[k], &own, in + at, out + at);
    if (sound)
      mirror_block_failed(set->context, k);
  }
  mirror_unsort(product, out, x);
}

static void recentre(mirror_set *set, const mirror_prox *prox, double *v) {
  mirror_product_set *product = (mirror_product_set *)set;
  const mirror_prox sorted = mirror_sorted_prox(product, prox);
  double *out = mirror_sorted_copy(product, v, product->sorted[0]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const mirror_prox own = mirror_block_prox(product, &sorted, k);
    if (part->ops->recentre)
      part->ops->recentre(part, &own, out + product->blocks.first[k]);
  }
  mirror_unsort(product, out, v);
}

static void reset(mirror_set *set) {
  const mirror_product_set *product = (mirror_product_set *)set;
  for (size_t k = 0; k < product->blocks.count; k++)
    if (product->parts[k]->ops->reset)
      product->parts[k]->ops->reset(product->parts[k]);
}

static void retract(mirror_set *set, double *x) {
  const mirror_product_set *product = (mirror_product_set *)set;
  double *out = mirror_sorted_copy(product, x, product->sorted[0]);
  for (size_t k = 0; k < product->blocks.count; k++)
    if (product->parts[k]->ops->retract)
      product->parts[k]->ops->retract(product->parts[k], out + product->blocks.first[k]);
  mirror_unsort(product, out, x);
}

static bool has_drifted(mirror_set *set, const double *x) {
  const mirror_product_set *product = (mirror_product_set *)set;
  const double *in = mirror_sorted(product, x, product->sorted[0]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    if (part->ops->has_drifted && part->ops->has_drifted(part, in + product->blocks.first[k]))
      return true;
  }
  return false;
}

static void take_multipliers(mirror_set *set, const double *multipliers) {
  const mirror_product_set *product = (mirror_product_set *)set;
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    if (part->rows)
      part->ops->take_multipliers(part, multipliers);
    multipliers += part->rows;
  }
}

static const mirror_set_ops ops = {.centre = centre,
                                   .interior = interior,
                                   .gap = mirror_product_gap,
                                   .project = project,
                                   .recentre = recentre,
                                   .reset = reset,
                                   .retract = retract,
                                   .has_drifted = has_drifted,
                                   .face = mirror_product_face,
                                   .take_multipliers = take_multipliers,
                                   .multipliers = mirror_product_multipliers};

static void describe(mirror_product_set *product, double *kinks) {
  mirror_set *set = &product->set;
  const int *order = product->blocks.order;
  set->bounded = true;
  set->reach = 0;
  for (size_t k = 0; k < product->blocks.count; k++) {
    const mirror_set *part = product->parts[k];
    for (size_t i = 0, at = product->blocks.first[k]; i < part->d; i++, at++) {
      const size_t j = order ? (size_t)order[at] : at;
      set->lower[j] = part->lower[i];
      set->upper[j] = part->upper[i];
      kinks[j] = part->kinks ? part->kinks[i] : NAN;
    }
    set->kinks = part->kinks ? kinks : set->kinks;
    set->bounded &= part->bounded;
    set->curved |= part->curved;
    set->many_rows |= part->many_rows;
    set->reach = mirror_max(part->reach, set->reach);
    set->totals += part->totals;
    set->radii += part->radii;
    set->rows += part->rows;
    set->row_band = part->row_band > set->row_band ? part->row_band : set->row_band;
    set->face_rows += part->face_rows;
  }
}

mirror_set *mirror_product_of(mirror_partition blocks, mirror_set **parts, size_t d,
                              mirror_context *context, mirror_pool *pool) {
  mirror_set *set = mirror_set_new(sizeof(mirror_product_set), &ops, d, context, pool);
  if (!set)
    return NULL;
  mirror_product_set *product = (mirror_product_set *)set;
  product->blocks = blocks;
  product->parts = parts;
  for (size_t i = 0; i < MIRROR_PRODUCT_VECTORS; i++)
    product->sorted[i] = mirror_pool_doubles(pool, blocks.order ? d : 0);
  product->sorted_scaling = mirror_pool_doubles(pool, blocks.order ? d : 0);
  double *kinks = mirror_pool_doubles(pool, d);
  if (!mirror_check_pool(pool, &context->error))
    return NULL;
  describe(product, kinks);
  mirror_product_choose_map(product);
  return mirror_product_init_face(product, pool) ? set : NULL;
}
