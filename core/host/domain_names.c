/* The names of a domain's bounds, rows and blocks. */
#include "host/names.h"

static void join_slot(mirror_session *s, mirror_axis *axis, mirror_value *domain,
                      const mirror_slot *slot) {
  mirror_value *value = mirror_edit(domain, slot->name);
  const bool blocks = slot->role == MIRROR_BLOCKS;
  if (value)
    mirror_axis_join(s, axis,
                     (mirror_member){value, mirror_vector_margin(value),
                                     .coverage = blocks ? MIRROR_FIXES_SIZE : MIRROR_PARTIAL,
                                     .fallback = slot->fallback, .name = slot->name,
                                     .bound = !blocks});
}

static void join_constraints(mirror_session *s, mirror_axis *coordinates, mirror_axis *rows,
                             mirror_value *linear) {
  mirror_value *A = mirror_edit(linear, "A");
  if (!A || !mirror_constraint_rows(s, linear, A))
    return;
  mirror_axis_join(s, rows, (mirror_member){A, 0, true, MIRROR_FIXES_SIZE, .name = "A"});
  mirror_axis_join(s, coordinates, (mirror_member){A, 1, true, MIRROR_PARTIAL, .name = "A"});
}

void mirror_join_domain(mirror_session *s, mirror_axis *coordinates, mirror_value *domain) {
  const mirror_object_kind kind = mirror_kind_of(domain);
  mirror_value *within = mirror_edit(domain, "within");
  mirror_axis rows = {0};
  if (!kind.type || !kind.domain)
    return;
  for (const mirror_slot *slot = kind.slots; slot->name; slot++) {
    if (slot->role == MIRROR_CONSTRAINTS)
      join_constraints(s, coordinates, &rows, domain);
    else if (slot->role == MIRROR_LIMIT_PER_ROW)
      join_slot(s, &rows, domain, slot);
    else if (slot->role == MIRROR_PER_COORDINATE || slot->role == MIRROR_BLOCKS)
      join_slot(s, coordinates, domain, slot);
  }
  if (mirror_axis_align(s, &rows) && within && !s->checking)
    mirror_join_domain(s, coordinates, within);
}

/* Puts a named list of domains in the order of the factor's levels, or lets it name the blocks. */
static bool align_list(mirror_session *s, mirror_value *domains, mirror_value *blocks) {
  if (!domains->names || mirror_item(domains, "type")->kind == MIRROR_TEXT)
    return true;
  domains->labels[0] = mirror_labels_new(s, domains->rows, domains->names);
  if (!blocks->levels) {
    blocks->levels = domains->labels[0];
    return true;
  }
  mirror_value levels = {MIRROR_LIST, blocks->levels->count, 1, .labels = {blocks->levels}};
  mirror_axis axis = {0};
  mirror_axis_join(s, &axis, (mirror_member){&levels, .name = "blocks"});
  mirror_axis_join(
      s, &axis, (mirror_member){domains, 0, true, .coverage = MIRROR_SURPLUS, .name = "domains"});
  return mirror_axis_align(s, &axis);
}

/* Gives each block a copy of the one domain. */
static void repeat(mirror_session *s, mirror_value *domain, size_t count) {
  mirror_value *items = mirror_pool_alloc(s->pool, count, sizeof *items);
  for (size_t k = 0; items && k < count; k++)
    items[k] = *domain;
  const mirror_value list = {MIRROR_LIST, count, 1, .items = items};
  const mirror_value *copy = items ? mirror_editable(s, &list) : NULL;
  if (copy)
    *domain = *copy;
}

/* The names of the coordinates, sorted by block. That of block k end at ends[k]. */
static const char **names_by_block(mirror_session *s, const mirror_axis *coordinates,
                                   const mirror_blocks *blocks, size_t *ends) {
  const char *const *text = coordinates->labels ? mirror_spell(s, coordinates->labels) : NULL;
  const char **sorted = text ? mirror_pool_alloc(s->pool, blocks->size, sizeof *sorted) : NULL;
  for (size_t j = 0; j < blocks->size; j++)
    ends[blocks->of[j] + 1]++;
  for (size_t k = 1; k < blocks->count; k++)
    ends[k] += ends[k - 1];
  for (size_t j = 0; j < blocks->size; j++) {
    const size_t place = ends[blocks->of[j]]++;
    if (sorted)
      sorted[place] = text[j];
  }
  return sorted;
}

