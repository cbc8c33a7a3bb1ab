/* An objective or a domain in a line or two. No entry of its data is read but those shown. */
#include "base/format.h"
#include "host/kinds.h"
#include <stdarg.h>
#include <stdio.h>

/* More than these would not be taken in at a glance. */
enum { MOST_NUMBERS = 4, MOST_PARTS = 4, MOST_LEVELS = 3, WIDTH = 80, ROOM = 600 };

typedef struct {
  mirror_session *s;
  char text[ROOM];
  size_t used, line; /* the latter is where the last line starts */
} page;

MIRROR_PRINTF(2) static void add(page *p, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(p->text + p->used, ROOM - p->used, format, arguments);
  va_end(arguments);
  p->used += strlen(p->text + p->used);
}

static void add_number(page *p, double number) {
  if (isfinite(number))
    add(p, "%.6g", number);
  else
    add(p, "%s", mirror_nonfinite_name(number));
}

static bool is_number(const mirror_value *value) {
  return value->kind != MIRROR_SPARSE && mirror_holds_numbers(value) && mirror_length(value) == 1;
}

static void add_entries(page *p, const mirror_value *value) {
  mirror_labels *labels = value->labels[0];
  const bool named = labels && !labels->dates && labels->count == mirror_length(value) &&
                     p->s->host->spell(p->s->host, labels);
  const bool enclosed = named || mirror_length(value) > 1;
  add(p, "%s", enclosed ? "[" : "");
  for (size_t i = 0; i < mirror_length(value); i++) {
    add(p, "%s", i ? ", " : "");
    if (named && *labels->text[i] && strlen(labels->text[i]) < WIDTH / 4)
      add(p, "%s = ", labels->text[i]);
    add_number(p, value->real[i]);
  }
  add(p, "%s", enclosed ? "]" : "");
}

static void add_item(page *p, const mirror_slot *slot, const mirror_value *value) {
  const bool matrix = slot->role >= MIRROR_DATA && slot->role <= MIRROR_POINTS;
  add(p, "%s ", slot->name);
  if (value->kind == MIRROR_FUNCTION)
    add(p, "a function");
  else if (!mirror_holds_numbers(value))
    add(p, "not numeric");
  else if (matrix || value->kind == MIRROR_SPARSE || (value->rows > 1 && value->columns > 1))
    add(p, "%zu x %zu%s", value->rows, value->columns,
        value->kind == MIRROR_SPARSE ? " sparse" : "");
  else if (mirror_length(value) > MOST_NUMBERS || !mirror_length(value))
    add(p, "of length %zu", mirror_length(value));
  else if (value->kind == MIRROR_LOGICAL && is_number(value))
    add(p, "%s", value->real[0] == 0 ? "false" : "true");
  else
    add_entries(p, value);
}

/* The items that are not at their default, in parentheses. */
static void add_items(page *p, const mirror_value *object, const mirror_object_kind *kind) {
  size_t shown = 0;
  for (const mirror_slot *slot = kind->slots; slot->name; slot++) {
    const mirror_value *value = mirror_item(object, slot->name);
    if (value->kind == MIRROR_NONE || slot->role == MIRROR_PARTS ||
        (is_number(value) && value->real[0] == slot->fallback && !value->labels[0] &&
         strcmp(slot->name, "lambda") != 0))
      continue;
    add(p, "%s", shown++ ? ", " : " (");
    add_item(p, slot, value);
  }
  add(p, "%s", shown ? ")" : "");
}

static void add_object(page *p, const mirror_value *object, int level);

/* A part that would run past the margin goes on a new line. */
static void add_part(page *p, const char *joint, double weight, const mirror_value *part,
                     int level) {
  const size_t first = p->used, line = p->line;
  for (int attempt = 0; attempt < 2; attempt++) {
    p->used = first;
    p->line = attempt ? first + 1 : line;
    add(p, "%s%s", attempt ? "\n  " : " ", joint);
    if (weight != 1) {
      add_number(p, weight);
      add(p, " * ");
    }
    const bool enclosed = mirror_has_type(part, "sum") && weight != 1;
    add(p, "%s", enclosed ? "(" : "");
    add_object(p, part, level + 1);
    add(p, "%s", enclosed ? " )" : "");
    if (p->used - line <= WIDTH || !*joint)
      return;
  }
}

static void add_parts(page *p, const mirror_value *parts, const mirror_value *weights,
                      const char *joint, int level) {
  const size_t given = weights->kind == MIRROR_REAL && weights->real ? mirror_length(weights) : 0;
  for (size_t i = 0; parts->kind == MIRROR_LIST && i < parts->rows; i++) {
    if (i == MOST_PARTS) {
      add(p, " %s%zu more", joint, parts->rows - i);
      return;
    }
    const double weight = given == parts->rows ? weights->real[i] : given == 1 ? *weights->real : 1;
    add_part(p, i ? joint : "", weight, &parts->items[i], level);
  }
}

static void add_object(page *p, const mirror_value *object, int level) {
  const mirror_object_kind kind = mirror_kind_of(object);
  const mirror_value *within = mirror_item(object, "within");
  const mirror_value *domains = mirror_item(object, "domains"), *only = mirror_only_domain(domains);
  if (!kind.type || level > MOST_LEVELS) {
    add(p, "%s", kind.type ? "..." : object->kind == MIRROR_FUNCTION ? "a function" : "(damaged)");
  } else if (mirror_has_type(object, "sum")) {
    add(p, "sum of");
    add_parts(p, mirror_item(object, "terms"), mirror_item(object, "weights"), "+ ", level);
  } else if (mirror_has_type(object, "product")) {
    mirror_blocks blocks = {0};
    mirror_read_blocks(p->s, mirror_item(object, "blocks"), &blocks);
    add(p, "product of %zu coordinates in %zu block%s%s", blocks.size, blocks.count,
        blocks.count == 1 ? "" : "s", only ? "," : ":");
    if (only)
      add_part(p, "each ", 1, only, level);
    else
      add_parts(p, domains, mirror_item(object, "weights"), "by ", level);
  } else {
    add(p, "%s", kind.type);
    add_items(p, object, &kind);
    if (within->kind != MIRROR_NONE && !mirror_has_type(within, "euclidean"))
      add_part(p, "within ", 1, within, level);
  }
}

mirror_value mirror_describe_object(mirror_session *s, const mirror_value *object) {
  const mirror_object_kind kind = mirror_kind_of(object);
  page p = {.s = s};
  if (!kind.type && object->kind != MIRROR_FUNCTION) {
    mirror_wrong_kind(s, "object", "an objective or a domain, with a known `type`", object);
    return (mirror_value){0};
  }
  add(&p, "%s: ", kind.type && kind.domain ? "Domain" : "Objective");
  add_object(&p, object, 0);
  const char *text = mirror_pool_format(s->pool, "%s\n", p.text);
  return mirror_reply_text(s, text ? text : "");
}
