#include "polish/dual_bound.h"
#include "domains/bounds.h"

/* Each gains the digits that the factor has, or the factor is of no use. */
enum { MOST_REFINEMENTS = 4 };

void mirror_dual_bound_init(mirror_dual_bound *dual, mirror_evaluator *evaluator,
                            const mirror_geometry *geometry, mirror_pool *pool) {
  *dual = (mirror_dual_bound){.evaluator = evaluator,
                              .geometry = geometry,
                              .step = {.x = mirror_pool_doubles(pool, evaluator->d),
                                       .image = mirror_pool_doubles(pool, evaluator->n)},
                              .subgradient = mirror_pool_doubles(pool, evaluator->d),
                              .residual = mirror_pool_doubles(pool, evaluator->d),
                              .noise = mirror_pool_doubles(pool, evaluator->d)};
}

/* Takes the bound of an e-subgradient if that is the best so far. */
static bool consider_within(mirror_dual_bound *dual, const double *noise, double e,
                            const double *subgradient, const double *hint) {
  mirror_set *set = dual->geometry->set;
  const mirror_gap gap =
      set->ops->gap(set, &(mirror_gap_query){dual->point->x, subgradient, &dual->geometry->prox,
                                             noise, dual->zeta, hint, .thorough = true});
  const double excess = e + mirror_max(0, mirror_gap_value(gap) - gap.rounding);
  dual->closed_excess = e + mirror_max(0, gap.closed - gap.rounding);
  if (!(excess < dual->excess))
    return false;
  dual->excess = excess;
  return true;
}

static bool consider(mirror_dual_bound *dual, double e, const double *subgradient,
                     const double *hint) {
  return consider_within(dual, dual->noise, e, subgradient, hint);
}

/* f is above any mixture of its tangent and its infimum. So where an l1 term cannot balance the
 * whole gradient along an open direction, a share of the gradient still gives a bound. */
static void consider_scaled(mirror_dual_bound *dual) {
  const mirror_evaluator *evaluator = dual->evaluator;
  const mirror_point *point = dual->point;
  if (!evaluator->penalty || evaluator->penalty->kink_count == 0 ||
      isinf(evaluator->smooth_infimum))
    return;
  const double share =
      mirror_balanced_share(dual->geometry->set, evaluator->penalty, point->gradient);
  mirror_scale(evaluator->d, share, point->gradient, dual->subgradient);
  consider_within(dual, NULL,
                  (1 - share) * mirror_max(point->smooth - evaluator->smooth_infimum, 0),
                  dual->subgradient, NULL);
}

/* That bound needs no pass over the data for their rounding, so it comes first. */
static bool suffices_scaled(mirror_dual_bound *dual) {
  dual->rounding = mirror_value_noise(dual->evaluator, dual->point->value);
  if (dual->rounding < dual->enough && dual->enough < DBL_MAX)
    consider_scaled(dual);
  return dual->excess + dual->rounding < dual->enough;
}

void mirror_bound_at_point(mirror_dual_bound *dual, const mirror_point *point, const double *zeta,
                           double enough) {
  mirror_evaluator *evaluator = dual->evaluator;
  dual->point = point;
  dual->zeta = zeta;
  dual->enough = enough;
  dual->has_step = false;
  dual->step_rounding = 0;
  dual->excess = dual->likely_excess = INFINITY;
  if (suffices_scaled(dual))
    return;
  if (evaluator->ops->set_hessian_point)
    evaluator->ops->set_hessian_point(evaluator, point->image);
  dual->rounding = evaluator->ops->rounding(evaluator, point, dual->noise);
  if (evaluator->penalty)
    dual->rounding += mirror_separable_rounding(evaluator->penalty, point->x);
  if (!isfinite(dual->rounding) || !mirror_finite(evaluator->d, dual->noise)) {
    dual->rounding = 0;
    mirror_fill(evaluator->d, 0, dual->noise);
  }
  if (point->value - evaluator->infimum <= dual->rounding)
    dual->excess = mirror_max(point->value - evaluator->infimum, 0);
  else
    consider(dual, 0, point->gradient, NULL);
  if (isinf(dual->excess) && evaluator->ops->rising_minorant)
    consider(dual, evaluator->ops->rising_minorant(evaluator, point, dual->subgradient),
             dual->subgradient, NULL);
}

/* The slopes of the model at the step. */
static void find_residual(const mirror_dual_bound *dual, const mirror_model *model) {
  const double *curvature = model->face.curvature, *step = dual->step.x;
  mirror_model_add_rows(model, dual->subgradient, model->multipliers, dual->residual);
  for (size_t j = 0; j < model->set->d; j++)
    dual->residual[j] += (model->gradient[j] - model->point->gradient[j]) +
                         (curvature && step[j] != 0 ? curvature[j] * step[j] : 0);
}

/* The factor that takes every working slope under its noise. */
static double accuracy_needed(const mirror_dual_bound *dual, const mirror_model *model,
                              const double *residual) {
  static const double margin = 0.1; /* the slopes do not fall evenly */
  double least = 1;
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    least = mirror_min(dual->noise[j] / fabs(residual[j]), least);
  }
  return margin * least;
}