static void align_each_block(mirror_session *s, const mirror_axis *coordinates,
                             const mirror_value *domains, const mirror_blocks *blocks) {
  size_t *ends = mirror_pool_zeros(s->pool, blocks->count + 1, sizeof *ends);
  if (!ends)
    return;
  const char **names = names_by_block(s, coordinates, blocks, ends);
  for (size_t k = 0, first = 0; k < blocks->count && !s->error.code && !s->pool->failed;
       first = ends[k++]) {
    mirror_value *domain = (mirror_value *)&domains->items[k];
    mirror_axis axis = {.size = ends[k] - first,
                        .outer = coordinates->outer ? coordinates->outer : coordinates->labels};
    if (!axis.size)
      continue;
    axis.labels = names ? mirror_labels_new(s, axis.size, names + first) : NULL;
    mirror_join_domain(s, &axis, domain);
    if (mirror_axis_align(s, &axis))
      mirror_align_blocks(s, &axis, domain);
  }
}

void mirror_align_blocks(mirror_session *s, const mirror_axis *coordinates, mirror_value *domain) {
  mirror_value *within = mirror_edit(domain, "within"), *domains = mirror_edit(domain, "domains");
  mirror_value *factor = mirror_edit(domain, "blocks");
  mirror_blocks blocks;
  if (within && !s->checking)
    mirror_align_blocks(s, coordinates, within);
  if (!domains || domains->kind != MIRROR_LIST || !factor)
    return;
  const bool labelled = mirror_carries_labels(domains);
  if (!align_list(s, domains, factor) || !labelled || s->checking ||
      mirror_length(factor) != coordinates->size || !mirror_read_blocks(s, factor, &blocks))
    return;
  const mirror_value *only = mirror_only_domain(domains);
  if (only) {
    *domains = *only;
    repeat(s, domains, blocks.count);
  }
  if (domains->rows == blocks.count && !s->pool->failed)
    align_each_block(s, coordinates, domains, &blocks);
}

/* ---- The names of multipliers ---- */

typedef struct {
  mirror_session *s;
  const char *type;
  const char **names;
  size_t count, used;
  bool any;
} limits;

/* A row in a block is "block.row". */
static void add_name(limits *l, const char *block, const char *own) {
  const char *name = *block && *own ? mirror_pool_format(l->s->pool, "%s.%s", block, own)
                     : *own         ? own
                                    : block;
  if (l->used < l->count)
    l->names[l->used] = name;
  l->used++;
  l->any |= name && *name;
}

static const char *label_at(mirror_session *s, mirror_labels *labels, size_t index) {
  const bool known = labels && index < labels->count && mirror_spell(s, labels);
  return known ? labels->text[index] : "";
}

/* In the order of the result: depth first, with `within` before a domain's own rows. */
static void name_limits(limits *l, const mirror_value *domain, const char *block) {
  const mirror_value *factor = mirror_item(domain, "blocks"), *A = mirror_item(domain, "A");
  const mirror_value *domains = mirror_item(domain, "domains"), *only = mirror_only_domain(domains);
  mirror_blocks blocks;
  if (factor->kind != MIRROR_NONE && mirror_read_blocks(l->s, factor, &blocks))
    for (size_t k = 0; k < blocks.count; k++)
      name_limits(l, only ? only : mirror_item_at(domains, k), label_at(l->s, factor->levels, k));
  if (mirror_item(domain, "within")->kind != MIRROR_NONE)
    name_limits(l, mirror_item(domain, "within"), block);
  if (!mirror_has_type(domain, l->type))
    return;
  if (A->kind == MIRROR_NONE)
    add_name(l, block, "");
  for (size_t i = 0; i < A->rows; i++)
    add_name(l, block, label_at(l->s, A->labels[0], i));
}

mirror_labels *mirror_limit_labels(mirror_session *s, const mirror_value *domain, const char *type,
                                   size_t count) {
  limits l = {s, type, mirror_pool_alloc(s->pool, count, sizeof(const char *)), .count = count};
  if (l.names)
    name_limits(&l, domain, "");
  return l.any && l.used == count ? mirror_labels_new(s, count, l.names) : NULL;
}
