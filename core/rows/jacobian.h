/* The generalised Jacobian of a mirror map onto a set whose constraints have disjoint supports:
 *
 *   J = W - sum over the groups g of (W n_g)(W n_g)' / (n_g' W n_g),
 *
 * where W = diag(weight), and n_g is `normal` on the coordinates of group g and 0 elsewhere. */
#ifndef MIRROR_JACOBIAN_H
#define MIRROR_JACOBIAN_H

#include "kernels/pass.h"

typedef struct {
  size_t d, groups;
  const double *weight; /* 0 for a coordinate that is held on a bound */
  const double *normal;
  const int *group; /* of each coordinate, or -1; NULL if all are in group 0, or there is none */
  bool *binds;      /* for each group; one that does not is left out */
  double *work;     /* two numbers for each group */
} mirror_jacobian;

static inline int mirror_jacobian_group(const mirror_jacobian *J, size_t j) {
  const int group = !J->groups ? -1 : J->group ? J->group[j] : 0;
  return group >= 0 && J->binds[group] ? group : -1;
}

/* With `binds` and `work` for up to this many groups. A failure shows in the pool. */
mirror_jacobian mirror_jacobian_alloc(size_t d, size_t groups, mirror_pool *pool);

/* Adds multiples of the normals to p, so that W p becomes J p. Unless NULL, `multipliers` gains
 * them. */
void mirror_jacobian_centre(const mirror_jacobian *J, double *p, double *multipliers);

/* p'Jp */
double mirror_jacobian_curvature(const mirror_jacobian *J, const double *p);

#endif
