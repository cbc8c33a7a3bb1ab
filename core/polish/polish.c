#include "polish/dual_bound.h"

void mirror_polish_init(mirror_polish *polish, mirror_evaluator *evaluator,
                        const mirror_geometry *geometry, mirror_pool *pool) {
  *polish = (mirror_polish){.geometry = geometry,
                            .point = mirror_point_alloc(evaluator, pool),
                            .trial = mirror_point_alloc(evaluator, pool),
                            .step = mirror_point_alloc(evaluator, pool),
                            .target = mirror_pool_doubles(pool, evaluator->d)};
  mirror_model_init(&polish->model, evaluator, geometry->set, pool);
  mirror_newton_init(&polish->newton, &polish->model, pool);
  if (mirror_interior_step_applies(&polish->model))
    mirror_interior_step_init(&polish->interior, &polish->model, pool);
  if (!mirror_has_dual_bound(evaluator))
    mirror_quasi_newton_init(&polish->quasi_newton, &polish->model, pool);
  if (mirror_conjugate_applies(&polish->model))
    mirror_conjugate_init(&polish->conjugate, &polish->model, pool);
  if (mirror_coordinate_descent_applies(&polish->model))
    mirror_coordinate_descent_init(&polish->coordinate, &polish->model, pool);
}

void mirror_polish_free(mirror_polish *polish) {
  mirror_newton_free(&polish->newton);
  mirror_interior_free(&polish->interior.solver);
  mirror_conjugate_free(&polish->conjugate);
}

bool mirror_polish_finds_ray(mirror_polish *polish) {
  return polish->interior.direction.ops &&
         mirror_interior_step_finds_ray(&polish->interior, &polish->model);
}

bool mirror_may_be_unbounded(mirror_polish *polish) {
  const bool needs_ray =
      polish->interior.direction.ops && mirror_falls_only_along_rays(polish->model.evaluator);
  return !needs_ray || mirror_polish_finds_ray(polish);
}

mirror_step_outcome mirror_polish_round(mirror_polish *polish, double accuracy) {
  mirror_model *model = &polish->model;
  mirror_evaluator *evaluator = model->evaluator;
  mirror_model_build(model, &polish->point);
  polish->direction =
      evaluator->black_box ? mirror_call_plan_choose(polish) : mirror_polish_plan(polish, accuracy);
  if (!polish->direction)
    return MIRROR_NO_STEP;
  if (evaluator->ops->set_hessian_point)
    evaluator->ops->set_hessian_point(evaluator, polish->point.image);
  model->spent += model->step_cost / 2;
  const mirror_step_outcome outcome =
      polish->direction->ops->solve(polish->direction, model, accuracy, polish->target);
  if (outcome == MIRROR_UNBOUNDED && polish->interior.direction.ops &&
      !mirror_interior_step_finds_ray(&polish->interior, model))
    return MIRROR_NO_STEP;
  if (outcome != MIRROR_STEP_FOUND)
    return outcome;
  const bool found = mirror_finite(evaluator->d, polish->target) && mirror_line_search(polish);
  if (found && evaluator->black_box)
    mirror_call_plan_learn(polish, &polish->point, &polish->trial);
  if (found)
    mirror_point_swap(&polish->point, &polish->trial);
  return (!polish->direction->ops->stays_inside && mirror_settle_small_weights(polish)) || found
             ? MIRROR_STEP_FOUND
             : MIRROR_NO_STEP;
}
