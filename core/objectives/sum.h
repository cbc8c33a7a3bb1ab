/* A weighted sum of objectives. Nested sums are flattened, terms of weight 0 are dropped, and the
 * penalties are listed apart from the smooth terms. */
#ifndef MIRROR_SUM_H
#define MIRROR_SUM_H

#include "objectives/objective.h"

typedef struct {
  const mirror_objective *objective;
  double weight;
} mirror_term;

/* The evaluator of a sum of smooth terms, which is the term's own if there is one of weight 1. */
mirror_evaluator *mirror_terms_bind(size_t count, const mirror_term *terms,
                                    const mirror_binding *binding);

/* ---- For the files of that evaluator ---- */

typedef struct {
  mirror_evaluator *evaluator;
  double weight;
  size_t offset; /* of its image in the sum's */
} mirror_part;

/* Its image is those of its built-in parts, end to end. They come first, and the black box last. */
typedef struct {
  mirror_evaluator evaluator;
  mirror_evaluator_ops ops;
  mirror_part *parts;
  size_t count, built_in;
  double *vector, *gradient; /* one part's result, and its point's gradient */
  size_t order;              /* of the largest Hessian so far */
  double *hessian;           /* of one part */
  int *pivots;
  mirror_pool *pool;
} mirror_sum_evaluator;

/* The point as the part sees it, with nothing known but its image. */
static inline mirror_point mirror_part_point(const mirror_sum_evaluator *sum,
                                             const mirror_part *part, const mirror_point *point) {
  return (mirror_point){.x = point->x,
                        .image = part->evaluator->n ? point->image + part->offset : NULL,
                        .gradient = sum->gradient,
                        .known = MIRROR_IMAGE};
}

/* out = weight v for the first part, and out += weight v for the others. */
static inline void mirror_part_add(const mirror_sum_evaluator *sum, const mirror_part *part,
                                   const double *v, double *out) {
  if (part == sum->parts)
    mirror_scale(sum->evaluator.d, part->weight, v, out);
  else
    mirror_add(sum->evaluator.d, out, part->weight, v, out);
}

/* Offers the operations on the Hessian that all built-in parts have. */
void mirror_sum_offer_hessian(mirror_sum_evaluator *sum);

#endif
