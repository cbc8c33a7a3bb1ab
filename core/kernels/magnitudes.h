/* The sizes of the terms of a product, which bound its rounding error. */
#ifndef MIRROR_MAGNITUDES_H
#define MIRROR_MAGNITUDES_H

#include "kernels/matrix.h"

/* out = the rounding error to expect in each entry of Ax: a small multiple of eps |A| |x|. */
void mirror_product_rounding(const mirror_matrix *A, const double *x, double *out);

/* That multiple for a sum of this many terms. Their errors add up like a random walk. */
double mirror_sum_rounding(size_t terms);

#endif
