#include "domains/simplex.h"
#include "domains/knapsack.h"
#include "kernels/select.h"

typedef struct {
  mirror_domain domain;
  mirror_bounds bounds;
  double total;
} simplex_domain;

static void project(mirror_set *set, const mirror_prox *prox, const double *v, double *x) {
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  if (set->reach == 0) {
    mirror_copy(set->d, set->lower, x);
    return;
  }
  mirror_copy(set->d, v, simplex->unshifted);
  const mirror_knapsack problem = {set->d,     simplex->unshifted, prox->scaling,
                                   set->lower, set->upper,         simplex->total};
  simplex->shift = mirror_knapsack_solve(&problem, simplex->warm_shift * prox->step, x);
  if (prox->step > 0)
    simplex->warm_shift = simplex->shift / prox->step;
}

static void recentre(mirror_set *set, const mirror_prox *prox, double *v) {
  mirror_add(set->d, v, -((mirror_simplex_set *)set)->shift, prox->scaling, v);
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

/* Every coordinate gets the same share of what it could take. */
static void centre(mirror_set *set, bool positive, double *x) {
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  const size_t d = set->d;
  if (set->map && !(positive && mirror_least(d, set->lower) < 0)) {
    for (size_t j = 0; j < d; j++)
      x[j] = mirror_min(set->upper[j] - set->lower[j], simplex->mass);
    mirror_add(d, set->lower, simplex->mass / mirror_sum(d, x), x, x);
  } else {
    mirror_fill(d, simplex->total / (double)d, x);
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
  const double factor = simplex->mass / mirror_sum(d, above);
  if (mirror_least(d, above) >= 0 && isfinite(factor) && fabs(factor - 1) > 2 * DBL_EPSILON)
    mirror_add(d, set->lower, factor, above, x);
}

static bool has_drifted(mirror_set *set, const double *x) {
  /* A few times what a projection leaves, so that only very many tiny steps exceed it. */
  const double allowed = DBL_EPSILON * (16 + sqrt((double)set->d) / 8);
  double size = 0;
#pragma omp simd reduction(+ : size)
  for (size_t j = 0; j < set->d; j++)
    size += fabs(x[j]);
  return fabs(mirror_sum(set->d, x) - ((mirror_simplex_set *)set)->total) > allowed * size;
}

/* A length that outweighs all finite distances to bounds, to stand for the infinite ones. */
static double longest_room(const mirror_set *set, const double *x) {
  if (set->bounded)
    return set->reach;
  double longest = DBL_MIN;
  for (size_t j = 0; j < set->d; j++) {
    longest += isinf(set->lower[j]) ? 0 : 2 * (x[j] - set->lower[j]);
    longest += isinf(set->upper[j]) ? 0 : 2 * (set->upper[j] - x[j]);
  }
  return longest;
}

/* The gap is the least over m of sum (g + m)+ (x - lower) + (g + m)- (upper - x). This is that m,
 * with each entry of g moved by its noise to where it costs least. */
static double best_multiplier(const mirror_simplex_set *simplex, const mirror_gap_query *query) {
  const mirror_set *set = &simplex->set;
  const size_t d = set->d;
  const double *x = query->x, *g = query->g, *noise = query->noise;
  double *keys = simplex->keys, *weights = simplex->weights, mass = 0;
  if (noise)
    mirror_add(d, g, 1, noise, keys);
  if (!simplex->capped)
    return -mirror_least(d, noise ? keys : g);
  const double longest = longest_room(set, x);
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
  return -mirror_quantile(noise ? 2 * d : d, keys, weights, mass);
}

static mirror_gap gap(mirror_set *set, const mirror_gap_query *query) {
  return mirror_bounds_gap(set, query, best_multiplier((mirror_simplex_set *)set, query));
}

static void face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                 mirror_face *out) {
  static const double no_room = 0;
  (void)prox;
  (void)x;
  (void)g;
  out->groups = 1;
  out->normal = ones((mirror_simplex_set *)set);
  out->below = out->above = &no_room;
}

static const mirror_set_ops ops = {.centre = centre,
                                   .gap = gap,
                                   .project = project,
                                   .recentre = recentre,
                                   .reset = reset,
                                   .retract = retract,
                                   .has_drifted = has_drifted,
                                   .face = face};

/* The total's distance from the sum of a bound over d coordinates; 0 if that is only rounding. */
static double spare(double total, mirror_bound bound, size_t d) {
  const double copies = bound.count > 1 ? 1 : (double)d;
  const double distance = total - copies * mirror_sum(bound.count, bound.values);
  double size = 0;
  for (size_t j = 0; j < bound.count; j++)
    size += copies * fabs(bound.values[j]);
  if (mirror_max_norm(bound.count, bound.values) >= MIRROR_HUGE)
    return copysign(INFINITY, distance);
  return fabs(distance) <= 4 * DBL_EPSILON * size ? 0 : distance;
}

static bool check_total(const simplex_domain *simplex, size_t d, mirror_error *error) {
  const double total = simplex->total;
  const double above = spare(total, simplex->bounds.lower, d);
  const double below = spare(total, simplex->bounds.upper, d);
  if (above < 0)
    return MIRROR_REFUSE(error, "the domain is empty: `lower` sums to %.15g, above `total` = %.15g",
                         total - above, total);
  return below <= 0 ||
         MIRROR_REFUSE(error, "the domain is empty: `upper` sums to %.15g, below `total` = %.15g",
                       total - below, total);
}

static void describe(mirror_simplex_set *simplex, const mirror_bounds *bounds) {
  mirror_set *set = &simplex->set;
  const size_t d = set->d;
  const double above = spare(simplex->total, bounds->lower, d);
  const double below = -spare(simplex->total, bounds->upper, d);
  mirror_bounds_apply(bounds, set);
  if (d == 1)
    set->lower[0] = set->upper[0] = mirror_clamp(simplex->total, set->lower[0], set->upper[0]);
  else if (above == 0)
    mirror_copy(d, set->lower, set->upper);
  else if (below == 0)
    mirror_copy(d, set->upper, set->lower);
  set->fixed_sum = true;
  set->totals = set->face_rows = 1;
  set->reach = d == 1 ? 0 : mirror_min(above, below);
  set->bounded = isfinite(set->reach);
  simplex->capped = isinf(above);
  for (size_t j = 0; j < d; j++)
    simplex->capped |= set->upper[j] - set->lower[j] < above;
  if (isfinite(above) && set->reach > 0)
    set->map = &mirror_softmax_map;
  set->map_is_kinked = simplex->capped;
  set->map_lipschitz = simplex->mass = above;
  set->norm = 1;
}

static mirror_set *bind(const mirror_domain *domain, size_t d, mirror_context *context,
                        mirror_pool *pool) {
  const simplex_domain *given = (const simplex_domain *)domain;
  mirror_set *set = check_total(given, d, &context->error)
                        ? mirror_set_new(sizeof(mirror_simplex_set), &ops, d, context, pool)
                        : NULL;
  if (!set)
    return NULL;
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  simplex->total = given->total;
  describe(simplex, &given->bounds);
  simplex->unshifted = mirror_pool_doubles(pool, d);
  simplex->keys = mirror_pool_doubles(pool, simplex->capped ? 2 * d : d);
  simplex->weights = mirror_pool_doubles(pool, simplex->capped ? 2 * d : 0);
  simplex->ones = mirror_pool_doubles(pool, d);
  simplex->logarithms = mirror_pool_doubles(pool, d);
  return mirror_set_finish(set, pool);
}

static bool define(simplex_domain *simplex, const gsl_vector *lower, const gsl_vector *upper,
                   mirror_error *error) {
  static const double zero = 0;
  const double total = simplex->total;
  simplex->bounds = (mirror_bounds){{&zero, 1}, mirror_no_bounds.upper};
  if (!(fabs(total) < MIRROR_HUGE))
    return MIRROR_REFUSE(error, "`total` must be a finite number, below 1e150 in size");
  if (!mirror_bounds_read(&simplex->domain, lower, upper, &simplex->bounds, error))
    return false;
  if (simplex->domain.dimension)
    return check_total(simplex, simplex->domain.dimension, error);
  /* With scalar bounds on one side of 0, one coordinate is the best case. */
  const double low = simplex->bounds.lower.values[0], high = simplex->bounds.upper.values[0];
  const bool hopeless = (low >= 0 && low > total) || (high <= 0 && high < total);
  return !hopeless || check_total(simplex, 1, error);
}

mirror_domain *mirror_domain_simplex(double total, const gsl_vector *lower, const gsl_vector *upper,
                                     mirror_error *error) {
  simplex_domain *simplex = (simplex_domain *)mirror_domain_new(sizeof *simplex, bind, error);
  if (!simplex)
    return NULL;
  simplex->total = total;
  return mirror_domain_finish(&simplex->domain, define(simplex, lower, upper, error));
}

static mirror_domain *build(const gsl_vector *const *arguments, mirror_error *error) {
  return mirror_domain_simplex(mirror_scalar_or(arguments[0], 1), arguments[1], arguments[2],
                               error);
}

const mirror_domain_family mirror_simplex_family = {
    "simplex", {{"total", true}, {"lower", false}, {"upper", false}}, build};
