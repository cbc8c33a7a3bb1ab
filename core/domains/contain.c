/* Projection spreads the smallest error over all coordinates, which would break the ties of an l1
 * term and swamp the tiny weights under a logarithm. So those are held by a penalty of their own.
 */
#include "domains/set.h"

/* Sets the weights of the held coordinates to 1 and the others' to 0. Returns the largest force on
 * any coordinate, or 0 if none that is held has moved. */
static double find_held(const mirror_prox *metric, size_t d, const double *before,
                        const double *after, double *weights) {
  static const double small = 1e-6; /* a larger weight loses under six digits to rounding */
  const double size = mirror_max_norm(d, before);
  double force = 0;
  bool moved = false;
  for (size_t j = 0; j < d; j++) {
    const mirror_coordinate h = mirror_separable_at(metric->penalty, j);
    weights[j] = mirror_coordinate_is_tied(&h, before[j]) ||
                 (mirror_coordinate_is_steep(&h) && before[j] <= small * size);
    moved |= weights[j] > 0 && after[j] != before[j];
    force = mirror_max(fabs(after[j] - before[j]) / metric->scaling[j], force);
  }
  return moved ? force : 0;
}

static void contain_holding(mirror_set *set, const mirror_prox *metric, double *x) {
  /* The few that are free may have to bear the force that was spread over all. */
  static const double grip = 1e9;
  const size_t d = set->d;
  mirror_prox prox = {.scaling = metric->scaling, .scaled = metric->scaled};
  const bool holds = metric->penalty && set->holding;
  if (holds)
    mirror_copy(d, x, set->holding);
  set->ops->project(set, &prox, x, x);
  if (!holds || memcmp(x, set->holding, d * sizeof *x) == 0)
    return;
  double *before = set->holding, *weights = before + d;
  const double force = find_held(metric, d, before, x, weights);
  if (!(force > 0 && force < MIRROR_HUGE))
    return;
  const mirror_separable hold = {.d = d, .kink_count = 1, .kinks = before, .weights = weights};
  mirror_scale(d, grip, weights, weights);
  prox.penalty = &hold;
  prox.step = force;
  prox.greedy = prox.aside = true;
  set->ops->project(set, &prox, before, x);
  if (mirror_finite(d, x))
    return;
  prox.step = 0; /* an iterative projection can fail where the held leave no room */
  set->ops->project(set, &prox, before, x);
}

void mirror_keep_positive(const mirror_prox *prox, size_t d, const double *rough, double *mended) {
  static const double slight = 128 * DBL_EPSILON;
  if (!prox->penalty || !prox->penalty->steep)
    return;
  const double least = -slight * mirror_max_norm(d, mended);
  for (size_t j = 0; j < d; j++)
    if (rough[j] >= 0 && least <= mended[j] && mended[j] < 0)
      mended[j] = mirror_min(rough[j], DBL_MIN);
}

void mirror_contain(mirror_set *set, const mirror_prox *metric, double *x) {
  contain_holding(set, metric, x);
  if (set->holding)
    mirror_keep_positive(metric, set->d, set->holding, x);
}
