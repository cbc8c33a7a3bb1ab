/* Octave's calling convention: arguments by position up to the first name, then name/value pairs
 * and structs of options in any mix. */
#include "gateway.h"
#include <string.h>
#include <strings.h>

enum { MAX_PARAMETERS = 4 };

typedef struct {
  const char *command;
  const char *parameters[MAX_PARAMETERS + 1];
  bool options;
} signature;

static const signature signatures[] = {
    {"amd", {"objective", "x0", "domain"}, true},
    {"amdr", {"objective", "x0", "domain"}, true},
    {"md", {"objective", "x0", "domain"}, true},
    {"check_objective", {"objective"}, false},
    {"check_domain", {"domain"}, false},
    {"describe", {"object"}, false},
    {"mirror_flow", {"objective", "x0", "domain", "times"}, true},
    {"mirror_map", {"domain", "zeta"}, true},
    {"mirror_inverse", {"domain", "x"}, true},
    {"bregman", {"domain", "x", "z"}, true},
    {"domain_project", {"domain", "x"}, false},
    {"duality_gap", {"objective", "x", "domain"}, true},
    {"check_gradient", {"objective", "x", "domain"}, true},
    {"safe_step", {"objective", "domain"}, true},
    {"example_problem", {"name"}, true},
    {"summary", {"fit", "names"}, true},
    {"about", {NULL}, false},
};

static const signature *find_signature(const char *command) {
  for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
    if (strcmp(signatures[i].command, command) == 0)
      return &signatures[i];
  raise_error("input", "unknown command '%s'", command);
}

/* The position of the parameter `name`; for NULL or any other name, the number of parameters. */
static size_t find_parameter(const signature *function, const char *name) {
  size_t i = 0;
  while (function->parameters[i] && !(name && strcasecmp(function->parameters[i], name) == 0))
    i++;
  return i;
}

/* A struct where the domain would stand holds options, as in fminunc (f, x0, options), unless it
 * has a type. */
static bool starts_options(const mxArray *array, const char *parameter) {
  if (mxIsChar(array))
    return !mxIsEmpty(array);
  return strcmp(parameter, "domain") == 0 && mxIsStruct(array) &&
         mxGetFieldNumber(array, "type") < 0;
}

static void resolve_callbacks(value_store *store, const mirror_value *options) {
  for (size_t i = 0; options->names && i < options->rows; i++) {
    const char *name = options->names[i];
    mirror_value *item = (mirror_value *)&options->items[i];
    if (item->kind == MIRROR_LIST)
      resolve_callbacks(store, item);
    else if (strcasecmp(name, "gradient") == 0 || strcasecmp(name, "hessian") == 0 ||
             strcasecmp(name, "monitor") == 0)
      resolve_function(store, item, name);
  }
}

/* The name of the option that starts at given[*next], which moves on to its value. */
static const char *option_name(value_store *store, const mxArray *const *given, size_t count,
                               size_t *next) {
  if (mxIsStruct(given[*next]))
    return "control";
  const mirror_value name = value_from_array(store, given[*next]);
  if (name.kind != MIRROR_TEXT || !mxIsChar(given[*next]))
    raise_error("input", "argument %zu must be the name of an option, or a struct of options",
                *next + 1);
  if (++*next == count)
    raise_error("input", "option '%s' has no value: options come as name/value pairs",
                name.text[0]);
  return name.text[0];
}

mirror_value bind_arguments(value_store *store, const char *command, const mxArray *const *given,
                            size_t count) {
  const signature *function = find_signature(command);
  const size_t parameters = find_parameter(function, NULL);
  mirror_value *arguments = store_alloc(store, parameters + 1, sizeof *arguments);
  mirror_value *values = store_alloc(store, count, sizeof *values);
  const char **names = store_alloc(store, count, sizeof *names);
  mirror_value *options = &arguments[parameters];
  *options = (mirror_value){.kind = MIRROR_LIST, .columns = 1, .items = values, .names = names};

  size_t next = 0;
  for (; next < count && next < parameters; next++) {
    if (next > 0 && starts_options(given[next], function->parameters[next]))
      break;
    arguments[next] = value_from_array(store, given[next]);
  }
  for (; next < count; next++) {
    if (!mxIsChar(given[next]) && mxIsEmpty(given[next]))
      continue; /* [] for no options */
    const char *name = option_name(store, given, count, &next);
    const mirror_value value = value_from_array(store, given[next]);
    const size_t position = find_parameter(function, name);
    if (position == parameters) {
      names[options->rows] = name;
      values[options->rows++] = value;
    } else if (arguments[position].kind == MIRROR_NONE)
      arguments[position] = value;
    else
      raise_error("input", "%s is given twice, by position or by name", name);
  }
  if (options->rows && !function->options)
    raise_error("input", "%s takes no options, but got '%s'", command, names[0]);

  const size_t objective = find_parameter(function, "objective");
  if (objective < parameters)
    resolve_function(store, &arguments[objective], "objective");
  resolve_callbacks(store, options);
  return (mirror_value){
      .kind = MIRROR_LIST, .rows = parameters + 1, .columns = 1, .items = arguments};
}
