/* The gap over bounds with a penalty: a closed form for each coordinate, by its conjugate. */
#include "domains/bounds.h"

/* The common case, as one vector loop. */
static mirror_gap ridge_gap(const mirror_set *set, const mirror_gap_query *query,
                            const double *slopes, double multiplier, bool *finite) {
  const double *x = query->x, *ridge = query->prox->penalty->ridge, reach = set->reach;
  const double *lower = set->lower, *upper = set->upper;
  double closed = 0, first_order = 0;
#pragma omp simd reduction(+ : closed, first_order)
  for (size_t j = 0; j < set->d; j++) {
    const double slope = slopes[j] + multiplier, size = fabs(slope);
    const double down = x[j] - lower[j], up = upper[j] - x[j];
    const double room = mirror_min(slope > 0 ? down : up, reach);
    const double move = mirror_min(size / mirror_max(ridge[j], DBL_MIN), room);
    closed += move * (size - ridge[j] * move / 2) + (move < MIRROR_HUGE ? 0 : INFINITY);
    first_order += size * mirror_min(fabs(x[j]), room);
  }
  *finite = isfinite(closed);
  return (mirror_gap){.closed = fabs(closed), .first_order = first_order};
}

mirror_gap mirror_quadratic_gap(const mirror_set *set, const mirror_gap_query *query,
                                const double *slopes, double multiplier) {
  mirror_gap_query linear = *query;
  if (query->prox->penalty->ridge) {
    bool finite = false;
    const mirror_gap gap = ridge_gap(set, query, slopes, multiplier, &finite);
    for (size_t j = 0; finite && query->slopes && j < set->d; j++)
      query->slopes[j] = slopes[j] + multiplier;
    if (finite)
      return gap;
    if (query->thorough)
      return mirror_penalty_gap(set, query, multiplier, 1).gap;
  }
  linear.g = slopes;
  return mirror_bounds_gap(set, &linear, multiplier);
}

static void add_open(mirror_penalty_gap_parts *parts, double slope, double scaling) {
  const double scaled = fabs(slope) * sqrt(scaling);
  parts->gap.open_sum += scaled;
  parts->gap.open_max = mirror_max(scaled, parts->gap.open_max);
  parts->open += fabs(slope);
  parts->open_count += slope > 0 ? 1 : -1;
}

/* Where h falls for ever towards `to`, the gap up to its last kink is still closed. */
static double last_kink(const mirror_coordinate *h, double x, double to) {
  const mirror_interval last = mirror_coordinate_piece(h, to, true);
  return to > x ? mirror_max(last.lower, x) : mirror_min(last.upper, x);
}

/* `h` includes the gradient, and has this slope at x. */
static void add_coordinate(mirror_penalty_gap_parts *parts, const mirror_coordinate *h, double x,
                           double slope, mirror_interval bounds, double scaling) {
  const bool curved = h->ridge > 0 || mirror_coordinate_is_steep(h);
  double z = mirror_coordinate_minimiser(h, bounds);
  if (!(fabs(z) < MIRROR_HUGE)) {
    const mirror_interval far = mirror_coordinate_slopes(h, copysign(MIRROR_HUGE, z));
    const double open = curved ? slope : far.lower;
    if (open != 0)
      add_open(parts, open, scaling);
    parts->overflows |= curved;
    z = curved ? x : last_kink(h, x, z);
  } else if (curved) {
    const double room = slope > 0 ? x - bounds.lower : bounds.upper - x;
    parts->gap.first_order += fabs(slope) * mirror_min(fabs(x), room);
    if (bounds.lower < z && z < bounds.upper && !mirror_coordinate_is_tied(h, z))
      parts->curvature += 1 / mirror_coordinate_curvature(h, z);
  }
  parts->gap.closed += mirror_max(0, -mirror_coordinate_change(h, x, z));
  parts->slope += x - z;
}

mirror_penalty_gap_parts mirror_penalty_gap(const mirror_set *set, const mirror_gap_query *query,
                                            double multiplier, double noise_share) {
  const double *x = query->x, *noise = query->noise;
  mirror_penalty_gap_parts parts = {0};
  for (size_t j = 0; j < set->d; j++) {
    mirror_coordinate h = mirror_separable_at(query->prox->penalty, j);
    const double own_noise = noise ? mirror_coordinate_noise(&h, x[j]) : 0;
    h.linear += query->g[j] + multiplier;
    double slope = mirror_least_slope(mirror_coordinate_slopes(&h, x[j]));
    if (query->slopes)
      query->slopes[j] = slope;
    if (noise) {
      const double allowed = noise_share * (noise[j] + own_noise + DBL_EPSILON * fabs(multiplier));
      const double excused = mirror_clamp(slope, -allowed, allowed);
      slope -= excused;
      h.linear -= excused;
      parts.gap.rounding += MIRROR_SLOPE_ROUNDINGS * fabs((slope - multiplier) * x[j]);
    }
    if (slope == 0 || x[j] == (slope > 0 ? set->lower[j] : set->upper[j]))
      continue;
    const mirror_interval bounds = {mirror_max(set->lower[j], x[j] - set->reach),
                                    mirror_min(set->upper[j], x[j] + set->reach)};
    add_coordinate(&parts, &h, x[j], slope, bounds, query->prox->scaling[j]);
  }
  return parts;
}

double mirror_balanced_share(const mirror_set *set, const mirror_separable *penalty,
                             const double *g) {
  double share = 1;
  for (size_t j = 0; j < set->d; j++) {
    const mirror_coordinate h = mirror_separable_at(penalty, j);
    const bool open =
        g[j] > 0 ? isinf(set->lower[j]) && !mirror_coordinate_is_steep(&h) : isinf(set->upper[j]);
    if (open && g[j] != 0)
      share = mirror_min(-mirror_coordinate_slopes(&h, copysign(MIRROR_HUGE, -g[j])).lower / g[j],
                         share);
  }
  return mirror_max(share, 0);
}

mirror_gap_query mirror_linearise_query(const mirror_gap_query *query, size_t d, double *work) {
  const mirror_separable *penalty = query->prox->penalty;
  mirror_gap_query linear = *query;
  if (!penalty)
    return linear;
  mirror_separable_add_slopes(penalty, query->x, query->g, work);
  linear.g = work;
  for (size_t j = 0; query->noise && j < d; j++) {
    const mirror_coordinate h = mirror_separable_at(penalty, j);
    work[d + j] = query->noise[j] + mirror_coordinate_noise(&h, query->x[j]);
    linear.noise = work + d;
  }
  return linear;
}
