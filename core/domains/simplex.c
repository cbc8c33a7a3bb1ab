/* The simplex: a fixed sum, within bounds. */
#include "domains/domain.h"
#include "domains/knapsack.h"
#include "kernels/select.h"

/* The total's distance from the sum of a bound over d coordinates; 0 if that is only rounding. */
static double spare(const mirror_domain *domain, mirror_bound bound, size_t d) {
  const double copies = bound.count > 1 ? 1 : (double)d;
  const double sum = copies * mirror_sum(bound.count, bound.values);
  double size = 0;
  for (size_t j = 0; j < bound.count; j++)
    size += copies * fabs(bound.values[j]);
  const double distance = domain->total - sum;
  if (mirror_max_norm(bound.count, bound.values) >= MIRROR_HUGE)
    return copysign(INFINITY, distance);
  return fabs(distance) <= 4 * DBL_EPSILON * size ? 0 : distance;
}

static bool check_total(const mirror_domain *domain, size_t d, mirror_error *error) {
  const double above = spare(domain, domain->lower, d), below = spare(domain, domain->upper, d);
  if (above < 0)
    return MIRROR_REFUSE(error, "the domain is empty: `lower` sums to %.15g, above `total` = %.15g",
                         domain->total - above, domain->total);
  return below <= 0 ||
         MIRROR_REFUSE(error, "the domain is empty: `upper` sums to %.15g, below `total` = %.15g",
                       domain->total - below, domain->total);
}

static bool bind(mirror_geometry *geometry) {
  const mirror_domain *domain = geometry->domain;
  const size_t d = geometry->d;
  if (!check_total(domain, d, &geometry->context->error))
    return false;
  double *lower = geometry->lower, *upper = geometry->upper;
  const double above = spare(domain, domain->lower, d), below = -spare(domain, domain->upper, d);
  if (d == 1)
    lower[0] = upper[0] = mirror_clamp(domain->total, lower[0], upper[0]);
  else if (above == 0)
    mirror_copy(d, lower, upper);
  else if (below == 0)
    mirror_copy(d, upper, lower);
  geometry->summed = true;
  geometry->reach = d == 1 ? 0 : mirror_min(above, below);
  geometry->bounded = isfinite(geometry->reach);
  geometry->capped = isinf(above);
  for (size_t j = 0; j < d; j++)
    geometry->capped |= upper[j] - lower[j] < above;
  if (isfinite(above) && geometry->reach > 0)
    geometry->paper_map = &mirror_softmax_map;
  geometry->paper_lipschitz = geometry->paper_unit = above;
  geometry->paper_norm = 1;
  return true;
}

static double project(mirror_geometry *geometry, const double *v, double *x) {
  if (geometry->reach == 0) {
    mirror_copy(geometry->d, geometry->lower, x);
    return 0;
  }
  mirror_copy(geometry->d, v, geometry->work[0]);
  const mirror_knapsack problem = {geometry->d,     geometry->work[0], geometry->softness,
                                   geometry->lower, geometry->upper,   geometry->domain->total};
  const double tau = mirror_knapsack_solve(&problem, geometry->multiplier * geometry->step, x);
  if (geometry->step > 0)
    geometry->multiplier = tau / geometry->step;
  return tau;
}

/* Every coordinate gets the same share of what it could take. */
static void centre(mirror_geometry *geometry, bool positive, double *x) {
  const size_t d = geometry->d;
  const double mass = geometry->paper_unit;
  if (geometry->paper_map && !(positive && mirror_least(d, geometry->lower) < 0)) {
    for (size_t j = 0; j < d; j++)
      x[j] = mirror_min(geometry->upper[j] - geometry->lower[j], mass);
    mirror_add(d, geometry->lower, mass / mirror_sum(d, x), x, x);
  } else {
    mirror_fill(d, geometry->domain->total / (double)d, x);
  }
  geometry->step = 0;
  project(geometry, x, x);
}

