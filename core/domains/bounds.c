#include "domains/bounds.h"

static const double minus_infinity = -INFINITY, plus_infinity = INFINITY;
const mirror_bounds mirror_no_bounds = {{&minus_infinity, 1}, {&plus_infinity, 1}};

/* `open` is the one infinity that this bound may be. */
static bool read_bound(mirror_domain *domain, const char *name, const gsl_vector *given,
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
  if (given->size > 1 && !domain->dimension) {
    domain->dimension = given->size;
    domain->sized_by = open < 0 ? "the length of `lower`" : "the length of `upper`";
  }
  return true;
}

bool mirror_bounds_read(mirror_domain *domain, const gsl_vector *lower, const gsl_vector *upper,
                        mirror_bounds *bounds, mirror_error *error) {
  if (!read_bound(domain, "lower", lower, -INFINITY, &bounds->lower, error) ||
      !read_bound(domain, "upper", upper, INFINITY, &bounds->upper, error))
    return false;
  for (size_t j = 0; j == 0 || j < domain->dimension; j++) {
    const double low = mirror_bound_at(bounds->lower, j), high = mirror_bound_at(bounds->upper, j);
    if (low > high)
      return MIRROR_REFUSE(error,
                           "the domain is empty: `lower` is above `upper` at position %zu "
                           "(%.15g > %.15g)",
                           j + 1, low, high);
  }
  return true;
}

void mirror_bounds_apply(const mirror_bounds *bounds, mirror_set *set) {
  for (size_t j = 0; j < set->d; j++) {
    const double lower = mirror_bound_at(bounds->lower, j);
    const double upper = mirror_bound_at(bounds->upper, j);
    set->lower[j] = lower <= -MIRROR_HUGE ? -INFINITY : lower;
    set->upper[j] = upper >= MIRROR_HUGE ? INFINITY : upper;
  }
}

/* The common case, as one vector loop. No term is negative, so a plain sum is accurate. */
static double bounded_gap(const mirror_set *set, const double *x, const double *g,
                          double multiplier) {
  const double *lower = set->lower, *upper = set->upper, reach = set->reach;
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t j = 0; j < set->d; j++)
    sum += mirror_max((g[j] + multiplier) * mirror_min(x[j] - lower[j], reach),
                      -(g[j] + multiplier) * mirror_min(upper[j] - x[j], reach));
  return fabs(sum);
}

mirror_gap mirror_bounds_gap(const mirror_set *set, const mirror_gap_query *query,
                             double multiplier) {
  const double *x = query->x, *g = query->g, *noise = query->noise;
  for (size_t j = 0; query->slopes && j < set->d; j++)
    query->slopes[j] = g[j] + multiplier;
  if (set->bounded && !noise)
    return (mirror_gap){.closed = bounded_gap(set, x, g, multiplier)};
  mirror_gap gap = {0};
  for (size_t j = 0; j < set->d; j++) {
    double slope = g[j] + multiplier;
    if (noise) {
      const double allowed = noise[j] + DBL_EPSILON * fabs(multiplier);
      slope -= mirror_clamp(slope, -allowed, allowed);
      gap.rounding += MIRROR_SLOPE_ROUNDINGS * fabs((slope - multiplier) * x[j]);
    }
    const double room =
        mirror_min(slope > 0 ? x[j] - set->lower[j] : set->upper[j] - x[j], set->reach);
    if (room < INFINITY) {
      gap.closed += fabs(slope) * room;
    } else if (slope != 0) {
      const double scaled = fabs(slope) * sqrt(query->prox->scaling[j]);
      gap.open_sum += scaled;
      gap.open_max = mirror_max(scaled, gap.open_max);
    }
  }
  return gap;
}
