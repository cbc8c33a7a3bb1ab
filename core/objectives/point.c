#include "objectives/point.h"

mirror_point mirror_point_alloc(const mirror_evaluator *evaluator, mirror_pool *pool) {
  const size_t d = evaluator->d;
  double *memory = mirror_pool_doubles(pool, 2 * d + evaluator->n);
  return memory ? (mirror_point){.x = memory, .gradient = memory + d, .image = memory + 2 * d}
                : (mirror_point){0};
}

void mirror_point_copy(const mirror_evaluator *evaluator, const mirror_point *from,
                       mirror_point *to) {
  mirror_copy(evaluator->d, from->x, to->x);
  if (from->known & MIRROR_IMAGE)
    mirror_copy(evaluator->n, from->image, to->image);
  if (from->known & MIRROR_GRADIENT)
    mirror_copy(evaluator->d, from->gradient, to->gradient);
  to->smooth = from->smooth;
  to->value = from->value;
  to->known = from->known;
}

void mirror_point_mix(const mirror_evaluator *evaluator, const mirror_point *a, double share,
                      const mirror_point *b, mirror_point *out) {
  if (share == 1) {
    mirror_point_copy(evaluator, b, out);
    return;
  }
  mirror_mix(evaluator->d, a->x, share, b->x, out->x);
  out->known = a->known & b->known & MIRROR_IMAGE;
  if (out->known) {
    mirror_mix(evaluator->n, a->image, share, b->image, out->image);
    out->known |= MIRROR_DRIFT;
  }
}

void mirror_point_step(mirror_evaluator *evaluator, const mirror_point *from, mirror_point *to,
                       bool afresh, mirror_point *step) {
  const mirror_evaluator_ops *ops = evaluator->ops;
  mirror_add(evaluator->d, to->x, -1, from->x, step->x);
  to->known = step->known = ops->image ? MIRROR_IMAGE : 0;
  if (!ops->image)
    return;
  if (evaluator->constant_hessian && !afresh) {
    /* The step's own image gives the curvature exactly, and skips what rests on any bound. */
    ops->image(evaluator, step->x, step->image);
    mirror_add(evaluator->n, from->image, 1, step->image, to->image);
    to->known |= MIRROR_DRIFT;
  } else {
    /* A likelihood needs each entry to relative accuracy, which a sum of steps would lose. */
    ops->image(evaluator, to->x, to->image);
    mirror_add(evaluator->n, to->image, -1, from->image, step->image);
  }
}

bool mirror_evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const mirror_evaluator_ops *ops = evaluator->ops;
  const unsigned missing = wanted & ~point->known & MIRROR_BOTH;
  if (ops->image && !(point->known & MIRROR_IMAGE) && (missing || wanted & MIRROR_IMAGE)) {
    ops->image(evaluator, point->x, point->image);
    point->known |= MIRROR_IMAGE;
  }
  if (missing) {
    const unsigned had = point->known;
    ops->evaluate(evaluator, point, missing);
    point->known |= missing;
    if (point->known & ~had & MIRROR_VALUE)
      point->value = point->smooth +
                     (evaluator->penalty
                          ? mirror_separable_value(evaluator->context, evaluator->penalty, point->x)
                          : 0);
    evaluator->evaluations += (missing & MIRROR_GRADIENT) != 0;
  }
  return (!(wanted & MIRROR_VALUE) || isfinite(point->value)) &&
         (!(wanted & MIRROR_GRADIENT) || mirror_finite(evaluator->d, point->gradient));
}

double mirror_value_at(mirror_evaluator *evaluator, mirror_point *point) {
  mirror_evaluate(evaluator, point, MIRROR_VALUE);
  return point->value;
}
