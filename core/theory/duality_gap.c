/* The gap at one point. */
#include "driver/problem.h"
#include "polish/dual_bound.h"

static double by_dual_bound(mirror_problem *problem, const mirror_point *point) {
  enum { BUDGET = 1000 }; /* in mirror steps: what a solve would have earned its Newton step */
  MIRROR_SCOPED(mirror_polish_free) mirror_polish polish = {0};
  mirror_dual_bound dual;
  if (problem->evaluator->diagonal)
    mirror_geometry_rescale(&problem->geometry, problem->evaluator->diagonal);
  mirror_polish_init(&polish, problem->evaluator, &problem->geometry, &problem->pool);
  mirror_dual_bound_init(&dual, problem->evaluator, &problem->geometry, &problem->pool);
  if (!mirror_check_pool(&problem->pool, &problem->context.error))
    return INFINITY;
  mirror_polish_reset(&polish);
  polish.model.spent = BUDGET * polish.model.step_cost;
  mirror_bound_at_point(&dual, point, NULL, DBL_MAX);
  mirror_bound_by_step(&dual, &polish);
  return mirror_proven_gap(&dual);
}

static double find_gap(mirror_problem *problem, const mirror_point *point) {
  mirror_set *set = problem->set;
  const double gap = mirror_gap_value(
      set->ops->gap(set, &(mirror_gap_query){point->x, point->gradient, &problem->geometry.prox,
                                             .thorough = true}));
  return isinf(gap) && mirror_has_dual_bound(problem->evaluator) && mirror_has_faces(set)
             ? by_dual_bound(problem, point)
             : gap;
}

mirror_code mirror_duality_gap(const mirror_objective *objective, const gsl_vector *x,
                               const mirror_domain *domain, double *gap, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  mirror_error *own = &problem.context.error;
  const mirror_point point =
      mirror_problem_at(&problem, objective, x, domain, MIRROR_MOST_WORKING, false);
  if (point.x && problem.set->estimates_gap)
    mirror_report(own, MIRROR_EINVAL, "the custom `domain` has no `minimizer`");
  else if (point.x && MIRROR_GIVEN(gap, "gap", own))
    *gap = find_gap(&problem, &point);
  return mirror_forward(own, error);
}
