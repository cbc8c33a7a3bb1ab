/* The mirror map onto {x in X: lower <= Ax <= upper} is chi_X(zeta - A'lambda), where lambda
 * minimises the convex dual function
 *
 *   phi*(zeta - A'lambda) + sum_i max(lambda_i lower_i, lambda_i upper_i).
 *
 * A semismooth Newton method finds it, with a line search that is nearly exact. Where the Hessian
 * is singular, the step goes along its null space until one more coordinate comes free, as in the
 * dual simplex method. */
#ifndef MIRROR_DUAL_H
#define MIRROR_DUAL_H

#include "kernels/factor.h"
#include "rows/gram.h"
#include "rows/rows.h"

/* The Newton system is dense: at this limit it takes 400 MB, and a second for each factorisation.
 */
enum { MIRROR_MOST_DENSE_ROWS = 5000 };

/* The map onto X. */
typedef struct mirror_inner mirror_inner;
struct mirror_inner {
  /* x = chi(zeta), with any penalty times `share`. May shift zeta where chi ignores that. */
  void (*map)(const mirror_inner *inner, double share, double *zeta, double *x);
  /* How x falls as a slope is taken from zeta, at the last point that was mapped. Fills in
   * `weight`, which is J's, and the rest of J. */
  void (*derivative)(const mirror_inner *inner, double share, const double *zeta, const double *x,
                     double *weight, mirror_jacobian *J);
  /* The greatest <slope, x - z> over z in X, where each slope may move by its noise. */
  double (*gap)(const mirror_inner *inner, const double *x, const double *slope,
                const double *noise);
  /* Takes back to X a point that has all but stayed in it. False if it cannot. */
  bool (*contain)(const mirror_inner *inner, double *x);
  /* Moves the solver's x, which nearly meets the rows, until it does. NULL if the caller has a
   * fallback of its own. */
  bool (*restore)(const mirror_inner *inner);
  const double *metric; /* a slope s moves zeta by metric * s; NULL where zeta has no units */
};

typedef enum {
  MIRROR_DUAL_SOLVED,
  MIRROR_DUAL_EMPTY, /* `direction` holds a Farkas certificate */
  MIRROR_DUAL_FAILED /* halted, not finite, or out of iterations */
} mirror_row_dual_status;

/* The pairs that correct a factor which is out of date, or which its ridge spoils. */
enum { MIRROR_DUAL_PAIRS = 8 };

/* The Newton system on the working set: the equalities, and rows with a multiplier or violated. */
typedef struct {
  int *rows, *place;  /* the Gram matrix's rows, and each row's place among them or -1 */
  size_t count, free; /* of those rows, and of the coordinates that it was summed over */
  double *gram, *sizes;
  double softness;             /* the Jacobian's largest entry, relative to the metric */
  double drift;                /* a change of a unit row's multiplier that costs x no digits */
  unsigned long long checksum; /* of the Jacobian that it was made from */
  mirror_gram_work gram_work;
  mirror_factor factor; /* of the Gram matrix, scaled on both sides by `scale` */
  double *scale;
  double *steps, *changes; /* of lambda and of -Ax since it was factored */
  size_t pairs;
  bool *working;
  double *work[3];
} mirror_row_system;

typedef struct {
  mirror_context *context;
  mirror_rows rows;
  double *lambda; /* the guess before a solve, and the multipliers after it */
  bool nonempty;  /* a solve has succeeded */
  bool solved;    /* the last one has, and `image` is that of its x */

  const mirror_inner *inner;
  double share;     /* of zeta, while a hard solve is approached by stages */
  double *earlier;  /* lambda a stage ago */
  double *zeta, *x; /* the current point, with A'lambda taken from zeta */
  double *trial_zeta, *trial_x;
  double *image, *residual;  /* Ax, and how far it is past the limit that counts */
  double *noise, *slack;     /* the residual that is aimed for, and the most that will do */
  double *sizes;             /* of each row's terms, */
  bool has_sizes;            /* if those two come from them */
  double *lengths;           /* of x, as each row sees it */
  double *direction, *slope; /* the step in lambda, and A' times that */
  double *metric_squares;    /* each row's squared length in the metric */
  double stiffest;           /* the metric's least entry */
  double metric_sum;         /* by which a change of the metric is noticed */
  double resolution;         /* the rounding that zeta causes in x, relative to x */
  double *weight;
  mirror_jacobian jacobian;
  mirror_row_system system;
  double *product_work;
  size_t stalls;     /* steps of this solve that gained little */
  size_t iterations; /* of all solves */
} mirror_row_dual;

