#include "host/names.h"

static void copy_lists(mirror_session *s, mirror_value *value) {
  if (value->kind != MIRROR_LIST || !value->rows)
    return;
  mirror_value *items = mirror_pool_alloc(s->pool, value->rows, sizeof *items);
  if (!items) {
    *value = (mirror_value){0};
    return;
  }
  value->items = memcpy(items, value->items, value->rows * sizeof *items);
  for (size_t i = 0; i < value->rows; i++)
    copy_lists(s, &items[i]);
}

mirror_value *mirror_editable(mirror_session *s, const mirror_value *value) {
  mirror_value *copy = mirror_pool_alloc(s->pool, 1, sizeof *copy);
  if (copy) {
    *copy = *value;
    copy_lists(s, copy);
  }
  return copy;
}

static mirror_value *present(const mirror_value *value) {
  return value->kind == MIRROR_NONE ? NULL : (mirror_value *)value;
}

mirror_value *mirror_edit(mirror_value *list, const char *name) {
  return list ? present(mirror_item(list, name)) : NULL;
}

typedef struct {
  mirror_session *s;
  mirror_axis coordinates, problems;
  bool has_function, sizes_only;
} layout;

/* ---- Objectives ---- */

static void join_matrix(layout *l, mirror_value *objective, const mirror_object_kind *kind,
                        size_t term) {
  const mirror_slot *slot = kind->slots;
  mirror_member member = {mirror_edit(objective, slot->name), .matrix = true, .name = slot->name,
                          .term = term};
  for (member.margin = 1; member.value && member.margin >= 0; member.margin--)
    if (slot->role == MIRROR_SQUARE || slot->role == (member.margin ? MIRROR_DATA : MIRROR_POINTS))
      mirror_axis_join(l->s, &l->coordinates, member);
}

static void join_vectors(layout *l, mirror_value *objective, const mirror_object_kind *kind,
                         size_t term) {
  mirror_axis rows = {0};
  size_t height = 0;
  for (const mirror_slot *slot = kind->slots; slot->name; slot++) {
    mirror_member member = {mirror_edit(objective, slot->name), .coverage = MIRROR_WHOLE,
                            .fallback = slot->fallback, .name = slot->name, .term = term};
    if (!member.value)
      continue;
    if (slot->role == MIRROR_DATA) {
      height = member.value->rows;
      member.matrix = true;
      member.coverage = MIRROR_FIXES_SIZE;
      mirror_axis_join(l->s, &rows, member);
    } else if (slot->role == MIRROR_PER_ROW && mirror_has_many_columns(member.value, height)) {
      member.matrix = true;
      mirror_axis_join(l->s, &rows, member);
      member.margin = 1;
      mirror_axis_join(l->s, &l->problems, member);
    } else if (slot->role == MIRROR_PER_ROW) {
      member.margin = mirror_vector_margin(member.value);
      mirror_axis_join(l->s, &rows, member);
    } else if (slot->role == MIRROR_PER_COORDINATE) {
      member.margin = mirror_vector_margin(member.value);
      member.coverage = MIRROR_PARTIAL;
      mirror_axis_join(l->s, &l->coordinates, member);
    }
  }
  if (!l->sizes_only)
    mirror_axis_align(l->s, &rows);
}

static void align_weights(mirror_session *s, mirror_value *terms, mirror_value *weights) {
  mirror_axis axis = {0};
  if (!weights || !terms->names || !mirror_carries_labels(weights))
    return;
  terms->labels[0] = mirror_labels_new(s, terms->rows, terms->names);
  mirror_axis_join(s, &axis, (mirror_member){terms, .name = "terms"});
  mirror_axis_join(s, &axis,
                   (mirror_member){weights, mirror_vector_margin(weights),
                                   .coverage = MIRROR_PARTIAL, .fallback = 1, .name = "weights"});
  mirror_axis_align(s, &axis);
}

typedef void term_visitor(layout *l, mirror_value *objective, const mirror_object_kind *kind,
                          size_t term);

/* `term` counts the terms of the outermost sum. */
static void visit_terms(layout *l, mirror_value *objective, size_t term, term_visitor *visit) {
  if (!objective)
    return;
  const mirror_object_kind kind = mirror_kind_of(objective);
  mirror_value *terms = mirror_edit(objective, "terms");
  l->has_function |= objective->kind == MIRROR_FUNCTION;
  if (!kind.type || kind.domain)
    return;
  if (!terms || terms->kind != MIRROR_LIST) {
    visit(l, objective, &kind, term);
    return;
  }
  if (visit == join_vectors)
    align_weights(l->s, terms, mirror_edit(objective, "weights"));
  for (size_t i = 0; i < terms->rows; i++)
    visit_terms(l, present(&terms->items[i]), term ? term : i + 1, visit);
}

bool mirror_check_term_sizes(mirror_session *s, const mirror_value **sum) {
  layout l = {.s = s, .sizes_only = true};
  mirror_value *copy = mirror_editable(s, *sum);
  *sum = copy;
  visit_terms(&l, copy, 0, join_matrix);
  visit_terms(&l, copy, 0, join_vectors);
  return !s->error.code && mirror_axis_check_sizes(s, &l.coordinates);
}

