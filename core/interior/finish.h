/* From near the end of the central path to a point that is on its limits exactly: a guess of the
 * active set, the solution on that face, and the primal-dual active-set method to mend the guess.
 */
#ifndef MIRROR_FINISH_H
#define MIRROR_FINISH_H

#include "interior/path.h"

typedef enum {
  MIRROR_INACTIVE, /* its dual is 0 */
  MIRROR_ACTIVE,   /* its activity is at its value */
  MIRROR_EXCEEDED  /* its dual is its price */
} mirror_limit_state;

typedef struct {
  const mirror_standard_form *form;
  mirror_kkt *kkt;
  mirror_equations equations;
  mirror_limit_state *states;
  bool optimises; /* or else only meets the constraints, and keeps the path's multipliers */
  double least_size, least_slope; /* a smaller x or slope is rounding of the largest */

  /* By activity. */
  double *point;  /* x and then y */
  double *held;   /* the value of an equality or of an active limit; or NaN */
  double *forces; /* the slope that the exceeded limits give it */
  double *damping, *rhs, *tolerances, *step, *first_point;
} mirror_finish;

/* A failure shows in the pool. */
mirror_finish mirror_finish_alloc(mirror_kkt *kkt, mirror_pool *pool);

/* Whether `point` now meets the constraints and, with `optimises`, the other optimality conditions,
 * all to rounding. The factor is then that of its face. */
bool mirror_finish_path(mirror_finish *finish, const mirror_path *path, bool optimises);

#endif
