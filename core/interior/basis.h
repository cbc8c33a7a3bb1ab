/* A change of variables x = R^-1 w that makes the free columns of a dense matrix orthonormal, and
 * the others orthogonal to them. Those others keep their variables, and so their limits. */
#ifndef MIRROR_BASIS_H
#define MIRROR_BASIS_H

#include "kernels/assemble.h"

/* As {0} it changes nothing. */
typedef struct {
  size_t n, stride;
  int *order; /* the variable of each column of R: the free ones first */
  double *R, *work;
} mirror_basis;

/* Whether M is tall and dense, and has a free column. */
bool mirror_basis_applies(const mirror_matrix *M, const bool *is_free);

/* By QR of the rows in their units, where Inf leaves a row out. Returns the condition number of the
 * independent columns at length 1, or 0 if the pool fails. */
double mirror_basis_find(mirror_basis *basis, const mirror_matrix *M, const bool *is_free,
                         const double *row_units, mirror_pool *pool);

/* M R^-1. A failure shows in the pool. */
mirror_sparse mirror_basis_columns(const mirror_basis *basis, const mirror_matrix *M,
                                   mirror_pool *pool);

/* Slopes in x become those in w, and a point or a step in w becomes that in x. */
void mirror_basis_take_slopes(const mirror_basis *basis, double *slopes);
void mirror_basis_give_point(const mirror_basis *basis, double *point);

#endif
