/* A set as the constraints of a program. A round ball enters by its tangent. */
#ifndef MIRROR_POLYTOPE_H
#define MIRROR_POLYTOPE_H

#include "domains/set.h"
#include "interior/program.h"

static inline bool mirror_is_lifted(const mirror_face *face, size_t j) {
  const int group = mirror_face_group(face, j);
  return group >= 0 && face->limits[group].of_magnitudes;
}

/* Gives the program the set's bounds, and the rows of one of its faces in their order. A row of
 * magnitudes adds a variable t for each, and then the rows t - x >= 0 and t + x >= 0 for each. A
 * failure shows in the pool. */
void mirror_pose_polytope(const mirror_set *set, const mirror_face *face, mirror_program *program,
                          mirror_pool *pool);

#endif
