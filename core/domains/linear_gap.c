/* The gap on a linear domain. Any multipliers give a bound: the gap of g + A'lambda over `within`,
 * plus each multiplier times the distance of its row from its limit. Those of a long step from x
 * give a good one, and tend to the linear program's as the step grows. */
#include "domains/linear.h"

/* Steps for the multipliers grow by the first factor, from that many times the length of x. A long
 * step can cost as much as a linear program, so in a run, which only needs a gap that falls with
 * the error, the second is the first. */
static const double stride = 1e3, stride_in_run = 4;
enum { MOST_STRIDES = 4 };

/* No longer step is tried once it moves x by less than this share of its size, where the gap is
 * within a modest factor of the least. */
static const double small_move = 1e-4;

/* A row that is farther from its limit than this share of x has no multiplier. An iterate that is
 * not polished can stay that far from a limit that binds. */
static const double clearly_slack = 1e-4;

/* In a run, a longer step follows only one that has cut the gap to this share. */
static const double worthwhile = 1e-2;

/* A gap under this share of the size of its terms cannot be improved. */
static const double settled = 1e-13;

/* Multipliers this many times larger than what they balance have drifted along dependent rows. Less
 * would also reject those of a row such as 1e9 + t beside a simplex's sum. Those of an exact solve
 * do not drift, and reach the second along a chain of 10,000 second differences. */
static const double most_cancellation = 1e7, most_exact_cancellation = 1e9;

/* The multipliers fit the gradient with its noise, so each slope inherits some from the others. */
static const double *noise_of_slopes(mirror_linear_set *linear, const double *noise,
                                     const double *lambda) {
  static const double multiplier_error = 64 * DBL_EPSILON;
  double *out = linear->gap.noise;
  mirror_rows_transposed(linear->set.context, &linear->rows.A, MIRROR_MAGNITUDES, lambda, out);
  mirror_add(linear->set.d, noise, multiplier_error, out, out);
  return out;
}

/* A gap with a penalty costs as much as several passes over A, so a closed one is kept. */
static mirror_gap ask_within(mirror_linear_set *linear, const mirror_gap_query *query) {
  const size_t d = linear->set.d;
  const bool keeps = query->prox->penalty && !query->noise && !linear->gap.wants_multipliers;
  if (keeps && !query->slopes && linear->last.gap_penalty == query->prox->penalty &&
      memcmp(query->g, linear->last.gap_slopes, d * sizeof *query->g) == 0)
    return linear->last.gap;
  const mirror_gap gap = linear->within->ops->gap(linear->within, query);
  if (keeps && gap.open_max == 0) {
    mirror_copy(d, query->g, linear->last.gap_slopes);
    linear->last.gap_penalty = query->prox->penalty;
    linear->last.gap = gap;
  }
  return gap;
}

static mirror_gap gap_within(mirror_linear_set *linear, const mirror_gap_query *query,
                             const double *lambda) {
  mirror_prox prox = *query->prox;
  const bool closes = linear->gap.squared_ranges && !linear->gap.wants_multipliers;
  if (closes) {
    prox.scaling = linear->gap.squared_ranges;
    prox.scaled = true;
  }
  mirror_linear_add_rows(linear, query->g, lambda, linear->gap.slopes);
  const mirror_gap_query inner = {
      .x = query->x,
      .g = linear->gap.slopes,
      .prox = &prox,
      .noise = query->noise ? noise_of_slopes(linear, query->noise, lambda) : NULL,
      .thorough = query->thorough,
      .slopes = query->slopes};
  const mirror_gap gap = ask_within(linear, &inner);
  /* In that metric, the sum of the open slopes is each slope times its coordinate's range. */
  if (closes)
    return (mirror_gap){.closed = gap.closed + gap.open_sum,
                        .first_order = gap.first_order,
                        .rounding = gap.rounding};
  return gap;
}

/* The size of the terms of lambda'Ax. That takes a pass, so a gap that decides nothing has a guess.
 */
static double size_of_rows(mirror_linear_set *linear, const mirror_gap_query *query,
                           const double *lambda) {
  const bool exact =
      (query->thorough || linear->exact_rates) && mirror_nonzeros(linear->set.rows, lambda, 1) > 0;
  const double *sizes = exact ? mirror_linear_sizes(linear) : NULL;
  const double length = exact ? 0 : mirror_rows_length(&linear->rows, query->x);
  double size = 0;
  for (size_t i = 0; i < linear->set.rows; i++)
    size += fabs(lambda[i]) *
            (exact ? sizes[i]
                   : mirror_max(fabs(linear->last.image[i]), linear->rows.norms[i] * length));
  return size;
}

