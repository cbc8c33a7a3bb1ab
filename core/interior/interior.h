/* A primal-dual interior-point method for a program, with a finish on its face. */
#ifndef MIRROR_INTERIOR_H
#define MIRROR_INTERIOR_H

#include "interior/finish.h"

typedef enum {
  MIRROR_PROGRAM_OPTIMAL,  /* the optimality conditions hold to rounding */
  MIRROR_PROGRAM_FEASIBLE, /* the constraints do, and the rest as well as could be had */
  /* x or y has passed its reach, as it would along a ray or on an empty set. A caller who has ruled
   * those out solves again with a longer one, which goes on from there. */
  MIRROR_PROGRAM_DISTANT,
  MIRROR_PROGRAM_FAILED /* it may be empty or unbounded; or the context has halted */
} mirror_program_status;

/* The most that x and the rows' multipliers may grow to, in units of their likely sizes. */
typedef struct {
  double x, y;
} mirror_reach;

/* It points into itself, so it is never moved. It starts as {0}. */
typedef struct {
  mirror_pool pool;
  size_t d;
  mirror_standard_form form;
  mirror_kkt kkt;
  mirror_path path;
  mirror_finish finish;
  int starts; /* of the path */
} mirror_interior;

/* Copies, scales and orders the program. False after an error in the context. */
bool mirror_interior_prepare(mirror_interior *interior, const mirror_program *program,
                             mirror_context *context);
void mirror_interior_free(mirror_interior *interior);

/* Whether the factor is within the limit on its size. */
bool mirror_interior_fits(const mirror_interior *interior);

/* What a solve is likely to cost, in entries of a matrix read. */
double mirror_interior_cost(const mirror_interior *interior);

/* Unless it fails, gives x, and multipliers y that make A'y the rows' part of the Lagrangian's
 * gradient. A factor that does not fit is an error. */
mirror_program_status mirror_interior_solve(mirror_interior *interior, mirror_reach reach,
                                            double *x, double *y);

/* After a solve: adds to x and y the Newton step on the face against these slopes. */
void mirror_interior_refine(mirror_interior *interior, const double *slopes, double *x, double *y);

#endif
