/* The error for an empty linear domain: a Farkas certificate, cut down to an irreducible set of
 * conflicting rows by a deletion filter, and put into words. */
#include "domains/linear.h"
#include <stdarg.h>
#include <stdio.h>

/* The filter stops after this much work, which takes about a second. */
static const double filter_work = 2e9;

/* The most that are listed; the message has room for no more. */
enum { LISTED_ROWS = 5, LISTED_BOUNDS = 3 };

typedef struct {
  char text[sizeof((mirror_error){0}.message)];
} message;

MIRROR_PRINTF(2) static void append(message *out, const char *format, ...) {
  const size_t used = strlen(out->text);
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(out->text + used, sizeof out->text - used, format, arguments);
  va_end(arguments);
}

static void append_number(message *out, int digits, double value) {
  if (isfinite(value))
    append(out, "%.*g", digits, value);
  else
    append(out, "%s", mirror_nonfinite_name(value));
}

static const char *name_of(mirror_namer namer, size_t index) {
  const char *name = namer.name ? namer.name(namer.data, index) : NULL;
  return name && *name ? name : NULL;
}

void mirror_linear_name_row(const mirror_linear_domain *domain, size_t i, char *text, size_t size) {
  const char *name = name_of(domain->row_names, i);
  if (name)
    (void)snprintf(text, size, "row %zu (\"%.40s\")", i + 1, name);
  else
    (void)snprintf(text, size, "row %zu", i + 1);
}

static void append_row(message *out, const mirror_linear_set *linear, size_t i) {
  const mirror_layer *layer = linear->layers;
  size_t first = linear->set.rows - layer->A->rows;
  while (i < first) {
    layer = layer->above;
    first -= layer->A->rows;
  }
  char name[MIRROR_ROW_NAME];
  mirror_linear_name_row(((const mirror_linear_layer *)layer)->domain, i - first, name,
                         sizeof name);
  append(out, "%s%s", name, layer == linear->layers ? "" : " of `within`");
}

static const char *relation(const mirror_rows *rows, size_t i, double sign) {
  return mirror_rows_equality(rows, i) ? "=" : sign > 0 ? "<=" : ">=";
}

/* The work space of a diagnosis. */
typedef struct {
  mirror_linear_set *linear;
  mirror_prox plain;
  double *y;             /* the certificate */
  double *lower, *upper; /* the limits that the filter has left */
  double *centre, *slope;
} diagnosis;

/* The least of sign times row i over `within`, whose sign is then taken back. */
static double extreme(const diagnosis *found, size_t i, double sign) {
  mirror_linear_set *linear = found->linear;
  double *unit = linear->gap.lambda;
  mirror_fill(linear->set.rows, 0, unit);
  unit[i] = sign;
  mirror_rows_transposed(linear->set.context, &linear->rows.A, MIRROR_ENTRIES, unit, found->slope);
  const mirror_gap_query query = {.x = found->centre, .g = found->slope, .prox = &found->plain};
  const double gap = mirror_gap_value(linear->within->ops->gap(linear->within, &query));
  const double at_centre = mirror_dot(linear->set.d, found->slope, found->centre);
  return fabs(at_centre - gap) <= MIRROR_ROW_TOLERANCE * fabs(at_centre) ? 0
                                                                         : sign * (at_centre - gap);
}

/* Reports a row that cannot hold even by itself, if there is one. */
static bool report_single_row(const diagnosis *found) {
  const mirror_rows *rows = &found->linear->rows;
  for (size_t i = 0; i < rows->A.rows; i++) {
    if (found->y[i] == 0)
      continue;
    const double sign = copysign(1, found->y[i]), limit = mirror_rows_limit(rows, i, sign);
    const double nearest = extreme(found, i, sign);
    if (!(sign * (nearest - limit) > MIRROR_ROW_TOLERANCE * fabs(limit)))
      continue;
    const double farthest = extreme(found, i, -sign);
    const int digits = fabs(nearest - limit) > 1e-5 * fabs(limit) ? 7 : 15;
    message out = {"the domain is empty: "};
    append_row(&out, found->linear, i);
    append(&out, " must be %s %.*g, but over `within` it only ranges from ",
           relation(rows, i, sign), digits, limit);
    append_number(&out, digits, mirror_min(nearest, farthest));
    append(&out, " to ");
    append_number(&out, digits, mirror_max(nearest, farthest));
    mirror_report(&found->linear->set.context->error, MIRROR_EINVAL, "%s", out.text);
    return true;
  }
  return false;
}

static void keep_certificate(const diagnosis *found) {
  mirror_copy(found->linear->set.rows, found->linear->dual.direction, found->y);
}

/* Whether the certificate's rows still conflict without this one. */
static bool conflict_without(const diagnosis *found, size_t left_out) {
  mirror_linear_set *linear = found->linear;
  for (size_t i = 0; i < linear->set.rows; i++) {
    const bool kept = found->y[i] != 0 && i != left_out;
    found->lower[i] = kept ? linear->rows.lower[i] : -INFINITY;
    found->upper[i] = kept ? linear->rows.upper[i] : INFINITY;
  }
  return mirror_linear_seek_point(linear) == MIRROR_DUAL_EMPTY;
}

