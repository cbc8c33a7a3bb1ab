/* The steps of plant(), for the families that plant more than one loss on one set. */
#ifndef TESTS_PLANTING_H
#define TESTS_PLANTING_H

#include "planted.h"

/* Entries from 10^-spread to 10^spread. */
gsl_vector *spread_vector(size_t size, double spread);
gsl_vector *point_at(const convex_set *set, place where);
/* A gradient for which x is optimal, with entry j no larger than about sizes[j]. One multiplier
 * of a bound in ten is 0, which makes the minimiser degenerate. */
gsl_vector *optimal_gradient(const convex_set *set, const gsl_vector *x, const gsl_vector *sizes,
                             place where);
/* With `positive`, no entry is negative and the first two rows have no zero. */
gsl_matrix *draw_matrix(problem_spec how, const gsl_vector *sizes, bool positive);

/* Losses with the gradient g at x, which take over the matrix. */
loss plant_quadratic(const gsl_matrix *B, const gsl_vector *x, const gsl_vector *g);
loss plant_poisson(gsl_matrix *A, const gsl_vector *x, const gsl_vector *g, place where);
/* Least squares with this residual at x. The weights may be NULL. */
loss plant_residual(gsl_matrix *A, const gsl_vector *x, const gsl_vector *g,
                    const gsl_vector *residual, const gsl_vector *weights);
/* Its gradient is a multiple of g that is not negative. */
loss plant_logistic(gsl_matrix *X, const gsl_vector *x, const gsl_vector *g);

#endif
