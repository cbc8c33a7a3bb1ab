#include "host/axis.h"
#include "kernels/rearrange.h"

static size_t extent(const mirror_member *member) {
  return member->margin ? member->value->columns : member->value->rows;
}

static mirror_labels **labels_of(const mirror_member *member) {
  return &member->value->labels[member->margin];
}

int mirror_vector_margin(const mirror_value *vector) {
  return vector->rows == 1 && (vector->columns > 1 || (vector->labels[1] && !vector->labels[0]));
}

mirror_member *mirror_axis_join(mirror_session *s, mirror_axis *axis, mirror_member member) {
  const mirror_value *value = member.value;
  const bool listed = value->kind == MIRROR_LIST && value->labels[0];
  if ((!mirror_holds_numbers(value) && !listed) || !mirror_length(value) ||
      mirror_host_too_large(value->rows, value->columns))
    return NULL;
  mirror_member *kept = mirror_pool_alloc(s->pool, 1, sizeof *kept);
  if (!kept)
    return NULL;
  *kept = member;
  *(axis->last ? &axis->last->next : &axis->first) = kept;
  axis->last = kept;
  return kept;
}

/* The member that tells the size: the first that fixes it, or else the longest. */
static const mirror_member *measure(const mirror_axis *axis) {
  const mirror_member *longest = axis->first;
  for (const mirror_member *member = axis->first; member; member = member->next) {
    if (member->coverage == MIRROR_FIXES_SIZE)
      return member;
    longest = extent(member) > extent(longest) ? member : longest;
  }
  return longest;
}

static const char *title(mirror_session *s, const mirror_member *member) {
  const char *text =
      member->term ? mirror_pool_format(s->pool, "`%s` of term %zu", member->name, member->term)
                   : mirror_pool_format(s->pool, "`%s`", member->name);
  return text ? text : "";
}

/* One member against the axis. */
typedef struct {
  mirror_session *s;
  const mirror_axis *axis;
  mirror_member *member;
  int *source;  /* for each position, the member's entry of that name or -1 */
  size_t found; /* how many have one */
} matching;

/* False if names cannot tell: they are missing or repeated. */
static bool match(matching *m) {
  mirror_labels *labels = *labels_of(m->member);
  const char *const *wanted = mirror_spell(m->s, m->axis->labels);
  const size_t size = m->axis->size;
  m->source = mirror_pool_alloc(m->s->pool, size, sizeof *m->source);
  if (!wanted || !m->source || !mirror_labels_identify(m->s, labels))
    return false;
  for (size_t j = 0; j < size; j++) {
    m->source[j] = mirror_label_position(labels, wanted[j]);
    m->found += m->source[j] >= 0;
  }
  if (!m->found || mirror_labels_identify(m->s, m->axis->labels))
    return true;
  /* A flaw of the axis does no harm to a short member that names other positions, each once. */
  return labels->count < size && m->found == labels->count &&
         mirror_labels_among(m->s, labels, m->axis->labels);
}

static bool select_items(const matching *m) {
  mirror_value *list = m->member->value;
  mirror_value *items = mirror_pool_alloc(m->s->pool, m->axis->size, sizeof *items);
  for (size_t j = 0; items && j < m->axis->size; j++)
    items[j] = list->items[m->source[j]];
  if (items)
    *list = (mirror_value){MIRROR_LIST, m->axis->size, 1, .items = items};
  return items;
}

static bool select_entries(const matching *m) {
  const mirror_member *member = m->member;
  mirror_value *value = member->value;
  mirror_matrix A;
  if (!mirror_check_matrix_shape(m->s, member->name, value) ||
      !mirror_as_matrix(m->s, member->name, value, !member->matrix, &A))
    return false;
  const mirror_selection selection = {m->axis->size, m->source, member->fallback};
  A = (member->margin ? mirror_select_columns : mirror_select_rows)(&A, selection, m->s->pool);
  if (m->s->pool->failed)
    return false;
  /* The host's object lends its shape to the reply, and fits no longer if the size has changed. */
  const bool resized = extent(member) != m->axis->size;
  *value = (mirror_value){A.start ? MIRROR_SPARSE : MIRROR_REAL,
                          A.rows,
                          A.columns,
                          .dimensions = value->dimensions,
                          .real = A.values,
                          .sparse = {A.start, A.row, NULL, NULL, A.columns + 1, A.capacity},
                          .handle = resized ? NULL : value->handle,
                          .labels = {value->labels[0], value->labels[1]},
                          .levels = value->levels};
  return true;
}

static void read_by_name(const matching *m) {
  if (m->member->value->kind == MIRROR_LIST ? select_items(m) : select_entries(m))
    *labels_of(m->member) = m->axis->labels;
}

