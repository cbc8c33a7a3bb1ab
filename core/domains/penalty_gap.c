/* The gap over bounds with a penalty: a closed form for each coordinate, by its conjugate. */
#include "domains/bounds.h"

/* The common case, as one vector loop. */
static mirror_gap ridge_gap(const mirror_set *set, const mirror_gap_query *query,
                            const double *slopes, double multiplier, bool *finite) {
  const double *x = query->x, *ridge = query->prox->penalty->ridge, reach = set->reach;
  const double *lower = set->lower, *upper = set->upper;
  double closed = 0, first_order = 0, length = 0;
#pragma omp simd reduction(+ : closed, first_order, length)
  for (size_t j = 0; j < set->d; j++) {
    const double slope = slopes[j] + multiplier;
    const double down = mirror_min(x[j] - lower[j], reach),
                 up = mirror_max(x[j] - upper[j], -reach);
    const double move = mirror_clamp(slope / (ridge[j] + DBL_MIN), up, down);
    closed += move * (slope - ridge[j] * move / 2);
    first_order += slope * mirror_clamp(copysign(x[j], slope), up, down);
    length += fabs(move);
  }
  *finite = length < MIRROR_HUGE && isfinite(closed);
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

typedef struct {
  const mirror_set *set;
  const mirror_gap_query *query;
  double multiplier, noise_share;
  mirror_penalty_gap_parts parts;
} gap_pass;

static double noise_at(const gap_pass *pass, size_t j) {
  const mirror_gap_query *query = pass->query;
  const mirror_coordinate h = mirror_separable_at(query->prox->penalty, j);
  return pass->noise_share * (query->noise[j] + mirror_coordinate_noise(&h, query->x[j]) +
                              DBL_EPSILON * fabs(pass->multiplier));
}

/* A logarithm falls for ever unless some slope stops it, and one within the noise may be 0. */
static bool may_fall_for_ever(const mirror_set *set, const mirror_coordinate *h, size_t j,
                              double noise) {
  return h->barrier > 0 && isinf(set->upper[j]) && isinf(set->reach) &&
         mirror_coordinate_slopes(h, MIRROR_HUGE).upper <= noise;
}

static void add_any(gap_pass *pass, size_t j) {
  const mirror_set *set = pass->set;
  const mirror_gap_query *query = pass->query;
  const double x = query->x[j];
  mirror_coordinate h = mirror_separable_at(query->prox->penalty, j);
  h.linear += query->g[j] + pass->multiplier;
  double slope = mirror_least_slope(mirror_coordinate_slopes(&h, x));
  if (query->slopes)
    query->slopes[j] = slope;
  if (query->noise) {
    const double noise = noise_at(pass, j), excused = mirror_clamp(slope, -noise, noise);
    if (may_fall_for_ever(set, &h, j, noise)) {
      add_open(&pass->parts, -h.barrier / x, query->prox->scaling[j]);
      pass->parts.overflows = true;
      return;
    }
    slope -= excused;
    h.linear -= excused;
    pass->parts.gap.rounding += MIRROR_SLOPE_ROUNDINGS * fabs((slope - pass->multiplier) * x);
  }
  if (slope == 0 || x == (slope > 0 ? set->lower[j] : set->upper[j]))
    return;
  const mirror_interval bounds = {mirror_max(set->lower[j], x - set->reach),
                                  mirror_min(set->upper[j], x + set->reach)};
  add_coordinate(&pass->parts, &h, x, slope, bounds, query->prox->scaling[j]);
}

/* Whether every z = x factor is positive and within reach, with the bounds out of its way. */
static bool is_unhindered(const mirror_set *set, size_t first, size_t n, const double *x,
                          const double *factor) {
  const double *lower = set->lower + first, *upper = set->upper + first;
  const double reach = mirror_min(set->reach, MIRROR_HUGE);
  double room[MIRROR_BLOCK];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    const double z = x[i] * factor[i];
    room[i] =
        mirror_min(mirror_min(z - lower[i], x[i]), mirror_min(upper[i] - z, reach + x[i] - z));
  }
  return n > 0 && mirror_finite(n, factor) && mirror_least(n, room) > 0;
}

/* An entropy, with vector exponentials: z = x e^u for u = -slope / entropy, and the gap is
 * entropy x (e^u - 1 - u). False where a bound is in the way. */