/* For a set X with up to `groups` constraints. Past the limit on rows there is no Newton system,
 * and so no solve. False if memory runs out. */
bool mirror_row_dual_init(mirror_row_dual *dual, mirror_rows rows, size_t groups,
                          mirror_context *context, mirror_pool *pool);

/* For dual->inner. Leaves the point in dual->x, and its zeta for the inner map in dual->zeta. */
mirror_row_dual_status mirror_row_dual_solve(mirror_row_dual *dual, const double *zeta);

/* After that has failed, and for an inner map with a `restore`, the same by continuation along the
 * ray from 0 to zeta. Once x is lost in the rounding of that point, the rest of the ray changes
 * nothing but the multipliers' scale. */
mirror_row_dual_status mirror_row_dual_continue(mirror_row_dual *dual, const double *zeta);

/* Whether multipliers y, which this may prune, prove the set empty. If so, they become the
 * direction. dual->x is a point of X, and dual->image its image. */
bool mirror_row_dual_is_conflict(mirror_row_dual *dual, double *y);

/* ---- The parts of a solve ---- */

void mirror_row_system_init(mirror_row_dual *dual, size_t groups, mirror_pool *pool);

/* Forgets the Gram matrix, so that the next solve does not depend on those before. */
void mirror_row_system_forget(mirror_row_dual *dual);

/* Chooses the working set, and brings the factor up to date; `factored` says whether it is new. */
bool mirror_row_system_prepare(mirror_row_dual *dual, bool thrifty, bool *factored);
bool mirror_row_system_factorise(mirror_row_dual *dual);
bool mirror_row_system_shrink(mirror_row_dual *dual, size_t leaving);
void mirror_row_system_solve(const mirror_row_dual *dual, const double *v, double *out);
bool mirror_row_system_is_rigid(const mirror_row_dual *dual, size_t a);

/* The row of A at place k of the factor. */
static inline size_t mirror_row_system_member(const mirror_row_system *system, size_t k) {
  return (size_t)system->rows[system->factor.members[k]];
}

/* Sets the direction, along which no multiplier changes sign before a step of 1. With `thrifty`, a
 * Gram matrix that is costly may be out of date. */
bool mirror_row_system_direction(mirror_row_dual *dual, bool thrifty);

/* Whether the length of this Newton step comes from the ridge rather than from the curvature. */
bool mirror_row_system_is_singular(const mirror_row_dual *dual, const double *step,
                                   const double *residual);

/* The direction after a step of inverse iteration, which leaves its part without curvature. */
void mirror_row_system_null_vector(const mirror_row_dual *dual, double *y);

/* Records a step of this length, before which Ax was `image`. */
void mirror_row_system_update(mirror_row_dual *dual, double length, const double *image);

/* Moves along the direction to near the dual function's minimum, and returns the step's length:
 * 0 if there is no descent, and infinity, without moving, if the descent has no end. */
double mirror_row_dual_search(mirror_row_dual *dual, bool singular);

/* Whether the direction, its null part or lambda proves the set empty. If so, that becomes the
 * direction. */
bool mirror_row_dual_finds_conflict(mirror_row_dual *dual);

static inline void mirror_row_dual_product(mirror_row_dual *dual, mirror_terms terms,
                                           const double *x, double *out) {
  mirror_rows_product(dual->context, &dual->rows.A, terms, x, out, dual->product_work);
}

#endif
