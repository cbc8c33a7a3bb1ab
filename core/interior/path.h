/* Mehrotra's predictor and corrector, which follow the central path from outside the polytope. */
#ifndef MIRROR_PATH_H
#define MIRROR_PATH_H

#include "interior/equations.h"
#include "interior/kkt.h"

/* Of one limit: sign * (activity - value) = slack - excess, and dual + spare = price. Under an
 * infinite price the excess is 0 and the spare 1, and neither moves. */
typedef struct {
  double slack, dual, excess, spare;
} mirror_pair;

typedef struct {
  const mirror_standard_form *form;
  mirror_kkt *kkt;
  mirror_equations equations;
  double *point, *step; /* x and then y */
  mirror_pair *pairs, *pair_steps;

  double first_slack, first_dual; /* their sizes at the start; 0 until there is one */
  double length;                  /* of the last step, as a share of Newton's */
  double mu;                      /* the mean product of a slack and its dual */
  double pair_count;              /* of such products */
  double size, slope;             /* of x, and of the terms of the objective's gradient */
  double balance;                 /* the size of a slope over that of x */
  double primal_error, dual_error, gap_error; /* each relative to its terms */

  /* By activity. */
  double *stiffness; /* the curvature of the limits' barriers */
  double *residuals, *rhs, *tolerances, *moves;
} mirror_path;

/* A failure shows in the pool. */
mirror_path mirror_path_alloc(mirror_kkt *kkt, mirror_pool *pool);

/* The rest are false if there is no factor, or the point is no longer finite. */

bool mirror_path_advance(mirror_path *path);

/* Finds the residuals, the barriers' curvatures and the errors. */
bool mirror_path_measure(mirror_path *path);

bool mirror_path_factorise(mirror_path *path);

/* ---- start.c ---- */

bool mirror_path_start(mirror_path *path);

/* Whether the steps are short because the start was smaller than the solution. */
bool mirror_path_is_jammed(const mirror_path *path);

/* For a path that is: keeps x, and starts the slacks and the duals again at a larger size. */
bool mirror_path_restart(mirror_path *path);

#endif
