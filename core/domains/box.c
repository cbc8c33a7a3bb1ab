/* Boxes, with all of R^d as the box without bounds. */
#include "domains/domain.h"

static bool bind_cube(mirror_geometry *geometry) {
  double widest = 0;
  for (size_t j = 0; j < geometry->d; j++) {
    widest = mirror_max(geometry->upper[j] - geometry->lower[j], widest);
    geometry->paper_unit += geometry->upper[j] - geometry->lower[j];
  }
  geometry->reach = widest;
  geometry->bounded = isfinite(widest);
  return true;
}

static bool bind_box(mirror_geometry *geometry) {
  bind_cube(geometry);
  if (geometry->bounded && geometry->reach > 0)
    geometry->paper_map = &mirror_logistic_map;
  geometry->paper_lipschitz = geometry->reach / 4;
  geometry->paper_norm = 2;
  return true;
}

/* An interval without a middle has its point nearest to 0 instead. */
static void centre(mirror_geometry *geometry, bool positive, double *x) {
  for (size_t j = 0; j < geometry->d; j++) {
    const double upper = geometry->upper[j];
    const double lower =
        positive && upper > 0 ? mirror_max(geometry->lower[j], 0) : geometry->lower[j];
    if (isfinite(upper - lower))
      x[j] = lower + (upper - lower) / 2;
    else if (!positive)
      x[j] = mirror_clamp(0, lower, upper);
    else
      x[j] = isfinite(lower) ? 2 * lower + 1 : 2 * upper - 1;
  }
}

static double project(mirror_geometry *geometry, const double *v, double *x) {
  const double *lower = geometry->lower, *upper = geometry->upper;
#pragma omp simd
  for (size_t j = 0; j < geometry->d; j++)
    x[j] = mirror_clamp(v[j], lower[j], upper[j]);
  return 0;
}

static mirror_measure measure(mirror_geometry *geometry, const double *x, const double *g) {
  return mirror_bounds_measure(geometry, x, g, 0);
}

static const mirror_domain_type box_type = {
    .bind = bind_box, .centre = centre, .project = project, .measure = measure};
const mirror_domain_type mirror_cube_type = {
    .bind = bind_cube, .centre = centre, .project = project, .measure = measure};

mirror_domain *mirror_domain_euclidean(mirror_error *error) {
  return mirror_domain_new(&mirror_cube_type, error);
}

mirror_domain *mirror_domain_box(const gsl_vector *lower, const gsl_vector *upper,
                                 mirror_error *error) {
  mirror_domain *domain = mirror_domain_new(&box_type, error);
  if (domain && mirror_domain_set_bounds(domain, lower, upper, error))
    return domain;
  mirror_domain_free(domain);
  return NULL;
}
