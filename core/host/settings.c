/* Options from a host's named values. */
#include "host/session.h"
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
    *(option == MIRROR_OPT_MONITOR ? &s->monitor : &s->gradient) = value;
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

/* Also takes the names of optimset. Whether there is a gradient is found out by asking for it. */
static bool set_named(mirror_session *s, const char *name, const mirror_value *value,
                      unsigned users) {
  char space[LONGEST], other[LONGEST];
  const char *key = folded(s, name, space), *text = mirror_as_text(value);
  if (!*key)
    return MIRROR_REFUSE(&s->error, "every option needs a name");
  if (s->host->fold_case && users & MIRROR_FOR_SOLVERS) {
    if (strcmp(key, "gradobj") == 0)
      return true;
    if (strcmp(key, "display") == 0 && text)
      return mirror_option_set(&s->options, MIRROR_OPT_VERBOSE,
                               strncmp(folded(s, text, other), "iter", 4) == 0, &s->error);
    key = strcmp(key, "maxiter") == 0 ? "maxit" : strcmp(key, "tolfun") == 0 ? "tol" : key;
  }
  const mirror_option option = mirror_option_find(key, users | MIRROR_FOR_HOSTS, &s->error);
  if (option < MIRROR_OPTION_COUNT)
    return set(s, option, value);
  mirror_option_find(name, users | MIRROR_FOR_HOSTS, &s->error); /* quotes it as it was typed */
  return false;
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
