/* The equalities N y = 0 of a dense problem, kept in reduced echelon form as in the simplex method.
 * Each row that involves a free variable has a basic one, with 1 there and 0 in the other rows. */
#ifndef MIRROR_TABLEAU_H
#define MIRROR_TABLEAU_H

#include "kernels/factor.h"

typedef struct {
  size_t rows, order;
  /* Row by row: `order` entries, then `rows` more that say which of the given rows it combines. */
  double *entries;
  size_t *basic; /* `order` for a row that has none */
} mirror_tableau;

static inline double *mirror_tableau_row(const mirror_tableau *tableau, size_t i) {
  return tableau->entries + i * (tableau->order + tableau->rows);
}

/* Once the entries for the variables are filled in. */
void mirror_tableau_start(mirror_tableau *tableau);

/* Chooses basic variables among the free ones, those with place 0, after they have changed. */
void mirror_tableau_pivot(mirror_tableau *tableau, const mirror_factor *free,
                          const signed char *place);

/* Adds multiples of the rows to the slopes so that the basic variables have none, and adds those
 * multiples, in terms of the given rows, to the multipliers. */
void mirror_tableau_price(const mirror_tableau *tableau, double *slopes, double *multipliers);

/* Sets the basic entries of y so that the rows hold. False if a row without one does not. */
bool mirror_tableau_restore(const mirror_tableau *tableau, double *y);

#endif
