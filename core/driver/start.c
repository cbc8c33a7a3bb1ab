#include "driver/start.h"
#include "driver/penalties.h"
#include "objectives/boundary.h"

static bool on_a_bound(const mirror_set *set, const double *x) {
  for (size_t j = 0; j < set->d; j++)
    if (x[j] == set->lower[j] || x[j] == set->upper[j])
      return true;
  return false;
}

/* A likelihood may be infinite at a vertex, or at 0. Tries halfway to a positive point, then there.
 */
static void seek_finite(mirror_problem *problem, mirror_point *x, mirror_point *spare) {
  mirror_set *set = problem->set;
  for (int attempt = 1; attempt <= 2 && !mirror_evaluate(problem->evaluator, x, MIRROR_BOTH);
       attempt++) {
    set->ops->centre(set, true, spare->x);
    mirror_mix(set->d, x->x, attempt / 2.0, spare->x, spare->x);
    spare->known = 0;
    if (mirror_evaluate(problem->evaluator, spare, MIRROR_BOTH))
      mirror_point_copy(problem->evaluator, spare, x);
  }
}

static void try_extrapolation(mirror_problem *problem, mirror_point *x, mirror_point *spare) {
  problem->set->ops->extrapolate(problem->set, x->x, spare->x);
  spare->known = 0;
  if (mirror_value_at(problem->evaluator, spare) < mirror_value_at(problem->evaluator, x) &&
      mirror_evaluate(problem->evaluator, spare, MIRROR_BOTH))
    mirror_point_copy(problem->evaluator, spare, x);
}

/* The user's map may have no inverse, and then the run starts from zeta = 0. */
static bool begin_by_map(mirror_problem *problem, mirror_start start, mirror_point *x, double *zeta,
                         mirror_point *z) {
  mirror_geometry *geometry = &problem->geometry;
  const size_t d = problem->set->d;
  if (!start.x0 || !geometry->map->inverse || !geometry->map->inverse(problem->set, x->x, zeta))
    mirror_fill(d, 0, zeta);
  mirror_apply_map(geometry, zeta, z->x);
  if (start.x0 && !start.warm && mirror_differs_visibly(d, x->x, z->x))
    mirror_warn(&problem->context.warnings, "x0",
                "`x0` is not the image of a known zeta under the custom map, so the run starts "
                "elsewhere; give the domain an `inverse` and start inside it, or give `zeta0`");
  mirror_copy(d, z->x, x->x);
  return true;
}

static bool begin_from_zeta(mirror_problem *problem, mirror_start start, mirror_point *x,
                            double *zeta, mirror_point *z) {
  mirror_geometry *geometry = &problem->geometry;
  if (!mirror_read_vector("zeta0", start.zeta0, problem->set->d, zeta, &problem->context.error))
    return false;
  mirror_apply_map(geometry, zeta, z->x);
  if (!start.x0 || start.tied)
    mirror_copy(problem->set->d, z->x, x->x);
  return true;
}

static bool begin_from_x(mirror_problem *problem, mirror_start start, mirror_point *x, double *zeta,
                         mirror_point *z) {
  /* Off the boundary by this share of the way to the centre: little harm, and soon undone. */
  static const double inward = 0.01;
  /* Steps can leave a lesser fault behind, so the run then starts where it was asked to. */
  static const double stranded = 1e-6;
  mirror_geometry *geometry = &problem->geometry;
  mirror_set *set = problem->set;
  if ((!start.x0 || start.flexible) && !mirror_enter_penalties(problem, x->x, z->x))
    return false;
  if (!start.x0 || (start.flexible && (!problem->evaluator->black_box || on_a_bound(set, x->x))))
    seek_finite(problem, x, z);
  if (start.flexible && start.x0)
    mirror_leave_boundary(problem->evaluator, set, &geometry->prox, stranded, x, z);
  if (start.warm && start.flexible && set->ops->extrapolate && mirror_projects(geometry))
    try_extrapolation(problem, x, z);
  if (!start.x0 && !start.flexible) {
    mirror_dual_point(geometry, x->x, zeta); /* the centre is on no bound that can be left */
  } else if (!geometry->map->inverse(set, x->x, zeta)) {
    if (!start.flexible)
      return MIRROR_REFUSE(&problem->context.error,
                           "`x0` is on the boundary, where %s can never move under the %s map; "
                           "start inside the domain, use `map` = \"projection\", or let the step "
                           "adapt",
                           geometry->map->trap, geometry->map->name);
    set->ops->centre(set, false, z->x);
    mirror_mix(set->d, x->x, inward, z->x, x->x);
    x->known = 0;
    mirror_dual_point(geometry, x->x, zeta);
  }
  mirror_evaluate(problem->evaluator, x, MIRROR_BOTH);
  mirror_point_copy(problem->evaluator, x, z);
  return true;
}

static void default_start(mirror_problem *problem, mirror_start start, double *x) {
  mirror_set *set = problem->set;
  const mirror_separable *penalty = problem->evaluator->penalty;
  if (!(start.flexible && problem->evaluator->vanishes && penalty && set->ops->minimise &&
        set->ops->minimise(set, &problem->geometry.prox, x)))
    set->ops->centre(set, penalty && penalty->steep, x);
}

bool mirror_begin(mirror_problem *problem, mirror_start start, mirror_point *x, double *zeta,
                  mirror_point *z) {
  mirror_geometry *geometry = &problem->geometry;
  mirror_error *error = &problem->context.error;
  x->known = z->known = 0;
  if (start.minimiser)
    mirror_copy(problem->set->d, start.minimiser, x->x);
  else if (!start.x0)
    default_start(problem, start, x->x);
  else if (!mirror_read_vector("x0", start.x0, problem->set->d, x->x, error))
    return false;
  else if (mirror_adopt(geometry, x->x, z->x) && !start.warm)
    mirror_warn(&problem->context.warnings, "x0",
                "`x0` is not a point of the domain, and was moved onto it");
  if (!mirror_problem_found_point(problem))
    return false;

  const bool begun = start.zeta0 ? begin_from_zeta(problem, start, x, zeta, z)
                     : mirror_can_project(problem->set) ? begin_from_x(problem, start, x, zeta, z)
                                                        : begin_by_map(problem, start, x, zeta, z);
  if (!begun || error->code)
    return false;
  if (!mirror_finite(problem->set->d, z->x))
    return MIRROR_REFUSE(error, "the domain's `map` is not finite at the start");
  return mirror_problem_evaluate(problem, "x0", x);
}
