#include "domains/simplex.h"
#include "domains/knapsack.h"

typedef struct {
  mirror_constrained_step step;
  mirror_bounded_prox prox;
  double *rates;
} penalised_step;

static mirror_level take(mirror_constrained_step *step, double shift, double *x) {
  const penalised_step *own = (penalised_step *)step;
  mirror_separable_prox(&own->prox, shift, x, own->rates);
  return mirror_sum_level(step->d, x, own->rates);
}

/* Returns the multiplier. */
static double project_plainly(mirror_simplex_set *simplex, const double *scaling, double guess,
                              double *x) {
  const mirror_set *set = &simplex->set;
  const mirror_knapsack problem = {set->d,     simplex->unshifted, scaling,
                                   set->lower, set->upper,         simplex->total};
  return mirror_knapsack_solve(&problem, guess, x);
}

static double project_with_penalty(mirror_simplex_set *simplex, const mirror_prox *prox,
                                   double guess, double *x) {
  const mirror_set *set = &simplex->set;
  penalised_step own = {{.take = take,
                         .d = set->d,
                         .limits = simplex->total,
                         .asymptote = prox->penalty->steep ? 0 : NAN,
                         .x = x,
                         .other = simplex->step_work + set->d},
                        {set->context, prox->penalty, prox->step, simplex->unshifted, prox->scaling,
                         set->lower, set->upper},
                        simplex->step_work};
  const double shift = mirror_constrained_step_solve(&own.step, guess);
  if (own.step.shortfall != 0) {
    mirror_copy(set->d, x, simplex->unshifted);
    project_plainly(simplex, prox->scaling, 0, x);
  }
  return shift;
}

static void project(mirror_set *set, const mirror_prox *prox, const double *v, double *x) {
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  if (set->reach == 0) {
    mirror_copy(set->d, set->lower, x);
    return;
  }
  mirror_copy(set->d, v, simplex->unshifted);
  const double guess = simplex->warm_shift * prox->step;
  simplex->shift = mirror_is_penalised(prox) ? project_with_penalty(simplex, prox, guess, x)
                                             : project_plainly(simplex, prox->scaling, guess, x);
  if (prox->step > 0)
    simplex->warm_shift = simplex->shift / prox->step;
}

static void recentre(mirror_set *set, const mirror_prox *prox, double *v) {
  const mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  if (!mirror_simplex_has_range(simplex))
    mirror_add(set->d, v, -simplex->shift, prox->scaling, v);
}

static void reset(mirror_set *set) {
  ((mirror_simplex_set *)set)->warm_shift = 0;
}

static const double *ones(mirror_simplex_set *simplex) {
  if (!simplex->has_ones)
    mirror_fill(simplex->set.d, 1, simplex->ones);
  simplex->has_ones = true;
  return simplex->ones;
}

/* The middle of the sums that can be had; with one end open, as far beyond the other as a box's
 * centre would be. */
static double central_total(const mirror_simplex_set *simplex, bool positive) {
  const mirror_set *set = &simplex->set;
  if (!mirror_simplex_has_range(simplex))
    return simplex->total.lower;
  const double most = mirror_min(simplex->total.upper, mirror_sum(set->d, set->upper));
  double least = mirror_max(simplex->total.lower, simplex->floor);
  if (positive && most > 0)
    least = mirror_max(least, 0);
  if (isfinite(most - least))
    return least + (most - least) / 2;
  return positive && isfinite(least) ? 2 * least + (double)set->d : mirror_clamp(0, least, most);
}

/* Every coordinate gets the same share of what it could take. */
static void centre(mirror_set *set, bool positive, double *x) {
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  const size_t d = set->d;
  const double total = central_total(simplex, positive);
  if (set->map && !(positive && mirror_least(d, set->lower) < 0)) {
    const double mass = mirror_simplex_has_range(simplex) ? total - simplex->floor : simplex->mass;
    for (size_t j = 0; j < d; j++)
      x[j] = mirror_min(set->upper[j] - set->lower[j], mass);
    mirror_add(d, set->lower, mass / mirror_sum(d, x), x, x);
  } else {
    mirror_fill(d, total / (double)d, x);
  }
  project(set, &(mirror_prox){.scaling = ones(simplex)}, x, x);
}

