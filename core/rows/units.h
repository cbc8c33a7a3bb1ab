/* Units for the columns of a matrix, which do not depend on those that it came in. */
#ifndef MIRROR_UNITS_H
#define MIRROR_UNITS_H

#include "rows/rows.h"

/* Curtis and Reid's scaling: powers of 2 that make the logarithms of |A_ij| units_j / row_units_i
 * as small as can be, in squares. A column without entries gets 0. `row_units` may be NULL. False
 * if memory runs out. */
bool mirror_find_units(const mirror_matrix *A, double *units, double *row_units);

/* Gives the rows such units, with a geometric mean of 1, and returns their squares. A column
 * without entries has 1. NULL if the given units will do. A failure shows in the pool. */
const double *mirror_rows_take_units(mirror_rows *rows, const mirror_context *context,
                                     mirror_pool *pool);

/* The nearest power of 2 whose square is in range. */
double mirror_nearest_power(double value);

#endif
