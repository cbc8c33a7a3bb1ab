/* Points that remember what has been computed at them. */
#ifndef MIRROR_POINT_H
#define MIRROR_POINT_H

#include "objectives/evaluator.h"

/* A failure shows in the pool. */
mirror_point mirror_point_alloc(const mirror_evaluator *evaluator, mirror_pool *pool);

void mirror_point_copy(const mirror_evaluator *evaluator, const mirror_point *from,
                       mirror_point *to);

static inline void mirror_point_swap(mirror_point *a, mirror_point *b) {
  const mirror_point held = *a;
  *a = *b;
  *b = held;
}

/* out = a + share * (b - a), with its image if both have theirs. */
void mirror_point_mix(const mirror_evaluator *evaluator, const mirror_point *a, double share,
                      const mirror_point *b, mirror_point *out);

/* Given to->x and the image of `from`: step = to - from, and the images of both, by one product.
 * With `afresh` the image of `to` has no drift. */
void mirror_point_step(mirror_evaluator *evaluator, const mirror_point *from, mirror_point *to,
                       bool afresh, mirror_point *step);

/* Forgets whatever rests on an image with drift. */
static inline void mirror_point_refresh(mirror_point *point) {
  if (point->known & MIRROR_DRIFT)
    point->known = 0;
}

/* Computes what is wanted and not yet known. True if all that is wanted is finite. */
bool mirror_evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted);

/* The value, which may not be finite. */
double mirror_value_at(mirror_evaluator *evaluator, mirror_point *point);

/* Values that differ by less than this may differ by rounding alone. */
static inline double mirror_value_noise(const mirror_evaluator *evaluator, double value) {
  enum { ROUNDINGS = 64 }; /* covers long sums, at the price of two digits */
  return ROUNDINGS * DBL_EPSILON * (fabs(value) + evaluator->cancellation) +
         (evaluator->black_box ? evaluator->black_box->measured_noise : 0);
}

#endif