/* Proportions such as (2, 3, 5) are scaled, which also keeps positive weights positive. */
static void retract(mirror_set *set, double *x) {
  const mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  const size_t d = set->d;
  if (!set->map)
    return;
  double *above = simplex->unshifted;
  mirror_add(d, x, -1, set->lower, above);
  const double sum = mirror_sum(d, above);
  const double factor =
      (mirror_simplex_has_range(simplex)
           ? mirror_clamp(sum, simplex->total.lower - simplex->floor, simplex->mass)
           : simplex->mass) /
      sum;
  if (mirror_least(d, above) >= 0 && isfinite(factor) && fabs(factor - 1) > 2 * DBL_EPSILON)
    mirror_add(d, set->lower, factor, above, x);
}

static bool has_drifted(mirror_set *set, const double *x) {
  const mirror_level sum = mirror_sum_level(set->d, x, NULL);
  return fabs(sum.value - mirror_limit_for(((mirror_simplex_set *)set)->total, 0, sum.value)) >
         mirror_simplex_drift(sum);
}

static void face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                 mirror_face *out) {
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  (void)prox;
  (void)g;
  simplex->room = mirror_simplex_room(simplex, x);
  out->groups = 1;
  out->normal = ones(simplex);
  out->below = &simplex->room.lower;
  out->above = &simplex->room.upper;
  out->limits = &simplex->limits;
}

static const mirror_set_ops ops = {.centre = centre,
                                   .gap = mirror_simplex_gap,
                                   .project = project,
                                   .recentre = recentre,
                                   .reset = reset,
                                   .retract = retract,
                                   .has_drifted = has_drifted,
                                   .face = face,
                                   .multipliers = mirror_simplex_multipliers};

/* Where the set is a single point, its bounds are pinched to it. */
static void find_bounds(mirror_simplex_set *simplex, double above, double below) {
  mirror_set *set = &simplex->set;
  mirror_bounds_apply(simplex->given, set);
  if (set->d == 1 && !mirror_simplex_has_range(simplex))
    set->lower[0] = set->upper[0] =
        mirror_clamp(simplex->total.lower, set->lower[0], set->upper[0]);
  else if (above == 0)
    mirror_copy(set->d, set->lower, set->upper);
  else if (below == 0)
    mirror_copy(set->d, set->upper, set->lower);
  simplex->floor = mirror_sum(set->d, set->lower);
}

static void describe(mirror_simplex_set *simplex, double above, double below) {
  mirror_set *set = &simplex->set;
  const size_t d = set->d;
  const bool ranged = mirror_simplex_has_range(simplex);
  double widest = 0, total_width = 0;
  simplex->capped = isinf(above);
  for (size_t j = 0; j < d; j++) {
    const double width = set->upper[j] - set->lower[j];
    simplex->capped |= width < above;
    widest = mirror_max(width, widest);
    total_width += width;
  }
  set->fixed_sum = !ranged;
  set->totals = set->face_rows = 1;
  set->reach = mirror_min(above, below);
  if (ranged || d == 1)
    set->reach = mirror_min(widest, set->reach);
  set->bounded = isfinite(set->reach);
  set->map_lipschitz = simplex->mass = ranged ? mirror_min(above, total_width) : above;
  if (isfinite(simplex->mass) && isfinite(simplex->floor) && set->reach > 0)
    set->map = &mirror_softmax_map;
  set->map_is_kinked = simplex->capped || ranged;
  set->norm = 1;
}

mirror_set *mirror_simplex_bind(const mirror_bounds *bounds, mirror_interval total,
                                mirror_interval spare, size_t d, mirror_context *context,
                                mirror_pool *pool) {
  mirror_set *set = mirror_set_new(sizeof(mirror_simplex_set), &ops, d, context, pool);
  if (!set)
    return NULL;
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  simplex->given = bounds;
  simplex->total = total;
  simplex->limits = (mirror_row_limits){total.lower, total.upper, false};
  find_bounds(simplex, spare.lower, spare.upper);
  describe(simplex, spare.lower, spare.upper);
  simplex->unshifted = mirror_pool_doubles(pool, d);
  simplex->keys = mirror_pool_doubles(pool, simplex->capped ? 2 * d + 1 : d);
  simplex->weights = mirror_pool_doubles(pool, simplex->capped ? 2 * d + 1 : 0);
  simplex->slopes = mirror_pool_doubles(pool, d);
  simplex->step_work = mirror_pool_doubles(pool, 2 * d);
  simplex->ones = mirror_pool_doubles(pool, d);
  simplex->logarithms = mirror_pool_doubles(pool, d);
  return mirror_set_finish(set, pool);
}
