/* Solving for the rows' multipliers. Few rows go to the dual Newton method. Many go to the
 * interior-point method, which is also the other's fallback. It takes projections onto polytopes;
 * under a curved set or an entropy map, the fallback is continuation. */
#include "domains/linear.h"
#include "domains/polytope.h"
#include "interior/interior.h"

/* ---- The map onto `within`, as the dual solver sees it ---- */

static mirror_prox share_of(const mirror_within_map *own, double share) {
  mirror_prox prox = own->prox;
  prox.step *= share;
  return prox;
}

static void map_within(const mirror_inner *inner, double share, double *zeta, double *x) {
  const mirror_within_map *own = (const mirror_within_map *)inner;
  const mirror_prox prox = share_of(own, share);
  own->map->apply(own->within, &prox, zeta, x);
}

/* Of the face's constraints, only those at a limit hold x. */
static void take_groups(const mirror_face *face, mirror_jacobian *J) {
  J->groups = face->groups;
  J->group = face->group;
  J->normal = face->normal;
  for (size_t g = 0; g < face->groups; g++)
    J->binds[g] = face->below[g] == 0 || face->above[g] == 0;
}

/* The gradient of what the step minimises, which sets the curvature of a sphere. */
static void find_slopes(const mirror_within_map *own, const mirror_prox *prox, const double *zeta,
                        const double *x) {
  for (size_t j = 0; j < own->within->d; j++) {
    own->work[j] = (x[j] - zeta[j]) / prox->scaling[j];
    if (mirror_is_penalised(prox)) {
      const mirror_coordinate h = mirror_separable_at(prox->penalty, j);
      own->work[j] += prox->step * mirror_least_slope(mirror_coordinate_slopes(&h, x[j]));
    }
  }
}

static void differentiate(const mirror_inner *inner, double share, const double *zeta,
                          const double *x, double *weight, mirror_jacobian *J) {
  const mirror_within_map *own = (const mirror_within_map *)inner;
  const mirror_prox prox = share_of(own, share);
  if (own->within->radii)
    find_slopes(own, &prox, zeta, x);
  const mirror_face face = mirror_face_at(own->within, &prox, x, own->work);
  own->map->inverse_hessian(own->within, &prox, x, weight);
  /* A coordinate on a bound is free if nothing presses it there, or if a sphere does. */
  const double loose = inner->metric ? 0 : NAN; /* the pressure that counts as none */
  const double *lower = face.lower, *upper = face.upper, *curvature = face.curvature;
  for (size_t j = 0; j < J->d; j++) {
    const bool inside = (lower[j] < x[j]) & (x[j] < upper[j]);
    const bool resting = (zeta[j] - x[j] == loose) & (lower[j] < upper[j]);
    if (curvature && curvature[j] > 0)
      weight[j] /= 1 + weight[j] * curvature[j];
    else
      weight[j] *= inside | resting;
  }
  take_groups(&face, J);
}

static double gap_within(const mirror_inner *inner, const double *x, const double *slope,
                         const double *noise) {
  const mirror_within_map *own = (const mirror_within_map *)inner;
  const mirror_prox metric = {.scaling = own->prox.scaling, .scaled = own->prox.scaled};
  const mirror_gap_query query = {.x = x, .g = slope, .prox = &metric, .noise = noise};
  return mirror_gap_value(own->within->ops->gap(own->within, &query));
}

static bool contain_within(const mirror_inner *inner, double *x) {
  const mirror_within_map *own = (const mirror_within_map *)inner;
  if (own->within->radii && own->within->ops->retract)
    own->within->ops->retract(own->within, x);
  for (size_t j = 0; j < own->within->d; j++)
    x[j] = mirror_clamp(mirror_keeps_positive(&own->prox, j) ? mirror_max(x[j], 0) : x[j],
                        own->within->lower[j], own->within->upper[j]);
  return !own->within->ops->has_drifted || !own->within->ops->has_drifted(own->within, x);
}

/* ---- By the interior-point method ---- */

/* A run cannot end without a point of the set, so a solve may outlast the time limit by this many
 * seconds. */
static const double grace = 0.5;

static mirror_row_dual_status minimise_violation(mirror_linear_set *linear);