static void complain(const matching *m) {
  const mirror_labels *own = *labels_of(m->member), *wanted = m->axis->labels;
  const char *what = own->dates ? "dates" : "names";
  const char *member = title(m->s, m->member),
             *leader = m->axis->leader ? title(m->s, m->axis->leader) : "the block";
  if (own->count != wanted->count) {
    mirror_report(&m->s->error, MIRROR_EINVAL, "%s has %zu %s and %s has %zu, of which %zu %s%s",
                  member, own->count, what, leader, wanted->count, m->found,
                  m->found == 1 ? "matches" : "match",
                  m->found ? "; keep those that they share" : "");
    return;
  }
  size_t j = 0;
  while (j + 1 < own->count && m->source[j] == (int)j)
    j++;
  const char *text = mirror_pool_format(
      m->s->pool,
      "%s is read by position, since only %zu of its %zu %s match those of %s: at position %zu "
      "it has \"%.60s\" for \"%.60s\"",
      member, m->found, own->count, what, leader, j + 1, own->text[j], wanted->text[j]);
  if (!m->s->checking) /* the solver will say it */
    mirror_warn(&m->s->warnings, "names", text);
  *labels_of(m->member) = m->axis->labels;
}

static bool fits_by_name(const matching *m) {
  const size_t count = extent(m->member), size = m->axis->size;
  if (m->found == size && (count == size || m->member->coverage == MIRROR_SURPLUS))
    return true;
  switch (m->member->coverage) {
  case MIRROR_PARTIAL:
    return !isnan(m->member->fallback) &&
           (m->found == count ||
            (m->axis->outer && mirror_labels_among(m->s, *labels_of(m->member), m->axis->outer)));
  case MIRROR_START:
    return m->found && count != size;
  case MIRROR_EARLIER:
    return m->found;
  default:
    return false;
  }
}

/* Settles a member whose names have to do with those of the axis. */
static void align(matching *m) {
  mirror_member *member = m->member;
  mirror_labels *own = *labels_of(member), *wanted = m->axis->labels;
  if (!own || own->dates != wanted->dates)
    return;
  member->settled = mirror_same_labels(m->s, own, wanted);
  if (member->settled || !match(m))
    return;
  const size_t count = extent(member), size = m->axis->size;
  const bool scalar = count == 1 && !member->matrix;
  if (fits_by_name(m)) {
    member->settled = true;
    member->regained = m->found != size || count != size;
    read_by_name(m);
  } else if (!m->axis->open && !scalar && (m->found || wanted->dates)) {
    member->settled = true;
    complain(m);
  }
}

/* A member that no names have settled is read by position. */
static void leave(matching *m) {
  mirror_member *member = m->member;
  mirror_labels **own = labels_of(member), *wanted = m->axis->labels;
  const size_t count = extent(member), size = m->axis->size;
  if (m->axis->open && *own && member->coverage == MIRROR_PARTIAL)
    *member->value = (mirror_value){MIRROR_REAL, 1, 1, .real = &member->fallback};
  else if (wanted && count == size)
    *own = wanted;
  else if (wanted && *own && count > 1 && (*own)->dates == wanted->dates && match(m))
    complain(m);
}

/* Gives the axis the labels of the first unsettled member that has one for each position. A deputy
 * must tell the positions apart, and is no earlier result. */
static bool elect(mirror_session *s, mirror_axis *axis, bool deputy) {
  for (mirror_member *member = axis->first; member; member = member->next) {
    mirror_labels *labels = *labels_of(member);
    if (labels && !member->settled && extent(member) == axis->size &&
        (!deputy || (member->coverage != MIRROR_EARLIER && mirror_labels_identify(s, labels)))) {
      member->settled = true;
      axis->leader = member;
      axis->labels = labels;
      return true;
    }
  }
  return false;
}

static void visit_unsettled(mirror_session *s, const mirror_axis *axis, void (*visit)(matching *)) {
  for (mirror_member *member = axis->first; member && !s->error.code; member = member->next)
    if (!member->settled)
      visit(&(matching){.s = s, .axis = axis, .member = member});
}

bool mirror_axis_align(mirror_session *s, mirror_axis *axis) {
  if (!axis->size && axis->first)
    axis->size = extent(measure(axis));
  if (axis->labels || elect(s, axis, false))
    visit_unsettled(s, axis, align);
  /* Names that are wholly different from the leader's may still match each other. */
  for (mirror_axis rest = *axis; !axis->open && !s->error.code && elect(s, &rest, true);)
    visit_unsettled(s, &rest, align);
  visit_unsettled(s, axis, leave);
  return !s->error.code && mirror_check_pool(s->pool, &s->error);
}

bool mirror_axis_check_sizes(mirror_session *s, mirror_axis *axis) {
  const mirror_member *leader = measure(axis);
  for (const mirror_member *member = axis->first; member; member = member->next) {
    const size_t count = extent(member), size = extent(leader);
    const bool partial = member->coverage == MIRROR_PARTIAL;
    if (count != size && !(partial && (count == 1 || (count < size && *labels_of(member)))))
      return MIRROR_REFUSE(&s->error, "the sizes differ: %s has %zu coordinates, but %s has %zu",
                           title(s, member), count, title(s, leader), size);
  }
  return mirror_check_pool(s->pool, &s->error);
}
