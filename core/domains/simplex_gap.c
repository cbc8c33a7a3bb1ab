/* The gap on a simplex is the least over m of the gap of g + m over the bounds, plus m times the
 * distance of the sum from its limit. */
#include "domains/simplex.h"
#include "kernels/select.h"

mirror_interval mirror_simplex_room(const mirror_simplex_set *simplex, const double *x) {
  if (!mirror_simplex_has_range(simplex) || simplex->set.reach == 0)
    return (mirror_interval){0, 0};
  const mirror_level level = mirror_sum_level(simplex->set.d, x, NULL);
  const double error = mirror_simplex_drift(level);
  const double down = level.value - simplex->total.lower, up = simplex->total.upper - level.value;
  return (mirror_interval){down > error ? -down : 0, up > error ? up : 0};
}

static double slack_term(mirror_interval room, double multiplier) {
  return multiplier * mirror_limit_for(room, multiplier, 0);
}

/* The multipliers that leave that term finite. */
static double admissible(mirror_interval room, double multiplier) {
  return isfinite(slack_term(room, multiplier)) ? multiplier : 0;
}

/* A length that outweighs all finite distances to bounds, to stand for the infinite ones. */
static double longest_room(const mirror_set *set, const double *x, mirror_interval room) {
  if (set->bounded)
    return set->reach;
  double longest = DBL_MIN;
  longest += isinf(room.lower) ? 0 : -2 * room.lower;
  longest += isinf(room.upper) ? 0 : 2 * room.upper;
  for (size_t j = 0; j < set->d; j++) {
    longest += isinf(set->lower[j]) ? 0 : 2 * (x[j] - set->lower[j]);
    longest += isinf(set->upper[j]) ? 0 : 2 * (set->upper[j] - x[j]);
  }
  return longest;
}

/* Without a penalty the best m is a quantile of -g, with each entry moved by its noise to where it
 * costs least. The slack of the sum counts as one more coordinate, with no slope. */
static double linear_multiplier(const mirror_simplex_set *simplex, const mirror_gap_query *query,
                                mirror_interval room) {
  const mirror_set *set = &simplex->set;
  const size_t d = set->d;
  const double *x = query->x, *g = query->g, *noise = query->noise;
  double *keys = simplex->keys, *weights = simplex->weights, mass = 0;
  if (noise)
    mirror_add(d, g, 1, noise, keys);
  if (!simplex->capped) {
    const double least = mirror_least(d, noise ? keys : g);
    return least > 0 && mirror_simplex_has_range(simplex) && simplex->total.lower <= simplex->floor
               ? 0
               : admissible(room, -least);
  }
  const double longest = longest_room(set, x, room);
  for (size_t j = 0; j < d; j++) {
    const double down = mirror_min(x[j] - set->lower[j], longest);
    weights[j] = mirror_min(set->upper[j] - x[j], longest);
    mass += down;
    if (noise) {
      keys[d + j] = g[j] - noise[j];
      weights[d + j] = down;
    } else {
      keys[j] = g[j];
      weights[j] += down;
    }
  }
  size_t count = noise ? 2 * d : d;
  if (room.lower < room.upper) {
    const double endless = 2 * (double)d * longest, up = mirror_min(room.upper, endless);
    mass += up;
    keys[count] = 0;
    weights[count++] = up + mirror_min(-room.lower, endless);
  }
  return admissible(room, -mirror_quantile(count, keys, weights, mass));
}

/* ---- With a penalty, the gap is a convex function of m, minimised by its tangents. ---- */

typedef struct {
  double at, value, slope;
} tangent;

typedef struct {
  mirror_equation equation;
  const mirror_set *set;
  const mirror_gap_query *query;
  mirror_interval room;
  double longest, noise_share;
  double tolerance; /* the share of the gap that may be left to gain */
  double level;     /* a smaller slope is rounding */
  double stride;    /* of the search for a tangent on the other side */
  tangent sides[2], best;
  mirror_gap gap; /* at the best */
} search;

static double propose(search *own, const tangent *at, double curvature, double *gain) {
  enum { WIDENING = 16 };
  const tangent *left = &own->sides[0], *right = &own->sides[1];
  const double newton = at->at - at->slope / curvature;
  const double meeting =
      left->at + (left->value - right->value + right->slope * (right->at - left->at)) /
                     (right->slope - left->slope);
  if (isfinite(meeting))
    *gain = own->best.value - (left->value + left->slope * (meeting - left->at));
  if (left->at < newton && newton < right->at && isfinite(at->value)) {
    *gain = mirror_min(at->slope * at->slope / curvature, *gain);
    return newton;
  }
  if (isfinite(right->at - left->at))
    return isfinite(meeting) ? meeting : left->at / 2 + right->at / 2;
  /* The gap cannot fall below 0. */
  own->stride = isfinite(at->value)
                    ? mirror_max(at->value / fabs(at->slope), WIDENING * own->stride)
                    : WIDENING * own->stride + fabs(at->at);
  return at->at - copysign(own->stride, at->slope);
}