/* Adds the constraints, with the dual solver's limits, and leaves it x and the multipliers. An
 * iterate that runs far out is worth a test for a conflict. */
static mirror_row_dual_status solve_program(mirror_linear_set *linear, mirror_program program) {
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  mirror_set *set = &linear->set;
  mirror_row_dual *dual = &linear->dual;
  mirror_context *context = set->context;
  MIRROR_SCOPED(mirror_interior_free) mirror_interior interior = {0};
  dual->solved = false;
  const mirror_face face = mirror_face_at(set, &linear->inner.prox, dual->x, dual->x);
  mirror_pose_polytope(set, &face, &program, &pool);
  double *y = mirror_pool_doubles(&pool, program.rows);
  if (!mirror_check_pool(&pool, &context->error))
    return MIRROR_DUAL_FAILED;
  program.first_elastic = face.groups;
  mirror_copy(set->rows, dual->rows.lower, program.row_lower + face.groups);
  mirror_copy(set->rows, dual->rows.upper, program.row_upper + face.groups);
  const double deadline = context->deadline;
  context->deadline += grace;
  const double reach = program.elastic_rows || dual->nonempty ? INFINITY : MIRROR_DRIFT_FACTOR;
  mirror_program_status status =
      !mirror_halted(context) && mirror_interior_prepare(&interior, &program, context)
          ? mirror_interior_solve(&interior, (mirror_reach){reach, reach}, dual->x, y)
          : MIRROR_PROGRAM_FAILED;
  const mirror_row_dual_status found =
      status == MIRROR_PROGRAM_DISTANT ? minimise_violation(linear) : MIRROR_DUAL_FAILED;
  if (found == MIRROR_DUAL_SOLVED)
    status = mirror_interior_solve(&interior, (mirror_reach){INFINITY, INFINITY}, dual->x, y);
  context->deadline = deadline;
  if (status >= MIRROR_PROGRAM_DISTANT)
    return found == MIRROR_DUAL_EMPTY ? found : MIRROR_DUAL_FAILED;
  mirror_copy(set->rows, y + face.groups, dual->lambda);
  return MIRROR_DUAL_SOLVED;
}

/* The least sum of the rows' violations is 0, or else its multipliers are a Farkas certificate. */
static mirror_row_dual_status minimise_violation(mirror_linear_set *linear) {
  mirror_row_dual *dual = &linear->dual;
  linear->within->ops->centre(linear->within, false, dual->x);
  if (solve_program(linear, (mirror_program){linear->set.d, .elastic_rows = linear->set.rows}) !=
      MIRROR_DUAL_SOLVED)
    return MIRROR_DUAL_FAILED;
  mirror_row_dual_product(dual, MIRROR_ENTRIES, dual->x, dual->image);
  if (mirror_row_dual_is_conflict(dual, dual->lambda))
    return MIRROR_DUAL_EMPTY;
  dual->nonempty = !mirror_linear_has_drifted(&linear->set, dual->x);
  return dual->nonempty ? MIRROR_DUAL_SOLVED : MIRROR_DUAL_FAILED;
}

/* Sets the dual solver to `within`'s own step from zeta. True if that meets the rows. */
static bool needs_no_rows(mirror_linear_set *linear, const double *zeta) {
  mirror_row_dual *dual = &linear->dual;
  dual->share = 1;
  dual->solved = false;
  mirror_fill(linear->set.rows, 0, dual->lambda);
  mirror_copy(linear->set.d, zeta, dual->zeta);
  map_within(dual->inner, 1, dual->zeta, dual->x);
  return !mirror_linear_has_drifted(&linear->set, dual->x);
}

static mirror_row_dual_status project_by_program(mirror_linear_set *linear, const mirror_prox *prox,
                                                 const double *zeta) {
  mirror_row_dual *dual = &linear->dual;
  const size_t d = linear->set.d;
  if (needs_no_rows(linear, zeta)) {
    dual->nonempty = true;
    return MIRROR_DUAL_SOLVED;
  }
  for (size_t j = 0; j < d; j++)
    dual->weight[j] = 1 / prox->scaling[j];
  const mirror_program projection = {.d = d,
                                     .centre = zeta,
                                     .diagonal = dual->weight,
                                     .penalty = mirror_is_penalised(prox) ? prox->penalty : NULL,
                                     .weight = prox->step};
  const mirror_row_dual_status status = solve_program(linear, projection);
  if (status != MIRROR_DUAL_SOLVED)
    return status;
  mirror_rows_transposed(dual->context, &dual->rows.A, MIRROR_ENTRIES, dual->lambda, dual->slope);
  mirror_multiply(d, prox->scaling, dual->slope, dual->slope);
  mirror_add(d, zeta, -1, dual->slope, dual->zeta);
  dual->nonempty = true;
  return status;
}