/* ---- Points ---- */

/* With many right-hand sides a start may have a column for each. Any other matrix is read as the
 * vector of its entries, whose names are not those of its margins. */
static const mirror_member *join_point(layout *l, mirror_value *value, const char *name,
                                       mirror_coverage coverage) {
  if (!value || value->dimensions > 2)
    return NULL;
  mirror_member member = {value, mirror_vector_margin(value), .coverage = coverage, .name = name};
  if (value->rows > 1 && value->columns > 1) {
    if (!l->problems.first || coverage < MIRROR_START)
      return NULL;
    member.matrix = true;
    member.margin = 1;
    mirror_axis_join(l->s, &l->problems, member);
    member.margin = 0;
  }
  return mirror_axis_join(l->s, &l->coordinates, member);
}

static void join_options(layout *l, mirror_value *options) {
  static const char *const names[] = {"zeta0", "xstar", "at"};
  for (size_t i = 0; options && i < sizeof names / sizeof *names; i++)
    join_point(l, mirror_edit(options, names[i]), names[i], MIRROR_WHOLE);
}

/* ---- Commands ---- */

static mirror_value *parameter(const char *const *parameters, mirror_value *arguments,
                               const char *name) {
  for (size_t i = 0; parameters[i]; i++)
    if (strcmp(parameters[i], name) == 0)
      return present(mirror_item_at(arguments, i));
  return NULL;
}

/* A start that is no earlier result keeps names that are wholly its own. */
static mirror_labels *reply_labels(const mirror_axis *axis, const mirror_member *point,
                                   bool point_had_labels) {
  const bool lent = point_had_labels || (axis->leader && !axis->leader->bound);
  mirror_labels *labels = point_had_labels && point->coverage != MIRROR_EARLIER
                              ? point->value->labels[point->margin]
                          : lent ? axis->labels
                                 : NULL;
  return labels && !labels->dates && labels->count == axis->size ? labels : NULL;
}

/* The order of joining is that in which the members may give the coordinates their names. */
static void align_problem(layout *l, const char *const *parameters, mirror_value *arguments) {
  static const char *const points[] = {"z", "zeta", "x"};
  mirror_session *s = l->s;
  mirror_value *objective = parameter(parameters, arguments, "objective");
  mirror_value *domain = parameter(parameters, arguments, "domain");
  mirror_value *options = parameter(parameters, arguments, "options");
  mirror_value *x0 = parameter(parameters, arguments, "x0"), *earlier = mirror_edit(x0, "x");
  mirror_value *zeta = mirror_edit(x0, "zeta"), *start = earlier ? earlier : x0;
  const mirror_member *point = NULL;

  visit_terms(l, objective, 0, join_matrix);
  const bool start_rules = l->has_function && !l->coordinates.first;
  if (start_rules)
    point = join_point(l, start, "x0", MIRROR_FIXES_SIZE);
  for (size_t i = sizeof points / sizeof *points; i-- > 0;) {
    const mirror_member *member =
        join_point(l, parameter(parameters, arguments, points[i]), points[i], MIRROR_FIXES_SIZE);
    point = point ? point : member;
  }
  visit_terms(l, objective, 0, join_vectors);
  if (x0 && !start_rules && !earlier)
    point = join_point(l, x0, "x0", MIRROR_START);
  if (domain)
    mirror_join_domain(s, &l->coordinates, domain);
  join_options(l, options);
  join_options(l, mirror_edit(options, "control"));
  if (earlier && !start_rules) {
    point = join_point(l, earlier, "x0", MIRROR_EARLIER);
    if (zeta && zeta->rows == earlier->rows && zeta->columns == earlier->columns) {
      memcpy(zeta->labels, earlier->labels, sizeof zeta->labels);
      join_point(l, zeta, "zeta", MIRROR_EARLIER);
    }
  }

  const bool labelled = point && point->value->labels[point->margin];
  if (!mirror_axis_align(s, &l->problems) || !mirror_axis_align(s, &l->coordinates))
    return;
  if (domain)
    mirror_align_blocks(s, &l->coordinates, domain);
  s->coordinates = reply_labels(&l->coordinates, point, labelled);
  s->problems = l->problems.labels && !l->problems.labels->dates ? l->problems.labels : NULL;
  s->warm = point && point->regained;
  if (s->warm && zeta)
    *zeta = (mirror_value){0};
}

bool mirror_align_arguments(mirror_session *s, const char *const *parameters,
                            const mirror_value **arguments) {
  s->labelled = mirror_carries_labels(*arguments);
  if (!s->labelled)
    return true;
  layout l = {.s = s, .coordinates.open = s->checking};
  mirror_value *copy = mirror_editable(s, *arguments);
  if (mirror_check_pool(s->pool, &s->error)) {
    align_problem(&l, parameters, copy);
    *arguments = copy;
  }
  return !s->error.code && mirror_check_pool(s->pool, &s->error);
}
