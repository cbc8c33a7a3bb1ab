#include "driver/options.h"
#include "base/nearest.h"
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
  AMD = MIRROR_FOR_AMD,
  AMDR = MIRROR_FOR_AMDR,
  SOLVERS = MIRROR_FOR_SOLVERS,
  FLOW = MIRROR_FOR_FLOW,
  SAFE_STEP = MIRROR_FOR_SAFE_STEP,
  EXAMPLE = MIRROR_FOR_EXAMPLE,
  HOSTS = MIRROR_FOR_HOSTS
};

const mirror_option_row mirror_option_table[MIRROR_OPTION_COUNT] = {
    {"step", MIRROR_POSITIVE, SOLVERS, NAN, {0}},
    {"maxit", MIRROR_COUNT, SOLVERS | FLOW, 100000, {0}},
    {"maxtime", MIRROR_LIMIT, SOLVERS, INFINITY, {0}},
    {"tol", MIRROR_NOT_BELOW_ZERO, SOLVERS | FLOW, 1e-8, {0}},
    {"abstol", MIRROR_NOT_BELOW_ZERO, SOLVERS | FLOW, 0, {0}},
    {"map",
     MIRROR_CHOICE,
     SOLVERS | FLOW | SAFE_STEP | MIRROR_FOR_MAPS,
     0,
     {"auto", "entropy", "barrier", "projection"}},
    {"restart", MIRROR_SWITCH, SOLVERS, NAN, {"auto"}},
    {"polish", MIRROR_SWITCH, SOLVERS, NAN, {"auto"}},
    {"r", MIRROR_POSITIVE, AMD | AMDR | FLOW, 3, {0}},
    {"momentum", MIRROR_VECTOR, AMD, NAN, {0}},
    {"gamma", MIRROR_POSITIVE, AMDR | SAFE_STEP, 1, {0}},
    {"epsilon", MIRROR_POSITIVE, AMDR | SAFE_STEP, 0.3, {0}},
    {"regularizer", MIRROR_CHOICE, AMDR | SAFE_STEP, 0, {"auto", "entropy", "euclidean", "pnorm"}},
    {"zeta0", MIRROR_VECTOR, SOLVERS | FLOW, NAN, {0}},
    {"history", MIRROR_COUNT, SOLVERS, 0, {0}},
    {"xstar", MIRROR_VECTOR, SOLVERS | FLOW, NAN, {0}},
    {"monitor", MIRROR_CALLBACK, SOLVERS, NAN, {0}},
    {"verbose", MIRROR_SWITCH, SOLVERS, NAN, {0}},
    {"threads", MIRROR_SIZE, SOLVERS, 0, {0}},
    {"gradient", MIRROR_CALLBACK, SOLVERS | FLOW | MIRROR_FOR_GRADIENTS | HOSTS, NAN, {0}},
    {"hessian", MIRROR_CALLBACK, SOLVERS | HOSTS, NAN, {0}},
    {"accelerated", MIRROR_SWITCH, FLOW, 1, {0}},
    {"form", MIRROR_CHOICE, FLOW, 0, {"dual", "primal"}},
    {"method", MIRROR_CHOICE, SAFE_STEP | HOSTS, 0, {"amd", "amdr", "md"}},
    {"at", MIRROR_VECTOR, SAFE_STEP, NAN, {0}},
    {"lipschitz", MIRROR_POSITIVE, SAFE_STEP, NAN, {0}},
    {"d", MIRROR_SIZE, SAFE_STEP | EXAMPLE, NAN, {0}},
    {"n", MIRROR_SIZE, EXAMPLE, 500, {0}},
    {"p", MIRROR_LIMIT, EXAMPLE, NAN, {0}},
    {"radius", MIRROR_POSITIVE, EXAMPLE, 1, {0}},
    {"seed", MIRROR_COUNT, EXAMPLE, 1, {0}},
    {"top", MIRROR_COUNT, MIRROR_FOR_SUMMARY | HOSTS, 20, {0}}};

