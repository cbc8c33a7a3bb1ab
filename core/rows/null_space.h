/* Projection onto the null space of a Jacobian's groups and of some general rows, in its metric. */
#ifndef MIRROR_NULL_SPACE_H
#define MIRROR_NULL_SPACE_H

#include "rows/gram.h"

typedef struct {
  const mirror_context *context;
  const mirror_matrix *A; /* or NULL */
  size_t band;            /* rows this far apart or more share no coordinate and no group */
  const mirror_jacobian *J;
  int *rows; /* the caller lists the rows of A here, in order, and sets their count */
  size_t count;

  /* The Cholesky factor of the rows' Gram matrix. Column b has its nonzeros from row top[b] down to
   * the diagonal, and the columns overlap as in LAPACK's band storage. */
  double *factor;
  size_t stride, *top;
  double *sizes, *image, *solution, *moved, *product_work;
  mirror_gram_work gram_work;
} mirror_null_space;

/* A failure shows in the pool. */
void mirror_null_space_init(mirror_null_space *space, const mirror_context *context,
                            const mirror_matrix *A, size_t band, size_t groups, mirror_pool *pool);

/* For the listed rows and this Jacobian, which must last. False if halted, or if the factor would
 * be too large. */
bool mirror_null_space_set(mirror_null_space *space, mirror_context *context,
                           const mirror_jacobian *J);

/* Adds groups and rows to the slopes so that weight * slopes lies in the null space. Unless NULL,
 * `multipliers` gains their multiples: the groups' first, and then one for each row of A. */
void mirror_null_space_project(const mirror_null_space *space, double *slopes, double *multipliers);

#endif
