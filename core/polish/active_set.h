/* The dense quadratic problem of one Newton step:
 *
 *   minimise y'Hy/2 + g'y  for  lower <= y <= upper  and, if `summed`, normal'y = 0.
 *
 * y = 0 is feasible. H may be singular, or indefinite by rounding. */
#ifndef MIRROR_ACTIVE_SET_H
#define MIRROR_ACTIVE_SET_H

#include "kernels/context.h"
#include "kernels/factor.h"

typedef struct {
  size_t order;
  double *hessian; /* the upper triangle, with a stride of order + 1 */
  double *g, *lower, *upper, *normal;
  bool summed;
  double *y;          /* the answer */
  signed char *place; /* -1 or 1 where it is on a bound, else 0 */

  mirror_factor factor; /* of the free variables */
  double *scale, *slope, *direction, *work;
  bool *barred;
} mirror_active_set;

/* A failure shows in the pool. */
void mirror_active_set_alloc(mirror_active_set *problem, size_t order, mirror_pool *pool);

/* Overwrites the inputs. False if it found no finite answer. */
bool mirror_active_set_solve(mirror_active_set *problem, mirror_context *context);

/* After a solve: puts in `direction` the move of the free variables that changes normal'y at the
 * least cost, with any length. */
void mirror_active_set_yield(mirror_active_set *problem);

#endif
