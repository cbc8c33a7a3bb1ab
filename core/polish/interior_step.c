#include "polish/interior_step.h"
#include "domains/polytope.h"
#include "interior/ray.h"
#include "rows/rows.h"

/* Beyond this multiple of its likely size, the rounding of x could hide a slight slope along a ray.
 */
static const double ray_reach = 100;

bool mirror_interior_step_applies(const mirror_model *model) {
  const mirror_evaluator *evaluator = model->evaluator;
  return model->set->rows && !model->set->curved && evaluator->ops->pose_hessian &&
         !evaluator->nonconvex;
}

static mirror_program pose(mirror_model *model, const mirror_point *point, bool as_given,
                           mirror_pool *pool) {
  mirror_evaluator *evaluator = model->evaluator;
  mirror_program program = {.d = evaluator->d,
                            .centre = point->x,
                            .g = point->gradient,
                            .as_given = as_given,
                            .penalty = evaluator->penalty,
                            .weight = 1};
  if (evaluator->ops->set_hessian_point)
    evaluator->ops->set_hessian_point(evaluator, point->image);
  evaluator->ops->pose_hessian(evaluator, 1, &program, pool);
  const mirror_face face = mirror_face_at(model->set, &model->metric, point->x, point->gradient);
  mirror_pose_polytope(model->set, &face, &program, pool);
  return program;
}

/* A constant Hessian's model is the same about every point. About 0 its slope has no rounding. */
static mirror_point origin(mirror_evaluator *evaluator, mirror_pool *pool) {
  mirror_point point = mirror_point_alloc(evaluator, pool);
  if (point.x) {
    mirror_fill(evaluator->d, 0, point.x);
    mirror_evaluate(evaluator, &point, MIRROR_GRADIENT);
  }
  return point;
}

static bool prepare(mirror_interior_step *step, mirror_model *model, const mirror_point *point) {
  mirror_context *context = model->set->context;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  if (step->prepared)
    return true;
  const mirror_point at =
      model->evaluator->constant_hessian ? origin(model->evaluator, &pool) : *point;
  const mirror_program program = at.x ? pose(model, &at, false, &pool) : (mirror_program){0};
  step->solved = false;
  step->prepared = mirror_check_pool(&pool, &context->error) && !mirror_halted(context) &&
                   mirror_interior_prepare(&step->solver, &program, context);
  if (step->prepared)
    step->cost = mirror_interior_fits(&step->solver)
                     ? mirror_max(mirror_interior_cost(&step->solver), step->cost)
                     : INFINITY;
  return step->prepared;
}

bool mirror_interior_step_affords(mirror_interior_step *step, mirror_model *model,
                                  const mirror_point *point, double budget) {
  if (step->used_up || !(step->cost <= budget) || !prepare(step, model, point))
    return false;
  step->prepared = step->cost <= budget;
  return step->prepared;
}

bool mirror_interior_step_solve(mirror_interior_step *step, mirror_model *model,
                                const mirror_point *point) {
  mirror_set *set = model->set;
  if (!prepare(step, model, point))
    return false;
  step->prepared = false;
  const double reach = point ? INFINITY : MIRROR_DRIFT_FACTOR;
  mirror_program_status status = mirror_interior_solve(
      &step->solver, (mirror_reach){step->ray == MIRROR_NO_RAY ? reach : ray_reach, reach},
      step->answer, step->multipliers);
  if (status != MIRROR_PROGRAM_OPTIMAL && status != MIRROR_PROGRAM_FAILED &&
      mirror_interior_step_finds_ray(step, model))
    status = MIRROR_PROGRAM_FAILED;
  if (status == MIRROR_PROGRAM_DISTANT)
    status = mirror_interior_solve(&step->solver, (mirror_reach){reach, reach}, step->answer,
                                   step->multipliers);
  if (status == MIRROR_PROGRAM_DISTANT)
    return false;
  step->solved = status != MIRROR_PROGRAM_FAILED;
  step->optimal = status == MIRROR_PROGRAM_OPTIMAL;
  step->used_up =
      step->ray != MIRROR_RAY_FOUND && (!step->solved || model->evaluator->constant_hessian);
  model->spent += step->cost;
  if (step->solved)
    set->ops->take_multipliers(set, step->multipliers + set->face_rows - set->rows);
  return step->solved;
}

