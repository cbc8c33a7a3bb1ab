/* Projection spreads the smallest error over all coordinates, which would break the ties of an l1
 * term and swamp the tiny weights under a logarithm. So those get a stiff metric. */
#include "domains/set.h"

/* So a held coordinate moves by the rounding of the others' moves, unless they have no room. */
static const double stiffness = DBL_EPSILON;

/* A larger weight, as a share of the largest, loses under six digits to rounding. */
static const double tiny_weight = 1e-6;

static double unit_of(const mirror_set *set, size_t j) {
  return set->squared_units ? sqrt(set->squared_units[j]) : 1;
}

void mirror_contain(mirror_set *set, const mirror_prox *metric, double *x) {
  const size_t d = set->d;
  if (!metric->penalty || !set->holding) {
    set->ops->project(set, &(mirror_prox){.scaling = metric->scaling, .scaled = metric->scaled}, x,
                      x);
    return;
  }
  double *before = set->holding, *scaling = before + d;
  const double size = mirror_max_norm(d, x);
  mirror_copy(d, x, before);
  for (size_t j = 0; j < d; j++) {
    const mirror_coordinate h = mirror_separable_at(metric->penalty, j);
    const bool held = mirror_coordinate_is_tied(&h, x[j]) ||
                      (mirror_coordinate_is_steep(&h) && 0 <= x[j] && x[j] <= tiny_weight * size);
    scaling[j] = held ? stiffness * metric->scaling[j] : metric->scaling[j];
  }
  set->ops->project(set, &(mirror_prox){.scaling = scaling, .scaled = true}, x, x);
  /* A held coordinate goes back where that is within the rounding of x and of its own range. */
  double longest = 0;
  bool any = false;
  for (size_t j = 0; j < d; j++)
    longest = mirror_max(fabs(x[j]) / unit_of(set, j), longest);
  for (size_t j = 0; j < d; j++) {
    const double scale = mirror_min(longest * unit_of(set, j), set->upper[j] - set->lower[j]);
    const bool back = scaling[j] < metric->scaling[j] && set->lower[j] <= before[j] &&
                      before[j] <= set->upper[j] && fabs(x[j] - before[j]) <= DBL_EPSILON * scale;
    any |= back && before[j] != x[j];
    before[j] = back ? before[j] : x[j];
  }
  if (any && !(set->ops->has_drifted && set->ops->has_drifted(set, before)))
    mirror_copy(d, before, x);
}
