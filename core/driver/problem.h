/* An objective and a domain joined in one dimension: where every call begins. */
#ifndef MIRROR_PROBLEM_H
#define MIRROR_PROBLEM_H

#include "domains/geometry.h"
#include "domains/presolve.h"
#include "driver/options.h"
#include "objectives/objective.h"
#include "objectives/point.h"

/* It points into itself, so it is never moved. The context holds the error of any failure. */
typedef struct {
  mirror_pool pool;
  mirror_context context;
  const mirror_objective *objective;
  const mirror_domain *domain; /* the user's; the set is that of what presolve made of it */
  mirror_presolve presolve;
  mirror_set *set;
  mirror_geometry geometry;
  mirror_evaluator *evaluator;
} mirror_problem;

typedef struct {
  const mirror_objective *objective;
  const mirror_domain *domain;
  const mirror_options *options;
  size_t dimension;   /* of the argument below, or 0 */
  const char *source; /* the argument with a point, such as "x0" */
  mirror_map_choice map;
  bool prefers_projection; /* to the paper's map, if the choice is left open */
  size_t order;            /* the most coordinates of a Hessian */
  bool alone;              /* it is one of many solvers, and keeps to its thread */
  bool keeps_rows; /* there is no presolve, which otherwise comes with a preferred projection */
} mirror_request;

/* Both fill in the context first, so the problem can always be freed. */
bool mirror_problem_init(mirror_problem *problem, mirror_request request);
bool mirror_problem_init_geometry(mirror_problem *problem, mirror_request request);

void mirror_problem_free(mirror_problem *problem);

/* Call it after the set's first point was sought, which is when rows turn out to conflict. False
 * after an error, which is then in terms of the user's rows. */
bool mirror_problem_found_point(mirror_problem *problem);

/* Reads a point of the domain into new memory. One that is off it by more than typing explains is
 * an error. Returns a point whose x is NULL on failure. */
mirror_point mirror_problem_point(mirror_problem *problem, const char *name, const gsl_vector *x);

/* Evaluates the value and the gradient, or says that they are not finite at `name`. */
bool mirror_problem_evaluate(mirror_problem *problem, const char *name, mirror_point *point);

/* Joins a single objective and the domain at the argument `x`. Returns that point with its value
 * and gradient, or one whose x is NULL. */
mirror_point mirror_problem_at(mirror_problem *problem, const mirror_objective *objective,
                               const gsl_vector *x, const mirror_domain *domain, size_t order,
                               bool keeps_rows);

/* Refuses an objective with many right-hand sides. */
bool mirror_check_single(const mirror_objective *objective, mirror_error *error);

#endif
