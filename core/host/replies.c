/* Building the values that go back to a host. */
#include "host/names.h"
#include "theory/example.h"

void mirror_put(mirror_list *list, const char *name, mirror_value value) {
  list->names[list->count] = name;
  list->items[list->count++] = value;
}

mirror_value mirror_reply_list(mirror_session *s, const mirror_list *list) {
  mirror_list *kept = mirror_pool_alloc(s->pool, 1, sizeof *kept);
  if (!kept)
    return (mirror_value){0};
  *kept = *list;
  return (mirror_value){MIRROR_LIST, kept->count, 1, .items = kept->items, .names = kept->names};
}

mirror_value mirror_reply_vector(mirror_session *s, const gsl_vector *v, const mirror_value *like) {
  double *copy = mirror_pool_doubles(s->pool, v->size);
  for (size_t i = 0; copy && i < v->size; i++)
    copy[i] = v->data[i * v->stride];
  const bool fits = like && like->rows * like->columns == v->size;
  return (mirror_value){MIRROR_REAL, v->size, 1, .real = copy, .like = fits ? like : NULL};
}

mirror_value mirror_reply_point(mirror_session *s, const gsl_vector *x) {
  mirror_value value = mirror_reply_vector(s, x, s->shape);
  value.labels[0] = s->coordinates;
  return value;
}

mirror_value mirror_reply_number(mirror_session *s, double number) {
  const gsl_vector v = mirror_view(&number, 1);
  return mirror_reply_vector(s, &v, NULL);
}

mirror_value mirror_reply_logical(mirror_session *s, bool truth) {
  mirror_value value = mirror_reply_number(s, truth);
  value.kind = MIRROR_LOGICAL;
  return value;
}

mirror_value mirror_reply_text(mirror_session *s, const char *text) {
  const char **kept = mirror_pool_alloc(s->pool, 1, sizeof *kept);
  if (kept)
    *kept = mirror_pool_format(s->pool, "%s", text);
  return (mirror_value){MIRROR_TEXT, 1, 1, .text = kept};
}

mirror_value mirror_reply_matrix(mirror_session *s, const gsl_matrix *matrix, bool transposed) {
  const size_t m = matrix->size1, n = matrix->size2;
  double *copy = mirror_pool_doubles(s->pool, m * n);
  for (size_t i = 0; copy && i < m; i++)
    for (size_t j = 0; j < n; j++)
      copy[transposed ? j + i * n : i + j * m] = matrix->data[i * matrix->tda + j];
  return (mirror_value){MIRROR_REAL, transposed ? n : m, transposed ? m : n, true, .real = copy};
}

static mirror_value history(mirror_session *s, const mirror_history *table) {
  if (!table->rows)
    return (mirror_value){0};
  mirror_list list = {0};
  for (size_t i = 0; i < table->columns; i++) {
    const gsl_vector_view column = mirror_history_column(table, table->names[i]);
    mirror_put(&list, table->names[i], mirror_reply_vector(s, &column.vector, NULL));
  }
  mirror_value value = mirror_reply_list(s, &list);
  value.kind = list.count ? MIRROR_TABLE : MIRROR_NONE;
  return value;
}

/* From a row for each problem: a vector for one problem, and a column for each of many. */
static mirror_value by_problem(mirror_session *s, const gsl_matrix *rows, mirror_labels *labels) {
  mirror_value value = mirror_reply_matrix(s, rows, true);
  value.matrix = rows->size1 > 1;
  value.labels[0] = labels;
  value.labels[1] = value.matrix ? s->problems : NULL;
  return value;
}

static mirror_value points(mirror_session *s, const gsl_matrix *rows) {
  const gsl_vector first = mirror_view(rows->data, rows->size2);
  return rows->size1 > 1 ? by_problem(s, rows, s->coordinates) : mirror_reply_point(s, &first);
}

static mirror_value limits(mirror_session *s, const gsl_matrix *rows, const mirror_value *domain,
                           const char *type) {
  if (!rows)
    return (mirror_value){0};
  return by_problem(s, rows, mirror_limit_labels(s, domain, type, rows->size2));
}

static mirror_value multipliers(mirror_session *s, const mirror_multipliers *found,
                                const mirror_value *domain) {
  if (!found)
    return (mirror_value){0};
  mirror_list list = {0};
  mirror_put(&list, "bounds", found->bounds ? points(s, found->bounds) : (mirror_value){0});
  mirror_put(&list, "total", limits(s, found->total, domain, "simplex"));
  mirror_put(&list, "radius", limits(s, found->radius, domain, "ball"));
  mirror_put(&list, "linear", limits(s, found->linear, domain, "linear"));
  return mirror_reply_list(s, &list);
}