/* Iterative refinement of the Newton step. The images of the corrections are added up, not formed
 * anew, so that each also corrects the rounding of those before. */
static void refine(mirror_dual_bound *dual, mirror_polish *polish, mirror_direction *direction,
                   bool afresh) {
  mirror_evaluator *evaluator = dual->evaluator;
  mirror_model *model = &polish->model;
  mirror_point *step = &dual->step, *correction = &polish->step;
  const bool direct = direction == &polish->newton.direction;
  mirror_fill(evaluator->d, 0, step->x);
  mirror_fill(evaluator->n, 0, step->image);
  for (int round = 0; round < MOST_REFINEMENTS; round++) {
    mirror_fill(evaluator->d, 0, correction->x);
    const double *residual = round ? dual->residual : model->reduced;
    if (!direction->ops->refine(direction, model, afresh && round == 0, residual,
                                accuracy_needed(dual, model, residual), correction->x) ||
        !mirror_finite(evaluator->d, correction->x))
      return;
    evaluator->ops->image(evaluator, correction->x, correction->image);
    mirror_add(evaluator->d, step->x, 1, correction->x, step->x);
    mirror_add(evaluator->n, step->image, 1, correction->image, step->image);
    const double e = evaluator->ops->minorant(evaluator, dual->point, step, dual->subgradient);
    const double cut =
        direct ? mirror_newton_model_gradient(&polish->newton, model, step->x, dual->subgradient)
               : 1;
    mirror_scale(evaluator->d, cut, dual->noise, dual->noise);
    model->spent += model->step_cost;
    dual->closed_excess = INFINITY;
    if (mirror_finite(evaluator->d, dual->subgradient) &&
        consider(dual, e, dual->subgradient, model->multipliers)) {
      dual->has_step = mirror_bound_suffices(dual);
      dual->step_rounding = 0;
      for (size_t j = 0; j < evaluator->d; j++)
        dual->step_rounding += dual->noise[j] * fabs(step->x[j]);
    }
    if (polish->interior.optimal && mirror_polish_has_minimised(polish, dual->point->x) &&
        mirror_falls_only_along_rays(evaluator))
      dual->likely_excess = mirror_min(dual->closed_excess, dual->likely_excess);
    if (mirror_bound_suffices(dual) || cut > 1 || !(e <= mirror_max(dual->enough, dual->rounding)))
      return;
    find_residual(dual, model);
  }
}

/* The last round's factor is tried first. Returns the direction of a solve afresh, or NULL. */
static const mirror_direction *try_step(mirror_dual_bound *dual, mirror_polish *polish) {
  mirror_model_build(&polish->model, dual->point);
  if (mirror_newton_fits(&polish->newton, &polish->model)) {
    refine(dual, polish, &polish->newton.direction, false);
    if (mirror_bound_suffices(dual))
      return NULL;
    mirror_model_build(&polish->model, dual->point);
  }
  if (mirror_interior_step_ended_at(&polish->interior, &polish->model, dual->point->x) ||
      (polish->model.set->many_rows && mirror_interior_is_due(polish, dual->point))) {
    mirror_model_choose(&polish->model, 0);
    refine(dual, polish, &polish->interior.direction, true);
    if (mirror_bound_suffices(dual) || !polish->interior.used_up)
      return NULL;
    mirror_model_build(&polish->model, dual->point);
  }
  mirror_direction *direction = mirror_polish_plan_bound(polish);
  if (direction)
    refine(dual, polish, direction, true);
  return direction;
}

void mirror_bound_by_step(mirror_dual_bound *dual, mirror_polish *polish) {
  if (!mirror_bound_suffices(dual) && try_step(dual, polish) == &polish->newton.direction &&
      !mirror_bound_suffices(dual) && !mirror_halted(dual->evaluator->context) &&
      mirror_newton_sharpen(&polish->newton, &polish->model))
    try_step(dual, polish);
  if (!dual->has_step)
    consider_scaled(dual);
}

bool mirror_find_last_step(mirror_dual_bound *dual, mirror_polish *polish,
                           const mirror_point *point) {
  mirror_bound_at_point(dual, point, NULL, 0);
  dual->excess = INFINITY;
  mirror_bound_by_step(dual, polish);
  return dual->has_step;
}

void mirror_take_bound_step(const mirror_dual_bound *dual, const mirror_polish *polish,
                            double *out) {
  const mirror_face *face = &polish->model.face;
  for (size_t j = 0; j < dual->evaluator->d; j++) {
    const double step = dual->step.x[j], to = dual->point->x[j] + step;
    const double bound = step < 0 ? face->lower[j] : face->upper[j];
    const bool arrives = (step < 0 ? to - bound : bound - to) <= 4 * DBL_EPSILON * fabs(step);
    out[j] = arrives ? bound : to;
  }
  mirror_contain(dual->geometry->set, &dual->geometry->prox, out);
}
