#include "driver/lyapunov.h"

bool mirror_take_minimiser(mirror_problem *problem, const mirror_options *options,
                           mirror_point *xstar) {
  mirror_error *error = &problem->context.error;
  *xstar = (mirror_point){0};
  if (!mirror_given(options, MIRROR_OPT_XSTAR))
    return true;
  if (!problem->geometry.map->divergence)
    return MIRROR_REFUSE(error, "`xstar` needs the `divergence` of the custom domain");
  *xstar = mirror_problem_point(problem, "xstar", mirror_vector(options, MIRROR_OPT_XSTAR));
  if (!xstar->x)
    return false;
  return mirror_evaluate(problem->evaluator, xstar, MIRROR_VALUE) ||
         mirror_problem_evaluate(problem, "xstar", xstar);
}

double mirror_distance_to(mirror_problem *problem, const mirror_point *xstar, const double *z,
                          const double *zeta) {
  mirror_geometry *geometry = &problem->geometry;
  const double distance =
      geometry->map->divergence(problem->set, &geometry->prox, xstar->x, z, zeta);
  if (isinf(distance))
    mirror_warn(&problem->context.warnings, "xstar",
                "the theory gives no finite bound here: the map's divergence from `xstar` is "
                "infinite, as the barrier's is from a minimiser on the sphere; `map` = "
                "\"projection\" has a finite one");
  return distance;
}