mirror_value mirror_reply_result(mirror_session *s, const mirror_result *result,
                                 const mirror_value *domain) {
  enum { VALUE, GAP, CONVERGED, ITERATIONS, EVALUATIONS, STEP, INTERCEPT, NUMBERS };
  enum { STATUS = NUMBERS, CERTIFICATE, FIELDS };
  const size_t m = result->problems;
  double *numbers = mirror_pool_doubles(s->pool, NUMBERS * m);
  const char **words = mirror_pool_alloc(s->pool, 2 * m, sizeof *words);
  if (s->pool->failed)
    return (mirror_value){0};
  for (size_t i = 0; i < m; i++) {
    const mirror_outcome *o = &result->outcomes[i];
    const double row[NUMBERS] = {o->value,
                                 o->gap,
                                 o->status == MIRROR_CONVERGED,
                                 (double)o->iterations,
                                 (double)o->evaluations,
                                 o->step,
                                 result->intercepts->data[i]};
    for (size_t f = 0; f < NUMBERS; f++)
      numbers[f * m + i] = row[f];
    words[i] = mirror_status_name(o->status);
    words[m + i] = mirror_certificate_name(result->certificates[i]);
  }
  mirror_value fields[FIELDS];
  for (size_t f = 0; f < FIELDS; f++) {
    fields[f] = f < NUMBERS ? (mirror_value){f == CONVERGED ? MIRROR_LOGICAL : MIRROR_REAL, m, 1,
                                             .real = numbers + f * m}
                            : (mirror_value){MIRROR_TEXT, m, 1, .text = words + (f - NUMBERS) * m};
    fields[f].labels[0] = m > 1 ? s->problems : NULL;
  }
  mirror_list list = {0};
  mirror_put(&list, "x", points(s, result->xs));
  mirror_put(&list, "value", fields[VALUE]);
  mirror_put(&list, "gap", fields[GAP]);
  mirror_put(&list, "status", fields[STATUS]);
  mirror_put(&list, "converged", fields[CONVERGED]);
  mirror_put(&list, "message", mirror_reply_text(s, result->message));
  mirror_put(&list, "iterations", fields[ITERATIONS]);
  mirror_put(&list, "evaluations", fields[EVALUATIONS]);
  mirror_put(&list, "step", fields[STEP]);
  mirror_put(&list, "method", mirror_reply_text(s, result->method));
  mirror_put(&list, "map", mirror_reply_text(s, result->map));
  mirror_put(&list, "zeta", points(s, result->zetas));
  mirror_put(&list, "elapsed", mirror_reply_number(s, result->elapsed));
  mirror_put(&list, "history", history(s, &result->history));
  mirror_put(&list, "certificate", fields[CERTIFICATE]);
  mirror_put(&list, "intercept", fields[INTERCEPT]);
  mirror_put(&list, "multipliers", multipliers(s, result->multipliers, domain));
  mirror_put(&list, "restarts", mirror_reply_number(s, (double)result->restarts));
  mirror_put(&list, "polish_steps", mirror_reply_number(s, (double)result->polish_steps));
  return mirror_reply_list(s, &list);
}

mirror_value mirror_reply_example(mirror_session *s, const char *name, const mirror_example *e) {
  mirror_list list = {.count = 2, .names = {"objective", "domain"}}, objective = {0}, domain = {0};
  mirror_put(&objective, "type", mirror_reply_text(s, name));
  mirror_put(&domain, "type", mirror_reply_text(s, e->X ? "ball" : "simplex"));
  mirror_put(&list, "x0", mirror_reply_vector(s, e->x0, NULL));
  if (e->X) {
    mirror_put(&objective, "X", mirror_reply_matrix(s, e->X, false));
    mirror_put(&objective, "y", mirror_reply_vector(s, e->y, NULL));
    mirror_put(
        &domain, "p",
        mirror_reply_number(s, mirror_number_or(&s->options, MIRROR_OPT_P, MIRROR_EXAMPLE_BALL_P)));
    mirror_put(&domain, "radius",
               mirror_reply_number(s, mirror_number(&s->options, MIRROR_OPT_RADIUS)));
    mirror_put(&list, "X", objective.items[1]);
    mirror_put(&list, "y", objective.items[2]);
    mirror_put(&list, "truth", mirror_reply_vector(s, e->truth, NULL));
  } else if (e->Q) {
    mirror_put(&objective, "Q", mirror_reply_matrix(s, e->Q, false));
    mirror_put(&list, "B", mirror_reply_matrix(s, e->B, false));
    mirror_put(&list, "Q", objective.items[1]);
  } else {
    mirror_put(&objective, "d", mirror_reply_number(s, (double)e->x0->size));
    mirror_put(
        &objective, "p",
        mirror_reply_number(s, mirror_number_or(&s->options, MIRROR_OPT_P, MIRROR_EXAMPLE_TOY_P)));
    mirror_put(&list, "xstar", mirror_reply_vector(s, e->xstar, NULL));
  }
  list.items[0] = mirror_reply_list(s, &objective);
  list.items[1] = mirror_reply_list(s, &domain);
  return mirror_reply_list(s, &list);
}
