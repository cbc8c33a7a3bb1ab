/* The simplex: a sum that is fixed or in a range, within bounds. */
#ifndef MIRROR_SIMPLEX_H
#define MIRROR_SIMPLEX_H

#include "domains/bounds.h"
#include "domains/constrained_step.h"

typedef struct {
  mirror_set set;
  const mirror_bounds *given;
  mirror_interval total;
  double floor; /* the sum of the lower bounds */
  double mass;  /* the most that the sum can be above that */
  bool capped;  /* an upper bound can bind */

  double shift, warm_shift; /* the last projection's multiplier, and that per unit of step */
  double *unshifted;        /* the point that is being projected */
  double *keys, *weights;   /* of the quantile that gives the gap's multiplier; 2d + 1 each */
  double *slopes;           /* the gap's, with a penalty */
  double *step_work;        /* of a step with a penalty; 2d */
  double *ones;             /* the face's normal, filled in on first use */
  bool has_ones;
  mirror_interval room; /* the face's */
  mirror_row_limits limits;
  double *logarithms; /* softmax's */
} mirror_simplex_set;

extern const mirror_map_type mirror_softmax_map;

static inline bool mirror_simplex_has_range(const mirror_simplex_set *simplex) {
  return simplex->total.lower < simplex->total.upper;
}

/* A few times the rounding that a projection leaves, so that only very many tiny steps exceed it.
 */
static inline double mirror_simplex_drift(mirror_level sum) {
  return 4 * sum.error;
}

/* The set of a domain whose total was checked against its bounds, which must outlive it. `spare` is
 * how far the sum can be from that of the lower bounds, and from that of the upper. */
mirror_set *mirror_simplex_bind(const mirror_bounds *bounds, mirror_interval total,
                                mirror_interval spare, size_t d, mirror_context *context,
                                mirror_pool *pool);

/* ---- simplex_gap.c ---- */

/* How far the sum can fall, as a negative number, and rise; 0 if that is rounding. */
mirror_interval mirror_simplex_room(const mirror_simplex_set *simplex, const double *x);
mirror_gap mirror_simplex_gap(mirror_set *set, const mirror_gap_query *query);
void mirror_simplex_multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out);

#endif