/* Proportions such as (2, 3, 5) are scaled, which also keeps positive weights positive. */
static void adopt(mirror_geometry *geometry, double *x) {
  const size_t d = geometry->d;
  if (!geometry->paper_map)
    return;
  double *above = geometry->work[0];
  mirror_add(d, x, -1, geometry->lower, above);
  const double factor = geometry->paper_unit / mirror_sum(d, above);
  if (mirror_least(d, above) >= 0 && isfinite(factor) && fabs(factor - 1) > 2 * DBL_EPSILON)
    mirror_add(d, geometry->lower, factor, above, x);
}

/* The gap is the least over lambda of sum (g - lambda)+ (x - lower) + (lambda - g)+ (upper - x).
 * This is that lambda, with each entry of g moved by its noise to where it costs least. */
static double level(mirror_geometry *geometry, const double *x, const double *g,
                    const double *noise) {
  const size_t d = geometry->d;
  double *keys = geometry->work[0], *weights = geometry->work[2];
  if (noise)
    mirror_add(d, g, 1, noise, keys);
  if (!geometry->capped)
    return mirror_least(d, noise ? keys : g);

  /* An endless room only has to outweigh all the others. */
  double longest = geometry->reach, mass = 0;
  if (!geometry->bounded) {
    longest = DBL_MIN;
    for (size_t j = 0; j < d; j++) {
      longest += isinf(geometry->lower[j]) ? 0 : 2 * (x[j] - geometry->lower[j]);
      longest += isinf(geometry->upper[j]) ? 0 : 2 * (geometry->upper[j] - x[j]);
    }
  }
  for (size_t j = 0; j < d; j++) {
    const double down = mirror_min(x[j] - geometry->lower[j], longest);
    weights[j] = mirror_min(geometry->upper[j] - x[j], longest);
    mass += down;
    if (noise) {
      keys[d + j] = g[j] - noise[j];
      weights[d + j] = down;
    } else {
      keys[j] = g[j];
      weights[j] += down;
    }
  }
  return mirror_quantile(noise ? 2 * d : d, keys, weights, mass);
}

static mirror_measure measure(mirror_geometry *geometry, const double *x, const double *g) {
  return mirror_bounds_measure(geometry, x, g, level(geometry, x, g, NULL));
}

static void balance(mirror_geometry *geometry, const double *x, const double *g,
                    const double *noise, double *out) {
  mirror_fill(geometry->d, level(geometry, x, g, noise), out);
}

static void face(mirror_geometry *geometry, const double *x, const double *g, mirror_face *out) {
  (void)x;
  (void)g;
  mirror_fill(geometry->d, 1, out->space[0]);
  out->normal = out->space[0];
}

static const mirror_domain_type simplex_type = {bind,    centre,  project, adopt,
                                                measure, balance, face};

static bool define(mirror_domain *domain, double total, const gsl_vector *lower,
                   const gsl_vector *upper, mirror_error *error) {
  static const double zero = 0;
  domain->total = total;
  domain->lower.values = &zero;
  if (!(fabs(total) < MIRROR_HUGE))
    return MIRROR_REFUSE(error, "`total` must be a finite number, below 1e150 in size");
  if (!mirror_domain_set_bounds(domain, lower, upper, error))
    return false;
  if (domain->dimension)
    return check_total(domain, domain->dimension, error);
  /* With scalar bounds on one side of 0, one coordinate is the kindest case. */
  const bool hopeless = (domain->lower.values[0] >= 0 && domain->lower.values[0] > total) ||
                        (domain->upper.values[0] <= 0 && domain->upper.values[0] < total);
  return !hopeless || check_total(domain, 1, error);
}

mirror_domain *mirror_domain_simplex(double total, const gsl_vector *lower, const gsl_vector *upper,
                                     mirror_error *error) {
  mirror_domain *domain = mirror_domain_new(&simplex_type, error);
  if (domain && define(domain, total, lower, upper, error))
    return domain;
  mirror_domain_free(domain);
  return NULL;
}
