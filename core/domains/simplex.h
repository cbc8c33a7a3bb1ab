/* The simplex: a fixed sum, within bounds. */
#ifndef MIRROR_SIMPLEX_H
#define MIRROR_SIMPLEX_H

#include "domains/bounds.h"

typedef struct {
  mirror_set set;
  double total;
  double mass; /* the total less the sum of the lower bounds */
  bool capped; /* an upper bound can bind */

  double shift, warm_shift; /* the last projection's multiplier, and that per unit of step */
  double *unshifted;        /* the point that is being projected */
  double *keys, *weights;   /* of the quantile that gives the gap's multiplier; 2d each */
  double *ones;             /* the face's normal, filled in on first use */
  bool has_ones;
  double *logarithms; /* softmax's */
} mirror_simplex_set;

extern const mirror_map_type mirror_softmax_map;

#endif
