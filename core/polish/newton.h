/* Newton's direction by a direct solve, with bounds and rows handled exactly. */
#ifndef MIRROR_NEWTON_H
#define MIRROR_NEWTON_H

#include "polish/dense_qp.h"
#include "polish/direction.h"
#include "polish/measured_hessian.h"

/* The budget of memory for a Hessian, in coordinates. Any problem may take 256 MB. One whose own
 * matrix is larger may take as much again, up to 1 GB, which is seconds to factor. QR needs seven
 * matrices. */
enum { MIRROR_USUAL_WORKING = 5792, MIRROR_MOST_WORKING = 11585, MIRROR_MOST_QR_WORKING = 2000 };

typedef struct {
  mirror_direction direction;
  mirror_dense_qp qp;
  bool solved;        /* it holds the last problem's answer */
  size_t working_set; /* the number of that problem's */
  bool uses_qr;       /* Cholesky has shown that it cannot resolve this problem */
  mirror_measured_hessian measured;

  /* The face's rows that the problem holds. Each inequality has a slack variable. */
  size_t *rows, row_count;
  bool omits_rows; /* that a long enough step would meet */
  int *row_slot;   /* for each row of the face, its place among those; or -1 */
  double *distances, *keys, *ones;

  mirror_pool root_pool;
  mirror_root_factor root;
  size_t root_capacity;
  double *noise, *retracted;
} mirror_newton;

/* A failure shows in the pool. */
void mirror_newton_init(mirror_newton *newton, const mirror_model *model, mirror_pool *pool);
void mirror_newton_free(mirror_newton *newton);

/* Allocates for working sets of the usual sizes, so that iterating need not. False on failure. */
bool mirror_newton_reserve(mirror_newton *newton, const mirror_model *model);

/* Whether the last factor is of the coordinates that are free now, and so serves for refinement. */
bool mirror_newton_fits(const mirror_newton *newton, const mirror_model *model);

/* Forgets the last run. */
void mirror_newton_reset(mirror_newton *newton);

/* For a working set of this size; Inf past the budget of memory. */
double mirror_newton_cost(const mirror_newton *newton, const mirror_model *model, size_t count);

/* After a solve: moves on to QR if Cholesky fell short and QR can be had. */
bool mirror_newton_sharpen(mirror_newton *newton, const mirror_model *model);

/* After a solve by QR: makes the working entries of `gradient` those of the model at the step,
 * which a product would lose to rounding. Returns the factor by which the rank's cut exceeds the
 * rounding of the data. */
double mirror_newton_model_gradient(const mirror_newton *newton, const mirror_model *model,
                                    const double *step, double *gradient);

/* newton_problem.c: fills in and scales the dense problem. False if it could not be had. */
bool mirror_newton_pose(mirror_newton *newton, mirror_model *model);

/* The most rows that the dense problem holds for this many coordinates. */
size_t mirror_newton_rows(const mirror_model *model, size_t count);

#endif
