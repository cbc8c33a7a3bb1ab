/* The thin QR factorisation of a tall matrix. */
#ifndef MIRROR_QR_H
#define MIRROR_QR_H

#include "base/pool.h"

/* Replaces the contiguous columns of A by Q, and returns R with columns `stride` apart and zeros
 * below its diagonal; or NULL if the pool fails. */
double *mirror_qr(size_t rows, size_t columns, double *A, size_t stride, mirror_pool *pool);

#endif
