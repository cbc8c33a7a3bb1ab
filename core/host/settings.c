/* Options from a host's named values. */
#include "host/habits.h"
#include <ctype.h>

enum { LONGEST = 64 };

static const char *folded(const mirror_session *s, const char *text, char space[LONGEST]) {
  const size_t length = strlen(text);
  if (!s->host->fold_case || length >= LONGEST)
    return text;
  for (size_t i = 0; i <= length; i++)
    space[i] = (char)tolower((unsigned char)text[i]);
  return space;
}

static bool set(mirror_session *s, mirror_option option, const mirror_value *value) {
  const mirror_option_row *row = &mirror_option_table[option];
  const char *text = mirror_as_text(value);
  char space[LONGEST];
  gsl_vector v;
  if (row->kind == MIRROR_CALLBACK) {
    *(option == MIRROR_OPT_MONITOR    ? &s->monitor
      : option == MIRROR_OPT_GRADIENT ? &s->gradient
                                      : &s->hessian) = value;
    if (option == MIRROR_OPT_HESSIAN && value->kind != MIRROR_FUNCTION)
      return MIRROR_REFUSE(&s->error, "`hessian` must be a function that returns the Hessian at x; "
                                      "a result holds no Hessian, so compute that at its `x`");
    if (option == MIRROR_OPT_MONITOR)
      mirror_options_set_monitor(&s->options, mirror_host_monitor, s);
    return value->kind == MIRROR_FUNCTION || mirror_option_refuse(option, &s->error);
  }
  if (text)
    return mirror_option_set_text(&s->options, option, folded(s, text, space), &s->error);
  if (row->kind == MIRROR_VECTOR)
    return mirror_as_vector(s, row->name, value, true, &v) &&
           mirror_option_set_vector(&s->options, option, &v, &s->error);
  double number = NAN;
  if (value->kind != MIRROR_OTHER && value->rows * value->columns != 1)
    return mirror_option_refuse(option, &s->error);
  return mirror_as_number(s, row->name, value, &number) &&
         mirror_option_set(&s->options, option, number, &s->error);
}

static bool set_gradobj(mirror_session *s, const mirror_value *value) {
  char space[LONGEST];
  const char *text = mirror_as_text(value);
  text = text ? folded(s, text, space) : "";
  s->gradobj = strcmp(text, "on") == 0 ? MIRROR_GRADOBJ_ON : MIRROR_GRADOBJ_OFF;
  return s->gradobj == MIRROR_GRADOBJ_ON || strcmp(text, "off") == 0 ||
         MIRROR_REFUSE(&s->error, "`GradObj` must be \"on\" or \"off\"");
}

/* Also takes those names of optimset that have a counterpart. */
static bool set_named(mirror_session *s, const char *name, const mirror_value *value,
                      unsigned users) {
  char space[LONGEST], other[LONGEST];
  const char *key = folded(s, name, space), *text = mirror_as_text(value);
  if (!*key)
    return MIRROR_REFUSE(&s->error, "every option needs a name%s",
                         s->functions && !s->host->fold_case
                             ? ", and further arguments of the function go in the list `args`"
                             : "");
  if (s->host->fold_case && users & (MIRROR_FOR_SOLVERS | MIRROR_FOR_FLOW | MIRROR_FOR_GRADIENTS) &&
      strcmp(key, "gradobj") == 0)
    return set_gradobj(s, value);
  if (s->host->fold_case && users & MIRROR_FOR_SOLVERS) {
    if (strcmp(key, "display") == 0 && text)
      return mirror_option_set(&s->options, MIRROR_OPT_VERBOSE,
                               strncmp(folded(s, text, other), "iter", 4) == 0, &s->error);
    key = strcmp(key, "maxiter") == 0 ? "maxit" : strcmp(key, "tolfun") == 0 ? "tol" : key;
  }
  const mirror_option option = mirror_option_find(key, users | MIRROR_FOR_HOSTS, NULL);
  return option < MIRROR_OPTION_COUNT ? set(s, option, value)
                                      : mirror_refuse_option(s, name, users | MIRROR_FOR_HOSTS);
}

static bool is_control(const mirror_session *s, const char *name) {
  char space[LONGEST];
  return strcmp(folded(s, name, space), "control") == 0;
}

static bool set_all(mirror_session *s, const mirror_value *list, unsigned users, bool outermost) {
  if (list->kind != MIRROR_LIST)
    return list->kind == MIRROR_NONE || mirror_wrong_kind(s, "control", "a list of options", list);
  for (size_t i = 0; i < list->rows; i++) {
    const char *name = list->names ? list->names[i] : "";
    if (list->items[i].kind != MIRROR_NONE && !(outermost && is_control(s, name)) &&
        !set_named(s, name, &list->items[i], users))
      return false;
  }
  return true;
}

bool mirror_read_options(mirror_session *s, const mirror_value *list, unsigned users) {
  mirror_options_set_printer(&s->options, mirror_host_print, s->host->interactive, s);
  mirror_options_set_interrupt(&s->options, mirror_host_interrupted, s);
  for (size_t i = 0; list->kind == MIRROR_LIST && list->names && i < list->rows; i++)
    if (is_control(s, list->names[i]) && !set_all(s, &list->items[i], users, false))
      return false;
  return set_all(s, list, users, true);
}