static bool add_entropy_block(gap_pass *pass, size_t first, size_t n) {
  const mirror_set *set = pass->set;
  const mirror_gap_query *query = pass->query;
  const mirror_penalty_block h = mirror_penalty_block_at(query->prox->penalty, first);
  const double *x = query->x + first, multiplier = pass->multiplier;
  double slopes[MIRROR_BLOCK], u[MIRROR_BLOCK], factor[MIRROR_BLOCK], inverse[MIRROR_BLOCK];
  mirror_entropy_add_slopes(set->context, h, n, x, query->g + first, slopes);
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    slopes[i] += multiplier;
    inverse[i] = 1 / h.entropy[i];
    u[i] = -slopes[i] * inverse[i];
  }
  mirror_exp(set->context, n, u, factor);
  if (!mirror_finite(n, u) || !is_unhindered(set, first, n, x, factor))
    return false;
  double closed = 0, first_order = 0, slope = 0, curvature = 0;
#pragma omp simd reduction(+ : closed, first_order, slope, curvature)
  for (size_t i = 0; i < n; i++) {
    /* Two upper bounds: the formula with its rounding, and Taylor's, which does not cancel. */
    const double formula = factor[i] - 1 - u[i] + 2 * DBL_EPSILON;
    closed += h.entropy[i] * x[i] * mirror_min(formula, u[i] * u[i] * (1 + factor[i]) / 2);
    first_order += fabs(slopes[i]) * x[i];
    slope += x[i] - x[i] * factor[i];
    curvature += x[i] * factor[i] * inverse[i];
  }
  pass->parts.gap.closed += closed;
  pass->parts.gap.first_order += first_order;
  pass->parts.slope += slope;
  pass->parts.curvature += curvature;
  if (query->slopes)
    mirror_copy(n, slopes, query->slopes + first);
  return true;
}

/* Most coordinates of a lasso rest on their kinks, and add nothing. */
static void add_lasso_block(gap_pass *pass, size_t first, size_t n) {
  const mirror_gap_query *query = pass->query;
  const mirror_penalty_block h = mirror_penalty_block_at(query->prox->penalty, first);
  const double *x = query->x + first, *g = query->g + first;
  if (query->slopes)
    mirror_fill(n, 0, query->slopes + first);
  for (size_t i = 0; i < n; i++)
    if (x[i] != h.kinks[i] || !(fabs(h.linear[i] + g[i] + pass->multiplier +
                                     h.ridge[i] * (x[i] - h.centre[i])) <= h.weights[i]))
      add_any(pass, first + i);
}

mirror_penalty_gap_parts mirror_penalty_gap(const mirror_set *set, const mirror_gap_query *query,
                                            double multiplier, double noise_share) {
  gap_pass pass = {set, query, multiplier, .noise_share = noise_share};
  const bool by_blocks = !query->noise && mirror_separable_is_entropy(query->prox->penalty);
  for (size_t first = 0; first < set->d; first += MIRROR_BLOCK) {
    const size_t n = mirror_fewer(MIRROR_BLOCK, set->d - first);
    if (mirror_separable_is_lasso(query->prox->penalty))
      add_lasso_block(&pass, first, n);
    else if (!(by_blocks && add_entropy_block(&pass, first, n)))
      for (size_t j = first; j < first + n; j++)
        add_any(&pass, j);
  }
  return pass.parts;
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
  /* Its product with g is rounded too. */
  return share < 1 ? mirror_max(share * (1 - 2 * DBL_EPSILON), 0) : 1;
}

mirror_gap_query mirror_linearise_query(const mirror_set *set, const mirror_gap_query *query,
                                        double *work) {
  const size_t d = set->d;
  const mirror_separable *penalty = query->prox->penalty;
  mirror_gap_query linear = *query;
  if (!penalty)
    return linear;
  mirror_separable_add_slopes(set->context, penalty, query->x, query->g, work);
  linear.g = work;
  for (size_t j = 0; query->noise && j < d; j++) {
    const mirror_coordinate h = mirror_separable_at(penalty, j);
    work[d + j] = query->noise[j] + mirror_coordinate_noise(&h, query->x[j]);
    linear.noise = work + d;
  }
  return linear;
}