const char *mirror_version(void) {
  return MIRROR_VERSION;
}

const char *mirror_option_name(size_t index) {
  return index < MIRROR_OPT_GRADIENT ? mirror_option_table[index].name : NULL;
}

const mirror_options *mirror_options_or_default(const mirror_options *options) {
  static const mirror_options defaults = {0};
  return options ? options : &defaults;
}

mirror_options *mirror_options_alloc(mirror_error *error) {
  mirror_pool pool = {0};
  mirror_options *options = mirror_pool_alloc(&pool, 1, sizeof *options);
  if (!mirror_check_pool(&pool, error))
    return NULL;
  *options = (mirror_options){.pool = pool};
  return options;
}

void mirror_options_free(mirror_options *options) {
  if (options)
    mirror_pool_free(&options->pool);
}

mirror_option mirror_option_find(const char *name, unsigned users, mirror_error *error) {
  const char *known[MIRROR_OPTION_COUNT] = {""};
  size_t count = 0;
  for (mirror_option i = 0; name && i < MIRROR_OPTION_COUNT; i++) {
    const mirror_option_row *row = &mirror_option_table[i];
    if (!(row->users & users & ~(unsigned)HOSTS) || (row->users & HOSTS & ~users))
      continue;
    if (strcmp(row->name, name) == 0)
      return i;
    known[count++] = row->name;
  }
  if (MIRROR_GIVEN(name, "name", error))
    mirror_refuse_unknown("option", name, known, count, error);
  return MIRROR_OPTION_COUNT;
}

bool mirror_option_refuse(mirror_option option, mirror_error *error) {
  static const char *const wants[] = {[MIRROR_POSITIVE] = "one positive, finite number",
                                      [MIRROR_NOT_BELOW_ZERO] = "one finite number, 0 or more",
                                      [MIRROR_LIMIT] = "one number, 0 or more",
                                      [MIRROR_COUNT] = "one whole number, 0 or more",
                                      [MIRROR_SIZE] = "one whole number, 1 or more",
                                      [MIRROR_SWITCH] = "true or false",
                                      [MIRROR_CHOICE] = "",
                                      [MIRROR_VECTOR] = "a numeric vector",
                                      [MIRROR_CALLBACK] = "a function"};
  const mirror_option_row *row = &mirror_option_table[option];
  char choices[96] = "";
  for (size_t i = 0; row->choices[i]; i++) {
    const size_t used = strlen(choices);
    const char *joint = !row->choices[i + 1] ? " or " : i ? ", " : "";
    (void)snprintf(choices + used, sizeof choices - used, "%s\"%s\"", joint, row->choices[i]);
  }
  return MIRROR_REFUSE(error, "`%s` must be %s%s%s", row->name,
                       option == MIRROR_OPT_HISTORY ? "true, false or " : "", wants[row->kind],
                       choices);
}

static bool acceptable(mirror_option_kind kind, double value) {
  switch (kind) {
  case MIRROR_POSITIVE:
    return value > 0 && isfinite(value);
  case MIRROR_NOT_BELOW_ZERO:
    return value >= 0 && isfinite(value);
  case MIRROR_LIMIT:
    return value >= 0;
  case MIRROR_COUNT:
    return value >= 0 && value == floor(value);
  case MIRROR_SIZE:
    return value >= 1 && value == floor(value) && isfinite(value);
  case MIRROR_SWITCH:
    return value == 0 || value == 1;
  default:
    return false;
  }
}

static mirror_option find(const mirror_options *options, const char *name, mirror_error *error) {
  return MIRROR_GIVEN(options, "options", error) ? mirror_option_find(name, HOSTS - 1, error)
                                                 : MIRROR_OPTION_COUNT;
}

