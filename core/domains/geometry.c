#include "domains/geometry.h"

static bool choose_map(mirror_geometry *geometry, mirror_map_choice choice) {
  const mirror_set *set = geometry->set;
  mirror_error *error = &set->context->error;
  geometry->map = set->map && choice != MIRROR_MAP_PROJECTION ? set->map : &mirror_projection_map;
  if (choice != MIRROR_MAP_AUTO && !mirror_can_project(set))
    return MIRROR_REFUSE(error, "`map` must be \"auto\" on a custom domain, which has its own");
  /* On a single point every map is the same. */
  if (choice == MIRROR_MAP_AUTO || choice == MIRROR_MAP_PROJECTION || set->reach == 0)
    return true;
  const bool entropy = choice == MIRROR_MAP_ENTROPY;
  const char *name = entropy ? "entropy" : "barrier";
  const char *needs = entropy ? "a simplex with finite lower bounds or a box with finite bounds"
                              : "a ball with 1 < p <= 2";
  return (set->map && strcmp(set->map->name, name) == 0) ||
         MIRROR_REFUSE(error, "`map` = \"%s\" needs %s; use \"projection\" here", name, needs);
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

bool mirror_geometry_take_penalty(mirror_geometry *geometry, const mirror_separable *penalty,
                                  mirror_pool *pool) {
  mirror_set *set = geometry->set;
  if (mirror_can_project(set) && !mirror_require_faces(set, "a penalty"))
    return false;
  geometry->prox.penalty = penalty;
  if (mirror_separable_is_quadratic(penalty))
    geometry->folded = mirror_pool_doubles(pool, set->d);
  else
    set->holding = mirror_pool_doubles(pool, 2 * set->d);
  if (penalty->kink_count && !geometry->map->takes_penalty)
    return MIRROR_REFUSE(
        &set->context->error,
        "`penalty_l1` is not available on a custom `domain`, whose map cannot take it");
  return mirror_check_pool(pool, &set->context->error);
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
  const size_t d = geometry->set->d;
  const double *units = geometry->set->squared_units;
  double *scaling = geometry->scaling;
  if (!units) {
    geometry->prox.scaled |= diagonal && mirror_scaling_from(d, diagonal, scaling);
    return;
  }
  /* Which coordinate is the flattest is judged in the rows' units. */
  if (diagonal)
    mirror_multiply(d, diagonal, units, scaling);
  if (!diagonal || !mirror_scaling_from(d, scaling, scaling))
    mirror_fill(d, 1, scaling);
  mirror_multiply(d, scaling, units, scaling);
  geometry->prox.scaled = true;
}

void mirror_apply_map(mirror_geometry *geometry, double *zeta, double *z) {
  geometry->prox.step = 0;
  geometry->map->apply(geometry->set, &geometry->prox, zeta, z);
}

/* A ridge only changes the metric of a projection, and the point that is projected. */
static void fold_ridge(const mirror_geometry *geometry, const double *from, double step,
                       const double *g, double *to) {
  const mirror_separable *h = geometry->prox.penalty;
  const double *scaling = geometry->scaling, *ridge = h->ridge, *centre = h->centre;
  const double *linear = h->linear ? h->linear : g, has_linear = h->linear ? 1 : 0;
  double *folded = geometry->folded;
#pragma omp simd
  for (size_t j = 0; j < h->d; j++) {
    const double own = scaling[j] / (1 + step * scaling[j] * ridge[j]);
    const double slope = g[j] + has_linear * linear[j] + ridge[j] * (from[j] - centre[j]);
    folded[j] = mirror_max(own, DBL_MIN);
    to[j] = from[j] - step * (own * slope);
  }
}

/* to = from - step * g in the metric. Returns the terms of the proximal step from there. With a
 * penalty that step starts from z itself, as in Tseng's method, and so is greedy. */
static mirror_prox step_in_metric(mirror_geometry *geometry, bool projects, const double *from,
                                  double step, const double *g, double *to) {
  const size_t d = geometry->set->d;
  geometry->prox.step = step;
  mirror_prox prox = geometry->prox;
  if (mirror_linearises(geometry))
    prox.penalty = NULL;
  prox.greedy |= prox.penalty != NULL;
  if (prox.penalty && projects && geometry->folded) {
    fold_ridge(geometry, from, step, g, to);
    return (mirror_prox){geometry->folded, true, step, .greedy = true};
  }
  if (prox.scaled) {
    const double *scaling = geometry->scaling;
#pragma omp simd
    for (size_t j = 0; j < d; j++)
      to[j] = from[j] - step * (scaling[j] * g[j]);
  } else {
    mirror_add(d, from, -step, g, to);
  }
  return prox;
}

bool mirror_descend(mirror_geometry *geometry, const double *zeta, double step, const double *g,
                    double *zeta_next, double *z_next) {
  const mirror_prox prox =
      step_in_metric(geometry, mirror_projects(geometry), zeta, step, g, zeta_next);
  if (!mirror_finite(geometry->set->d, zeta_next))
    return false;
  geometry->map->apply(geometry->set, &prox, zeta_next, z_next);
  return mirror_finite(geometry->set->d, z_next);
}

bool mirror_project_step(mirror_geometry *geometry, const double *y, double step, const double *g,
                         double *x) {
  const mirror_prox prox = step_in_metric(geometry, true, y, step, g, x);
  if (!mirror_finite(geometry->set->d, x))
    return false;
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
