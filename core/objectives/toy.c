#include "objectives/toy.h"
#include "objectives/function.h"

static mirror_evaluation toy(const gsl_vector *x, double *value, gsl_vector *gradient, void *data) {
  const double p = *(const double *)data;
  *value = 0;
  for (size_t j = 0; j < x->size; j++) {
    const double offset = x->data[j] - 1 / (double)x->size;
    const double slope = copysign(pow(fabs(offset), p - 1), offset);
    *value += slope * offset / p;
    if (gradient)
      gradient->data[j] = slope;
  }
  return MIRROR_EVALUATED;
}

mirror_objective *mirror_objective_toy(double d, double p, mirror_error *error) {
  if (!(d >= 2 && d <= 1e15 && p >= 2 && isfinite(p))) {
    mirror_report(error, MIRROR_EINVAL, "the toy problem needs `d` and `p` of at least 2");
    return NULL;
  }
  mirror_objective *objective = mirror_objective_function((size_t)d, toy, NULL, error);
  double *power = objective ? mirror_pool_doubles(&objective->pool, 1) : NULL;
  if (!objective || !mirror_check_pool(&objective->pool, error)) {
    mirror_objective_free(objective);
    return NULL;
  }
  *power = p;
  mirror_user_function *function = (mirror_user_function *)objective;
  function->data = power;
  function->lipschitz = (p - 1) * pow(1 - 1 / d, p - 2); /* on the simplex */
  return objective;
}
