/* Objectives and domains from a host's plain lists, which anyone may have edited. */
#include "base/nearest.h"
#include "host/session.h"
#include "objectives/toy.h"

/* `known` ends with NULL. */
static bool check_items(mirror_session *s, const mirror_value *list, const char *what,
                        const char *const *known) {
  size_t count = 0;
  while (known[count])
    count++;
  for (size_t i = 0; i < list->rows; i++) {
    bool found = false;
    for (size_t k = 0; k < count; k++)
      found |= strcmp(list->names[i], known[k]) == 0;
    if (!found)
      return MIRROR_REFUSE(&s->error, "unknown item `%.80s` of `%s`; did you mean `%s`?",
                           list->names[i], what, mirror_nearest(list->names[i], known, count));
  }
  return true;
}

#define KNOWN(...) ((const char *const[]){"type", __VA_ARGS__, NULL})

static bool optional_vector(mirror_session *s, const mirror_value *list, const char *name,
                            gsl_vector *space, const gsl_vector **out) {
  const mirror_value *value = mirror_item(list, name);
  *out = value->kind == MIRROR_NONE ? NULL : space;
  return !*out || mirror_as_vector(s, name, value, false, space);
}

static bool read_family(mirror_session *s, const mirror_value *list, const mirror_family *family) {
  const char *name = family->vector_name, *flag = family->flag_name;
  mirror_data data = {0};
  mirror_matrix targets;
  gsl_vector vector;
  double logarithms = 0;
  const mirror_value *matrix = mirror_item(list, family->matrix_name);
  if (matrix->dimensions > 2)
    return MIRROR_REFUSE(&s->error, "`%s` must be a matrix, but is an array with %zu dimensions",
                         family->matrix_name, matrix->dimensions);
  if (!check_items(s, list, "objective", KNOWN(family->matrix_name, name, flag)) ||
      !mirror_as_matrix(s, family->matrix_name, matrix, family->dense_only, &data.matrix) ||
      !mirror_as_number(s, "log", mirror_item(list, "log"), &logarithms))
    return false;
  if (logarithms != 0 && logarithms != 1)
    return MIRROR_REFUSE(&s->error, "`log` must be true or false");
  data.logarithms = logarithms != 0;
  const mirror_value *b = mirror_item(list, "b");
  if (family->takes_targets && b->columns > 1 && (b->rows > 1 || data.matrix.rows == 1)) {
    data.targets = &targets;
    if (!mirror_as_matrix(s, "b", b, true, &targets))
      return false;
  } else if (name && !optional_vector(s, list, name, &vector, &data.vector)) {
    return false;
  }
  s->objective = mirror_objective_build(family, data, &s->error);
  return s->objective;
}

bool mirror_read_objective(mirror_session *s, const mirror_value *value) {
  if (value->kind == MIRROR_FUNCTION) {
    s->function = value;
    s->objective = mirror_objective_function(0, mirror_host_objective, s, &s->error);
    return s->objective;
  }
  const char *type = mirror_as_text(mirror_item(value, "type"));
  if (!type)
    return mirror_wrong_kind(s, "objective", "a function or come from objective_*(), with a `type`",
                             value);
  if (s->gradient)
    return MIRROR_REFUSE(&s->error, "`gradient` goes with a function; this objective has its own");
  if (mirror_family_find(type))
    return read_family(s, value, mirror_family_find(type));
  double d = NAN, p = NAN;
  if (strcmp(type, "toy") != 0)
    return MIRROR_REFUSE(&s->error, "`objective` has the unknown `type` \"%.80s\"", type);
  if (mirror_as_number(s, "d", mirror_item(value, "d"), &d) &&
      mirror_as_number(s, "p", mirror_item(value, "p"), &p))
    s->objective = mirror_objective_toy(d, p, &s->error);
  return s->objective;
}

static bool read_custom(mirror_session *s, const mirror_value *list) {
  static const char *const parts[] = {"map", "inverse", "divergence", "minimizer"};
  bool has[4];
  double dimension = 0;
  if (!check_items(s, list, "domain", KNOWN(parts[0], parts[1], parts[2], parts[3], "dimension")) ||
      !mirror_as_number(s, "dimension", mirror_item(list, "dimension"), &dimension))
    return false;
  for (size_t i = 0; i < 4; i++) {
    const mirror_value *part = mirror_item(list, parts[i]);
    has[i] = part->kind == MIRROR_FUNCTION;
    if (!has[i] && (i == 0 || part->kind != MIRROR_NONE))
      return mirror_wrong_kind(s, parts[i], "a function", part);
  }
  if (!(dimension >= 0 && dimension < INT_MAX && dimension == floor(dimension)))
    return MIRROR_REFUSE(&s->error, "`dimension` must be a whole number from 1 to 2^31 - 2");
  s->custom = list;
  s->domain = mirror_domain_custom(mirror_host_map, has[1] ? mirror_host_inverse : NULL,
                                   has[2] ? mirror_host_divergence : NULL,
                                   has[3] ? mirror_host_minimizer : NULL, s, &s->error);
  if (s->domain)
    s->domain->dimension = (size_t)dimension;
  return s->domain;
}

static bool read_domain_family(mirror_session *s, const mirror_value *list,
                               const mirror_domain_family *family) {
  const char *known[MIRROR_MOST_PARAMETERS + 2] = {"type"};
  gsl_vector space[MIRROR_MOST_PARAMETERS];
  const gsl_vector *arguments[MIRROR_MOST_PARAMETERS] = {0};
  for (size_t i = 0; i < MIRROR_MOST_PARAMETERS && family->parameters[i].name; i++) {
    const char *name = known[i + 1] = family->parameters[i].name;
    double number = 0;
    if ((family->parameters[i].scalar &&
         !mirror_as_number(s, name, mirror_item(list, name), &number)) ||
        !optional_vector(s, list, name, space + i, arguments + i))
      return false;
  }
  if (check_items(s, list, "domain", known))
    s->domain = family->build(arguments, &s->error);
  return s->domain;
}

bool mirror_read_domain(mirror_session *s, const mirror_value *value) {
  const char *type = mirror_as_text(mirror_item(value, "type"));
  if (!type)
    return value->kind == MIRROR_NONE ||
           mirror_wrong_kind(s, "domain", "made by a domain_*() function, with a `type`", value);
  if (strcmp(type, "custom") == 0)
    return read_custom(s, value);
  const mirror_domain_family *family = mirror_domain_family_find(type);
  return family ? read_domain_family(s, value, family)
                : MIRROR_REFUSE(&s->error, "`domain` has the unknown `type` \"%.80s\"", type);
}
