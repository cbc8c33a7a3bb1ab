/* Projection as a mirror map: phi = |x|^2/2 in the metric. Zeta is kept in the units of x. */
#include "domains/domain.h"

static void apply(mirror_geometry *geometry, double *zeta, double *z) {
  const double shift = geometry->domain->type->project(geometry, zeta, z);
  if (geometry->forgetful)
    mirror_copy(geometry->d, z, zeta);
  else if (shift != 0)
    mirror_add(geometry->d, zeta, -shift, geometry->softness, zeta);
}

static bool inverse(mirror_geometry *geometry, const double *x, double *zeta) {
  mirror_copy(geometry->d, x, zeta);
  return true;
}

static double divergence(mirror_geometry *geometry, const double *x, const double *x_dual,
                         const double *z, const double *zeta) {
  (void)x_dual;
  const double *softness = geometry->softness;
  double *terms = geometry->work[0];
#pragma omp simd
  for (size_t j = 0; j < geometry->d; j++)
    terms[j] = (x[j] - z[j]) / softness[j] * ((x[j] - z[j]) / 2 + (z[j] - zeta[j]));
  return mirror_sum(geometry->d, terms);
}

static void spread(mirror_geometry *geometry, const double *z, double *out) {
  (void)z;
  mirror_copy(geometry->d, geometry->softness, out);
}

const mirror_map_type mirror_projection_map = {"projection", apply, inverse, divergence, spread};