/* The gradient with the penalty's smallest slope. */
static double whole_slope(const mirror_gap_query *query, size_t j) {
  if (!query->prox->penalty)
    return query->g[j];
  mirror_coordinate h = mirror_separable_at(query->prox->penalty, j);
  h.linear += query->g[j];
  return mirror_least_slope(mirror_coordinate_slopes(&h, query->x[j]));
}

/* Multipliers that cancel each other can be of any size, and their rounding must excuse no gap. */
static bool are_moderate(const mirror_linear_set *linear, const mirror_gap_query *query,
                         double size) {
  double steepest = 0, length = 0;
  for (size_t j = 0; j < linear->set.d; j++) {
    const double rate = mirror_rows_rate(&linear->rows, j);
    if (rate > 0)
      steepest = mirror_max((fabs(whole_slope(query, j)) + fabs(query->g[j])) / rate, steepest);
    length += fabs(query->x[j]) * rate;
  }
  return size <=
         (linear->exact_rates ? most_exact_cancellation : most_cancellation) * steepest * length;
}

/* The gap for these multipliers, less those that have no limit; gap.lambda gets the rest. */
static mirror_gap gap_for(mirror_linear_set *linear, const mirror_gap_query *query,
                          const double *multipliers) {
  const double *image = linear->last.image;
  double *lambda = linear->gap.lambda, slack = 0;
  for (size_t i = 0; i < linear->set.rows; i++) {
    const double term =
        multipliers[i] * (mirror_rows_limit(&linear->rows, i, multipliers[i]) - image[i]);
    lambda[i] = isfinite(term) ? multipliers[i] : 0;
    slack += isfinite(term) ? mirror_max(term, 0) : 0;
  }
  const double size = size_of_rows(linear, query, lambda);
  mirror_gap_query strict = *query;
  strict.noise = NULL;
  query = query->noise && !are_moderate(linear, query, size) ? &strict : query;
  mirror_gap gap = gap_within(linear, query, lambda);
  gap.closed += slack + DBL_EPSILON * size;
  gap.rounding += query->noise ? MIRROR_ROW_ROUNDING * size : 0;
  return gap;
}

/* Open slopes and the closed gap are compared as the decrease over a step as long as x. */
static double score(const mirror_gap *gap, double length) {
  return gap->closed + gap->open_sum * length;
}

typedef struct {
  mirror_gap gap;
  double length; /* of x, in the metric */
  bool found;
} search;

static mirror_gap consider(mirror_linear_set *linear, const mirror_gap_query *query,
                           const double *multipliers, search *best) {
  const mirror_gap gap = gap_for(linear, query, multipliers);
  if (!best->found || score(&gap, best->length) < score(&best->gap, best->length)) {
    best->gap = gap;
    best->found = true;
    mirror_copy(linear->set.rows, linear->gap.lambda, linear->gap.best);
  }
  return gap;
}

static double scaled_length(const mirror_set *set, const mirror_prox *prox, const double *v,
                            bool is_slope) {
  double largest = 0;
  if (!prox->scaled)
    return mirror_max_norm(set->d, v);
  for (size_t j = 0; j < set->d; j++)
    largest =
        mirror_max(fabs(v[j]) * sqrt(is_slope ? prox->scaling[j] : 1 / prox->scaling[j]), largest);
  return largest;
}

static bool is_settled(mirror_linear_set *linear, const mirror_gap_query *query,
                       const search *best) {
  double size = size_of_rows(linear, query, linear->gap.best);
  for (size_t j = 0; j < linear->set.d; j++)
    size += fabs(query->g[j] * query->x[j]);
  return score(&best->gap, best->length) <= settled * size;
}

/* A quadratic penalty goes into the point and the metric, where it costs x no digits. */
static void fold_penalty(mirror_linear_set *linear, const mirror_gap_query *query,
                         mirror_prox *prox) {
  double *scaling = linear->gap.noise;
  for (size_t j = 0; j < linear->set.d; j++) {
    const double ridge = mirror_separable_at(prox->penalty, j).ridge;
    scaling[j] = prox->scaling[j] / (1 + prox->step * ridge * prox->scaling[j]);
    linear->gap.point[j] = query->x[j] - prox->step * (scaling[j] * whole_slope(query, j));
  }
  *prox = (mirror_prox){.scaling = scaling, .scaled = true, .step = prox->step};
}

