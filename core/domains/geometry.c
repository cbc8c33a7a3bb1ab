#include "domains/geometry.h"

static bool choose_map(mirror_geometry *geometry, mirror_map_choice choice) {
  static const struct {
    const char *name, *needs;
  } maps[] = {[MIRROR_MAP_ENTROPY] = {"entropy", "a simplex with finite lower bounds or a box with "
                                                 "finite bounds"},
              [MIRROR_MAP_BARRIER] = {"barrier", "a ball with 1 < p <= 2"}};
  const mirror_set *set = geometry->set;
  mirror_error *error = &set->context->error;
  geometry->map = set->map && choice != MIRROR_MAP_PROJECTION ? set->map : &mirror_projection_map;
  if (choice != MIRROR_MAP_AUTO && !mirror_can_project(set))
    return MIRROR_REFUSE(error, "`map` must be \"auto\" on a custom domain, which has its own");
  /* On a single point every map is the same. */
  if (choice == MIRROR_MAP_AUTO || choice == MIRROR_MAP_PROJECTION || set->reach == 0)
    return true;
  return (set->map && strcmp(set->map->name, maps[choice].name) == 0) ||
         MIRROR_REFUSE(error, "`map` = \"%s\" needs %s; use \"projection\" here", maps[choice].name,
                       maps[choice].needs);
}

bool mirror_geometry_init(mirror_geometry *geometry, mirror_set *set, mirror_map_choice choice,
                          mirror_pool *pool) {
  double *scaling = mirror_pool_doubles(pool, set->d);
  if (!mirror_check_pool(pool, &set->context->error))
    return false;
  mirror_fill(set->d, 1, scaling);
  *geometry = (mirror_geometry){.set = set, .prox.scaling = scaling, .scaling = scaling};
  return choose_map(geometry, choice);
}

bool mirror_scaling_from(size_t d, const double *diagonal, double *scaling) {
  static const double extreme = 1e290; /* leaves room for sums of such numbers */
  /* A coordinate without curvature counts as the flattest of the others. */
  double least = INFINITY;
  for (size_t j = 0; j < d; j++)
    if (diagonal[j] > 0)
      least = mirror_min(diagonal[j], least);
  if (isinf(least))
    return false;
  for (size_t j = 0; j < d; j++)
    scaling[j] = 1 / mirror_clamp(mirror_max(diagonal[j], least), 1 / extreme, extreme);
  return true;
}

void mirror_geometry_rescale(mirror_geometry *geometry, const double *diagonal) {
  geometry->prox.scaled |= mirror_scaling_from(geometry->set->d, diagonal, geometry->scaling);
}

void mirror_apply_map(mirror_geometry *geometry, double *zeta, double *z) {
  geometry->prox.step = 0;
  geometry->map->apply(geometry->set, &geometry->prox, zeta, z);
}

static bool step_in_metric(mirror_geometry *geometry, const double *from, double step,
                           const double *g, double *to) {
  const size_t d = geometry->set->d;
  if (geometry->prox.scaled) {
    const double *scaling = geometry->scaling;
#pragma omp simd
    for (size_t j = 0; j < d; j++)
      to[j] = from[j] - step * (scaling[j] * g[j]);
  } else {
    mirror_add(d, from, -step, g, to);
  }
  geometry->prox.step = step;
  return mirror_finite(d, to);
}

bool mirror_descend(mirror_geometry *geometry, const double *zeta, double step, const double *g,
                    double *zeta_next, double *z_next) {
  if (!step_in_metric(geometry, zeta, step, g, zeta_next))
    return false;
  geometry->map->apply(geometry->set, &geometry->prox, zeta_next, z_next);
  return mirror_finite(geometry->set->d, z_next);
}

bool mirror_project_step(mirror_geometry *geometry, const double *y, double step, const double *g,
                         double *x) {
  if (!step_in_metric(geometry, y, step, g, x))
    return false;
  mirror_prox prox = geometry->prox;
  prox.greedy = true; /* it starts from a point of the set */
  geometry->set->ops->project(geometry->set, &prox, x, x);
  return mirror_finite(geometry->set->d, x);
}

bool mirror_differs_visibly(size_t d, const double *typed, const double *moved) {
  static const double typing_error = 0.015; /* 0.33 for a third is off by 1% */
  double distance = 0;
  for (size_t j = 0; j < d; j++)
    distance = mirror_max(fabs(typed[j] - moved[j]), distance);
  return distance > typing_error * mirror_max_norm(d, moved);
}

bool mirror_adopt(mirror_geometry *geometry, double *x, double *work) {
  mirror_set *set = geometry->set;
  if (!mirror_can_project(set))
    return false;
  mirror_copy(set->d, x, work);
  if (set->ops->retract)
    set->ops->retract(set, x);
  mirror_contain(set, &geometry->prox, x);
  return mirror_differs_visibly(set->d, work, x);
}

double mirror_step_divergence(mirror_geometry *geometry, const double *z_next,
                              const double *zeta_next, const double *z, const double *zeta) {
  /* Under this share of its terms, a divergence has lost more digits than symmetry would cost. */
  static const double small_step = 1e-9;
  const mirror_map_type *map = geometry->map;
  mirror_set *set = geometry->set;
  if (map->cancellation) {
    /* D(z_next, z) + D(z, z_next) has no cancellation, and for a small step the two are equal. */
    double both = 0;
#pragma omp simd reduction(+ : both)
    for (size_t j = 0; j < set->d; j++)
      both += (zeta_next[j] - zeta[j]) * (z_next[j] - z[j]);
    if (both < small_step * map->cancellation(set, z, zeta))
      return fabs(both) / 2;
  }
  return map->step_divergence ? map->step_divergence(set, z_next, zeta_next, z, zeta)
                              : map->divergence(set, &geometry->prox, z_next, z, zeta);
}

void mirror_dual_point(mirror_geometry *geometry, const double *z, double *zeta) {
  if (!geometry->map->inverse(geometry->set, z, zeta) && geometry->map->truncate)
    geometry->map->truncate(geometry->set, zeta);
}

double mirror_map_lipschitz(const mirror_geometry *geometry, double *norm) {
  *norm = mirror_projects(geometry) ? 2 : geometry->set->norm;
  return mirror_projects(geometry) ? 1 : geometry->set->map_lipschitz;
}

double mirror_scaled_max_norm(const mirror_geometry *geometry, const double *x) {
  if (!geometry->prox.scaled)
    return mirror_max_norm(geometry->set->d, x);
  double largest = 0;
  for (size_t j = 0; j < geometry->set->d; j++)
    largest = mirror_max(fabs(x[j]) / sqrt(geometry->scaling[j]), largest);
  return largest;
}
