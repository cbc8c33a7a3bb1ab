/* Domains made of other domains, and the plain list of constraints that each stands for. */
#ifndef TESTS_REGIONS_H
#define TESTS_REGIONS_H

#include "sets.h"

typedef enum { BASIC_SET, TOTAL_RANGE, CUSTOM_BOX, LINEAR_ROWS, BLOCK_PRODUCT } region_kind;

typedef struct region {
  region_kind kind;
  size_t dimension;
  convex_set set;     /* of the first three kinds */
  double least, most; /* TOTAL_RANGE */

  const gsl_matrix *A; /* LINEAR_ROWS */
  const gsl_vector *lower, *upper;
  const struct region *within;
  bool sparse;

  size_t count; /* BLOCK_PRODUCT */
  const struct region **parts;
  const size_t *blocks;
  bool repeated; /* the library is given the first part for every block */
} region;

region *region_of(convex_set set);
region *region_with_rows(const region *within, const gsl_matrix *A, const gsl_vector *lower,
                         const gsl_vector *upper);
/* The library's domain, or NULL if it refuses. */
const mirror_domain *try_region(const region *r, mirror_error *error);

typedef enum { SUM_LIMIT, NORM_LIMIT, ROW_LIMIT, LIMIT_KINDS } limit_kind;

/* lower <= <a, x> <= upper, or the p-norm of the coordinates where a is 1 is at most `upper`. */
typedef struct {
  limit_kind kind;
  const gsl_vector *a;
  double lower, upper, p;
} constraint;

/* The constraints of each kind stand in the order of the library's multipliers. */
typedef struct {
  gsl_vector *lower, *upper;
  size_t count;
  constraint *list;
  bool has_rows;
  double unit; /* the size of a typical coordinate, below which rows need not be resolved */
} constraints;

/* A row may be off by this, times its l1 norm and the largest coordinate. */
extern const double ROW_ROUNDING;

constraints constraints_of(const region *r, double unit);
double constraint_value(const constraint *c, const gsl_vector *x);
/* By how much rounding may take x past the limits of c. */
double constraint_rounding(const constraints *all, const constraint *c, const gsl_vector *x);
/* NULL if the bounds hold exactly and the rest to this many roundings. Only a failure allocates. */
const char *find_infeasibility(const constraints *all, const gsl_vector *x, double roundings);

#endif
