/* Many small problems with one well-conditioned Hessian H on a polyhedron. H is inverted once, and
 * each is then solved by one exact Newton step, which counts as a polish step. A problem whose
 * answer is not proved right to rounding is left to the iteration. */
#ifndef MIRROR_DIRECT_H
#define MIRROR_DIRECT_H

#include "driver/state.h"
#include "polish/pivoting.h"

/* The variables of its quadratic problem are the coordinates, and then the rows of the set. */
typedef struct {
  mirror_solver *solver;
  mirror_pivoting qp;
  mirror_point origin; /* the point of the set from which each step is taken */
  size_t row_count;
  double *rows;
  double *ridge, *slopes; /* the penalty's gradient is ridge x + slopes */
  double *sizes;          /* the square roots of H's diagonal */
  double *unconstrained;  /* the minimiser without any limits */
  double *y, *residual, *step;
  double h;
} mirror_direct;

bool mirror_direct_applies(const mirror_solver *solver);

/* Given such a solver that has been started. NULL if its Hessian or penalty does not suit, or after
 * a failure that shows in its pool. */
mirror_direct *mirror_direct_new(mirror_solver *solver);

/* True if it has ended the run of the selected problem. */
bool mirror_direct_solve(mirror_direct *direct);

#endif
