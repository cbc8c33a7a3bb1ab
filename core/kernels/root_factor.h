/* The triangular R with R'R = B'B, by Householder QR of a B whose rows arrive a panel at a time.
 * It keeps the digits that forming B'B would lose, without holding B. */
#ifndef MIRROR_ROOT_FACTOR_H
#define MIRROR_ROOT_FACTOR_H

#include "base/pool.h"

typedef struct {
  size_t order;  /* the columns of B */
  size_t height; /* the most rows of a panel */
  size_t stride; /* between the columns of both R and the panel */
  double *R;     /* upper triangular, with zeros below */
  double *panel; /* where the next rows go */
  double *tau, *work;
} mirror_root_factor;

/* The rank's cut, in roundings of a sum over the rows: well above what QR leaves of a duplicate. */
#define MIRROR_RANK_CUT 16.0

/* Room for up to `order` columns. A failure shows in the pool. */
void mirror_root_factor_alloc(mirror_root_factor *root, size_t order, mirror_pool *pool);

/* Starts with no rows. */
void mirror_root_factor_start(mirror_root_factor *root, size_t order);

/* Takes in the first rows of the panel. */
void mirror_root_factor_absorb(mirror_root_factor *root, size_t rows);

#endif
