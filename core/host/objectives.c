/* Objectives from a host's plain lists, which anyone may have edited. */
#include "host/habits.h"
#include "host/names.h"
#include "objectives/toy.h"

static bool read_switch(mirror_session *s, const mirror_value *list, const char *name, bool *out) {
  double number = 0;
  if (!mirror_as_number(s, name, mirror_item(list, name), &number))
    return false;
  *out = number != 0;
  return number == 0 || number == 1 || MIRROR_REFUSE(&s->error, "`%s` must be true or false", name);
}

typedef struct {
  gsl_vector vector;
  mirror_matrix matrix;
} item_space;

/* Sets `vector`, or `matrix` if the item has a column for each of `many` right-hand sides. */
static bool read_columns(mirror_session *s, const mirror_value *list, const char *name, bool many,
                         item_space *space, const gsl_vector **vector,
                         const mirror_matrix **matrix) {
  if (!many)
    return mirror_optional_vector(s, list, name, &space->vector, vector);
  *matrix = &space->matrix;
  return mirror_as_matrix(s, name, mirror_item(list, name), true, &space->matrix);
}

static bool read_weights(mirror_session *s, const mirror_value *list, item_space *space,
                         mirror_data *data) {
  const bool many =
      data->targets && mirror_has_many_columns(mirror_item(list, "weights"), data->matrix.rows);
  if (!read_switch(s, list, "intercept", &data->intercept) ||
      !read_columns(s, list, "weights", many, space, &data->weights, &data->target_weights))
    return false;
  if (data->weights && data->weights->size == 1 && data->weights->data[0] == 1)
    data->weights = NULL;
  return true;
}

static mirror_objective *read_family(mirror_session *s, const mirror_value *list,
                                     const mirror_family *family) {
  const char *name = family->vector_name;
  const mirror_value *matrix = mirror_item(list, family->matrix_name);
  const bool many =
      family->takes_targets && mirror_has_many_columns(mirror_item(list, name), matrix->rows);
  mirror_data data = {0};
  item_space space[2];
  if (!mirror_check_matrix_shape(s, family->matrix_name, matrix) ||
      !mirror_as_matrix(s, family->matrix_name, matrix, family->dense_only, &data.matrix) ||
      (family->flag_name && !read_switch(s, list, family->flag_name, &data.logarithms)) ||
      (name && !read_columns(s, list, name, many, space, &data.vector, &data.targets)) ||
      (family->takes_weights && !read_weights(s, list, space + 1, &data)))
    return NULL;
  if (s->checking)
    mirror_warn_of_blank_labels(s, family->matrix_name, &data.matrix);
  return mirror_objective_build(family, data, &s->error);
}

static mirror_objective *read_toy(mirror_session *s, const mirror_value *list) {
  double d = NAN, p = NAN;
  const bool read = mirror_as_number(s, "d", mirror_item(list, "d"), &d) &&
                    mirror_as_number(s, "p", mirror_item(list, "p"), &p);
  return read ? mirror_objective_toy(d, p, &s->error) : NULL;
}

static mirror_objective *read_penalty(mirror_session *s, const mirror_value *list,
                                      const mirror_penalty_family *family) {
  gsl_vector space[2];
  const gsl_vector *lambda = NULL, *centre = NULL;
  const bool read = mirror_optional_vector(s, list, family->lambda_name, space, &lambda) &&
                    (!family->centre_name ||
                     mirror_optional_vector(s, list, family->centre_name, space + 1, &centre));
  return read ? mirror_penalty_build(family, lambda, centre, &s->error) : NULL;
}

static mirror_objective *read_function(mirror_session *s, const mirror_value *function) {
  mirror_callee *callee = mirror_pool_alloc(s->pool, 1, sizeof *callee);
  if (!mirror_check_pool(s->pool, &s->error))
    return NULL;
  *callee = (mirror_callee){s, function, false};
  return s->hessian ? mirror_objective_function_hessian(0, mirror_host_objective,
                                                        mirror_host_hessian, callee, &s->error)
                    : mirror_objective_function(0, mirror_host_objective, callee, &s->error);
}

