/* A host's functions as the core's callbacks. */
#include "host/session.h"

static mirror_value point(const mirror_session *s, const gsl_vector *x) {
  const bool fits = s->shape && s->shape->rows * s->shape->columns == x->size;
  const bool named = s->coordinates && s->coordinates->count == x->size;
  return (mirror_value){MIRROR_REAL,
                        x->size,
                        1,
                        .real = x->data,
                        .like = fits ? s->shape : NULL,
                        .labels = {named ? s->coordinates : NULL}};
}

static mirror_value number(const double *value) {
  return (mirror_value){MIRROR_REAL, 1, 1, .real = value};
}

/* Whatever a conversion needs is freed at once, since callbacks are many. */
static bool receive(mirror_session *s, const char *name, const mirror_value *value, size_t size,
                    double *out) {
  mirror_pool scratch = {0}, *const pool = s->pool;
  gsl_vector v;
  s->pool = &scratch;
  const bool sound =
      mirror_as_vector(s, name, value, true, &v) && mirror_check_size(name, &v, size, &s->error);
  if (sound)
    mirror_copy(size, v.data, out);
  s->pool = pool;
  mirror_pool_free(&scratch);
  if (!sound) {
    const mirror_error cause = s->error;
    mirror_report(&s->error, cause.code, "in what `%s` returned, %s",
                  strcmp(name, "value") == 0 ? "objective" : name, cause.message);
  }
  return sound;
}

static bool call_plain(mirror_session *s, const mirror_value *function, const char *name,
                       const mirror_value *arguments, size_t count, size_t size, double *out) {
  mirror_value results[2] = {{0}};
  return s->host->call(s->host, function, MIRROR_CALL_PLAIN, arguments, count, results) &&
         receive(s, name, results, size, out);
}

mirror_evaluation mirror_host_objective(const gsl_vector *x, double *value, gsl_vector *gradient,
                                        void *data) {
  mirror_callee *callee = data;
  mirror_session *s = callee->session;
  const mirror_value argument = point(s, x);
  if (s->gradient) {
    const bool sound =
        call_plain(s, callee->function, "value", &argument, 1, 1, value) &&
        (!gradient || !isfinite(*value) ||
         call_plain(s, s->gradient, "gradient", &argument, 1, x->size, gradient->data));
    return sound ? MIRROR_EVALUATED : MIRROR_FAILED;
  }
  mirror_value results[2] = {{0}};
  if (!s->host->call(s->host, callee->function, MIRROR_CALL_OBJECTIVE, &argument, 1, results) ||
      !receive(s, "value", results, 1, value))
    return MIRROR_FAILED;
  if (!gradient || !isfinite(*value))
    return MIRROR_EVALUATED;
  if (s->gradobj == MIRROR_GRADOBJ_OFF)
    return MIRROR_VALUE_ONLY;
  if (results[1].kind == MIRROR_NONE && !callee->gave_gradient) {
    if (s->gradobj == MIRROR_GRADOBJ_ON)
      mirror_warn(&s->warnings, "gradient",
                  "`GradObj` is \"on\", but the function has no second output, so finite "
                  "differences stand in for its gradient");
    return MIRROR_VALUE_ONLY;
  }
  callee->gave_gradient = true;
  return receive(s, "gradient", results + 1, x->size, gradient->data) ? MIRROR_EVALUATED
                                                                      : MIRROR_FAILED;
}

int mirror_host_hessian(const gsl_vector *x, gsl_matrix *hessian, void *data) {
  mirror_session *s = ((const mirror_callee *)data)->session;
  const mirror_value argument = point(s, x);
  const size_t d = x->size;
  mirror_value results[2] = {{0}};
  if (!s->host->call(s->host, s->hessian, MIRROR_CALL_PLAIN, &argument, 1, results))
    return 1;
  if (mirror_holds_numbers(results) && mirror_length(results) != d * d)
    return !MIRROR_REFUSE(&s->error, "`hessian` must return a %zu by %zu matrix, not %zu by %zu", d,
                          d, results->rows, results->columns);
  if (!receive(s, "hessian", results, d * d, hessian->data))
    return 1;
  for (size_t i = d; i-- > 1 && hessian->tda != d;)
    memmove(hessian->data + i * hessian->tda, hessian->data + i * d, d * sizeof(double));
  return 0;
}

static int transform(mirror_session *s, const char *name, const gsl_vector *in, gsl_vector *out) {
  const mirror_value argument = point(s, in);
  return !call_plain(s, mirror_item(s->custom, name), name, &argument, 1, out->size, out->data);
}

int mirror_host_map(const gsl_vector *in, gsl_vector *out, void *data) {
  return transform(data, "map", in, out);
}

int mirror_host_inverse(const gsl_vector *in, gsl_vector *out, void *data) {
  return transform(data, "inverse", in, out);
}

int mirror_host_minimizer(const gsl_vector *in, gsl_vector *out, void *data) {
  return transform(data, "minimizer", in, out);
}

int mirror_host_divergence(const gsl_vector *x, const gsl_vector *z, double *out, void *data) {
  mirror_session *s = data;
  const mirror_value arguments[2] = {point(s, x), point(s, z)};
  return !call_plain(s, mirror_item(s->custom, "divergence"), "divergence", arguments, 2, 1, out);
}

int mirror_host_monitor(const mirror_state *state, void *data) {
  static const char *const names[] = {"iteration", "x", "value", "gap", "step", "time", "phase"};
  mirror_session *s = data;
  const double iteration = (double)state->iteration, phase = state->phase;
  const mirror_value items[] = {number(&iteration),  point(s, state->x),   number(&state->value),
                                number(&state->gap), number(&state->step), number(&state->time),
                                number(&phase)};
  const mirror_value list = {MIRROR_LIST, sizeof items / sizeof *items, 1, .items = items,
                             .names = names};
  mirror_value results[2] = {{0}};
  if (!s->host->call(s->host, s->monitor, MIRROR_CALL_MONITOR, &list, 1, results))
    return -1;
  return (results->kind == MIRROR_LOGICAL || results->kind == MIRROR_REAL) &&
         results->rows * results->columns == 1 && results->real[0] == 1;
}

void mirror_host_print(const char *text, void *data) {
  mirror_host *host = ((mirror_session *)data)->host;
  host->print(host, text);
}

bool mirror_host_interrupted(void *data) {
  mirror_host *host = ((mirror_session *)data)->host;
  return host->interrupted(host);
}
