/* Least squares, quadratics and linear programs on polytopes, whose verdict is planted. The data
 * are small multiples of a power of 2, so the planting is exact. */
#ifndef TESTS_POLYTOPES_H
#define TESTS_POLYTOPES_H

#include "objects.h"

typedef enum { SQUARES_COST, QUADRATIC_COST, LINEAR_COST, COST_KINDS } cost_kind;
typedef enum { BOXED, ORTHANT, FREE, MIXED, BOUND_KINDS } bound_kind;
typedef enum { NO_RAY, LEVEL_RAY, FALLING_RAY } ray_kind;

typedef struct {
  cost_kind cost;
  bound_kind bounds; /* those that stand in the way of a ray are left out */
  ray_kind ray;      /* with NO_RAY none is planted, but there may be level ones */
  bool empty;        /* one more row contradicts the others */
  bool sparse;
  size_t dimension, rows;
  double grain; /* every number that is drawn is a multiple of this */
} polytope_spec;

/* |Bx - b|^2/2 + c'x, or x'B'Bx/2 + c'x, or c'x, with lower <= Ax <= upper and least <= x <= most
 */
typedef struct {
  polytope_spec how;
  gsl_matrix *A, *B;
  gsl_vector *b, *c, *lower, *upper, *least, *most;
  gsl_vector *xstar, *multipliers; /* a minimiser and its rows' multipliers, if there is one */
} polytope_problem;

polytope_problem plant_polytope(polytope_spec how);

/* The library gets column j of each matrix times columns[j], and row i of A times rows[i]. */
typedef struct {
  const gsl_vector *columns, *rows;
} polytope_units;

/* Solves the problem in those units with the default options. Gives NULL, or what is wrong with the
 * verdict, the value or the feasibility, or that a minimiser has an entry above `farthest`. */
const char *check_polytope(const polytope_problem *p, polytope_units units, double farthest);

#endif
