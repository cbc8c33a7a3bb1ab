/* The summary of a result, as text. Those of version 0.1 lack the fields from `certificate` on. */
#include "host/summary.h"
#include <stdarg.h>

enum { LONGEST_LINE = 1024 }; /* in bytes; holds any message of a result */

void mirror_append(mirror_summary *s, const char *format, ...) {
  if (s->capacity - s->used < LONGEST_LINE) {
    const size_t capacity = 2 * (s->capacity + LONGEST_LINE);
    char *larger = mirror_pool_alloc(s->session->pool, capacity, 1);
    if (!larger)
      return;
    if (s->text)
      memcpy(larger, s->text, s->used);
    s->text = larger;
    s->capacity = capacity;
  }
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(s->text + s->used, LONGEST_LINE, format, arguments);
  va_end(arguments);
  s->used += strlen(s->text + s->used);
}

static const char *text_of(const mirror_summary *s, const char *field) {
  const char *text = mirror_as_text(mirror_item(s->result, field));
  return text ? text : "?";
}

bool mirror_summary_field(mirror_summary *s, const mirror_value *list, const char *name,
                          gsl_vector *out) {
  const mirror_value *item = mirror_item(list, name);
  *out = (gsl_vector){0};
  if (item->kind == MIRROR_NONE)
    return true;
  return mirror_as_vector(s->session, name, item, true, out) &&
         (out->size % s->problems == 0 ||
          MIRROR_REFUSE(&s->session->error, "`%s` has %zu entries, but there are %zu problems",
                        name, out->size, s->problems));
}

static bool append_run(mirror_summary *s) {
  gsl_vector iterations;
  double restarts = 0, polish_steps = 0;
  mirror_session *session = s->session;
  if (!mirror_as_vector(session, "iterations", mirror_item(s->result, "iterations"), true,
                        &iterations) ||
      !mirror_as_number(session, "restarts", mirror_item(s->result, "restarts"), &restarts) ||
      !mirror_as_number(session, "polish_steps", mirror_item(s->result, "polish_steps"),
                        &polish_steps))
    return false;
  const double count = mirror_sum(iterations.size, iterations.data);
  mirror_append(s, "%s, %s map, %.0f iteration%s", text_of(s, "method"), text_of(s, "map"), count,
                count == 1 ? "" : "s");
  if (polish_steps > 0)
    mirror_append(s, " (%.0f polish step%s", polish_steps, polish_steps == 1 ? "" : "s");
  if (restarts > 0)
    mirror_append(s, "%s%.0f restart%s", polish_steps > 0 ? ", " : " (", restarts,
                  restarts == 1 ? "" : "s");
  mirror_append(s, "%s: %.900s\n", polish_steps > 0 || restarts > 0 ? ")" : "",
                text_of(s, "message"));
  return true;
}

static size_t count_certified(const mirror_summary *s, mirror_certificate certificate) {
  const mirror_value *given = mirror_item(s->result, "certificate");
  size_t count = 0;
  for (size_t i = 0; given->kind == MIRROR_TEXT && i < given->rows * given->columns; i++)
    count += strcmp(given->text[i], mirror_certificate_name(certificate)) == 0;
  return count;
}

static void append_value(mirror_summary *s, double value, double gap) {
  const size_t unbounded = count_certified(s, MIRROR_CERTIFICATE_NONE);
  const bool estimated = count_certified(s, MIRROR_CERTIFICATE_ESTIMATE) > 0;
  if (s->problems > 1) {
    mirror_append(s, "%zu problems, ", s->problems);
    if (unbounded)
      mirror_append(s, "%zu with no bound (gap)", unbounded);
    else
      mirror_append(s, "largest gap %.3g", gap);
    mirror_append(s, "; the numbers below are their means\n");
  } else if (unbounded) {
    mirror_append(s, "value %.10g, with no bound (gap)\n", value);
  } else if (estimated || count_certified(s, MIRROR_CERTIFICATE_BOUND)) {
    mirror_append(s, "value %.10g, %s %.3g above the optimum (gap)\n", value,
                  estimated ? "an estimated" : "at most", gap);
  } else {
    mirror_append(s, "value %.10g, gap %.3g\n", value, gap);
  }
}

static bool append_intercept(mirror_summary *s) {
  gsl_vector intercept;
  if (!mirror_summary_field(s, s->result, "intercept", &intercept))
    return false;
  if (mirror_nonzeros(intercept.size, intercept.data, intercept.size))
    mirror_append(s, "intercept %.6g\n",
                  mirror_sum(intercept.size, intercept.data) / (double)intercept.size);
  return true;
}

bool mirror_summarise(mirror_session *session, const mirror_value *result,
                      const mirror_value *names, mirror_value *out) {
  gsl_vector value, gap;
  if (mirror_item(result, "x")->kind == MIRROR_NONE)
    return mirror_wrong_kind(session, "result", "a result of amd, amdr or md", result);
  if (!mirror_as_vector(session, "value", mirror_item(result, "value"), true, &value) ||
      !mirror_as_vector(session, "gap", mirror_item(result, "gap"), true, &gap) ||
      !mirror_check_size("gap", &gap, 0, &session->error) ||
      !mirror_check_size("value", &value, gap.size, &session->error))
    return false;
  const double top = fmin(mirror_number(&session->options, MIRROR_OPT_TOP), MIRROR_MAX_EXTENT);
  mirror_summary s = {session, result, names, .problems = value.size, .top = (size_t)top};
  if (!mirror_summary_field(&s, result, "x", &s.x) || !append_run(&s))
    return false;
  append_value(&s, value.data[0], mirror_greatest(gap.size, gap.data));
  const mirror_value *multipliers = mirror_item(result, "multipliers");
  if (!append_intercept(&s) ||
      !mirror_append_point(&s, mirror_item(multipliers, "total")->kind != MIRROR_NONE) ||
      !mirror_append_constraints(&s, multipliers) ||
      !mirror_check_pool(session->pool, &session->error))
    return false;
  *out = mirror_reply_text(session, s.text);
  return true;
}
