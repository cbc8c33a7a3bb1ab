/* What methods and the driver do with a geometry, whatever its domain and map. */
#ifndef MIRROR_GEOMETRY_H
#define MIRROR_GEOMETRY_H

#include "domains/domain.h"

/* In the order of the option's choices. */
typedef enum {
  MIRROR_MAP_AUTO, /* the paper's where there is one */
  MIRROR_MAP_ENTROPY,
  MIRROR_MAP_BARRIER,
  MIRROR_MAP_PROJECTION
} mirror_map_choice;

/* `source` names the argument that gave d. Errors go to the context. */
bool mirror_geometry_init(mirror_geometry *geometry, const mirror_domain *domain, size_t d,
                          const char *source, mirror_map_choice choice, mirror_context *context,
                          mirror_pool *pool);

static inline bool mirror_geometry_is_custom(const mirror_geometry *geometry) {
  return !geometry->domain->type->project;
}

/* Makes projection measure distance by the Hessian's diagonal. */
void mirror_geometry_rescale(mirror_geometry *geometry, const double *diagonal);

/* zeta_next = zeta - step * g and z_next = chi(zeta_next). False if that is not finite. */
bool mirror_descend(mirror_geometry *geometry, const double *zeta, double step, const double *g,
                    double *zeta_next, double *z_next);

/* x = the projection of y - step * g, all in the metric. False if that is not finite. */
bool mirror_project_step(mirror_geometry *geometry, const double *y, double step, const double *g,
                         double *x);

/* Brings back a point that has left the domain, and leaves any other as it is. */
void mirror_contain(mirror_geometry *geometry, double *x);

/* Moves a point from the user onto the domain. True if it was off by more than typing explains.
 * `work` is a vector. */
bool mirror_adopt(mirror_geometry *geometry, double *x, double *work);

/* D(z_next, z) for a step between two images of the map, accurate also for the smallest steps. */
double mirror_step_divergence(mirror_geometry *geometry, const double *z_next,
                              const double *zeta_next, const double *z, const double *zeta);

/* A finite zeta whose image is z to rounding, also on the boundary. */
void mirror_anchor(mirror_geometry *geometry, const double *z, double *zeta);

/* L_chi of the map in use, and the p of the norm in which it holds. */
double mirror_map_lipschitz(const mirror_geometry *geometry, double *norm);

/* The largest coordinate in the metric. */
double mirror_metric_peak(const mirror_geometry *geometry, const double *x);

#endif
