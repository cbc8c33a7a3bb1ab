/* A product as accurate as if it were formed in twice the precision and then rounded. */
#ifndef MIRROR_COMPENSATED_H
#define MIRROR_COMPENSATED_H

#include "kernels/matrix.h"

/* out = start + A x, at some ten times the usual cost. `work` has a number for each row. */
void mirror_compensated_product(const mirror_matrix *A, const double *x, double start, double *out,
                                double *work);

#endif
