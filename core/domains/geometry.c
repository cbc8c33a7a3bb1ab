#include "domains/geometry.h"

static bool choose_map(mirror_geometry *geometry, mirror_map_choice choice) {
  static const char *const needs[] = {
      [MIRROR_MAP_ENTROPY] = "a simplex with finite lower bounds or a box with finite bounds",
      [MIRROR_MAP_BARRIER] = "a ball with 1 < p <= 2"};
  const mirror_map_type *paper = geometry->paper_map;
  mirror_error *error = &geometry->context->error;
  geometry->map = paper && choice != MIRROR_MAP_PROJECTION ? paper : &mirror_projection_map;
  if (choice != MIRROR_MAP_AUTO && mirror_geometry_is_custom(geometry))
    return MIRROR_REFUSE(error, "`map` must be \"auto\" on a custom domain, which has its own");
  /* On a single point every map is the same. */
  if (choice == MIRROR_MAP_AUTO || choice == MIRROR_MAP_PROJECTION || geometry->reach == 0)
    return true;
  const char *name = choice == MIRROR_MAP_ENTROPY ? "entropy" : "barrier";
  return (paper && strcmp(paper->name, name) == 0) ||
         MIRROR_REFUSE(error, "`map` = \"%s\" needs %s; use \"projection\" here", name,
                       needs[choice]);
}

bool mirror_geometry_init(mirror_geometry *geometry, const mirror_domain *domain, size_t d,
                          const char *source, mirror_map_choice choice, mirror_context *context,
                          mirror_pool *pool) {
  domain = mirror_domain_or_default(domain);
  if (domain->dimension && domain->dimension != d)
    return MIRROR_REFUSE(&context->error,
                         "`%s` has dimension %zu, but `domain` has dimension %zu%s", source, d,
                         domain->dimension,
                         domain->lower.count > 1   ? " (the length of `lower`)"
                         : domain->upper.count > 1 ? " (the length of `upper`)"
                                                   : "");
  *geometry = (mirror_geometry){.domain = domain, .context = context, .d = d, .reach = INFINITY};
  geometry->lower = mirror_pool_doubles(pool, d);
  geometry->upper = mirror_pool_doubles(pool, d);
  geometry->softness = mirror_pool_doubles(pool, d);
  /* One block, so that two neighbours also serve as a vector of twice the length. */
  const size_t vectors = sizeof geometry->work / sizeof *geometry->work;
  double *work = mirror_pool_doubles(pool, vectors * d);
  if (!mirror_check_pool(pool, &context->error))
    return false;
  for (size_t i = 0; i < vectors; i++)
    geometry->work[i] = work + i * d;
  for (size_t j = 0; j < d; j++) {
    const double lower = mirror_bound_at(domain->lower, j);
    const double upper = mirror_bound_at(domain->upper, j);
    geometry->lower[j] = lower <= -MIRROR_HUGE ? -INFINITY : lower;
    geometry->upper[j] = upper >= MIRROR_HUGE ? INFINITY : upper;
  }
  mirror_fill(d, 1, geometry->softness);
  return domain->type->bind(geometry) && choose_map(geometry, choice);
}

void mirror_geometry_rescale(mirror_geometry *geometry, const double *diagonal) {
  /* A coordinate without curvature is as soft as the softest of the others. */
  double least = INFINITY;
  for (size_t j = 0; j < geometry->d; j++)
    if (diagonal[j] > 0)
      least = mirror_min(diagonal[j], least);
  if (isinf(least))
    return;
  for (size_t j = 0; j < geometry->d; j++)
    geometry->softness[j] = 1 / mirror_clamp(mirror_max(diagonal[j], least), 1e-290, 1e290);
  geometry->rescaled = true;
}

static bool step_in_metric(mirror_geometry *geometry, const double *from, double step,
                           const double *g, double *to) {
  if (geometry->rescaled) {
    const double *softness = geometry->softness;
#pragma omp simd
    for (size_t j = 0; j < geometry->d; j++)
      to[j] = from[j] - step * (softness[j] * g[j]);
  } else {
    mirror_add(geometry->d, from, -step, g, to);
  }
  geometry->step = step;
  return mirror_finite(geometry->d, to);
}

bool mirror_descend(mirror_geometry *geometry, const double *zeta, double step, const double *g,
                    double *zeta_next, double *z_next) {
  if (!step_in_metric(geometry, zeta, step, g, zeta_next))
    return false;
  geometry->map->apply(geometry, zeta_next, z_next);
  return mirror_finite(geometry->d, z_next);
}

bool mirror_project_step(mirror_geometry *geometry, const double *y, double step, const double *g,
                         double *x) {
  if (!step_in_metric(geometry, y, step, g, x))
    return false;
  geometry->domain->type->project(geometry, x, x);
  return mirror_finite(geometry->d, x);
}

void mirror_contain(mirror_geometry *geometry, double *x) {
  geometry->step = 0;
  geometry->domain->type->project(geometry, x, x);
}

bool mirror_adopt(mirror_geometry *geometry, double *x, double *work) {
  const size_t d = geometry->d;
  if (mirror_geometry_is_custom(geometry))
    return false;
  mirror_copy(d, x, work);
  if (geometry->domain->type->adopt)
    geometry->domain->type->adopt(geometry, x);
  mirror_contain(geometry, x);
  mirror_add(d, work, -1, x, work);
  return mirror_max_norm(d, work) > 0.015 * mirror_max_norm(d, x);
}

double mirror_step_divergence(mirror_geometry *geometry, const double *z_next,
                              const double *zeta_next, const double *z, const double *zeta) {
  const size_t d = geometry->d;
  if (geometry->map != &mirror_projection_map) {
    /* D(z_next, z) + D(z, z_next) has no cancellation, and for a small step the two are equal. */
    mirror_add(d, zeta_next, -1, zeta, geometry->work[0]);
    mirror_add(d, z_next, -1, z, geometry->work[1]);
    const double both = mirror_dot(d, geometry->work[0], geometry->work[1]);
    const double unit = mirror_geometry_is_custom(geometry)
                            ? (1 + mirror_max_norm(d, zeta)) * mirror_max_norm(d, z)
                            : geometry->paper_unit;
    if (both < 1e-9 * unit)
      return fabs(both) / 2;
  }
  return geometry->map->divergence(geometry, z_next, zeta_next, z, zeta);
}

void mirror_anchor(mirror_geometry *geometry, const double *z, double *zeta) {
  if (geometry->map->inverse(geometry, z, zeta))
    return;
  /* e^-50 is lost to rounding beside the other weights, yet near enough to come back from. */
  for (size_t j = 0; j < geometry->d; j++)
    if (isinf(zeta[j]))
      zeta[j] = geometry->summed ? log(geometry->reach) - 50 : copysign(50, zeta[j]);
}

double mirror_map_lipschitz(const mirror_geometry *geometry, double *norm) {
  const bool projection = geometry->map == &mirror_projection_map;
  *norm = projection ? 2 : geometry->paper_norm;
  return projection ? 1 : geometry->paper_lipschitz;
}

double mirror_metric_peak(const mirror_geometry *geometry, const double *x) {
  if (!geometry->rescaled)
    return mirror_max_norm(geometry->d, x);
  double peak = 0;
  for (size_t j = 0; j < geometry->d; j++)
    peak = mirror_max(fabs(x[j]) / sqrt(geometry->softness[j]), peak);
  return peak;
}
