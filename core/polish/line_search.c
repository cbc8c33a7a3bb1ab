/* A search with Armijo's condition, along the path towards the target that the set allows. It
 * backtracks; for a direction whose length is a guess, it also extrapolates. */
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

typedef struct {
  mirror_polish *polish;
  const double *gradient;
  bool guessed;
  double linear, change;  /* of the last trial: f's change to first order, and in full */
  double shorter, longer; /* shares known to be too short (or 0), and too long (or Inf) */
} search;

/* Past most of the way to a steep bound, the distance to it falls exponentially. */
static double stay_inside(double from, double to, double bound) {
  static const double straight = 0.5, least = 0.01; /* shares of the distance that are left */
  const double left = (to - bound) / (from - bound);
  if (!(left < straight) || from == bound)
    return to;
  const double bent =
      bound + (from - bound) * mirror_max(straight * exp(left / straight - 1), least);
  return fabs(bent - bound) > 1 / MIRROR_HUGE ? bent : from;
}

/* Projection onto general rows moves coordinates both ways, so it would lift many off their bounds
 * and release rows, at a loss of first order. As in gradient projection, a step along the gradient
 * presses the point against the limits that bind; the part along the face is left out. Kinks
 * hold their coordinates in the same way, as the step is then a proximal one. */
static bool project_pressed(mirror_polish *polish, double share) {
  static const double most_force = 1e3; /* times the step, of which it costs x the rounding */
  const mirror_model *model = &polish->model;
  mirror_set *set = model->set;
  const double *from = polish->point.x, *scaling = model->metric.scaling;
  double *x = polish->trial.x, *force = polish->step.x;
  const mirror_separable *h = model->evaluator->penalty;
  const mirror_separable *kinked = h && h->kink_count ? h : NULL;
  const double *gradient = kinked ? polish->point.gradient : model->gradient;
  double squares = 0, descent = 0, longest = 0;
  for (size_t j = 0; j < set->d; j++) {
    const double move = share * (polish->target[j] - from[j]);
    const bool held = move == 0 && !mirror_model_is_free(model, j);
    const double ridge = kinked && kinked->ridge ? kinked->ridge[j] : 0;
    force[j] = scaling[j] * (gradient[j] - (held ? 0 : model->reduced[j] + ridge * move));
    squares += move * move / scaling[j];
    descent -= move * model->reduced[j];
    longest = mirror_max(fabs(move), longest);
    x[j] = from[j] + move;
  }
  const double step =
      mirror_min(squares / descent, most_force * longest / mirror_max_norm(set->d, force));
  if (!(step > 0 && isfinite(step)))
    return false;
  mirror_add(set->d, x, -step, force, x);
  const mirror_prox prox = {scaling, model->metric.scaled, step, kinked, .greedy = true};
  if (!mirror_finite(set->d, x))
    return false;
  set->ops->project(set, &prox, x, x);
  return mirror_finite(set->d, x);
}

/* An exact direction keeps to the limits itself, and tiny weights are held otherwise. */
static bool needs_pressure(const search *s) {
  const mirror_model *model = &s->polish->model;
  return model->face.A && !s->polish->direction->ops->exact && !s->guessed && !model->steep &&
         !(model->evaluator->penalty && model->evaluator->penalty->steep);
}

