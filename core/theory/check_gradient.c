/* An objective's gradient beside its finite differences. */
#include "driver/problem.h"
#include "kernels/select.h"
#include "objectives/differences.h"

/* With a fixed sum only differences of entries can be measured, so the median offset is ignored. */
static double median_offset(mirror_problem *problem, const double *g, const double *estimate) {
  const mirror_set *set = problem->set;
  double *keys = mirror_pool_doubles(&problem->pool, set->d);
  double *weights = mirror_pool_doubles(&problem->pool, set->d);
  if (!set->fixed_sum || !mirror_check_pool(&problem->pool, &problem->context.error))
    return 0;
  for (size_t j = 0; j < set->d; j++) {
    keys[j] = g[j] - estimate[j];
    weights[j] = set->lower[j] < set->upper[j];
  }
  return mirror_quantile(set->d, keys, weights, mirror_sum(set->d, weights) / 2);
}

static mirror_gradient_check compare(mirror_problem *problem, const double *g, double *estimate) {
  const mirror_set *set = problem->set;
  const double shift = median_offset(problem, g, estimate);
  size_t worst = 0;
  for (size_t j = 0; j < set->d; j++) {
    estimate[j] = set->lower[j] < set->upper[j] ? estimate[j] + shift : g[j];
    worst = fabs(g[j] - estimate[j]) <= fabs(g[worst] - estimate[worst]) ? worst : j;
  }
  const double size = mirror_max(
      mirror_max(mirror_max_norm(set->d, g), mirror_max_norm(set->d, estimate)), DBL_MIN);
  const double distance = fabs(g[worst] - estimate[worst]);
  return (mirror_gradient_check){worst, g[worst], estimate[worst], distance / size,
                                 distance <=
                                     1e-5 * size + 10 * problem->evaluator->difference_error};
}

mirror_code mirror_check_gradient(const mirror_objective *objective, const gsl_vector *x,
                                  const mirror_domain *domain, mirror_gradient_check *check,
                                  mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  mirror_error *own = &problem.context.error;
  const mirror_point point = mirror_problem_at(&problem, objective, x, domain, 0);
  if (point.x && mirror_is_differenced(problem.evaluator))
    mirror_report(own, MIRROR_EINVAL, "`objective` returns no gradient to check");
  if (!point.x || own->code || !MIRROR_GIVEN(check, "check", own))
    return mirror_forward(own, error);
  mirror_point probe = mirror_point_alloc(problem.evaluator, &problem.pool);
  double *estimate = mirror_pool_doubles(&problem.pool, problem.set->d);
  if (mirror_check_pool(&problem.pool, own)) {
    mirror_differences(problem.evaluator, problem.set, &point, &probe, estimate);
    *check = compare(&problem, point.gradient, estimate);
  }
  return mirror_forward(own, error);
}
