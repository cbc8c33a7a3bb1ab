/* The simplex as the user gives it. */
#include "domains/presolve.h"
#include "domains/simplex.h"

typedef struct {
  mirror_domain domain;
  mirror_bounds bounds;
  mirror_interval total;
} simplex_domain;

/* The total's distance from the sum of a bound over d coordinates; 0 if that is only rounding. */
static double spare(double total, mirror_bound bound, size_t d) {
  if (isinf(total))
    return total;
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
  const double least = simplex->total.lower, most = simplex->total.upper;
  const double above = spare(most, simplex->bounds.lower, d);
  const double below = spare(least, simplex->bounds.upper, d);
  if (above < 0)
    return MIRROR_REFUSE(error,
                         "the domain is empty: `lower` sums to %.15g, above `total` %s %.15g",
                         most - above, least < most ? "<=" : "=", most);
  return below <= 0 ||
         MIRROR_REFUSE(error, "the domain is empty: `upper` sums to %.15g, below `total` %s %.15g",
                       least - below, least < most ? ">=" : "=", least);
}

static mirror_set *bind(const mirror_domain *domain, size_t d, mirror_context *context,
                        mirror_pool *pool) {
  const simplex_domain *given = (const simplex_domain *)domain;
  const mirror_interval room = {spare(given->total.upper, given->bounds.lower, d),
                                -spare(given->total.lower, given->bounds.upper, d)};
  return check_total(given, d, &context->error)
             ? mirror_simplex_bind(&given->bounds, given->total, room, d, context, pool)
             : NULL;
}

static const mirror_domain *reduce(const mirror_domain *domain, size_t d, const int *coordinates,
                                   mirror_presolve *presolve) {
  simplex_domain simplex = *(const simplex_domain *)domain;
  simplex.domain.dimension = d;
  if (!mirror_presolve_tighten(presolve, d, coordinates, &simplex.bounds))
    return domain;
  if (!check_total(&simplex, d, NULL)) {
    mirror_report(&presolve->error, MIRROR_EINVAL,
                  "the domain is empty: its rows and bounds cannot meet the `total` of a simplex");
    return domain;
  }
  const mirror_domain *copy = mirror_presolve_copy(presolve, &simplex.domain, sizeof simplex);
  return copy ? copy : domain;
}

static bool check_range(mirror_interval total, mirror_error *error) {
  if (!((fabs(total.lower) < MIRROR_HUGE || total.lower == -INFINITY) &&
        (fabs(total.upper) < MIRROR_HUGE || total.upper == INFINITY)))
    return MIRROR_REFUSE(error, "`total` must be a finite number, below 1e150 in size; a range may "
                                "start at -Inf or end at Inf");
  return total.lower <= total.upper ||
         MIRROR_REFUSE(error, "the domain is empty: `total` runs from %.15g down to %.15g",
                       total.lower, total.upper);
}

static bool define(simplex_domain *simplex, const gsl_vector *lower, const gsl_vector *upper,
                   mirror_error *error) {
  static const double zero = 0;
  const mirror_interval total = simplex->total;
  simplex->bounds = (mirror_bounds){{&zero, 1}, mirror_no_bounds.upper};
  if (!check_range(total, error) ||
      !mirror_bounds_read(&simplex->domain, lower, upper, &simplex->bounds, error))
    return false;
  if (simplex->domain.dimension)
    return check_total(simplex, simplex->domain.dimension, error);
  /* With scalar bounds on one side of 0, one coordinate is the best case. */
  const double low = simplex->bounds.lower.values[0], high = simplex->bounds.upper.values[0];
  const bool hopeless = (low >= 0 && low > total.upper) || (high <= 0 && high < total.lower);
  return !hopeless || check_total(simplex, 1, error);
}

mirror_domain *mirror_domain_simplex_range(double least, double most, const gsl_vector *lower,
                                           const gsl_vector *upper, mirror_error *error) {
  simplex_domain *simplex = (simplex_domain *)mirror_domain_new(sizeof *simplex, bind, error);
  if (!simplex)
    return NULL;
  simplex->domain.reduce = reduce;
  simplex->total = (mirror_interval){least, most};
  return mirror_domain_finish(&simplex->domain, define(simplex, lower, upper, error));
}

mirror_domain *mirror_domain_simplex(double total, const gsl_vector *lower, const gsl_vector *upper,
                                     mirror_error *error) {
  return mirror_domain_simplex_range(total, total, lower, upper, error);
}

static mirror_domain *build(const gsl_vector *const *arguments, mirror_error *error) {
  const gsl_vector *total = arguments[0];
  if (total && total->size != 1 && total->size != 2) {
    mirror_report(error, MIRROR_EINVAL,
                  "`total` must be a single number, or two for a range, but has length %zu",
                  total->size);
    return NULL;
  }
  return mirror_domain_simplex_range(mirror_scalar_or(total, 1),
                                     total ? total->data[(total->size - 1) * total->stride] : 1,
                                     arguments[1], arguments[2], error);
}

const mirror_domain_family mirror_simplex_family = {
    "simplex", {{"total", false}, {"lower", false}, {"upper", false}}, build};