static const mirror_objective *read_objective(mirror_session *s, const mirror_value *value,
                                              int depth);

/* A constructor's sum is checked with a function in the place of each term, which is never called.
 */
static const mirror_objective *read_term(mirror_session *s, const mirror_value *term, int depth) {
  static const mirror_value stand_in = {.kind = MIRROR_FUNCTION};
  if (!s->checking || term->kind == MIRROR_FUNCTION || mirror_has_type(term, "sum"))
    return read_objective(s, term, depth);
  return mirror_read_kind(s, term, false, "objective").type ? read_objective(s, &stand_in, depth)
                                                            : NULL;
}

static mirror_objective *read_sum(mirror_session *s, const mirror_value *list, int depth) {
  const mirror_value *terms = mirror_item(list, "terms");
  gsl_vector space;
  const gsl_vector *weights = NULL;
  if (terms->kind != MIRROR_LIST || !terms->rows) {
    mirror_report(&s->error, MIRROR_EINVAL, "`terms` must be a list of one objective or more");
    return NULL;
  }
  if (!mirror_check_nesting(s, "sums", depth) ||
      !mirror_optional_vector(s, list, "weights", &space, &weights))
    return NULL;
  const mirror_objective **parts =
      mirror_pool_alloc(s->pool, terms->rows, sizeof(const mirror_objective *));
  if (!mirror_check_pool(s->pool, &s->error))
    return NULL;
  for (size_t i = 0; i < terms->rows; i++) {
    parts[i] = read_term(s, &terms->items[i], depth + 1);
    if (!parts[i]) {
      mirror_blame(s, "term", i);
      return NULL;
    }
  }
  return mirror_objective_sum(terms->rows, parts, weights, &s->error);
}

static mirror_objective *read_list(mirror_session *s, const mirror_value *list, int depth) {
  const char *type = mirror_read_kind(s, list, false, "objective").type;
  if (!type)
    return NULL;
  const mirror_family *family = mirror_family_find(type);
  if (family)
    return read_family(s, list, family);
  const mirror_penalty_family *penalty = mirror_penalty_of_type(type);
  if (penalty)
    return read_penalty(s, list, penalty);
  return strcmp(type, "sum") == 0 ? read_sum(s, list, depth) : read_toy(s, list);
}

static const mirror_objective *read_objective(mirror_session *s, const mirror_value *value,
                                              int depth) {
  mirror_objective *objective =
      value->kind == MIRROR_FUNCTION ? read_function(s, value) : read_list(s, value, depth);
  return mirror_own(s, objective, NULL) ? objective : NULL;
}

size_t mirror_count_functions(const mirror_value *objective) {
  const mirror_value *terms = mirror_item(objective, "terms");
  size_t count = objective->kind == MIRROR_FUNCTION;
  for (size_t i = 0; terms->kind == MIRROR_LIST && i < terms->rows; i++)
    count += mirror_count_functions(&terms->items[i]);
  return count;
}

static bool check_derivatives(mirror_session *s) {
  const char *name = s->gradient ? "gradient" : s->hessian ? "hessian" : NULL;
  if (s->gradient && s->gradobj == MIRROR_GRADOBJ_OFF)
    return MIRROR_REFUSE(&s->error, "`GradObj` is \"off\", but a `gradient` is given");
  if (!name || s->functions == 1)
    return true;
  if (!s->functions)
    return MIRROR_REFUSE(&s->error, "`%s` goes with a function; this objective has its own", name);
  return MIRROR_REFUSE(&s->error, "`%s` goes with one function, but the sum has %zu; %s", name,
                       s->functions,
                       s->gradient ? "let each return its own gradient" : "join them into one");
}

bool mirror_read_objective(mirror_session *s, const mirror_value *value) {
  if (s->checking && mirror_has_type(value, "sum") && !mirror_check_term_sizes(s, &value))
    return false;
  s->objective = read_objective(s, value, 0);
  return s->objective && check_derivatives(s);
}
