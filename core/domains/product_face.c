/* A product near a point: its face, gap and multipliers. The face has all the blocks' groups first,
 * and then all their general rows. */
#include "domains/product.h"
#include "rows/stack.h"

static bool stack_rows(mirror_product_set *product, mirror_pool *pool) {
  mirror_set *set = &product->set;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool scratch = {0};
  mirror_layer *layers = mirror_pool_alloc(&scratch, product->blocks.count, sizeof *layers);
  int *places = mirror_pool_alloc(&scratch, set->d, sizeof *places);
  const mirror_layer *bottom = NULL;
  if (!mirror_check_pool(&scratch, &set->context->error))
    return false;
  for (size_t k = 0; k < set->d; k++)
    places[k] = product->blocks.order ? product->blocks.order[k] : (int)k;
  for (size_t k = 0; k < product->blocks.count; k++)
    if (product->parts[k]->A) {
      layers[k] = (mirror_layer){product->parts[k]->A, places + product->blocks.first[k], bottom};
      bottom = layers + k;
    }
  set->A = &product->face.A;
  return !bottom || mirror_stack(bottom, set->d, pool, &product->face.A, &set->context->error);
}

bool mirror_product_init_face(mirror_product_set *product, mirror_pool *pool) {
  const mirror_set *set = &product->set;
  product->face.lower = mirror_pool_doubles(pool, set->d);
  product->face.upper = mirror_pool_doubles(pool, set->d);
  product->face.normal = mirror_pool_doubles(pool, set->d);
  product->face.curvature = mirror_pool_doubles(pool, set->curved ? set->d : 0);
  product->face.group = mirror_pool_alloc(pool, set->d, sizeof *product->face.group);
  product->face.groups = mirror_pool_zeros(pool, product->blocks.count, sizeof(size_t));
  product->face.below = mirror_pool_doubles(pool, set->face_rows);
  product->face.above = mirror_pool_doubles(pool, set->face_rows);
  product->face.multipliers = mirror_pool_doubles(pool, set->face_rows);
  product->face.limits = mirror_pool_alloc(pool, set->face_rows, sizeof *product->face.limits);
  product->face.hint = mirror_pool_doubles(pool, set->face_rows);
  return mirror_check_pool(pool, &set->context->error) && (!set->rows || stack_rows(product, pool));
}

static void place_coordinates(mirror_product_set *product, size_t k, const mirror_face *own) {
  const int *order = product->blocks.order, offset = (int)product->face.all_groups;
  for (size_t i = 0, at = product->blocks.first[k]; i < product->parts[k]->d; i++, at++) {
    const size_t j = order ? (size_t)order[at] : at;
    const int group = !own->groups ? -1 : own->group ? own->group[i] : 0;
    product->face.lower[j] = own->lower[i];
    product->face.upper[j] = own->upper[i];
    product->face.group[j] = group < 0 ? -1 : offset + group;
    product->face.normal[j] = group < 0 ? 0 : own->normal[i];
    if (product->set.curved)
      product->face.curvature[j] = own->curvature ? own->curvature[i] : 0;
  }
}

static void place_rows(mirror_product_set *product, const mirror_face *own, size_t from,
                       size_t count, size_t to) {
  for (size_t i = 0; i < count; i++) {
    product->face.below[to + i] = own->below[from + i];
    product->face.above[to + i] = own->above[from + i];
    product->face.limits[to + i] = own->limits[from + i];
    product->face.multipliers[to + i] = own->multipliers ? own->multipliers[from + i] : 0;
  }
}

