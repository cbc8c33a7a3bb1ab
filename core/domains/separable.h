/* The separable part h of an objective f + h: all its penalties, added up coordinate by coordinate.
 * Sets take it exactly, in their proximal steps and in their gaps. */
#ifndef MIRROR_SEPARABLE_H
#define MIRROR_SEPARABLE_H

#include "domains/coordinate.h"

typedef struct mirror_separable mirror_separable;

struct mirror_separable {
  size_t d;
  size_t kink_count; /* of each coordinate */
  bool curved;       /* some coordinate has a ridge, an entropy or a logarithm */
  bool steep;        /* one of the last two */

  /* As in mirror_coordinate, with NULL for a term that is not there. The l1 terms' arrays have
   * `kink_count` entries for each coordinate. */
  const double *linear, *ridge, *centre, *entropy, *log_prior, *barrier, *kinks, *weights;
  double constant;

  /* A part has no arrays: its coordinate j is index[j] of the whole, or first + j. */
  const mirror_separable *whole;
  const int *index;
  size_t first;
};

/* A view of `count` coordinates, for a block of a product: index[0..count), or with a NULL `index`
 * those from `first` on. It costs nothing to make, and lasts as long as both arguments. */
static inline mirror_separable mirror_separable_part(const mirror_separable *h, const int *index,
                                                     size_t first, size_t count) {
  return (mirror_separable){.d = count,
                            .kink_count = h->kink_count,
                            .curved = h->curved,
                            .steep = h->steep,
                            .whole = h,
                            .index = index,
                            .first = first};
}

static inline mirror_coordinate mirror_separable_at(const mirror_separable *h, size_t j) {
  for (; h->whole; h = h->whole)
    j = h->index ? (size_t)h->index[j] : h->first + j;
  const size_t kinks = h->kink_count;
  return (mirror_coordinate){.linear = h->linear ? h->linear[j] : 0,
                             .ridge = h->ridge ? h->ridge[j] : 0,
                             .centre = h->centre ? h->centre[j] : 0,
                             .entropy = h->entropy ? h->entropy[j] : 0,
                             .log_prior = h->log_prior ? h->log_prior[j] : 0,
                             .barrier = h->barrier ? h->barrier[j] : 0,
                             .kink_count = kinks,
                             .kinks = kinks ? h->kinks + j * kinks : NULL,
                             .weights = kinks ? h->weights + j * kinks : NULL};
}

/* It has only linear and ridge terms, in arrays of its own. */
static inline bool mirror_separable_is_quadratic(const mirror_separable *h) {
  return !h->whole && !h->steep && h->kink_count == 0;
}

/* Vector loops take this many coordinates at a time, with work space on the stack. */
enum { MIRROR_BLOCK = 256 };

/* The whole in which the coordinates lie side by side, or else a part without arrays. */
static inline const mirror_separable *mirror_separable_owner(const mirror_separable *h) {
  while (h->whole && !h->index)
    h = h->whole;
  return h;
}

/* Three forms have vector loops: an entropy and perhaps a linear term, */
static inline bool mirror_separable_is_entropy(const mirror_separable *h) {
  h = mirror_separable_owner(h);
  return h->entropy && !h->ridge && !h->barrier && h->kink_count == 0;
}

/* a logarithm and perhaps a linear term, */
static inline bool mirror_separable_is_barrier(const mirror_separable *h) {
  h = mirror_separable_owner(h);
  return h->barrier && !h->ridge && !h->entropy && h->kink_count == 0;
}

/* and one l1 term, perhaps with a quadratic. */
static inline bool mirror_separable_is_lasso(const mirror_separable *h) {
  return mirror_separable_owner(h)->kinks && h->kink_count == 1 && !h->steep;
}

/* A block of any of them, with zeros for the terms that are not there. */
typedef struct {
  const double *linear, *ridge, *centre, *entropy, *log_prior, *barrier, *kinks, *weights;
} mirror_penalty_block;

mirror_penalty_block mirror_penalty_block_at(const mirror_separable *h, size_t first);

/* out = g + h'(x) on a block of an entropy. `out` may be g. */
void mirror_entropy_add_slopes(const mirror_context *context, mirror_penalty_block h, size_t n,
                               const double *x, const double *g, double *out);

/* h(x), which is Inf outside its domain. Not for a part. */
double mirror_separable_value(const mirror_context *context, const mirror_separable *h,
                              const double *x);

/* The rounding error of that. */
double mirror_separable_rounding(const mirror_separable *h, const double *x);

/* out = g + h'(x), with the subgradient that makes each entry smallest. `out` may be g. */
void mirror_separable_add_slopes(const mirror_context *context, const mirror_separable *h,
                                 const double *x, const double *g, double *out);

/* h(to) - h(from) - <whole - g, to - from>, where `whole` is g plus a subgradient at `from`. */
double mirror_separable_error(const mirror_separable *h, const double *from, const double *to,
                              const double *g, const double *whole);

/* A proximal step on bounds alone: the minimiser of
 * step h(x) + sum_j (x_j - v_j + shift scaling_j)^2 / (2 scaling_j). */
typedef struct {
  const mirror_context *context;
  const mirror_separable *h;
  double step; /* positive */
  const double *v, *scaling, *lower, *upper;
} mirror_bounded_prox;

/* x may be v. `rates`, unless NULL, receives -dx_j / dshift, which is 0 on a bound or a kink. */
void mirror_separable_prox(const mirror_bounded_prox *prox, double shift, double *x, double *rates);

#endif