static double residual(mirror_equation *equation, double m, double *next) {
  search *own = (search *)equation;
  const mirror_penalty_gap_parts parts =
      mirror_penalty_gap(own->set, own->query, m, own->noise_share);
  const double slope = parts.slope + own->longest * parts.open_count;
  const tangent at = {
      m,
      parts.overflows ? INFINITY
                      : parts.gap.closed + own->longest * parts.open + slack_term(own->room, m),
      parts.overflows && parts.open_count != 0 ? parts.open_count
                                               : slope + mirror_limit_for(own->room, m, -slope)};
  if (!(at.value >= own->best.value)) {
    own->best = at;
    own->gap = parts.gap;
  }
  if (at.value == 0 || fabs(at.slope) <= own->level)
    return 0;
  own->sides[at.slope > 0] = at;
  double gain = INFINITY;
  *next = mirror_stop_at_slack(own->room, m, propose(own, &at, parts.curvature, &gain));
  return gain <= own->tolerance * own->best.value && isfinite(gain) ? 0 : at.slope;
}

/* The m that fits the slopes of the free coordinates, each weighed by its room. */
static double first_multiplier(const mirror_simplex_set *simplex, const mirror_gap_query *query,
                               double size) {
  const mirror_set *set = &simplex->set;
  const mirror_separable *penalty = query->prox->penalty;
  const double *x = query->x, *lower = set->lower, *upper = set->upper;
  const double least = penalty->steep ? 0 : size;
  double *weights = simplex->keys;
#pragma omp simd
  for (size_t j = 0; j < set->d; j++)
    weights[j] =
        mirror_min(mirror_min(x[j] - lower[j], upper[j] - x[j]), mirror_max(fabs(x[j]), least));
  for (size_t j = 0; penalty->kink_count && j < set->d; j++) {
    const mirror_coordinate h = mirror_separable_at(penalty, j);
    weights[j] = mirror_coordinate_is_tied(&h, x[j]) ? 0 : weights[j];
  }
  mirror_separable_add_slopes(set->context, penalty, x, query->g, simplex->slopes);
  const double mean = mirror_dot(set->d, weights, simplex->slopes) / mirror_sum(set->d, weights);
  return isfinite(mean) ? -mean : 0;
}

static mirror_gap search_gap(const mirror_simplex_set *simplex, const mirror_gap_query *query,
                             mirror_interval room, double *multiplier) {
  static const double rough = 0.3, fine = 1e-6;
  /* The search ends at an edge of what the noise excuses, so it leaves some to spare. */
  static const double noise_share = 0.9;
  const mirror_set *set = &simplex->set;
  const mirror_level level = mirror_sum_level(set->d, query->x, NULL);
  const double size = mirror_max_norm(set->d, query->x);
  const bool spare = query->noise && !set->bounded;
  search own = {{residual},
                set,
                query,
                room,
                .longest =
                    longest_room(set, query->x, room) + (size > 0 ? size : 1) * (double)set->d,
                .noise_share = spare ? noise_share : 1,
                .tolerance = query->thorough || query->noise ? fine : rough,
                .level = level.error,
                .stride = DBL_MIN,
                .sides = {{-INFINITY, NAN, NAN}, {INFINITY, NAN, NAN}},
                .best.value = NAN};
  const double last = mirror_solve_monotone(
      &own.equation, -INFINITY, INFINITY, admissible(room, first_multiplier(simplex, query, size)));
  *multiplier = admissible(room, own.best.at);
  return spare || *multiplier != own.best.at || (query->slopes && last != own.best.at)
             ? mirror_penalty_gap(set, query, *multiplier, 1).gap
             : own.gap;
}

static mirror_gap find_gap(mirror_simplex_set *simplex, const mirror_gap_query *query,
                           mirror_interval room, double *multiplier) {
  const mirror_set *set = &simplex->set;
  const mirror_separable *penalty = query->prox->penalty;
  if (!penalty)
    return mirror_bounds_gap(set, query, *multiplier = linear_multiplier(simplex, query, room));
  if (!mirror_separable_is_quadratic(penalty) || query->noise)
    return search_gap(simplex, query, room, multiplier);
  const mirror_gap_query linear = mirror_linearise_query(set, query, simplex->slopes);
  *multiplier = linear_multiplier(simplex, &linear, room);
  return mirror_quadratic_gap(set, query, linear.g, *multiplier);
}

mirror_gap mirror_simplex_gap(mirror_set *set, const mirror_gap_query *query) {
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  const mirror_interval room = mirror_simplex_room(simplex, query->x);
  double multiplier = 0;
  mirror_gap gap = find_gap(simplex, query, room, &multiplier);
  gap.closed += slack_term(room, multiplier);
  return gap;
}

/* On a single point the set's bounds are pinched, so the multipliers come from the given ones. */
void mirror_simplex_multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out) {
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  const mirror_interval room = mirror_simplex_room(simplex, query->x);
  const double near =
      mirror_near_limit(mirror_max_norm(set->d, query->x), set->reach) * (double)set->d;
  double multiplier = 0;
  if (set->reach > 0)
    find_gap(simplex, query, room, &multiplier);
  else
    multiplier = mirror_pinched_multiplier(simplex->given, set->d, query);
  *out.total = fabs(mirror_limit_for(room, multiplier, 0)) <= near ? multiplier : 0;
  mirror_bounds_multipliers(simplex->given, set->d, set->reach > 0 ? set->reach : INFINITY, query,
                            *out.total, out.bounds);
}
