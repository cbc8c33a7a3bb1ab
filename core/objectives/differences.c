#include "objectives/differences.h"
#include <stdint.h>

/* The cube root of the rounding unit balances the two errors of a second-order formula. */
static const double relative_step = 6e-6;
static const size_t none = SIZE_MAX;

typedef struct {
  mirror_evaluator *evaluator;
  const mirror_set *set;
  const mirror_point *point;
  mirror_point *probe;
} prober;

/* The line x + t (e_up - e_down - shrink x), which is feasible for t in [-behind, ahead]. */
typedef struct {
  size_t up, down;
  double shrink, behind, ahead;
} line;

static double value_along(const prober *p, const line *along, double t) {
  const mirror_set *set = p->set;
  const size_t ends[2] = {along->up, along->down};
  double *x = p->probe->x;
  if (along->shrink > 0)
    mirror_scale(set->d, 1 - t * along->shrink, p->point->x, x);
  for (size_t i = 0; i < 2; i++)
    if (ends[i] != none)
      x[ends[i]] =
          mirror_clamp(x[ends[i]] + (i ? -t : t), set->lower[ends[i]], set->upper[ends[i]]);
  p->probe->known = 0;
  mirror_evaluate(p->evaluator, p->probe, MIRROR_VALUE);
  const double value = p->probe->smooth;
  for (size_t i = 0; i < 2; i++)
    if (ends[i] != none)
      x[ends[i]] = p->point->x[ends[i]];
  return value;
}

static double slope(const prober *p, line along, double size) {
  const double room = mirror_max(along.ahead, along.behind), value = p->point->smooth;
  double h = mirror_min(relative_step * size, room / 2), estimate = NAN;
  if (h == 0)
    return 0;
  (void)mirror_halted(p->evaluator->context);
  /* Where the function turns infinite nearby, smaller steps may miss that. */
  for (int i = 0; i < 4 && !isfinite(estimate); i++, h /= 100) {
    const double t = along.ahead == room ? h : -h;
    if (mirror_min(along.ahead, along.behind) > h)
      estimate = (value_along(p, &along, h) - value_along(p, &along, -h)) / (2 * h);
    else
      estimate =
          (4 * value_along(p, &along, t) - value_along(p, &along, 2 * t) - 3 * value) / 2 / t;
    p->evaluator->difference_error =
        mirror_max(4 * DBL_EPSILON * fabs(value) / h, p->evaluator->difference_error);
  }
  return estimate;
}

static double room_up(const prober *p, size_t j) {
  return j == none ? INFINITY : p->set->upper[j] - p->point->x[j];
}

static double room_down(const prober *p, size_t j) {
  return j == none ? INFINITY : p->point->x[j] - p->set->lower[j];
}

/* The scale on which f is taken to vary along a coordinate of this size and range. */
static double typical(double size, double range) {
  return mirror_min(mirror_max(size, 0.1 * mirror_min(range, 1)), range);
}

/* g_j - g_partner, or g_j without a partner. */
static double exchange(const prober *p, size_t j, size_t partner) {
  const line along = {j, partner, 0, mirror_min(room_down(p, j), room_up(p, partner)),
                      mirror_min(room_up(p, j), room_down(p, partner))};
  const double range = mirror_min(room_up(p, j) + room_down(p, j), p->set->reach);
  return j == partner ? 0 : slope(p, along, typical(fabs(p->point->x[j]), range));
}

/* Each coordinate trades with the one that can give most, or with the one that can take most. */
static void over_simplex(const prober *p, double *gradient) {
  const size_t d = p->evaluator->d;
  size_t giver = 0, taker = 0;
  for (size_t j = 1; j < d; j++) {
    giver = room_down(p, j) > room_down(p, giver) ? j : giver;
    taker = room_up(p, j) > room_up(p, taker) ? j : taker;
  }
  const double link = exchange(p, taker, giver);
  for (size_t j = 0; j < d; j++)
    gradient[j] = j == giver || room_up(p, j) >= room_down(p, j) ? exchange(p, j, giver)
                                                                 : exchange(p, j, taker) + link;
}

/* The segments from x to the centre and to radius * e_j lie in the ball. */
static void over_ball(const prober *p, double *gradient) {
  const size_t d = p->evaluator->d;
  const double radius = p->set->reach / 2;
  const double peak = mirror_max_norm(d, p->point->x);
  const double size = typical(peak > 0 ? peak : 1e-3 * radius, radius);
  const double inward = slope(p, (line){none, none, 1 / radius, 0, radius}, size);
  for (size_t j = 0; j < d; j++)
    gradient[j] = slope(p, (line){j, none, 1 / radius, 0, radius}, size) - inward;
}

void mirror_differences(mirror_evaluator *evaluator, const mirror_set *set,
                        const mirror_point *point, mirror_point *probe, double *gradient) {
  const prober p = {evaluator, set, point, probe};
  mirror_copy(evaluator->d, point->x, probe->x);
  evaluator->difference_error = 0;
  if (!mirror_can_project(set)) {
    mirror_report(&evaluator->context->error, MIRROR_EINVAL,
                  "finite differences of `objective` cannot stay inside a custom `domain`, so it "
                  "needs a gradient of its own");
    mirror_fill(evaluator->d, NAN, gradient);
  } else if (set->fixed_sum) {
    over_simplex(&p, gradient);
  } else if (set->radii) {
    over_ball(&p, gradient);
  } else {
    for (size_t j = 0; j < evaluator->d; j++)
      gradient[j] = exchange(&p, j, none);
  }
}
