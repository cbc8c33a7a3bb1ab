/* Directions along which a function can be probed without leaving a set.
 *
 * Each equality is solved for one basic coordinate. Every other coordinate j then has the direction
 * n_j: a unit step in j, and what the basic ones must do to keep the equalities. Where an
 * inequality stops n_j both ways, a share of the way to a point well inside the set makes room. */
#ifndef MIRROR_NULL_BASIS_H
#define MIRROR_NULL_BASIS_H

#include "domains/set.h"

typedef struct {
  mirror_set *set;
  mirror_pool *pool;
  /* A sum with a very narrow range leaves no room for a step in one coordinate. With this, it is
   * solved for as an equality is, and the direction across it is a separate one. */
  bool pairs_narrow;
  bool prepared;
  bool has_inequalities; /* besides the bounds */
  double *inside;        /* a point of the relative interior; NULL for a box */
  bool *fixed, *basic;
  double *scores; /* how well each coordinate would serve as a basic one; the caller's to change */

  size_t groups; /* equalities with disjoint supports */
  int *group;
  double *normal;
  size_t *partner; /* the basic coordinate of each, or d */
  double *width;   /* of each one's range, if that is narrow; or 0 */

  size_t rows; /* the other equalities, dense, as given and as eliminated */
  double *given, *tableau;
  size_t *pivot;

  size_t count; /* the entries of the chosen direction; the first is its own coordinate's */
  size_t *index;
  double *entry;
  double *ones, *projected;
} mirror_null_basis;

/* Reads the set's equalities, once. That overwrites the set's last face. False after an error. */
bool mirror_null_basis_prepare(mirror_null_basis *basis);

/* Makes each score the coordinate's distance from its bounds. */
void mirror_null_basis_score(mirror_null_basis *basis, const double *x);

/* Chooses the basic coordinates by their scores; never one with a negative score. */
void mirror_null_basis_pivot(mirror_null_basis *basis);

/* Chooses n_j. False, and no direction at all, if j is d, basic or fixed. */
bool mirror_null_basis_choose(mirror_null_basis *basis, size_t j);

/* Chooses the direction across group i: its basic coordinate alone. False unless it is narrow. */
bool mirror_null_basis_cross(mirror_null_basis *basis, size_t i);

/* How far the bounds let x go along the direction times this sign. */
double mirror_null_basis_room(const mirror_null_basis *basis, const double *x, double sign);

/* out = x + length * direction + share * (inside - x). False if that is outside the set. */
bool mirror_null_basis_place(const mirror_null_basis *basis, const double *x, double length,
                             double share, double *out);

/* About the least share with which that succeeds; NaN if there is none. */
double mirror_null_basis_share(const mirror_null_basis *basis, const double *x, double length,
                               double *work);

#endif
