/* A penalty as an objective by itself. */
#include "objectives/penalty.h"

typedef struct {
  mirror_objective objective;
  mirror_penalty penalty;
} lone_penalty;

/* Copies an argument with one entry or one per coordinate, if it is given. */
static bool read_argument(mirror_objective *objective, const char *name, const gsl_vector *given,
                          mirror_bound *out, mirror_error *error) {
  if (!given)
    return true;
  const size_t size = given->size > 1 && objective->dimension ? objective->dimension : given->size;
  if (!mirror_check_size(name, given, size, error))
    return false;
  *out = (mirror_bound){mirror_take_vector(name, given, size, &objective->pool, error), size};
  if (size > 1)
    objective->dimension = size;
  return out->values;
}

static bool check_sign(const char *name, mirror_bound argument, bool positive,
                       mirror_error *error) {
  for (size_t j = 0; j < argument.count; j++)
    if (argument.values[j] < 0 || (positive && argument.values[j] == 0))
      return MIRROR_REFUSE(error, "`%s` has %.15g at position %zu; it must be %s", name,
                           argument.values[j], j + 1, positive ? "positive" : "non-negative");
  return true;
}

static bool define(lone_penalty *own, const mirror_penalty_family *family, const gsl_vector *lambda,
                   const gsl_vector *centre, mirror_error *error) {
  static const double zero = 0, one = 1;
  mirror_objective *objective = &own->objective;
  mirror_penalty *penalty = &own->penalty;
  *penalty = (mirror_penalty){family, {&one, 1}, {family->is_divergence ? &one : &zero, 1}, 1, 0};
  objective->penalties = penalty;
  objective->penalty_count = 1;
  return (family->is_divergence || MIRROR_GIVEN(lambda, family->lambda_name, error)) &&
         read_argument(objective, family->lambda_name, lambda, &penalty->lambda, error) &&
         read_argument(objective, family->centre_name, centre, &penalty->centre, error) &&
         (family->any_sign || check_sign(family->lambda_name, penalty->lambda, false, error)) &&
         (!family->is_divergence || check_sign(family->centre_name, penalty->centre, true, error));
}

mirror_objective *mirror_penalty_build(const mirror_penalty_family *family,
                                       const gsl_vector *lambda, const gsl_vector *centre,
                                       mirror_error *error) {
  mirror_objective *objective = mirror_objective_new(sizeof(lone_penalty), mirror_bind_zero, error);
  if (objective && define((lone_penalty *)objective, family, lambda, centre, error))
    return objective;
  mirror_objective_free(objective);
  return NULL;
}

mirror_objective *mirror_penalty_linear(const gsl_vector *c, mirror_error *error) {
  return mirror_penalty_build(mirror_penalty_family_find("linear"), c, NULL, error);
}

mirror_objective *mirror_penalty_ridge(const gsl_vector *lambda, const gsl_vector *centre,
                                       mirror_error *error) {
  return mirror_penalty_build(mirror_penalty_family_find("ridge"), lambda, centre, error);
}

mirror_objective *mirror_penalty_l1(const gsl_vector *lambda, const gsl_vector *centre,
                                    mirror_error *error) {
  return mirror_penalty_build(mirror_penalty_family_find("l1"), lambda, centre, error);
}

mirror_objective *mirror_penalty_entropy(const gsl_vector *lambda, const gsl_vector *prior,
                                         mirror_error *error) {
  return mirror_penalty_build(mirror_penalty_family_find("entropy"), lambda, prior, error);
}

mirror_objective *mirror_penalty_log(const gsl_vector *lambda, mirror_error *error) {
  return mirror_penalty_build(mirror_penalty_family_find("log"), lambda, NULL, error);
}
