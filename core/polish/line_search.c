/* Backtracking with Armijo's condition, along the path towards the target that the set allows. */
#include "objectives/linearisation.h"
#include "polish/polish.h"

static const double armijo = 1e-4;
/* The share shrinks by interpolation, within these factors; by the last if the path starts uphill.
 */
static const double least_shrink = 0.5, most_shrink = 0.1, blind_shrink = 0.2;
/* The share of the way to the boundary that is tried next, so that rounding cannot fail it again.
 */
static const double boundary_margin = 0.9;
/* Enough to shrink by 1e-9 at least. The last ones do without the correction, in case it misleads.
 */
enum { MOST_TRIALS = 30, CORRECTED_TRIALS = 20 };

static void place_trial(mirror_polish *polish, double share, bool corrected) {
  mirror_model *model = &polish->model;
  double *x = polish->trial.x;
  mirror_mix(model->set->d, polish->point.x, share, polish->target, x);
  for (size_t j = 0; j < model->set->d; j++)
    x[j] = mirror_clamp(x[j], model->face.lower[j], model->face.upper[j]);
  if (corrected && polish->direction->ops->correct)
    polish->direction->ops->correct(polish->direction, model, x);
  mirror_contain(model->set, &model->metric, x);
}

/* The step keeps an equality only to rounding, which a large multiplier would magnify. The reduced
 * gradient is free of that, and the same along the step unless an inequality has a part in it. */
static const double *gradient_along_face(const mirror_model *model) {
  for (size_t i = 0; i < mirror_face_rows(&model->face); i++)
    if (!mirror_row_is_equality(&model->face, i))
      return model->gradient;
  return model->reduced;
}

/* How far the penalty lies above the model's tangent. */
static double penalty_error(const mirror_model *model, const double *to) {
  const mirror_separable *h = model->evaluator->penalty;
  return h ? mirror_separable_error(h, model->point->x, to, model->point->gradient, model->gradient)
           : 0;
}

bool mirror_line_search(mirror_polish *polish) {
  mirror_model *model = &polish->model;
  mirror_evaluator *evaluator = model->evaluator;
  mirror_point *from = &polish->point, *to = &polish->trial, *step = &polish->step;
  const double *gradient = gradient_along_face(model);
  double share = 1;
  for (int trial = 0; trial < MOST_TRIALS && !(trial && mirror_halted(evaluator->context));
       trial++) {
    place_trial(polish, share, trial < CORRECTED_TRIALS);
    if (!mirror_finite(evaluator->d, to->x))
      return false;
    mirror_point_step(evaluator, from, to, true, step);
    model->spent += model->step_cost / 2;
    const double clear = evaluator->ops->step_to_boundary
                             ? evaluator->ops->step_to_boundary(evaluator, from->image, step->image)
                             : 1;
    if (clear < 1) {
      share *= boundary_margin * clear;
      continue;
    }
    const double linear = mirror_dot(evaluator->d, gradient, step->x);
    const double change = linear + penalty_error(model, to->x) +
                          mirror_linearisation_error(evaluator, from, to, step, 1, 0);
    /* A full step that is lost in rounding may still lower the gap. */
    const double noise = trial ? 0 : mirror_value_noise(evaluator, from->value);
    if (change <= armijo * mirror_min(linear, 0) + noise)
      return mirror_evaluate(evaluator, to, MIRROR_BOTH);
    const double interpolated = linear / (2 * (linear - change));
    share *=
        linear < 0 ? mirror_max(mirror_min(interpolated, least_shrink), most_shrink) : blind_shrink;
  }
  return false;
}