bool mirror_interior_step_ended_at(const mirror_interior_step *step, const mirror_model *model,
                                   const double *x) {
  return step->solved && memcmp(x, step->answer, model->set->d * sizeof *x) == 0;
}

bool mirror_interior_step_finds_ray(mirror_interior_step *step, mirror_model *model) {
  mirror_context *context = model->set->context;
  if (step->ray == MIRROR_RAY_UNKNOWN && !mirror_halted(context)) {
    MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
    const mirror_point at = origin(model->evaluator, &pool);
    const mirror_program program = at.x ? pose(model, &at, true, &pool) : (mirror_program){0};
    step->ray = mirror_check_pool(&pool, &context->error) && mirror_has_ray(&program, context)
                    ? MIRROR_RAY_FOUND
                    : MIRROR_NO_RAY;
  }
  return step->ray == MIRROR_RAY_FOUND;
}

static bool solve_model(mirror_interior_step *step, mirror_model *model) {
  return mirror_interior_step_solve(step, model, model->point);
}

static mirror_step_outcome solve(mirror_direction *direction, mirror_model *model, double accuracy,
                                 double *target) {
  (void)accuracy;
  mirror_interior_step *step = (mirror_interior_step *)direction;
  if (step->ray == MIRROR_RAY_FOUND || !solve_model(step, model))
    return MIRROR_UNBOUNDED; /* if there is a ray */
  mirror_copy(model->set->d, step->answer, target);
  return MIRROR_STEP_FOUND;
}

static bool refine(mirror_direction *direction, mirror_model *model, bool first,
                   const double *residual, double accuracy, double *move) {
  (void)accuracy;
  mirror_interior_step *step = (mirror_interior_step *)direction;
  const size_t d = model->set->d, rows = model->set->face_rows;
  if (first && !mirror_interior_step_ended_at(step, model, model->point->x)) {
    if (!(step->solved && step->used_up) && !solve_model(step, model))
      return false;
    mirror_add(d, step->answer, -1, model->point->x, move);
    mirror_copy(rows, step->multipliers, model->multipliers);
    return true;
  }
  mirror_copy(rows, model->multipliers, step->step_multipliers);
  mirror_interior_refine(&step->solver, residual, move, step->step_multipliers);
  mirror_copy(rows, step->step_multipliers, model->multipliers);
  return true;
}

void mirror_interior_step_init(mirror_interior_step *step, const mirror_model *model,
                               mirror_pool *pool) {
  static const mirror_direction_ops ops = {.solve = solve,
                                           .refine = refine,
                                           .patience = MIRROR_NEWTON_PATIENCE,
                                           .exact = true,
                                           .stays_inside = true};
  /* An l1 ball adds two rows for each coordinate. */
  const size_t rows = model->set->face_rows + (model->set->radii ? 2 * model->set->d : 0);
  *step = (mirror_interior_step){.direction.ops = &ops,
                                 .answer = mirror_pool_doubles(pool, model->set->d),
                                 .multipliers = mirror_pool_doubles(pool, rows),
                                 .step_multipliers = mirror_pool_zeros(pool, rows, sizeof(double))};
}

void mirror_interior_step_reset(mirror_interior_step *step, const mirror_model *model) {
  /* Over a solve's iterations, for each entry of the data, and for each coordinate and row. */
  static const double per_entry = 500, per_activity = 15000;
  const mirror_set *set = model->set;
  step->prepared = step->solved = false;
  step->used_up = !mirror_interior_step_applies(model);
  step->ray =
      set->bounded || isfinite(model->evaluator->infimum) || !model->evaluator->constant_hessian
          ? MIRROR_NO_RAY
          : MIRROR_RAY_UNKNOWN;
  if (!step->used_up)
    step->cost = per_entry * (model->evaluator->cost + (double)mirror_matrix_entries(set->A)) +
                 per_activity * (double)(set->d + set->face_rows);
}