/* ---- The choice between the two ---- */

static bool is_program(const mirror_linear_set *linear, const mirror_map_type *map) {
  return map == &mirror_projection_map && !linear->set.curved;
}

static void take_map(mirror_linear_set *linear, const mirror_map_type *map,
                     const mirror_prox *prox) {
  mirror_within_map *own = &linear->inner;
  own->inner = (mirror_inner){map_within,
                              differentiate,
                              gap_within,
                              contain_within,
                              is_program(linear, map) ? NULL : mirror_linear_restore,
                              map == &mirror_projection_map ? prox->scaling : NULL};
  own->set = &linear->set;
  own->within = linear->within;
  own->map = map;
  own->prox = *prox;
  own->prox.greedy = false;
  linear->dual.inner = &own->inner;
  double *lambda = linear->dual.lambda;
  for (size_t i = 0; i < linear->set.rows; i++)
    if (!isfinite(lambda[i] * mirror_rows_limit(&linear->dual.rows, i, lambda[i])))
      lambda[i] = 0;
}

mirror_row_dual_status mirror_linear_solve(mirror_linear_set *linear, const mirror_map_type *map,
                                           const mirror_prox *prox, const double *zeta) {
  mirror_row_dual *dual = &linear->dual;
  mirror_context *context = dual->context;
  take_map(linear, map, prox);
  if (!is_program(linear, map) && linear->set.rows > MIRROR_MOST_DENSE_ROWS) {
    mirror_report(&context->error, MIRROR_ELIMIT,
                  "`A` has %zu rows, but the %s map takes at most %d; use `map` = \"projection\"",
                  linear->set.rows, map->name, MIRROR_MOST_DENSE_ROWS);
    return MIRROR_DUAL_FAILED;
  }
  const mirror_row_dual_status status = is_program(linear, map) && linear->set.many_rows
                                            ? MIRROR_DUAL_FAILED
                                            : mirror_row_dual_solve(dual, zeta);
  if (status != MIRROR_DUAL_FAILED || context->error.code)
    return status;
  if (!is_program(linear, map))
    return mirror_halted(context) ? status : mirror_row_dual_continue(dual, zeta);
  return project_by_program(linear, prox, zeta);
}

bool mirror_linear_estimate(mirror_linear_set *linear, const mirror_prox *prox,
                            const double *zeta) {
  take_map(linear, &mirror_projection_map, prox);
  if (linear->set.many_rows)
    return !mirror_halted(linear->set.context) &&
           project_by_program(linear, prox, zeta) == MIRROR_DUAL_SOLVED;
  mirror_row_dual_solve(&linear->dual, zeta);
  return mirror_finite(linear->set.rows, linear->dual.lambda);
}

mirror_prox mirror_linear_natural(mirror_linear_set *linear) {
  return linear->set.squared_units
             ? (mirror_prox){.scaling = linear->set.squared_units, .scaled = true}
             : mirror_linear_plain(linear);
}

mirror_row_dual_status mirror_linear_seek_point(mirror_linear_set *linear) {
  const mirror_prox natural = mirror_linear_natural(linear);
  double *centre = linear->gap.point;
  mirror_fill(linear->set.rows, 0, linear->dual.lambda);
  linear->dual.nonempty = false;
  take_map(linear, &mirror_projection_map, &natural);
  linear->within->ops->centre(linear->within, false, centre);
  if (linear->set.curved)
    return mirror_linear_solve(linear, &mirror_projection_map, &natural, centre);
  const mirror_row_dual_status status =
      linear->set.many_rows ? MIRROR_DUAL_FAILED : mirror_row_dual_solve(&linear->dual, centre);
  return status == MIRROR_DUAL_FAILED ? minimise_violation(linear) : status;
}
