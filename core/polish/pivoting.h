/* Goldfarb and Idnani's dual active-set method, by principal pivots on the inverse Hessian. It
 * finds
 *
 *   y = unconstrained - P multipliers   within   lower <= y <= upper,
 *
 * where a multiplier is positive only at an upper limit and negative only at a lower one. A pivot
 * costs order^2 and nothing is factored, which suits many small problems with the same P. */
#ifndef MIRROR_PIVOTING_H
#define MIRROR_PIVOTING_H

#include "base/pool.h"

typedef struct {
  size_t order;
  double *P; /* symmetric and semidefinite, in full */
  double *lower, *upper;

  /* Each variable's output is its y, or if it is on a limit its multiplier. Column j of the tableau
   * is how they change with the other of variable j's two. */
  double *outputs, *tableau;
  signed char *place;       /* -1 or 1 on a limit, else 0 */
  double *scales, *weights; /* of a violation; the latter are 0 on a limit */
} mirror_pivoting;

/* A failure shows in the pool. */
void mirror_pivoting_alloc(mirror_pivoting *qp, size_t order, mirror_pool *pool);

/* Once P is filled in. */
void mirror_pivoting_prepare(mirror_pivoting *qp);

/* Given the unconstrained y in `outputs`. */
void mirror_pivoting_start(mirror_pivoting *qp);

/* False if rounding or degeneracy stopped it. */
bool mirror_pivoting_solve(mirror_pivoting *qp);

/* Iterative refinement. `errors` has what the multiplier of a free variable ought to be more, and
 * what the y of the others ought to be. */
void mirror_pivoting_correct(mirror_pivoting *qp, const double *errors);

static inline double mirror_pivoting_y(const mirror_pivoting *qp, size_t j) {
  return qp->place[j] ? (qp->place[j] > 0 ? qp->upper : qp->lower)[j] : qp->outputs[j];
}

/* One of the wrong sign is rounding error. */
static inline double mirror_pivoting_multiplier(const mirror_pivoting *qp, size_t j) {
  const bool admissible = qp->place[j] * qp->outputs[j] > 0 || qp->lower[j] == qp->upper[j];
  return qp->place[j] && admissible ? qp->outputs[j] : 0;
}

#endif