static void place_trial(const search *s, double share, bool corrected) {
  mirror_polish *polish = s->polish;
  mirror_model *model = &polish->model;
  mirror_set *set = model->set;
  const double *from = polish->point.x, *lower = model->face.lower, *upper = model->face.upper;
  double *x = polish->trial.x;
  if (polish->direction->ops->stays_inside) {
    if (share == 1)
      mirror_copy(set->d, polish->target, x);
    else
      mirror_mix(set->d, from, share, polish->target, x);
    return;
  }
  if (corrected && needs_pressure(s) && project_pressed(polish, share))
    return;
  for (size_t j = 0; j < set->d; j++) {
    x[j] = share == 1 ? polish->target[j] : from[j] + share * (polish->target[j] - from[j]);
    if (model->steep)
      x[j] = stay_inside(from[j], x[j], x[j] < from[j] ? set->lower[j] : set->upper[j]);
    /* A guessed step leaves the set's own bounds to projection, which then keeps its zeros. */
    const double inside = mirror_clamp(x[j], lower[j], upper[j]);
    x[j] = s->guessed && (inside == set->lower[j] || inside == set->upper[j]) ? x[j] : inside;
  }
  if (corrected && polish->direction->ops->correct)
    polish->direction->ops->correct(polish->direction, model, x);
  if (!mirror_finite(set->d, x))
    return;
  if (model->steep)
    mirror_entropy_metric(set, x, polish->step.x);
  mirror_contain(
      set,
      model->steep ? &(mirror_prox){.scaling = polish->step.x, .scaled = true} : &model->metric, x);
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

static bool is_null_step(const mirror_polish *polish) {
  size_t j = 0;
  while (j < polish->model.set->d && polish->trial.x[j] == polish->point.x[j])
    j++;
  return j == polish->model.set->d;
}

/* A step that goes far uphill or on to a steep bound is not worth a call. */
static bool is_hopeless(const search *s) {
  const mirror_polish *polish = s->polish;
  const mirror_set *set = polish->model.set;
  for (size_t j = 0; polish->model.steep && j < set->d; j++)
    if (mirror_depth(set, polish->trial.x, j) == 0 && mirror_depth(set, polish->point.x, j) > 0)
      return true;
  return s->linear > mirror_value_noise(polish->model.evaluator, polish->point.value);
}

/* Returns the share of the trial's step that stays clear of where f is infinite. */
static double evaluate_trial(search *s) {
  mirror_polish *polish = s->polish;
  mirror_model *model = &polish->model;
  mirror_evaluator *evaluator = model->evaluator;
  mirror_point *from = &polish->point, *to = &polish->trial, *step = &polish->step;
  mirror_point_step(evaluator, from, to, true, step);
  model->spent += model->step_cost / 2;
  const double clear = evaluator->ops->step_to_boundary
                           ? evaluator->ops->step_to_boundary(evaluator, from->image, step->image)
                           : 1;
  s->linear = mirror_dot(evaluator->d, s->gradient, step->x);

  s->change = clear < 1 || (evaluator->black_box && is_hopeless(s))
                  ? INFINITY
                  : s->linear + penalty_error(model, to->x) +
                        mirror_linearisation_error(evaluator, from, to, step, 1, 0);
  return clear;
}

/* Where the parabola through the trial is least, as a multiple of its share. */
static double interpolate(const search *s) {
  return s->linear / (2 * (s->linear - s->change));
}

/* Wolfe's second condition, by that parabola. Values are cheap beside finite differences, so with
 * them the search is closer. */
static bool is_too_short(const search *s, double share) {
  const mirror_evaluator *evaluator = s->polish->model.evaluator;
  static const double usual = 10, close = 1.5; /* factors by which the step may fall short */
  const double shortfall = mirror_is_differenced(evaluator) ? close : usual;
  return s->guessed && s->linear < 0 && share * shortfall * shortfall < s->longer &&
         s->change - s->linear < -s->linear / (2 * shortfall);
}

/* A guess can be off by any factor, so its trials move ever faster. */
static double shorten(search *s, double share, int trial) {
  s->longer = share;
  if (s->shorter > 0)
    return sqrt(s->shorter) * sqrt(share);
  if (s->linear >= 0)
    return share * blind_shrink;
  const double most = s->guessed ? pow(most_shrink, 1 + trial + isfinite(s->change)) : most_shrink;
  return share * mirror_max(mirror_min(isnan(s->change) ? 0 : interpolate(s), least_shrink), most);
}

static double lengthen(search *s, double share, int trial) {
  static const double leap = 100;
  s->shorter = share;
  const double factor = s->change > s->linear ? interpolate(s) : INFINITY;
  return mirror_min(share * mirror_min(factor, pow(leap, 1 + trial)),
                    sqrt(share) * sqrt(s->longer));
}

bool mirror_line_search(mirror_polish *polish) {
  mirror_model *model = &polish->model;
  mirror_evaluator *evaluator = model->evaluator;
  search s = {polish, gradient_along_face(model), polish->direction->ops->guesses_length,
              .longer = INFINITY};
  static const double worthwhile = 1.1; /* what a longer step must have gained to go on */
  double share = 1, best_change = 0;
  for (int trial = 0; trial < MOST_TRIALS && !(trial && mirror_halted(evaluator->context));
       trial++) {
    place_trial(&s, share, trial < CORRECTED_TRIALS);
    if (!mirror_finite(evaluator->d, polish->trial.x) ||
        (evaluator->black_box && is_null_step(polish)))
      return false;
    const double clear = evaluate_trial(&s);

    /* A full step that is lost in rounding may still lower the gap. */
    const double noise = trial ? 0 : mirror_value_noise(evaluator, polish->point.value);
    if (clear < 1) {
      share *= boundary_margin * clear;
    } else if (!(s.change <= armijo * mirror_min(s.linear, 0) + noise)) {
      if (mirror_notice_steep_bound(polish))
        return false;
      share = shorten(&s, share, trial);
    } else if (is_too_short(&s, share) && s.change < worthwhile * best_change &&
               mirror_max_norm(evaluator->d, polish->trial.x) < MIRROR_HUGE) {
      best_change = s.change;
      share = lengthen(&s, share, trial);
    } else {
      polish->promise = -s.linear;
      return mirror_evaluate(evaluator, &polish->trial, MIRROR_BOTH);
    }
  }
  return false;
}
