/* Whether the Q of a quadratic is symmetric and positive semidefinite, up to rounding. */
#ifndef MIRROR_DEFINITE_H
#define MIRROR_DEFINITE_H

#include "kernels/matrix.h"

/* One pass: finite entries, symmetry, and no negative diagonal, which it also returns. A Q that is
 * symmetric only to single precision is replaced by its symmetric part, which lies in `keep`. */
bool mirror_take_symmetric(mirror_matrix *Q, double *diagonal, mirror_pool *keep,
                           mirror_error *error);

/* An error if Q is far from semidefinite, a warning and `nonconvex` if it is nearer, and only
 * `indefinite` if rounding the entries to five digits or so explains it. The first two say what
 * ridge would mend Q. */
bool mirror_check_definite(mirror_context *context, const mirror_matrix *Q, const double *diagonal,
                           bool *indefinite, bool *nonconvex);

#endif
