/* The multipliers of bounds. */
#include "domains/bounds.h"

/* The slopes of the Lagrangian at x, from the left and from the right. */
static mirror_interval slopes_at(const mirror_gap_query *query, size_t j, double multiplier) {
  mirror_coordinate h = {0};
  if (query->prox->penalty)
    h = mirror_separable_at(query->prox->penalty, j);
  h.linear += query->g[j] + multiplier;
  return mirror_coordinate_slopes(&h, query->x[j]);
}

/* A penalty that is infinitely steep at 0 holds the coordinate off a bound there by itself. */
static bool is_held_off(const mirror_gap_query *query, size_t j, double lower) {
  if (!query->prox->penalty || lower > 0)
    return false;
  const mirror_coordinate h = mirror_separable_at(query->prox->penalty, j);
  return mirror_coordinate_is_steep(&h);
}

void mirror_bounds_multipliers(const mirror_bounds *bounds, size_t d, double reach,
                               const mirror_gap_query *query, double multiplier, double *out) {
  const double *x = query->x, size = mirror_max_norm(d, x);
  for (size_t j = 0; j < d; j++) {
    const double lower = mirror_bound_at(bounds->lower, j);
    const double upper = mirror_bound_at(bounds->upper, j);
    const double near = mirror_near_limit(size, mirror_min(upper - lower, reach));
    out[j] = 0;
    if (x[j] - lower > near && upper - x[j] > near)
      continue;
    const double slope = mirror_least_slope(slopes_at(query, j, multiplier));
    const double slack = slope > 0 ? x[j] - lower : upper - x[j];
    const bool pressed =
        fabs(slope) > MIRROR_NEAR_LIMIT * (fabs(query->g[j]) + fabs(multiplier)) && slack <= near;
    const bool active = slack <= 0 || (pressed && !(slope > 0 && is_held_off(query, j, lower)));
    out[j] = active ? 0 - slope : 0;
  }
}

double mirror_pinched_multiplier(const mirror_bounds *bounds, size_t d,
                                 const mirror_gap_query *query) {
  mirror_interval allowed = {-INFINITY, INFINITY};
  for (size_t j = 0; j < d; j++) {
    const mirror_interval slopes = slopes_at(query, j, 0);
    if (query->x[j] < mirror_bound_at(bounds->upper, j))
      allowed.lower = mirror_max(-slopes.upper, allowed.lower);
    if (query->x[j] > mirror_bound_at(bounds->lower, j))
      allowed.upper = mirror_min(-slopes.lower, allowed.upper);
  }
  return mirror_least_slope(allowed);
}
