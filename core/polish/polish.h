/* Polish finishes what the mirror method has begun: a face, a direction on it, and a line search.
 * It works on a point of its own, which the driver takes over only when it is the better one. */
#ifndef MIRROR_POLISH_H
#define MIRROR_POLISH_H

#include "domains/geometry.h"
#include "polish/conjugate.h"
#include "polish/coordinate_descent.h"
#include "polish/interior_step.h"
#include "polish/newton.h"
#include "polish/quasi_newton.h"

/* Of an attempt on a black box. */
typedef struct {
  double began;  /* the calls when quasi-Newton steps last began */
  double record; /* the last value that was lower than all before, beyond its noise */
  bool by_newton, may_return, falters;
  size_t idle_rounds, stale_rounds; /* since the value or the merit fell; since the merit did */
  size_t rounds;                    /* of quasi-Newton steps, since they began */
} mirror_call_plan;

typedef struct {
  const mirror_geometry *geometry;
  mirror_model model;
  mirror_newton newton;
  mirror_interior_step interior;
  mirror_conjugate_gradients conjugate;
  mirror_coordinate_descent coordinate;
  mirror_quasi_newton quasi_newton;
  mirror_call_plan calls;
  struct {
    size_t suspicions; /* in the whole run */
    bool inside;       /* this attempt has moved off the bounds */
  } steep;
  mirror_direction *direction; /* the last round's, or NULL before an attempt's first */

  mirror_point point, trial, step;
  double promise;       /* the fall of f over the last step, to first order */
  double *target;       /* where the full step leads */
  double proximal_step; /* the length that last served for small weights, or 0 */

  /* In the model's units of work. */
  struct {
    double next_attempt, next_thinning, began, reviewed;
    double least_merit; /* of this attempt */
    bool warm;
  } schedule;
} mirror_polish;

/* A failure shows in the pool. The polish must not be moved. */
void mirror_polish_init(mirror_polish *polish, mirror_evaluator *evaluator,
                        const mirror_geometry *geometry, mirror_pool *pool);
void mirror_polish_free(mirror_polish *polish);

/* Whether a start is sparse, as an earlier answer would be, and more than a vertex. */
bool mirror_resembles_answer(const mirror_model *model, const double *x);

/* Forgets the last run. */
void mirror_polish_reset(mirror_polish *polish);

/* Notes that the start is warm, so that its support has had time to settle. */
void mirror_polish_warm_up(mirror_polish *polish);

/* Whether f is a quadratic on a polytope, and a ray proves that it has no minimum. */
bool mirror_polish_finds_ray(mirror_polish *polish);

/* Whether a run that seems to fall without limit may say so. A quadratic on a polytope does only
 * along a ray, which must then be found; a logarithm can do without one. */
bool mirror_may_be_unbounded(mirror_polish *polish);

/* Whether x is the interior-point method's answer for a quadratic f, which no step improves on. */
static inline bool mirror_polish_has_minimised(const mirror_polish *polish, const double *x) {
  return polish->interior.used_up &&
         mirror_interior_step_ended_at(&polish->interior, &polish->model, x);
}

/* One step from `point`, which has its value and gradient before and after. `accuracy` is the
 * factor by which the gap has yet to fall. */
mirror_step_outcome mirror_polish_round(mirror_polish *polish, double accuracy);

/* ---- schedule.c: when to polish ---- */

/* Some 50 microseconds: not worth saving. */
#define MIRROR_NEGLIGIBLE_COST 3e5

/* Whether a direct solve on this many coordinates costs at most `times` the work so far. */
static inline bool mirror_polish_affords(const mirror_polish *polish, size_t count, double times) {
  return mirror_newton_cost(&polish->newton, &polish->model, count) <=
         times * polish->model.spent + MIRROR_NEGLIGIBLE_COST;
}

/* Whether the interior-point method is the first choice, before any mirror step. */
bool mirror_interior_comes_first(const mirror_polish *polish);

/* Whether it takes the next step from this point: as that, or once the others have cost as much. */
bool mirror_interior_is_due(mirror_polish *polish, const mirror_point *point);

/* Counts a mirror step, which earns polish as much work. */
static inline void mirror_polish_earn(mirror_polish *polish) {
  polish->model.spent += polish->model.step_cost;
}

/* Given z and the z before it. True if an attempt begins. */
bool mirror_polish_begin(mirror_polish *polish, const mirror_point *z, const double *z_before);

/* The attempt is over; the next one waits until the mirror method has spent as much. */
void mirror_polish_end(mirror_polish *polish);

/* ---- plan.c: by which direction ---- */

/* Chooses the model's working set and the direction for it; NULL if none is worth its cost. */
mirror_direction *mirror_polish_plan(mirror_polish *polish, double accuracy);

/* The same for a dual bound, which needs a direction that can refine. */
mirror_direction *mirror_polish_plan_bound(mirror_polish *polish);

/* Notes the merit as an attempt begins and after each round, for the direction's record. */
void mirror_polish_review(mirror_polish *polish, double merit);

/* ---- small_weights.c ---- */

/* With an entropy or a logarithm, moves `point` by a proximal gradient step. True if it did. */
bool mirror_settle_small_weights(mirror_polish *polish);

/* ---- call_plan.c: the plan for a black box ---- */

/* Gives the quasi-Newton direction a diagonal if it has none, and makes that the model's metric. */
void mirror_start_secants(mirror_polish *polish);

bool mirror_call_plan_is_due(const mirror_polish *polish);
void mirror_call_plan_begin(mirror_polish *polish);
mirror_direction *mirror_call_plan_choose(mirror_polish *polish);

/* Learns from a step, on the model's working set. */
void mirror_call_plan_learn(mirror_polish *polish, const mirror_point *from,
                            const mirror_point *to);

/* Given whether the round found a step, and whether it halved the merit.
 */
bool mirror_call_plan_goes_on(mirror_polish *polish, bool stepped, bool halved);

/* ---- steep_bounds.c ---- */

/* After a trial has failed: true if a steep bound was at fault, which the model then knows. */
bool mirror_notice_steep_bound(mirror_polish *polish);

/* The distances from x to the bounds, as a scaling. */
void mirror_entropy_metric(const mirror_set *set, const double *x, double *scaling);

/* Takes `point` off the bounds, and gives the quasi-Newton direction a fresh start there. */
void mirror_move_inside(mirror_polish *polish);

/* ---- line_search.c ---- */

/* Leaves in `trial`, with its value and gradient, a lower point on the path towards the target. */
bool mirror_line_search(mirror_polish *polish);

#endif
