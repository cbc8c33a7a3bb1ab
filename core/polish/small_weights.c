/* Under a logarithm, Newton's method changes a weight by a modest factor at a time, however far it
 * has to go. A proximal gradient step puts the tiny ones right at once, and hardly moves the
 * others.
 */
#include "objectives/linearisation.h"
#include "polish/polish.h"

/* The linearisation error over what the step's length allows; NaN if the trial is not safely
 * finite. */
static double try_step(mirror_polish *polish, double length) {
  mirror_model *model = &polish->model;
  mirror_evaluator *evaluator = model->evaluator;
  mirror_point *from = &polish->point, *to = &polish->trial;
  const size_t d = evaluator->d;
  const mirror_prox prox = {model->metric.scaling, model->metric.scaled, length, evaluator->penalty,
                            .greedy = true};
  mirror_multiply(d, prox.scaling, from->gradient, to->x);
  mirror_add(d, from->x, -length, to->x, to->x);
  if (mirror_finite(d, to->x))
    model->set->ops->project(model->set, &prox, to->x, to->x);
  if (!mirror_finite(d, to->x))
    return NAN;
  mirror_point_step(evaluator, from, to, true, &polish->step);
  model->spent += model->step_cost;
  if (evaluator->ops->step_to_boundary &&
      evaluator->ops->step_to_boundary(evaluator, from->image, polish->step.image) < 1)
    return NAN;
  const double allowed =
      mirror_projection_map.divergence(model->set, &prox, to->x, from->x, from->x) / length;
  const double error = mirror_linearisation_error(evaluator, from, to, &polish->step, 1, allowed);
  return !isfinite(error) ? NAN : error > 0 ? error / allowed : 0;
}

bool mirror_settle_small_weights(mirror_polish *polish) {
  enum { MOST_TRIALS = 6 }; /* the next round goes on from the last length */
  static const double least_cut = 4, most_cut = 1e6; /* any length near 1/L serves */
  mirror_evaluator *evaluator = polish->model.evaluator;
  const mirror_geometry *geometry = polish->geometry;
  double *length = &polish->proximal_step;
  if (!evaluator->penalty || !evaluator->penalty->steep)
    return false;
  if (*length == 0)
    *length = mirror_projects(geometry) && geometry->prox.step > 0 ? geometry->prox.step : 1;
  for (int trial = 0; trial < MOST_TRIALS && !mirror_halted(evaluator->context); trial++) {
    const double ratio = try_step(polish, *length), before = polish->point.value;
    if (ratio <= 1 && mirror_evaluate(evaluator, &polish->trial, MIRROR_BOTH)) {
      if (polish->trial.value > before + mirror_value_noise(evaluator, before))
        return false;
      mirror_point_swap(&polish->point, &polish->trial);
      return true;
    }
    *length /= mirror_min(mirror_max(ratio, least_cut), most_cut);
  }
  return false;
}
