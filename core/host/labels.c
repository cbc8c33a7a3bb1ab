#include "host/labels.h"

mirror_labels *mirror_labels_new(mirror_session *s, size_t count, const char *const *text) {
  mirror_labels *labels = text ? mirror_pool_alloc(s->pool, 1, sizeof *labels) : NULL;
  if (labels)
    *labels = (mirror_labels){.count = count, .text = text};
  return labels;
}

const char *const *mirror_spell(mirror_session *s, mirror_labels *labels) {
  if (!labels->text && !s->error.code && !s->host->spell(s->host, labels))
    mirror_report(&s->error, MIRROR_ECALLBACK, "the names could not be read");
  return labels->text;
}

bool mirror_same_labels(mirror_session *s, mirror_labels *a, mirror_labels *b) {
  if (a == b || a->count != b->count)
    return a == b;
  if (a->handle && b->handle && s->host->same(s->host, a, b))
    return true;
  if (!mirror_spell(s, a) || !mirror_spell(s, b))
    return false;
  for (size_t i = 0; i < a->count; i++)
    if (strcmp(a->text[i], b->text[i]) != 0)
      return false;
  return true;
}

/* The table is for open addressing, and at most half full. It holds positions counted from 1. */
static size_t table_size(const mirror_labels *labels) {
  return 2 * labels->count + 1;
}

/* The cell that has the name or else is free for it, by the hash of Fowler, Noll and Vo. */
static size_t cell_of(const mirror_labels *labels, const char *name) {
  uint64_t hash = 0xCBF29CE484222325U;
  for (const char *letter = name; *letter; letter++)
    hash = (hash ^ (unsigned char)*letter) * 0x100000001B3U;
  size_t cell = (size_t)(hash % table_size(labels));
  while (labels->table[cell] && strcmp(labels->text[labels->table[cell] - 1], name) != 0)
    cell = (cell + 1) % table_size(labels);
  return cell;
}

bool mirror_labels_identify(mirror_session *s, mirror_labels *labels) {
  if (labels->table)
    return !labels->flawed;
  int *table = mirror_pool_zeros(s->pool, table_size(labels), sizeof *table);
  if (!table || !mirror_spell(s, labels))
    return false;
  labels->table = table;
  for (size_t i = 0; i < labels->count; i++) {
    int *cell = &table[cell_of(labels, labels->text[i])];
    labels->flawed |= *cell || !*labels->text[i];
    *cell = (int)i + 1;
  }
  return !labels->flawed;
}

int mirror_label_position(const mirror_labels *labels, const char *name) {
  return labels->table[cell_of(labels, name)] - 1;
}

/* A yes is remembered, since one domain may serve very many blocks. */
bool mirror_labels_among(mirror_session *s, mirror_labels *labels, mirror_labels *all) {
  if (labels->among == all)
    return true;
  mirror_labels_identify(s, all);
  if (!all->table || !mirror_spell(s, labels))
    return false;
  for (size_t i = 0; i < labels->count; i++)
    if (mirror_label_position(all, labels->text[i]) < 0)
      return false;
  labels->among = all;
  return true;
}

bool mirror_carries_labels(const mirror_value *value) {
  for (size_t i = 0; value->kind == MIRROR_LIST && i < value->rows; i++)
    if (mirror_carries_labels(&value->items[i]))
      return true;
  return value->labels[0] || value->labels[1] || value->levels;
}
