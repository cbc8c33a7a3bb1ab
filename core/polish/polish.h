/* Polish: Newton's method on the support, as a finish for the mirror methods. It works on a point
 * of its own, which the driver takes over only when it is the better one. */
#ifndef MIRROR_POLISH_H
#define MIRROR_POLISH_H

#include "domains/geometry.h"
#include "objectives/point.h"
#include "polish/active_set.h"

/* The most coordinates of a Hessian that is formed: 32 MB. */
enum { MIRROR_MOST_WORKING = 2000 };

typedef struct {
  mirror_evaluator *evaluator;
  mirror_geometry *geometry;
  mirror_point point, trial, step;
  double *spare_image;

  mirror_face face;
  double level;    /* the multiplier of the face's normal */
  double *reduced; /* the gradient less level * normal */
  int *working;    /* the coordinates that this round may move */
  size_t count;
  double *target; /* where the full Newton step leads */
  mirror_active_set problem;
  /* For a user's function: the Hessian's diagonal as last measured, and the metric from it. */
  double *curvature, *softness;
  bool measured;

  /* Work is counted in entries of a matrix read. Polish may spend about what has been spent. */
  double spent, step_cost;
  double next_attempt, next_thinning, began;
  bool direct;           /* the last round factored a Hessian */
  double conjugate_cost; /* of the last round, if conjugate gradients solved it; else Inf */
} mirror_polish;

/* A failure shows in the pool. */
void mirror_polish_init(mirror_polish *polish, mirror_evaluator *evaluator,
                        mirror_geometry *geometry, mirror_pool *pool);

/* Forgets the last run. The support of a warm start has had time to settle. */
void mirror_polish_reset(mirror_polish *polish, bool warm);

/* Call it after each mirror step, with z and the z before it. True if an attempt begins. */
bool mirror_polish_begin(mirror_polish *polish, const mirror_point *z, const double *z_before);

/* One Newton step from `point`, which has its value and gradient before and after. `accuracy` is
 * the factor by which the gap has yet to fall. False if the point did not move. */
bool mirror_polish_round(mirror_polish *polish, double accuracy);

/* The attempt is over; the next one waits until the mirror method has spent as much. */
void mirror_polish_end(mirror_polish *polish);

/* ---- Between the files of polish ---- */

/* Finds the face and the reduced gradient at `point`, and returns the number of free coordinates.
 */
size_t mirror_polish_survey(mirror_polish *polish);

/* The free coordinates, and at most `extra` of the others: those keenest to leave their bound. */
void mirror_polish_choose(mirror_polish *polish, size_t extra);

/* The Hessian of a user's function on the working set, in the upper triangle of `out`. Also makes
 * its diagonal the metric. False if it could not be measured. */
bool mirror_polish_secants(mirror_polish *polish, double *out, size_t stride);

/* Both set `target`: by the active-set method, or by conjugate gradients with no matrix formed.
 * The latter counts its own cost. */
bool mirror_polish_direct(mirror_polish *polish);
void mirror_polish_conjugate(mirror_polish *polish, double accuracy);

/* After a direct solve: brings x back towards a curved boundary that it has passed, by the move
 * that the model minds least. `work` is a vector. */
void mirror_polish_retreat(mirror_polish *polish, double *x, double *work);

#endif
