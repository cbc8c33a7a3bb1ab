#include "objectives/point.h"

bool mirror_evaluator_init(mirror_evaluator *evaluator, const mirror_objective *objective,
                           const mirror_geometry *geometry, size_t order, mirror_pool *pool) {
  *evaluator = (mirror_evaluator){.objective = objective,
                                  .context = geometry->context,
                                  .geometry = geometry,
                                  .d = geometry->d,
                                  .n = objective->image_size,
                                  .vector = objective->vector};
  return objective->type->prepare(evaluator, order, pool) &&
         mirror_check_pool(pool, &evaluator->context->error);
}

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
  const mirror_objective_type *type = evaluator->objective->type;
  mirror_add(evaluator->d, to->x, -1, from->x, step->x);
  to->known = step->known = type->image ? MIRROR_IMAGE : 0;
  if (!type->image)
    return;
  if (type->quadratic && !afresh) {
    /* The step's own image gives the curvature exactly, and skips what rests on any bound. */
    type->image(evaluator, step->x, step->image);
    mirror_add(evaluator->n, from->image, 1, step->image, to->image);
    to->known |= MIRROR_DRIFT;
  } else {
    /* A likelihood needs each entry to relative accuracy, which a sum of steps would lose. */
    type->image(evaluator, to->x, to->image);
    mirror_add(evaluator->n, to->image, -1, from->image, step->image);
  }
}

bool mirror_evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const mirror_objective_type *type = evaluator->objective->type;
  const unsigned missing = wanted & ~point->known & MIRROR_BOTH;
  if (type->image && !(point->known & MIRROR_IMAGE) && (missing || wanted & MIRROR_IMAGE)) {
    type->image(evaluator, point->x, point->image);
    point->known |= MIRROR_IMAGE;
  }
  if (missing) {
    type->evaluate(evaluator, point, missing);
    point->known |= missing;
    evaluator->evaluations += (missing & MIRROR_GRADIENT) != 0;
  }
  return (!(wanted & MIRROR_VALUE) || isfinite(point->value)) &&
         (!(wanted & MIRROR_GRADIENT) || mirror_finite(evaluator->d, point->gradient));
}

double mirror_value_at(mirror_evaluator *evaluator, mirror_point *point) {
  mirror_evaluate(evaluator, point, MIRROR_VALUE);
  return point->value;
}

/* Convexity puts the excess between 0 and the change in slope along the step, and for a small step
 * at half of that. Values that say otherwise are noise. */
static double secant_excess(mirror_evaluator *evaluator, const mirror_point *from, mirror_point *to,
                            const mirror_point *step, double linear) {
  if (!mirror_evaluate(evaluator, to, MIRROR_BOTH))
    return NAN;
  double most = 0;
  for (size_t j = 0; j < evaluator->d; j++)
    most += (to->gradient[j] - from->gradient[j]) * step->x[j];
  const double excess = to->value - from->value - linear;
  return excess > 100 * mirror_value_noise(evaluator, from->value) && excess <= most ? excess
                                                                                     : most / 2;
}

double mirror_excess(mirror_evaluator *evaluator, mirror_point *from, mirror_point *to,
                     const mirror_point *step, double share, double linear) {
  const mirror_objective_type *type = evaluator->objective->type;
  if (!type->image)
    return secant_excess(evaluator, from, to, step, linear);
  if (!type->quadratic) {
    const double before = mirror_value_at(evaluator, from);
    const double excess = mirror_value_at(evaluator, to) - before - linear;
    if (!(fabs(excess) < 100 * mirror_value_noise(evaluator, before)))
      return excess;
    type->focus(evaluator, from->image);
  }
  return share * share * type->bend(evaluator, step->x, step->image) / 2;
}
