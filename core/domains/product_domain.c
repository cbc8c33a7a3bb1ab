/* The constructor of products, and the binding of their blocks. */
#include "domains/presolve.h"
#include "domains/product.h"
#include <stdio.h>

typedef struct {
  mirror_domain domain;
  mirror_partition blocks;
  size_t count;
  const mirror_domain **parts;
} product_domain;

static const mirror_domain *part_of(const product_domain *product, size_t k) {
  return product->parts[product->count > 1 ? k : 0];
}

bool mirror_block_failed(mirror_context *context, size_t k) {
  char *message = context->error.message;
  if (context->error.code == MIRROR_EINVAL) {
    const size_t used = strlen(message);
    (void)snprintf(message + used, sizeof context->error.message - used, " (in block %zu)", k + 1);
  }
  return context->error.code;
}

/* Each place's coordinate in the set that takes the rows, or NULL if the pool fails. */
static const int *places_among(const product_domain *product, const int *coordinates,
                               mirror_pool *pool) {
  const int *order = product->blocks.order;
  int *places = mirror_pool_alloc(pool, product->domain.dimension, sizeof *places);
  for (size_t k = 0; places && k < product->domain.dimension; k++) {
    const int j = order ? order[k] : (int)k;
    places[k] = coordinates ? coordinates[j] : j;
  }
  return places;
}

/* Without a list, the blocks keep their rows. */
static mirror_set *bind_blocks(const mirror_domain *domain, size_t d, const int *coordinates,
                               mirror_row_list *list, mirror_context *context, mirror_pool *pool) {
  const product_domain *product = (const product_domain *)domain;
  const size_t *first = product->blocks.first;
  mirror_set **parts = mirror_pool_alloc(pool, product->blocks.count, sizeof(mirror_set *));
  const int *places = list ? places_among(product, coordinates, pool) : NULL;
  if (!mirror_check_pool(pool, &context->error))
    return NULL;
  for (size_t k = 0; k < product->blocks.count; k++) {
    const mirror_domain *part = part_of(product, k);
    const size_t size = first[k + 1] - first[k];
    parts[k] = mirror_require_faces(
        list ? mirror_domain_bind_without_rows(part, size, places + first[k], list, context, pool)
             : part->bind(part, size, context, pool),
        "`domain_product`");
    if (!parts[k]) {
      mirror_block_failed(context, k);
      return NULL;
    }
  }
  return mirror_product_of(product->blocks, parts, d, context, pool);
}

static mirror_set *bind(const mirror_domain *domain, size_t d, mirror_context *context,
                        mirror_pool *pool) {
  return bind_blocks(domain, d, NULL, NULL, context, pool);
}

/* The same blocks with a domain for each. */
static const mirror_domain *with_parts(const product_domain *product,
                                       const mirror_domain *const *parts,
                                       mirror_presolve *presolve) {
  const size_t count = product->blocks.count;
  const mirror_domain **own = mirror_pool_alloc(presolve->pool, count, sizeof(mirror_domain *));
  product_domain *copy = mirror_presolve_copy(presolve, &product->domain, sizeof *copy);
  if (!copy)
    return &product->domain;
  copy->count = count;
  copy->parts = own;
  copy->domain.bind_without_rows = NULL;
  for (size_t k = 0; k < count; k++) {
    own[k] = parts[k];
    if (parts[k]->bind_without_rows)
      copy->domain.bind_without_rows = bind_blocks;
  }
  return &copy->domain;
}

static const mirror_domain *reduce(const mirror_domain *domain, size_t d, const int *coordinates,
                                   mirror_presolve *presolve) {
  (void)d;
  if (!presolve->bounds && !domain->bind_without_rows)
    return domain;
  const product_domain *product = (const product_domain *)domain;
  const size_t *first = product->blocks.first, count = product->blocks.count;
  mirror_pool *scratch = &presolve->scratch;
  const mirror_domain **parts = mirror_pool_alloc(scratch, count, sizeof(mirror_domain *));
  const int *places = places_among(product, coordinates, scratch);
  if (!mirror_check_pool(scratch, &presolve->error))
    return domain;
  bool changed = false;
  for (size_t k = 0; k < count; k++) {
    const mirror_domain *part = part_of(product, k);
    parts[k] = mirror_domain_reduce(part, first[k + 1] - first[k], places + first[k], presolve);
    changed |= parts[k] != part;
  }
  return changed ? with_parts(product, parts, presolve) : domain;
}

