/* The Newton step on the working set by preconditioned conjugate gradients. The bounds are left to
 * the projection that follows, so once the step crosses one a rough solution is all it is worth. */
#include "polish/polish.h"

enum { MOST_PRODUCTS = 300, MOST_PRODUCTS_OUTSIDE = 40 };

typedef struct {
  size_t d;
  const double *normal;
  double *softness; /* the preconditioner, and 0 off the working set */
  double *residual, *preconditioned;
  double normal_size;
} equations;

/* Takes the normal's part out of the residual, preconditions it, and returns its squared size. */
static double precondition(const equations *s) {
  mirror_multiply(s->d, s->softness, s->residual, s->preconditioned);
  if (s->normal_size > 0) {
    const double level = mirror_dot(s->d, s->normal, s->preconditioned) / s->normal_size;
    mirror_add(s->d, s->residual, -level, s->normal, s->residual);
    mirror_multiply(s->d, s->softness, s->residual, s->preconditioned);
  }
  return mirror_dot(s->d, s->residual, s->preconditioned);
}

static equations set_up(const mirror_polish *polish) {
  const mirror_geometry *geometry = polish->geometry;
  const mirror_face *face = &polish->face;
  equations s = {geometry->d,       face->normal,      geometry->work[0],
                 geometry->work[1], geometry->work[2], 0};
  const bool held = face->normal && (!face->inequality || polish->level < 0);
  mirror_fill(s.d, 0, s.softness);
  for (size_t i = 0; i < polish->count; i++) {
    const size_t j = (size_t)polish->working[i];
    s.softness[j] = 1 / (1 / geometry->softness[j] + (face->curvature ? face->curvature[j] : 0));
    s.normal_size += held ? s.softness[j] * face->normal[j] * face->normal[j] : 0;
  }
  mirror_scale(s.d, -1, polish->reduced, s.residual);
  return s;
}

/* Whether what crosses the bounds is at most this share of the step, in squared length. */
static bool mostly_inside(const mirror_polish *polish, double share) {
  double outside = 0, whole = 0;
  for (size_t i = 0; i < polish->count; i++) {
    const size_t j = (size_t)polish->working[i];
    const double to = polish->target[j], step = to - polish->point.x[j];
    const double beyond = to - mirror_clamp(to, polish->face.lower[j], polish->face.upper[j]);
    outside += beyond / polish->geometry->softness[j] * beyond;
    whole += step / polish->geometry->softness[j] * step;
  }
  return outside <= share * whole;
}

size_t mirror_polish_conjugate(mirror_polish *polish, double accuracy) {
  mirror_evaluator *evaluator = polish->evaluator;
  const mirror_objective_type *type = evaluator->objective->type;
  const mirror_subset subset = {polish->count, polish->working};
  const double *curvature = polish->face.curvature;
  const equations s = set_up(polish);
  double *direction = polish->step.x, *curved = polish->geometry->work[3];
  const double first = precondition(&s);
  double size = first;
  mirror_copy(s.d, s.preconditioned, direction);
  mirror_copy(s.d, polish->point.x, polish->target);
  mirror_fill(s.d, 0, curved);

  size_t products = 0;
  while (size > 0 && products < MOST_PRODUCTS && !mirror_halted(evaluator->context)) {
    products++;
    type->image(evaluator, direction, polish->step.image);
    type->curve(evaluator, polish->step.image, &subset, curved);
    for (size_t i = 0; curvature && i < subset.count; i++)
      curved[subset.index[i]] += curvature[subset.index[i]] * direction[subset.index[i]];
    const double length = size / mirror_dot(s.d, direction, curved);
    if (!(length > 0 && isfinite(length)))
      break;
    mirror_add(s.d, polish->target, length, direction, polish->target);
    mirror_add(s.d, s.residual, -length, curved, s.residual);
    const double previous = size;
    size = precondition(&s);
    /* Solving pays while the error left is larger than what the projection will cut off. */
    const double left = size / first;
    if (left <= accuracy * accuracy ||
        !mostly_inside(polish, products < MOST_PRODUCTS_OUTSIDE ? left : 0))
      break;
    mirror_add(s.d, s.preconditioned, size / previous, direction, direction);
  }
  return products;
}
