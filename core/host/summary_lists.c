/* The lists in a summary: the nonzero coordinates, and the constraints that bind. */
#include "host/summary.h"
#include <stdlib.h>

enum {
  NAME_WIDTH = 20, /* in characters; a longer name pushes its number to the right */
  TIE_BITS = 24    /* about the digits shown: sizes that differ by rounding keep their order */
};

/* A coordinate or a multiplier: its mean, and the number of problems in which it is not 0. */
typedef struct {
  size_t index, count;
  double mean;
} entry;

/* The `count` names of "x" or of a kind of multiplier, or NULL if there are none. */
static bool read_names(mirror_summary *s, const char *of, size_t count, const char *const **out) {
  const bool of_x = strcmp(of, "x") == 0;
  const mirror_value *names =
      of_x && s->names->kind != MIRROR_LIST ? s->names : mirror_item(s->names, of);
  *out = names->text;
  if (names->kind == MIRROR_NONE ||
      (names->kind == MIRROR_TEXT && names->rows * names->columns == count))
    return true;
  return MIRROR_REFUSE(&s->session->error, "`names` must be %zu strings, one for each %s", count,
                       of_x ? "coordinate" : "constraint");
}

static int by_index(const void *first, const void *second) {
  const entry *a = first, *b = second;
  return (a->index > b->index) - (a->index < b->index);
}

static double rounded_size(double number) {
  int exponent = 0;
  const double fraction = frexp(fabs(number), &exponent);
  return isnan(number) ? INFINITY : ldexp(round(ldexp(fraction, TIE_BITS)), exponent - TIE_BITS);
}

static int by_size(const void *first, const void *second) {
  const double a = rounded_size(((const entry *)first)->mean);
  const double b = rounded_size(((const entry *)second)->mean);
  return a == b ? by_index(first, second) : a > b ? -1 : 1;
}

/* The rows of `table`, a column for each problem, that are not all 0, largest first. Where `mask`
 * is given and is 0, the table counts as 0. */
static entry *nonzero_rows(mirror_summary *s, const gsl_vector *table, const double *mask,
                           size_t *count) {
  const size_t rows = table->size / s->problems;
  entry *entries = mirror_pool_alloc(s->session->pool, rows, sizeof *entries);
  *count = 0;
  for (size_t j = 0; entries && j < rows; j++) {
    entry row = {.index = j};
    for (size_t at = j; at < table->size; at += rows) {
      if (table->data[at] != 0 && (!mask || mask[at] != 0)) {
        row.mean += table->data[at] / (double)s->problems;
        row.count++;
      }
    }
    if (row.count)
      entries[(*count)++] = row;
  }
  if (*count)
    qsort(entries, *count, sizeof *entries, by_size);
  return entries;
}

/* Ends the label that began at `start` with a number, in its column. The text is UTF-8. */
static void append_number(mirror_summary *s, size_t start, int width, double number) {
  for (size_t i = start; i < s->used; i++)
    width -= ((unsigned char)s->text[i] & 0xC0U) != 0x80U;
  mirror_append(s, "%*s %12.6g", width > 0 ? width : 0, "", number);
}

static void append_name(mirror_summary *s, const char *const *names, size_t index) {
  if (names && names[index][0])
    mirror_append(s, "%.100s", names[index]);
  else
    mirror_append(s, "%zu", index + 1);
}

static void append_rest(mirror_summary *s, size_t count) {
  if (count > s->top)
    mirror_append(s, "  ... and %zu more\n", count - s->top);
}

