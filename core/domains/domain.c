/* What all domains share: their memory and their bounds. */
#include "domains/domain.h"

static const double minus_infinity = -INFINITY, plus_infinity = INFINITY;
static const mirror_domain everywhere = {
    .type = &mirror_cube_type, .lower = {&minus_infinity, 1}, .upper = {&plus_infinity, 1}};

const mirror_domain *mirror_domain_or_default(const mirror_domain *domain) {
  return domain ? domain : &everywhere;
}

mirror_domain *mirror_domain_new(const mirror_domain_type *type, mirror_error *error) {
  mirror_pool pool = {0};
  mirror_domain *domain = mirror_pool_alloc(&pool, 1, sizeof *domain);
  if (!mirror_check_pool(&pool, error))
    return NULL;
  *domain = everywhere;
  domain->pool = pool;
  domain->type = type;
  return domain;
}

void mirror_domain_free(mirror_domain *domain) {
  if (domain)
    mirror_pool_free(&domain->pool);
}

/* `open` is the one infinity that this bound may be. */
static bool take_bound(mirror_domain *domain, const char *name, const gsl_vector *given,
                       double open, mirror_bound *bound, mirror_error *error) {
  if (!given)
    return true;
  if (!mirror_check_size(name, given, given->size > 1 ? domain->dimension : 0, error))
    return false;
  double *values = mirror_pool_doubles(&domain->pool, given->size);
  if (!mirror_check_pool(&domain->pool, error))
    return false;
  for (size_t j = 0; j < given->size; j++) {
    values[j] = given->data[j * given->stride];
    if (!isfinite(values[j]) && values[j] != open)
      return MIRROR_REFUSE(error, "`%s` has %s at position %zu%s", name,
                           mirror_nonfinite_name(values[j]), j + 1,
                           isnan(values[j]) ? "" : ", so the domain is empty");
  }
  *bound = (mirror_bound){values, given->size};
  if (given->size > 1)
    domain->dimension = given->size;
  return true;
}

bool mirror_domain_set_bounds(mirror_domain *domain, const gsl_vector *lower,
                              const gsl_vector *upper, mirror_error *error) {
  if (!take_bound(domain, "lower", lower, -INFINITY, &domain->lower, error) ||
      !take_bound(domain, "upper", upper, INFINITY, &domain->upper, error))
    return false;
  for (size_t j = 0; j == 0 || j < domain->dimension; j++) {
    const double low = mirror_bound_at(domain->lower, j), high = mirror_bound_at(domain->upper, j);
    if (low > high)
      return MIRROR_REFUSE(error,
                           "the domain is empty: `lower` is above `upper` at position %zu "
                           "(%.15g > %.15g)",
                           j + 1, low, high);
  }
  return true;
}

mirror_measure mirror_bounds_measure(const mirror_geometry *geometry, const double *x,
                                     const double *g, double level) {
  const double *lower = geometry->lower, *upper = geometry->upper, reach = geometry->reach;
  mirror_measure measure = {0};
  if (geometry->bounded) {
    double *terms = geometry->work[0];
#pragma omp simd
    for (size_t j = 0; j < geometry->d; j++)
      terms[j] = mirror_max((g[j] - level) * mirror_min(x[j] - lower[j], reach),
                            (level - g[j]) * mirror_min(upper[j] - x[j], reach));
    measure.closed = fabs(mirror_sum(geometry->d, terms));
    return measure;
  }
  for (size_t j = 0; j < geometry->d; j++) {
    const double room = g[j] > level ? x[j] - lower[j] : upper[j] - x[j];
    const double slope = fabs(g[j] - level);
    if (geometry->steepest) {
      geometry->steepest[j] = mirror_max(slope, geometry->steepest[j]);
      if (room == INFINITY && slope > 0)
        measure.open_share = mirror_max(slope / geometry->steepest[j], measure.open_share);
    }
    if (room < INFINITY) {
      measure.closed += slope * room;
    } else {
      const double scaled = slope * sqrt(geometry->softness[j]);
      measure.open_sum += scaled;
      measure.open_peak = mirror_max(scaled, measure.open_peak);
    }
  }
  return measure;
}
