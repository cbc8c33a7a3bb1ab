/* Bounds that the rows imply, by the bound propagation of a linear program's presolve. */
#ifndef MIRROR_IMPLIED_H
#define MIRROR_IMPLIED_H

#include "rows/rows.h"

/* Replaces infinite bounds by finite ones where it can, with a margin for rounding. Returns whether
 * none is left; also false if the pool fails. */
bool mirror_rows_imply_bounds(const mirror_rows *rows, double *lower, double *upper,
                              mirror_pool *pool);

#endif