/* Weights go by size. Other coordinates, such as a regression's, keep their order. */
bool mirror_append_point(mirror_summary *s, bool weights) {
  const size_t d = s->x.size / s->problems;
  const char *const *names = NULL;
  if (!read_names(s, "x", d, &names))
    return false;
  size_t count = 0;
  entry *entries = nonzero_rows(s, &s->x, NULL, &count);
  const size_t shown = mirror_fewer(s->top, count);
  if (!weights && shown)
    qsort(entries, shown, sizeof *entries, by_index);
  mirror_append(s, "%zu of %zu %s%s %s nonzero\n", count, d, weights ? "weight" : "coordinate",
                d == 1 ? "" : "s", count == 1 ? "is" : "are");
  for (size_t i = 0; i < shown; i++) {
    mirror_append(s, "  ");
    const size_t start = s->used;
    append_name(s, names, entries[i].index);
    append_number(s, start, NAME_WIDTH, entries[i].mean);
    mirror_append(s, "\n");
  }
  append_rest(s, count);
  return true;
}

typedef struct {
  const char *field, *names, *label;
  bool sided;          /* a multiplier's sign tells which of two limits binds */
  bool of_coordinates; /* those that are 0 would swamp the list, and share a line */
} constraint_kind;

static void append_constraint(mirror_summary *s, const constraint_kind *kind,
                              const char *const *names, bool alone, const entry *constraint) {
  mirror_append(s, "  ");
  const size_t start = s->used;
  mirror_append(s, "%s", kind->label);
  if (names || !alone) {
    mirror_append(s, " ");
    append_name(s, names, constraint->index);
  }
  append_number(s, start, NAME_WIDTH, constraint->mean);
  if (s->problems > 1)
    mirror_append(s, "  in %zu of the problems", constraint->count);
  else if (kind->sided)
    mirror_append(s, "  %s", constraint->mean > 0 ? "upper" : "lower");
  mirror_append(s, "\n");
}

static void append_zero_bounds(mirror_summary *s, const gsl_vector *bounds) {
  size_t count = 0;
  double least = INFINITY, most = -INFINITY;
  for (size_t at = 0; at < bounds->size; at++) {
    if (bounds->data[at] != 0 && s->x.data[at] == 0) {
      least = fmin(least, bounds->data[at]);
      most = fmax(most, bounds->data[at]);
      count++;
    }
  }
  if (count == 1)
    mirror_append(s, "  %-*s %12.6g\n", NAME_WIDTH, "1 bound at 0", least);
  else if (count)
    mirror_append(s, "  %zu bounds at 0, from %.3g to %.3g\n", count, least, most);
}

static bool append_kind(mirror_summary *s, const mirror_value *multipliers,
                        const constraint_kind *kind) {
  gsl_vector table;
  const char *const *names = NULL;
  if (!mirror_summary_field(s, multipliers, kind->field, &table))
    return false;
  if (!table.size)
    return true;
  if (kind->of_coordinates && table.size != s->x.size)
    return MIRROR_REFUSE(&s->session->error, "`%s` has %zu entries, but `x` has %zu", kind->field,
                         table.size, s->x.size);
  if (!read_names(s, kind->names, table.size / s->problems, &names))
    return false;
  size_t count = 0;
  const entry *entries = nonzero_rows(s, &table, kind->of_coordinates ? s->x.data : NULL, &count);
  for (size_t i = 0; i < mirror_fewer(s->top, count); i++)
    append_constraint(s, kind, names, table.size == s->problems, &entries[i]);
  append_rest(s, count);
  if (kind->of_coordinates)
    append_zero_bounds(s, &table);
  return true;
}

bool mirror_append_constraints(mirror_summary *s, const mirror_value *multipliers) {
  static const constraint_kind kinds[] = {{"total", "total", "total", false, false},
                                          {"radius", "radius", "radius", false, false},
                                          {"linear", "linear", "row", true, false},
                                          {"bounds", "x", "bound", true, true}};
  const size_t before = s->used;
  mirror_append(s, "binding constraints and their multipliers\n");
  const size_t heading = s->used;
  for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
    if (!append_kind(s, multipliers, &kinds[k]))
      return false;
  if (s->text && s->used == heading)
    s->text[s->used = before] = '\0';
  return true;
}
