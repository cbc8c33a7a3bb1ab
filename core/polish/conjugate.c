/* The Newton step on the working set by preconditioned conjugate gradients. The bounds are left to
 * the projection that follows, so once the step crosses one a rough solution is all it is worth.
 *
 * The step and the direction keep their images, and the residual is computed from the step's. The
 * pass over the matrix that finds the residual can then also find its image. */
#include "polish/polish.h"

enum { MOST_PRODUCTS = 300, MOST_PRODUCTS_OUTSIDE = 40 };

typedef struct {
  size_t d;
  const double *normal;
  double *softness;        /* the preconditioner, and 0 off the working set */
  double *residual, *base; /* the latter is the residual but for the objective's Hessian */
  mirror_point preconditioned;
  double normal_size;
} equations;

/* Takes the normal's part out of the residual, preconditions it, and returns its squared size. */
static double precondition(const equations *s) {
  double *preconditioned = s->preconditioned.x;
  mirror_multiply(s->d, s->softness, s->residual, preconditioned);
  if (s->normal_size > 0) {
    const double level = mirror_dot(s->d, s->normal, preconditioned) / s->normal_size;
    mirror_add(s->d, s->residual, -level, s->normal, s->residual);
    mirror_multiply(s->d, s->softness, s->residual, preconditioned);
  }
  return mirror_dot(s->d, s->residual, preconditioned);
}

static equations set_up(const mirror_polish *polish) {
  const mirror_geometry *geometry = polish->geometry;
  const mirror_face *face = &polish->face;
  equations s = {geometry->d,
                 face->normal,
                 geometry->work[0],
                 geometry->work[1],
                 geometry->work[2],
                 {.x = geometry->work[3], .image = polish->spare_image},
                 0};
  const bool held = face->normal && (!face->inequality || polish->level < 0);
  mirror_fill(s.d, 0, s.softness);
  for (size_t i = 0; i < polish->count; i++) {
    const size_t j = (size_t)polish->working[i];
    s.softness[j] = 1 / (1 / geometry->softness[j] + (face->curvature ? face->curvature[j] : 0));
    s.normal_size += held ? s.softness[j] * face->normal[j] * face->normal[j] : 0;
  }
  mirror_scale(s.d, -1, polish->reduced, s.base);
  mirror_copy(s.d, s.base, s.residual);
  return s;
}

/* The residual after a step with this image. True if that also gave the preconditioned one's. */
static bool find_residual(const mirror_polish *polish, const equations *s, const double *image) {
  mirror_evaluator *evaluator = polish->evaluator;
  const mirror_objective_type *type = evaluator->objective->type;
  const mirror_subset subset = {polish->count, polish->working};
  if (type->sweep && s->normal_size == 0 &&
      type->sweep(evaluator, (mirror_pass){.subset = &subset,
                                           .v = image,
                                           .base = s->base,
                                           .weights = s->softness,
                                           .dots = s->residual,
                                           .out = s->preconditioned.image}))
    return true;
  type->curve(evaluator, image, &subset, s->residual);
  for (size_t i = 0; i < subset.count; i++)
    s->residual[subset.index[i]] = s->base[subset.index[i]] - s->residual[subset.index[i]];
  return false;
}

/* Whether what crosses the bounds is at most this share of the step, in squared length. */
static bool mostly_inside(const mirror_polish *polish, double share) {
  double outside = 0, whole = 0;
  for (size_t i = 0; i < polish->count; i++) {
    const size_t j = (size_t)polish->working[i];
    const double to = polish->target[j], step = to - polish->point.x[j];
    const double beyond = to - mirror_clamp(to, polish->face.lower[j], polish->face.upper[j]);
    const double stiffness = 1 / polish->geometry->softness[j];
    outside += beyond * stiffness * beyond;
    whole += step * stiffness * step;
  }
  return outside <= share * whole;
}

void mirror_polish_conjugate(mirror_polish *polish, double accuracy) {
  mirror_evaluator *evaluator = polish->evaluator;
  const mirror_objective_type *type = evaluator->objective->type;
  const double *curvature = polish->face.curvature;
  const equations s = set_up(polish);
  const mirror_point direction = polish->step;
  double *step_image = polish->trial.image, *curved = polish->geometry->work[4];
  const double first = precondition(&s);
  double size = first;
  mirror_copy(s.d, polish->point.x, polish->target);
  mirror_copy(s.d, s.preconditioned.x, direction.x);
  type->image(evaluator, direction.x, direction.image);
  mirror_fill(evaluator->n, 0, step_image);

  size_t products = 0;
  while (size > 0 && products < MOST_PRODUCTS && !mirror_halted(evaluator->context)) {
    products++;
    double bend = type->bend(evaluator, direction.x, direction.image);
    if (curvature) {
      mirror_multiply(s.d, curvature, direction.x, curved);
      bend += mirror_dot(s.d, direction.x, curved);
    }
    const double length = size / bend;
    if (!(length > 0 && isfinite(length)))
      break;
    mirror_add(s.d, polish->target, length, direction.x, polish->target);
    mirror_add(evaluator->n, step_image, length, direction.image, step_image);
    if (curvature)
      mirror_add(s.d, s.base, -length, curved, s.base);
    const bool imaged = find_residual(polish, &s, step_image);
    const double previous = size;
    size = precondition(&s);
    /* Solving pays while the error left is larger than what the projection will cut off. */
    const double left = size / first;
    if (left <= accuracy * accuracy ||
        !mostly_inside(polish, products < MOST_PRODUCTS_OUTSIDE ? left : 0))
      break;
    if (!imaged)
      type->image(evaluator, s.preconditioned.x, s.preconditioned.image);
    mirror_add(s.d, s.preconditioned.x, size / previous, direction.x, direction.x);
    mirror_add(evaluator->n, s.preconditioned.image, size / previous, direction.image,
               direction.image);
  }
  const double cost = polish->step_cost * (double)products;
  polish->spent += cost;
  polish->conjugate_cost = size <= accuracy * accuracy * first ? cost : INFINITY;
}