/* The rows that weigh least in the certificate are tried first. */
static void filter(const diagnosis *found, bool *needed) {
  mirror_linear_set *linear = found->linear;
  const size_t m = linear->set.rows;
  linear->dual.rows.lower = found->lower;
  linear->dual.rows.upper = found->upper;
  mirror_context *context = linear->set.context;
  for (const double end = context->row_work + filter_work;
       context->row_work < end && !mirror_halted(context);) {
    size_t next = m;
    for (size_t i = 0; i < m; i++)
      if (found->y[i] != 0 && !needed[i] &&
          (next == m || fabs(found->y[i]) * linear->rows.norms[i] <
                            fabs(found->y[next]) * linear->rows.norms[next]))
        next = i;
    if (next == m)
      break;
    needed[next] = !conflict_without(found, next);
    if (!needed[next])
      keep_certificate(found);
  }
  linear->dual.rows = linear->rows;
  linear->dual.nonempty = false;
}

static void list_rows(message *out, const diagnosis *found) {
  const mirror_rows *rows = &found->linear->rows;
  size_t count = 0;
  for (size_t i = 0; i < rows->A.rows; i++) {
    if (found->y[i] == 0 || count++ >= LISTED_ROWS)
      continue;
    append(out, "%s", count > 1 ? ", " : "");
    append_row(out, found->linear, i);
    append(out, " %s %.10g", relation(rows, i, found->y[i]),
           mirror_rows_limit(rows, i, found->y[i]));
  }
  if (count > LISTED_ROWS)
    append(out, " and %zu more row%s", count - LISTED_ROWS, count > LISTED_ROWS + 1 ? "s" : "");
}

/* The bounds on one side whose multipliers are over the floor. */
static void list_bounds(message *out, const diagnosis *found, const double *multipliers,
                        double sign, double floor) {
  const mirror_linear_set *linear = found->linear;
  const mirror_namer names =
      ((const mirror_linear_layer *)linear->layers)->domain->coordinate_names;
  size_t count = 0;
  for (size_t j = 0; j < linear->set.d; j++) {
    if (!(sign * multipliers[j] > floor) || count++ >= LISTED_BOUNDS)
      continue;
    const char *name = name_of(names, j);
    if (name)
      append(out, ", \"%.24s\"", name);
    else
      append(out, ", x[%zu]", j + 1);
    append(out, " %s %.10g",
           sign > 0 ? "<=" : ">=", (sign > 0 ? linear->set.upper : linear->set.lower)[j]);
  }
  if (count > LISTED_BOUNDS)
    append(out, " and %zu more %s bound%s", count - LISTED_BOUNDS, sign > 0 ? "upper" : "lower",
           count > LISTED_BOUNDS + 1 ? "s" : "");
}

/* The limits of `within` that take part are those with a multiplier where y'Ax is least. */
static void list_limits(message *out, const diagnosis *found, mirror_pool *pool) {
  static const double far = 1e9; /* a step that reaches the least; its inverse counts as 0 */
  mirror_linear_set *linear = found->linear;
  mirror_set *within = linear->within;
  const size_t d = within->d;
  double *x = mirror_pool_doubles(pool, d);
  const mirror_duals duals = {mirror_pool_doubles(pool, d),
                              mirror_pool_doubles(pool, within->totals),
                              mirror_pool_doubles(pool, within->radii), NULL};
  if (pool->failed)
    return;
  mirror_rows_transposed(within->context, &linear->rows.A, MIRROR_MAGNITUDES, found->y, x);
  mirror_rows_transposed(within->context, &linear->rows.A, MIRROR_ENTRIES, found->y, found->slope);
  const double size = mirror_max_norm(d, x), floor = size / far;
  const double length =
      mirror_max(mirror_max_norm(d, found->centre), within->bounded ? within->reach : 1);
  for (size_t j = 0; j < d; j++)
    found->slope[j] = fabs(found->slope[j]) > floor ? found->slope[j] : 0;
  mirror_add(d, found->centre, -far * length / size, found->slope, x);
  within->ops->project(within, &found->plain, x, x);
  within->ops->multipliers(
      within, &(mirror_gap_query){.x = x, .g = found->slope, .prox = &found->plain}, duals);
  if (mirror_max_norm(within->totals, duals.total) > floor)
    append(out, ", the `total` of %s simplex", within->totals > 1 ? "a" : "the");
  if (mirror_max_norm(within->radii, duals.radius) > 0)
    append(out, ", the `radius` of %s ball", within->radii > 1 ? "a" : "the");
  list_bounds(out, found, duals.bounds, -1, floor);
  list_bounds(out, found, duals.bounds, 1, floor);
}

void mirror_linear_report_conflict(mirror_linear_set *linear) {
  mirror_error *error = &linear->set.context->error;
  const size_t m = linear->set.rows, d = linear->set.d;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  const diagnosis found = {linear,
                           mirror_linear_plain(linear),
                           mirror_pool_doubles(&pool, m),
                           mirror_pool_doubles(&pool, m),
                           mirror_pool_doubles(&pool, m),
                           mirror_pool_doubles(&pool, d),
                           mirror_pool_doubles(&pool, d)};
  bool *needed = mirror_pool_zeros(&pool, m, sizeof *needed);
  if (!mirror_check_pool(&pool, error))
    return;
  keep_certificate(&found);
  linear->within->ops->centre(linear->within, false, found.centre);
  if (report_single_row(&found))
    return;
  filter(&found, needed);
  if (error->code || report_single_row(&found))
    return;
  message out = {"the domain is empty, since these cannot all hold: "};
  list_rows(&out, &found);
  list_limits(&out, &found, &pool);
  mirror_report(error, MIRROR_EINVAL, "%s", out.text);
}