/* The multipliers of a projected gradient step from x, left in the dual solver per unit of step. */
static bool take_long_step(mirror_linear_set *linear, const mirror_gap_query *query, double step) {
  mirror_prox prox = *query->prox;
  double *point = linear->gap.point, *lambda = linear->dual.lambda;
  prox.step = step;
  for (size_t j = 0; j < linear->set.d; j++)
    point[j] = query->x[j] - step * (prox.scaling[j] * query->g[j]);
  if (prox.penalty && !prox.penalty->steep && prox.penalty->kink_count == 0)
    fold_penalty(linear, query, &prox);
  mirror_scale(linear->set.rows, step, linear->gap.best, lambda);
  if (!mirror_finite(linear->set.d, point))
    return false;
  const bool found = mirror_linear_estimate(linear, &prox, point);
  mirror_scale(linear->set.rows, 1 / step, lambda, lambda);
  mirror_linear_evaluate(linear, query->x); /* the solve may have looked at other points */
  return found;
}

static void improve(mirror_linear_set *linear, const mirror_gap_query *query, search *best) {
  const mirror_set *set = &linear->set;
  for (size_t j = 0; j < set->d; j++)
    linear->gap.point[j] = whole_slope(query, j);
  const double slope = scaled_length(set, query->prox, linear->gap.point, true);
  double step = slope > 0 ? best->length / slope : query->prox->step > 0 ? query->prox->step : 1;
  const bool in_run = query->prox->step > 0;
  for (int k = 0; k < MOST_STRIDES && (k == 0 || !is_settled(linear, query, best)); k++) {
    step *= k == 0 && in_run ? stride_in_run : stride;
    if (!take_long_step(linear, query, step))
      break;
    const double before = score(&best->gap, best->length);
    consider(linear, query, linear->dual.lambda, best);
    mirror_add(set->d, linear->dual.x, -1, query->x, linear->gap.point);
    if (scaled_length(set, query->prox, linear->gap.point, false) < small_move * best->length ||
        (in_run ? score(&best->gap, best->length) > worthwhile * before
                : k > 0 && score(&best->gap, best->length) > (1 - settled) * before))
      break;
  }
  mirror_copy(set->rows, linear->gap.best, linear->rates);
}

/* The size of x, or at the origin the distance of the limits from there. */
static double natural_length(const mirror_linear_set *linear, const mirror_gap_query *query) {
  const mirror_rows *rows = &linear->rows;
  const double length = scaled_length(&linear->set, query->prox, query->x, false);
  const double own = mirror_rows_length(rows, query->x);
  if (length > 0)
    return own > 0 ? length * (mirror_rows_typical(rows, own) / own) : length;
  const double reach = linear->set.reach > 0 && linear->set.bounded ? linear->set.reach : 1;
  return reach / sqrt(mirror_greatest(linear->set.d, query->prox->scaling));
}

/* Leaves the multipliers in gap.best. */
mirror_gap mirror_linear_gap(mirror_set *set, const mirror_gap_query *query) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  search best = {.length = natural_length(linear, query)};
  mirror_linear_evaluate(linear, query->x);
  consider(linear, query, linear->rates, &best);
  if (query->hint)
    consider(linear, query, query->hint + linear->face.groups, &best);
  const bool repeats = !query->noise && !query->hint && !linear->gap.wants_multipliers;
  const double slopes = query->thorough ? mirror_dot(set->d, query->g, query->g) : 0;
  const bool searched = repeats && linear->last.improved && linear->last.improved_for == slopes;
  if (query->thorough && !searched && !linear->exact_rates && !is_settled(linear, query, &best)) {
    improve(linear, query, &best);
    linear->last.improved = repeats;
    linear->last.improved_for = slopes;
  }
  if (query->slopes && (query->hint || query->thorough))
    gap_within(linear, query, linear->gap.best);
  return best.gap;
}

void mirror_linear_multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  linear->gap.wants_multipliers = linear->gap.squared_ranges;
  mirror_linear_gap(set, query);
  linear->gap.wants_multipliers = false;
  const double near =
      clearly_slack *
      mirror_rows_typical(&linear->rows, mirror_rows_length(&linear->rows, query->x));
  for (size_t i = 0; i < set->rows; i++) {
    const double lambda = linear->gap.best[i];
    const double room = fabs(mirror_rows_limit(&linear->rows, i, lambda) - linear->last.image[i]);
    out.linear[i] =
        room > near * linear->rows.norms[i] && !mirror_rows_equality(&linear->rows, i) ? 0 : lambda;
  }
  mirror_linear_add_rows(linear, query->g, out.linear, linear->gap.slopes);
  const mirror_gap_query inner = {.x = query->x, .g = linear->gap.slopes, .prox = query->prox};
  linear->within->ops->multipliers(linear->within, &inner, out);
}
