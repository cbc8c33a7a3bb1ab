/* Problems with a known minimiser. The point and a gradient that makes it optimal come first,
 * and the data are then adjusted to have that gradient there. */
#ifndef TESTS_PLANTED_H
#define TESTS_PLANTED_H

#include "losses.h"
#include "sets.h"

/* STATIONARY is a point of a face at which the gradient vanishes, and with it a sum of squares. */
typedef enum { INTERIOR, FACE, VERTEX, STATIONARY, PLACES } place;
extern const char *const place_names[PLACES];

typedef enum { GENERIC, COLLINEAR, DUPLICATED, SPARSE, PATTERNS } pattern;
extern const char *const pattern_names[PATTERNS];

typedef struct {
  loss_kind kind;
  place where;
  pattern columns;
  size_t rows;   /* at least 2 */
  double spread; /* the sizes of the columns range over 10^-spread to 10^spread */
} problem_spec;

typedef struct {
  loss f;
  convex_set set;
  gsl_vector *xstar;
} problem;

/* Mixtures and Poisson need nonnegative lower bounds, mixtures a simplex, and designs a simplex
 * with no other bounds than 0. */
problem plant(problem_spec how, convex_set set);
/* A point of the set that is away from its boundary. */
gsl_vector *inner_point(const convex_set *set);

/* Multiplies the data so that the minimiser stays. A logistic loss has no such change. */
void scale_data(problem *p, double factor);
/* Measures coordinate j in a unit that multiplies it by factors[j]. A simplex or a ball keeps its
 * shape only if the factors are equal. */
void change_units(problem *p, const gsl_vector *factors);
/* Coordinate j of the result is coordinate order[j] of the argument. */
gsl_vector *reorder(const gsl_vector *v, const size_t *order);
problem reorder_problem(const problem *p, const size_t *order);

#endif
