/* A black box that is steep at the bounds, as an entropy or a logarithm is. Polish then keeps off
 * them, and works in the metric of the entropy map. */
#include "polish/polish.h"

/* Of the coordinates on a bound at `end` and not at `other`: the change of their slope from `end`
 * to `at`, along the way between the two. NaN if there are none. */
static double change_of_slope(const mirror_set *set, const mirror_point *end,
                              const mirror_point *other, const mirror_point *at) {
  double sum = 0;
  bool any = false;
  for (size_t j = 0; j < set->d; j++) {
    if (mirror_depth(set, end->x, j) > 0 || mirror_depth(set, other->x, j) == 0)
      continue;
    any = true;
    if (at)
      sum += fabs((at->gradient[j] - end->gradient[j]) * (other->x[j] - end->x[j]));
  }
  return any ? sum : NAN;
}

/* A smooth slope makes this share of its change over the same share of the way. */
static bool is_steep(mirror_polish *polish, mirror_point *end, mirror_point *other) {
  static const double way = 1e-6, steep_change = 1e-3;
  const mirror_set *set = polish->model.set;
  mirror_evaluator *evaluator = polish->model.evaluator;
  mirror_point *probe = &polish->newton.measured.probe;
  mirror_mix(set->d, end->x, way, other->x, probe->x);
  probe->known = 0;
  if (!mirror_evaluate(evaluator, other, MIRROR_BOTH) ||
      !mirror_evaluate(evaluator, probe, MIRROR_BOTH))
    return false;
  return !mirror_evaluate(evaluator, end, MIRROR_BOTH) ||
         change_of_slope(set, end, other, probe) >
             steep_change * change_of_slope(set, end, other, other);
}

bool mirror_notice_steep_bound(mirror_polish *polish) {
  mirror_model *model = &polish->model;
  mirror_point *end = &polish->trial, *other = &polish->point;
  if (!model->evaluator->black_box || model->steep || !(end->known & MIRROR_VALUE))
    return false;
  if (isnan(change_of_slope(model->set, end, other, NULL))) {
    end = &polish->point;
    other = &polish->trial;
  }
  if (isnan(change_of_slope(model->set, end, other, NULL)))
    return false;
  /* The test costs a call, so it is made at the first occasion, the second, the fourth and so on.
   */
  const size_t occasion = ++polish->steep.suspicions;
  return model->steep = (occasion & (occasion - 1)) == 0 && is_steep(polish, end, other);
}

/* A share of the way to the centre, so small that f hardly rises. */
static void leave_bounds(mirror_polish *polish) {
  static const double first_share = 1e-3, retreat = 1e-6, most_rise = 0.1;
  enum { MOST_TRIES = 6 };
  mirror_set *set = polish->model.set;
  mirror_point *point = &polish->point, *inner = &polish->trial;
  double *centre = polish->target, share = first_share;
  if (set->ops->interior)
    set->ops->interior(set, centre);
  else
    set->ops->centre(set, !set->bounded, centre);
  for (int i = 0; i < MOST_TRIES; i++) {
    mirror_mix(set->d, point->x, share, centre, inner->x);
    inner->known = 0;
    if (mirror_value_at(polish->model.evaluator, inner) <=
            point->value + most_rise * fabs(point->value) &&
        mirror_evaluate(polish->model.evaluator, inner, MIRROR_BOTH)) {
      mirror_point_swap(point, inner);
      return;
    }
    share *= retreat;
  }
}

void mirror_entropy_metric(const mirror_set *set, const double *x, double *scaling) {
  const double size = mirror_max(mirror_max_norm(set->d, x), 1 / MIRROR_HUGE);
  for (size_t j = 0; j < set->d; j++) {
    const double depth = mirror_depth(set, x, j);
    scaling[j] = depth > 0 && isfinite(depth) ? depth : size;
  }
}

void mirror_move_inside(mirror_polish *polish) {
  const mirror_set *set = polish->model.set;
  const mirror_point *point = &polish->point;
  bool on_bound = false;
  for (size_t j = 0; j < set->d; j++)
    on_bound |= mirror_depth(set, point->x, j) == 0 && set->lower[j] < set->upper[j];
  if (on_bound)
    leave_bounds(polish);
  /* The first step changes no distance by more than itself. */
  double *scaling = polish->target;
  mirror_entropy_metric(set, point->x, scaling);
  const double slope = mirror_max_norm(set->d, point->gradient);
  mirror_quasi_newton_start(&polish->quasi_newton, scaling,
                            1 / mirror_clamp(slope, 1 / MIRROR_HUGE, MIRROR_HUGE));
}
