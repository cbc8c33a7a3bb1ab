/* Building the values that go back to a host. */
#include "host/session.h"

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
  static const char *const names[] = {"iteration", "value", "gap", "step", "time", "lyapunov",
                                      "bound",     "x1",    "x2",  "x3",   NULL};
  mirror_list list = {0};
  for (size_t i = 0; names[i]; i++) {
    const gsl_vector_view column = mirror_history_column(table, names[i]);
    if (column.vector.data)
      mirror_put(&list, names[i], mirror_reply_vector(s, &column.vector, NULL));
  }
  mirror_value value = mirror_reply_list(s, &list);
  value.kind = list.count ? MIRROR_TABLE : MIRROR_NONE;
  return value;
}

mirror_value mirror_reply_result(mirror_session *s, const mirror_result *result) {
  enum { VALUE, GAP, CONVERGED, ITERATIONS, EVALUATIONS, STEP, FIELDS };
  const size_t m = result->problems;
  double *numbers = mirror_pool_doubles(s->pool, FIELDS * m);
  const char **statuses = mirror_pool_alloc(s->pool, m, sizeof *statuses);
  if (s->pool->failed)
    return (mirror_value){0};
  mirror_value fields[FIELDS];
  for (size_t i = 0; i < m; i++) {
    const mirror_outcome *o = &result->outcomes[i];
    const double row[FIELDS] = {o->value,
                                o->gap,
                                o->status == MIRROR_CONVERGED,
                                (double)o->iterations,
                                (double)o->evaluations,
                                o->step};
    for (size_t f = 0; f < FIELDS; f++)
      numbers[f * m + i] = row[f];
    statuses[i] = mirror_status_name(o->status);
  }
  for (size_t f = 0; f < FIELDS; f++)
    fields[f] = (mirror_value){f == CONVERGED ? MIRROR_LOGICAL : MIRROR_REAL, m, 1,
                               .real = numbers + f * m};
  mirror_list list = {0};
  mirror_put(&list, "x",
             m > 1 ? mirror_reply_matrix(s, result->xs, true)
                   : mirror_reply_vector(s, result->x, s->shape));
  mirror_put(&list, "value", fields[VALUE]);
  mirror_put(&list, "gap", fields[GAP]);
  mirror_put(&list, "status", (mirror_value){MIRROR_TEXT, m, 1, .text = statuses});
  mirror_put(&list, "converged", fields[CONVERGED]);
  mirror_put(&list, "message", mirror_reply_text(s, result->message));
  mirror_put(&list, "iterations", fields[ITERATIONS]);
  mirror_put(&list, "evaluations", fields[EVALUATIONS]);
  mirror_put(&list, "step", fields[STEP]);
  mirror_put(&list, "method", mirror_reply_text(s, result->method));
  mirror_put(&list, "map", mirror_reply_text(s, result->map));
  mirror_put(&list, "zeta",
             m > 1 ? mirror_reply_matrix(s, result->zetas, true)
                   : mirror_reply_vector(s, result->zeta, s->shape));
  mirror_put(&list, "elapsed", mirror_reply_number(s, result->elapsed));
  mirror_put(&list, "history", history(s, &result->history));
  return mirror_reply_list(s, &list);
}