void mirror_product_face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                         mirror_face *face) {
  mirror_product_set *product = (mirror_product_set *)set;
  const mirror_prox sorted = mirror_sorted_prox(product, prox);
  const size_t most_groups = set->face_rows - set->rows;
  size_t rows = 0;
  bool has_curvature = false;
  x = mirror_sorted(product, x, product->sorted[0]);
  g = mirror_sorted(product, g, product->sorted[1]);
  product->face.all_groups = 0;
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const size_t at = product->blocks.first[k];
    const mirror_prox own_prox = mirror_block_prox(product, &sorted, k);
    const mirror_face own = mirror_face_at(part, &own_prox, x + at, g + at);
    place_coordinates(product, k, &own);
    place_rows(product, &own, 0, own.groups, product->face.all_groups);
    place_rows(product, &own, own.groups, part->rows, most_groups + rows);
    product->face.all_groups += product->face.groups[k] = own.groups;
    rows += part->rows;
    has_curvature |= own.curvature != NULL;
  }
  const size_t groups = product->face.all_groups;
  double *const by_row[] = {product->face.below, product->face.above, product->face.multipliers};
  for (size_t i = 0; i < sizeof by_row / sizeof *by_row; i++)
    memmove(by_row[i] + groups, by_row[i] + most_groups, rows * sizeof(double));
  memmove(product->face.limits + groups, product->face.limits + most_groups,
          rows * sizeof *product->face.limits);
  *face = (mirror_face){.lower = product->face.lower,
                        .upper = product->face.upper,
                        .groups = groups,
                        .group = product->face.group,
                        .normal = product->face.normal,
                        .A = set->A,
                        .below = product->face.below,
                        .above = product->face.above,
                        .limits = product->face.limits,
                        .multipliers = rows ? product->face.multipliers : NULL,
                        .curvature = has_curvature ? product->face.curvature : NULL};
}

/* Hands a query to the blocks in turn. */
typedef struct {
  mirror_product_set *product;
  mirror_gap_query sorted;
  mirror_prox sorted_prox, prox;
  size_t groups, rows; /* of the blocks so far */
} walk;

static walk begin_walk(mirror_product_set *product, const mirror_gap_query *query) {
  const mirror_gap_query sorted = {.x = mirror_sorted(product, query->x, product->sorted[0]),
                                   .g = mirror_sorted(product, query->g, product->sorted[1]),
                                   .noise =
                                       mirror_sorted(product, query->noise, product->sorted[2]),
                                   .hint = query->hint,
                                   .thorough = query->thorough};
  return (walk){product, sorted, .sorted_prox = mirror_sorted_prox(product, query->prox)};
}

static mirror_gap_query next_query(walk *w, size_t k) {
  mirror_product_set *product = w->product;
  const size_t at = product->blocks.first[k], groups = product->face.groups[k];
  const size_t rows = product->parts[k]->rows;
  mirror_gap_query query = w->sorted;
  w->prox = mirror_block_prox(product, &w->sorted_prox, k);
  query.prox = &w->prox;
  query.x += at;
  query.g += at;
  query.noise = query.noise ? query.noise + at : NULL;
  query.slopes = query.slopes ? query.slopes + at : NULL;
  if (query.hint) {
    mirror_copy(groups, query.hint + w->groups, product->face.hint);
    mirror_copy(rows, query.hint + product->face.all_groups + w->rows, product->face.hint + groups);
    query.hint = product->face.hint;
  }
  w->groups += groups;
  w->rows += rows;
  return query;
}

mirror_gap mirror_product_gap(mirror_set *set, const mirror_gap_query *query) {
  mirror_product_set *product = (mirror_product_set *)set;
  walk w = begin_walk(product, query);
  mirror_gap sum = {0};
  w.sorted.slopes = mirror_sorted_output(product, query->slopes, product->sorted[3]);
  for (size_t k = 0; k < product->blocks.count; k++) {
    const mirror_gap_query own = next_query(&w, k);
    const mirror_gap gap = product->parts[k]->ops->gap(product->parts[k], &own);
    sum.closed += gap.closed;
    sum.open_sum += gap.open_sum;
    sum.open_max = mirror_max(gap.open_max, sum.open_max);
    sum.first_order += gap.first_order;
    sum.rounding += gap.rounding;
  }
  mirror_unsort(product, w.sorted.slopes, query->slopes);
  return sum;
}

void mirror_product_multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out) {
  mirror_product_set *product = (mirror_product_set *)set;
  walk w = begin_walk(product, query);
  double *bounds = mirror_sorted_output(product, out.bounds, product->sorted[3]);
  mirror_duals own = out;
  for (size_t k = 0; k < product->blocks.count; k++) {
    mirror_set *part = product->parts[k];
    const mirror_gap_query own_query = next_query(&w, k);
    own.bounds = bounds + product->blocks.first[k];
    part->ops->multipliers(part, &own_query, own);
    own.total = part->totals ? own.total + part->totals : own.total;
    own.radius = part->radii ? own.radius + part->radii : own.radius;
    own.linear = part->rows ? own.linear + part->rows : own.linear;
  }
  mirror_unsort(product, bounds, out.bounds);
}