/* A counting sort, which keeps the order within each block. */
static bool partition(product_domain *product, size_t d, const size_t *blocks,
                      mirror_error *error) {
  mirror_pool *pool = &product->domain.pool;
  size_t count = product->count;
  bool in_order = true;
  for (size_t j = 0; j < d; j++) {
    if (product->count > 1 && blocks[j] >= count)
      return MIRROR_REFUSE(error,
                           "`blocks` has block %.0f at position %zu, but there are %zu `domains`",
                           (double)blocks[j] + 1, j + 1, count);
    if (blocks[j] >= d)
      return MIRROR_REFUSE(error,
                           "`blocks` has block %.0f at position %zu, but only %zu coordinates: "
                           "number the blocks without gaps",
                           (double)blocks[j] + 1, j + 1, d);
    count = blocks[j] < count ? count : blocks[j] + 1;
    in_order &= j == 0 || blocks[j - 1] <= blocks[j];
  }
  size_t *first = mirror_pool_zeros(pool, count + 2, sizeof *first);
  int *order = mirror_pool_alloc(pool, d, sizeof *order);
  if (!mirror_check_pool(pool, error))
    return false;
  for (size_t j = 0; j < d; j++)
    first[blocks[j] + 2]++;
  for (size_t k = 0; k < count; k++) {
    if (first[k + 2] == 0)
      return MIRROR_REFUSE(error, "`blocks` gives block %zu no coordinate", k + 1);
    first[k + 2] += first[k + 1];
  }
  for (size_t j = 0; j < d; j++)
    order[first[blocks[j] + 1]++] = (int)j;
  product->blocks = (mirror_partition){count, first, in_order ? NULL : order};
  return true;
}

static bool check_part(const product_domain *product, size_t k, mirror_error *error) {
  const mirror_domain *part = part_of(product, k);
  const size_t size = product->blocks.first[k + 1] - product->blocks.first[k];
  const char *reason = part->sized_by;
  if (part->has_callbacks)
    return MIRROR_REFUSE(
        error, "`domains` must be built-in domains, but that of block %zu is custom", k + 1);
  return !part->dimension || part->dimension == size ||
         MIRROR_REFUSE(error,
                       "`blocks` gives block %zu %zu coordinate%s, but its entry of `domains` has "
                       "dimension %zu%s%s%s",
                       k + 1, size, size == 1 ? "" : "s", part->dimension, reason ? " (" : "",
                       reason ? reason : "", reason ? ")" : "");
}

static bool define(product_domain *product, const mirror_domain *const *domains, size_t d,
                   const size_t *blocks, mirror_error *error) {
  mirror_domain *domain = &product->domain;
  if (!MIRROR_GIVEN(domains, "domains", error) || !MIRROR_GIVEN(blocks, "blocks", error) ||
      !mirror_check_extent("domains", product->count, error) ||
      !mirror_check_extent("blocks", d, error) || !partition(product, d, blocks, error))
    return false;
  product->parts = mirror_pool_alloc(&domain->pool, product->count, sizeof(mirror_domain *));
  if (!mirror_check_pool(&domain->pool, error))
    return false;
  for (size_t k = 0; k < product->count; k++) {
    product->parts[k] = mirror_domain_or_default(domains[k]);
    if (product->parts[k]->bind_without_rows)
      domain->bind_without_rows = bind_blocks;
  }
  domain->dimension = d;
  domain->sized_by = "the length of `blocks`";
  for (size_t k = 0; k < product->blocks.count; k++)
    if (!check_part(product, k, error))
      return false;
  return true;
}

mirror_domain *mirror_domain_product(size_t count, const mirror_domain *const *domains,
                                     size_t dimension, const size_t *blocks, mirror_error *error) {
  product_domain *product = (product_domain *)mirror_domain_new(sizeof *product, bind, error);
  if (!product)
    return NULL;
  product->domain.reduce = reduce;
  product->count = count;
  return mirror_domain_finish(&product->domain, define(product, domains, dimension, blocks, error));
}