bool mirror_option_set(mirror_options *options, mirror_option option, double value,
                       mirror_error *error) {
  if (!acceptable(mirror_option_table[option].kind, value))
    return mirror_option_refuse(option, error);
  options->values[option].given = true;
  options->values[option].number = value;
  return true;
}

bool mirror_option_set_text(mirror_options *options, mirror_option option, const char *value,
                            mirror_error *error) {
  const mirror_option_row *row = &mirror_option_table[option];
  for (size_t i = 0; value && row->choices[i]; i++) {
    if (strcmp(row->choices[i], value) == 0) {
      options->values[option].given = row->kind == MIRROR_CHOICE;
      options->values[option].number = (double)i;
      return true;
    }
  }
  return mirror_option_refuse(option, error);
}

bool mirror_option_set_vector(mirror_options *options, mirror_option option,
                              const gsl_vector *value, mirror_error *error) {
  const mirror_option_row *row = &mirror_option_table[option];
  if (row->kind != MIRROR_VECTOR)
    return mirror_option_refuse(option, error);
  options->pool.failed = false;
  const double *copy = mirror_take_vector(row->name, value, 0, &options->pool, error);
  if (!copy)
    return false;
  for (size_t k = 0; option == MIRROR_OPT_MOMENTUM && k < value->size; k++)
    if (k ? copy[k] < 1 : copy[k] != 1)
      return MIRROR_REFUSE(error,
                           "`momentum` must start with 1 and stay at 1 or above, but has %g at "
                           "position %zu",
                           copy[k], k + 1);
  options->values[option].given = true;
  options->values[option].vector = mirror_view(copy, value->size);
  return true;
}

mirror_code mirror_options_set(mirror_options *options, const char *name, double value,
                               mirror_error *error) {
  mirror_error own = {0};
  const mirror_option option = find(options, name, &own);
  if (option < MIRROR_OPTION_COUNT)
    mirror_option_set(options, option, value, &own);
  return mirror_forward(&own, error);
}

mirror_code mirror_options_set_text(mirror_options *options, const char *name, const char *value,
                                    mirror_error *error) {
  mirror_error own = {0};
  const mirror_option option = find(options, name, &own);
  if (option < MIRROR_OPTION_COUNT)
    mirror_option_set_text(options, option, value, &own);
  return mirror_forward(&own, error);
}

mirror_code mirror_options_set_vector(mirror_options *options, const char *name,
                                      const gsl_vector *value, mirror_error *error) {
  mirror_error own = {0};
  const mirror_option option = find(options, name, &own);
  if (option < MIRROR_OPTION_COUNT)
    mirror_option_set_vector(options, option, value, &own);
  return mirror_forward(&own, error);
}

void mirror_options_set_monitor(mirror_options *options, mirror_monitor *monitor, void *data) {
  if (!options)
    return;
  options->monitor = monitor;
  options->monitor_data = data;
  options->values[MIRROR_OPT_MONITOR].given = monitor;
}

void mirror_options_set_printer(mirror_options *options, mirror_printer *printer, bool interactive,
                                void *data) {
  if (!options)
    return;
  options->printer = printer;
  options->printer_data = data;
  options->interactive = interactive;
}

void mirror_options_set_interrupt(mirror_options *options, mirror_interrupt *interrupt,
                                  void *data) {
  if (!options)
    return;
  options->interrupt = interrupt;
  options->interrupt_data = data;
}

bool mirror_options_suit(const mirror_options *options, const char *method, mirror_error *error) {
  const unsigned user = strcmp(method, "amd") == 0    ? AMD
                        : strcmp(method, "amdr") == 0 ? AMDR
                        : strcmp(method, "md") == 0   ? MIRROR_FOR_MD
                                                      : FLOW;
  for (mirror_option i = 0; i < MIRROR_OPTION_COUNT; i++)
    if (mirror_given(options, i) && !(mirror_option_table[i].users & user))
      return MIRROR_REFUSE(error, "`%s` is not an option of %s", mirror_option_table[i].name,
                           method);
  return true;
}
