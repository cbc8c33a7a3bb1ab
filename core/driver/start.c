#include "driver/start.h"

static bool on_a_bound(const mirror_geometry *geometry, const double *x) {
  for (size_t j = 0; j < geometry->d; j++)
    if (x[j] == geometry->lower[j] || x[j] == geometry->upper[j])
      return true;
  return false;
}

/* A likelihood may be infinite at a vertex, or at 0. Tries halfway to a positive point, then there.
 */
static void seek_finite(mirror_problem *problem, mirror_point *x, mirror_point *spare) {
  mirror_geometry *geometry = &problem->geometry;
  for (int attempt = 1; attempt <= 2 && !mirror_evaluate(&problem->evaluator, x, MIRROR_BOTH);
       attempt++) {
    geometry->domain->type->centre(geometry, true, spare->x);
    mirror_mix(geometry->d, x->x, attempt / 2.0, spare->x, spare->x);
    spare->known = 0;
    if (mirror_evaluate(&problem->evaluator, spare, MIRROR_BOTH))
      mirror_point_copy(&problem->evaluator, spare, x);
  }
}

/* Along a path of radii, an earlier answer on its sphere is a good guide to the next, larger one.
 */
static void seek_sphere(mirror_problem *problem, mirror_point *x, mirror_point *spare) {
  mirror_geometry *geometry = &problem->geometry;
  mirror_scale(geometry->d, 4, x->x, spare->x);
  geometry->domain->type->adopt(geometry, spare->x);
  spare->known = 0;
  if (mirror_value_at(&problem->evaluator, spare) < mirror_value_at(&problem->evaluator, x) &&
      mirror_evaluate(&problem->evaluator, spare, MIRROR_BOTH))
    mirror_point_copy(&problem->evaluator, spare, x);
}

static bool stuck_on_boundary(mirror_geometry *geometry) {
  return MIRROR_REFUSE(
      &geometry->context->error,
      "`x0` is on the boundary, where %s under the %s map; start inside the domain, use `map` = "
      "\"projection\", or let the step adapt",
      geometry->summed       ? "a zero weight can never move"
      : geometry->radius > 0 ? "a point can never move"
                             : "a coordinate on its bound can never move",
      geometry->map->name);
}

/* The user's map may have no inverse, and then the run starts from zeta = 0. */
static bool begin_custom(mirror_problem *problem, mirror_start start, mirror_point *x, double *zeta,
                         mirror_point *z) {
  mirror_geometry *geometry = &problem->geometry;
  const size_t d = geometry->d;
  if (!start.x0 || !geometry->map->inverse(geometry, x->x, zeta))
    mirror_fill(d, 0, zeta);
  geometry->map->apply(geometry, zeta, z->x);
  mirror_add(d, z->x, -1, x->x, x->x);
  if (start.x0 && !start.warm && mirror_max_norm(d, x->x) > 0.015 * mirror_max_norm(d, z->x))
    mirror_warn(&problem->context.warnings, "x0",
                "`x0` is not the image of a known zeta under the custom map, so the run starts "
                "elsewhere; give the domain an `inverse` and start inside it, or give `zeta0`");
  mirror_copy(d, z->x, x->x);
  return true;
}

static bool begin_from_zeta(mirror_problem *problem, mirror_start start, mirror_point *x,
                            double *zeta, mirror_point *z) {
  mirror_geometry *geometry = &problem->geometry;
  if (!mirror_read_vector("zeta0", start.zeta0, geometry->d, zeta, &problem->context.error))
    return false;
  geometry->step = 0;
  geometry->map->apply(geometry, zeta, z->x);
  if (!start.x0 || start.tied)
    mirror_copy(geometry->d, z->x, x->x);
  return true;
}

static bool begin_from_x(mirror_problem *problem, mirror_start start, mirror_point *x, double *zeta,
                         mirror_point *z) {
  mirror_geometry *geometry = &problem->geometry;
  if (!start.x0 ||
      (start.flexible && (mirror_is_builtin(&problem->evaluator) || on_a_bound(geometry, x->x))))
    seek_finite(problem, x, z);
  if (start.warm && start.flexible && geometry->radius > 0 &&
      geometry->map == &mirror_projection_map)
    seek_sphere(problem, x, z);
  if (!geometry->map->inverse(geometry, x->x, zeta)) {
    if (!start.flexible)
      return stuck_on_boundary(geometry);
    geometry->domain->type->centre(geometry, false, z->x);
    mirror_mix(geometry->d, x->x, 0.01, z->x, x->x);
    x->known = 0;
    mirror_anchor(geometry, x->x, zeta);
  }
  mirror_evaluate(&problem->evaluator, x, MIRROR_BOTH);
  mirror_point_copy(&problem->evaluator, x, z);
  return true;
}

bool mirror_begin(mirror_problem *problem, mirror_start start, mirror_point *x, double *zeta,
                  mirror_point *z) {
  mirror_geometry *geometry = &problem->geometry;
  mirror_error *error = &problem->context.error;
  const bool custom = mirror_geometry_is_custom(geometry);
  x->known = z->known = 0;
  if (!start.x0)
    geometry->domain->type->centre(geometry, false, x->x);
  else if (!mirror_read_vector("x0", start.x0, geometry->d, x->x, error))
    return false;
  else if (mirror_adopt(geometry, x->x, z->x) && !start.warm)
    mirror_warn(&problem->context.warnings, "x0",
                "`x0` is not a point of the domain, and was moved onto it");

  const bool begun = start.zeta0 ? begin_from_zeta(problem, start, x, zeta, z)
                     : custom    ? begin_custom(problem, start, x, zeta, z)
                                 : begin_from_x(problem, start, x, zeta, z);
  if (!begun || error->code)
    return false;
  if (!mirror_finite(geometry->d, z->x))
    return MIRROR_REFUSE(error, "the domain's `map` is not finite at the start");
  geometry->anchor = zeta;
  return mirror_problem_evaluate(problem, "x0", x);
}
