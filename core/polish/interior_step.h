/* Newton's step over a whole polytope at once, by the interior-point method. It takes the penalty
 * as it is, so for a quadratic f one step is the answer. */
#ifndef MIRROR_INTERIOR_STEP_H
#define MIRROR_INTERIOR_STEP_H

#include "interior/interior.h"
#include "polish/direction.h"

typedef struct {
  mirror_direction direction;
  mirror_interior solver;
  double cost;   /* of a solve: a guess from below until one has been prepared */
  bool prepared; /* for the model's point, and not yet solved */
  bool used_up;  /* another solve would find nothing new */
  bool solved;   /* `answer` and `multipliers` are the last solve's, and the solver has its face */
  bool optimal;  /* they meet the model's optimality conditions to rounding */
  double *answer, *multipliers;
  double *step_multipliers;
  enum { MIRROR_RAY_UNKNOWN, MIRROR_RAY_FOUND, MIRROR_NO_RAY } ray;
} mirror_interior_step;

/* Whether the set is a polytope with general rows, and the Hessian can be formed. */
bool mirror_interior_step_applies(const mirror_model *model);

/* A failure shows in the pool. */
void mirror_interior_step_init(mirror_interior_step *step, const mirror_model *model,
                               mirror_pool *pool);

/* Forgets the last run. */
void mirror_interior_step_reset(mirror_interior_step *step, const mirror_model *model);

/* Whether a solve at this point costs at most the budget. It may prepare one to find out. */
bool mirror_interior_step_affords(mirror_interior_step *step, mirror_model *model,
                                  const mirror_point *point, double budget);

/* Solves the model at a point of the set, for `answer`. A constant Hessian can do with NULL; but
 * the set is then not known to have a point, so a distant answer is left for later. */
bool mirror_interior_step_solve(mirror_interior_step *step, mirror_model *model,
                                const mirror_point *point);

/* Whether x is the last answer. */
bool mirror_interior_step_ended_at(const mirror_interior_step *step, const mirror_model *model,
                                   const double *x);

/* For a quadratic f: whether a ray proves that there is no minimum. */
bool mirror_interior_step_finds_ray(mirror_interior_step *step, mirror_model *model);

#endif
