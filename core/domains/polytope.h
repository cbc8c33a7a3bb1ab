/* A set as the constraints of a program. A round ball enters by its tangent. */
#ifndef MIRROR_POLYTOPE_H
#define MIRROR_POLYTOPE_H

#include "domains/set.h"
#include "interior/program.h"

/* Gives the program the set's bounds, and the rows of one of its faces in their order. An l1 ball
 * adds variables for its magnitudes, and rows after those. A failure shows in the pool. */
void mirror_pose_polytope(const mirror_set *set, const mirror_face *face, mirror_program *program,
                          mirror_pool *pool);

#endif
