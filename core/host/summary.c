/* The summary of a result, as text. */
#include "host/session.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { LINE = 640 };

typedef struct {
  char *text;
  size_t used;
} page;

typedef struct {
  double size;
  size_t index;
} rank;

/* Largest first; equal sizes by position. */
static int by_size(const void *first, const void *second) {
  const rank *a = first, *b = second;
  if (a->size != b->size)
    return a->size > b->size ? -1 : 1;
  return (a->index > b->index) - (a->index < b->index);
}

/* Rounded to about the digits shown, so that weights that differ by rounding count as equal. */
static double size_of(double weight) {
  int exponent = 0;
  const double fraction = frexp(fabs(weight), &exponent);
  return isnan(weight) ? INFINITY : ldexp(round(ldexp(fraction, 24)), exponent - 24);
}

MIRROR_PRINTF(2) static void write_line(page *p, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(p->text + p->used, LINE, format, arguments);
  va_end(arguments);
  p->used += strlen(p->text + p->used);
}

static const char *text_of(const mirror_value *result, const char *name) {
  const char *text = mirror_as_text(mirror_item(result, name));
  return text ? text : "?";
}

static void write_weights(page *p, size_t d, const double *weights, const rank *order,
                          const mirror_value *names, size_t top) {
  const size_t nonzeros = mirror_nonzeros(d, weights, d), shown = mirror_fewer(top, nonzeros);
  write_line(p, "%zu of %zu weights %s nonzero\n", nonzeros, d, nonzeros == 1 ? "is" : "are");
  for (size_t i = 0; i < shown; i++) {
    const size_t j = order[i].index;
    if (names->kind == MIRROR_TEXT)
      write_line(p, "  %-20.100s %12.6g\n", names->text[j], weights[j]);
    else
      write_line(p, "  %-8zu %12.6g\n", j + 1, weights[j]);
  }
  if (shown < nonzeros)
    write_line(p, "  ... and %zu more\n", nonzeros - shown);
}

bool mirror_summarise(mirror_session *s, const mirror_value *result, const mirror_value *names,
                      mirror_value *out) {
  gsl_vector x, value, gap, iterations;
  if (mirror_item(result, "x")->kind == MIRROR_NONE)
    return mirror_wrong_kind(s, "result", "a result of amd, amdr or md", result);
  if (!mirror_as_vector(s, "x", mirror_item(result, "x"), true, &x) ||
      !mirror_as_vector(s, "value", mirror_item(result, "value"), true, &value) ||
      !mirror_as_vector(s, "gap", mirror_item(result, "gap"), true, &gap) ||
      !mirror_as_vector(s, "iterations", mirror_item(result, "iterations"), true, &iterations) ||
      !mirror_check_size("gap", &gap, 0, &s->error) ||
      !mirror_check_size("value", &value, gap.size, &s->error))
    return false;
  const size_t m = value.size, d = x.size / m;
  if (names->kind != MIRROR_NONE &&
      (names->kind != MIRROR_TEXT || names->rows * names->columns != d))
    return MIRROR_REFUSE(&s->error, "`names` must be %zu strings, one for each weight", d);
  const size_t top = (size_t)mirror_min(mirror_number(&s->options, MIRROR_OPT_TOP), (double)d);
  double *weights = mirror_pool_zeros(s->pool, d, sizeof *weights);
  rank *order = mirror_pool_alloc(s->pool, d, sizeof *order);
  page p = {mirror_pool_alloc(s->pool, top + 6, LINE), 0};
  if (!mirror_check_pool(s->pool, &s->error))
    return false;
  for (size_t i = 0; i < m; i++)
    mirror_add(d, weights, 1 / (double)m, x.data + i * d, weights);
  for (size_t j = 0; j < d; j++)
    order[j] = (rank){size_of(weights[j]), j};
  qsort(order, d, sizeof *order, by_size);

  const double largest = mirror_greatest(gap.size, gap.data);
  write_line(&p, "%s, %s map, %.0f iterations: %s\n", text_of(result, "method"),
             text_of(result, "map"), mirror_sum(iterations.size, iterations.data),
             text_of(result, "message"));
  if (m > 1)
    write_line(&p, "%zu problems, largest gap %.3g; the weights below are their means\n", m,
               largest);
  else if (isinf(largest))
    write_line(&p, "value %.10g, with no finite bound (gap)\n", value.data[0]);
  else
    write_line(&p, "value %.10g, %s %.3g above the optimum (gap)\n", value.data[0],
               strstr(text_of(result, "message"), "the gap is an estimate") ? "an estimated"
                                                                            : "at most",
               largest);
  write_weights(&p, d, weights, order, names, top);
  *out = mirror_reply_text(s, p.text);
  return true;
}
