/* The limited-memory BFGS matrix: a diagonal, updated by the last steps s and the changes y of the
 * gradient over them. */
#ifndef MIRROR_SECANTS_H
#define MIRROR_SECANTS_H

#include "polish/tangent.h"

typedef struct {
  size_t d, capacity, count;
  size_t newest;
  double *steps, *changes;     /* a ring of `capacity` vectors each */
  double *scaling;             /* the inverse of the diagonal */
  double *curvatures, *shares; /* of the two-loop recursion */
} mirror_secants;

/* A failure shows in the pool. */
void mirror_secants_init(mirror_secants *secants, size_t d, mirror_pool *pool);

/* The pair of this age, counted from 0. */
static inline size_t mirror_secant_offset(const mirror_secants *secants, size_t age) {
  return (secants->newest + secants->capacity - age) % secants->capacity * secants->d;
}

/* Room for the next pair, in the place of the oldest if need be. */
void mirror_secants_make_room(mirror_secants *secants, double **s, double **y);

/* Adds the pair that was written there. `tangent_y` is y on the tangent's working set, projected.
 */
void mirror_secants_add(mirror_secants *secants, const mirror_tangent *tangent,
                        const double *tangent_y);

/* step = -B^-1 slopes on the tangent space, where B includes the face's curvature. */
void mirror_secants_solve(const mirror_secants *secants, const mirror_tangent *tangent,
                          const double *slopes, double *step);

#endif
