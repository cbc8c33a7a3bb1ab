/* A geometry is a set with a mirror map and a metric: what a method sees. */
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

typedef struct {
  mirror_set *set;
  const mirror_map_type *map;
  mirror_prox prox; /* its `step` is the last one taken */
  double *scaling;  /* the memory of the prox's */
  bool linearises;  /* some step of the method cannot take the penalty, so none does */
  double *folded;   /* the scaling of a step with a ridge folded in */
} mirror_geometry;

/* Errors go to the set's context. */
bool mirror_geometry_init(mirror_geometry *geometry, mirror_set *set, mirror_map_choice choice,
                          mirror_pool *pool);

/* Makes the penalty part of every step and gap. */
bool mirror_geometry_take_penalty(mirror_geometry *geometry, const mirror_separable *penalty,
                                  mirror_pool *pool);

/* Whether steps leave the penalty to its tangent, which the caller adds to the gradient. A linear
 * one is its own tangent. */
static inline bool mirror_linearises(const mirror_geometry *geometry) {
  const mirror_separable *h = geometry->prox.penalty;
  return h &&
         (geometry->linearises || !geometry->map->takes_penalty || !(h->curved || h->kink_count));
}

static inline bool mirror_projects(const mirror_geometry *geometry) {
  return geometry->map == &mirror_projection_map;
}

/* The inverse of a Hessian's diagonal, made positive. False if the diagonal is all 0. */
bool mirror_scaling_from(size_t d, const double *diagonal, double *scaling);

/* Makes projection measure distance by the Hessian's diagonal, which is NULL if it is 0. */
void mirror_geometry_rescale(mirror_geometry *geometry, const double *diagonal);

/* z = chi(zeta), with no step taken. */
void mirror_apply_map(mirror_geometry *geometry, double *zeta, double *z);

/* zeta_next = zeta - step * g and z_next = chi(zeta_next). False if that is not finite. */
bool mirror_descend(mirror_geometry *geometry, const double *zeta, double step, const double *g,
                    double *zeta_next, double *z_next);

/* x = the proximal step from y - step * g under projection. False if that is not finite. */
bool mirror_project_step(mirror_geometry *geometry, const double *y, double step, const double *g,
                         double *x);

/* Whether `moved` is farther from `typed` than the rounding of typed digits explains. */
bool mirror_differs_visibly(size_t d, const double *typed, const double *moved);

/* Moves a point from the user onto the set. True if it moved visibly. `work` is a vector. */
bool mirror_adopt(mirror_geometry *geometry, double *x, double *work);

/* D(z_next, z) for a step between two images of the map, accurate also for the smallest steps. */
double mirror_step_divergence(mirror_geometry *geometry, const double *z_next,
                              const double *zeta_next, const double *z, const double *zeta);

/* A finite zeta whose image is z to rounding, also on the boundary. The map has an inverse. */
void mirror_dual_point(mirror_geometry *geometry, const double *z, double *zeta);

/* L_chi of the map in use, and the p of the norm in which it holds. */
double mirror_map_lipschitz(const mirror_geometry *geometry, double *norm);

/* The largest coordinate in the metric. */
double mirror_scaled_max_norm(const mirror_geometry *geometry, const double *x);

#endif
