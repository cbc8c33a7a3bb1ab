/* f = 0, the smooth part of an objective that is penalties alone. Its image is empty. */
#include "objectives/penalty.h"

/* NOLINTNEXTLINE(readability-non-const-parameter): other images have entries */
static void image(mirror_evaluator *evaluator, const double *x, double *out) {
  (void)evaluator;
  (void)x;
  (void)out;
}

static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  point->smooth = 0;
  if (wanted & MIRROR_GRADIENT)
    mirror_fill(evaluator->d, 0, point->gradient);
}

static double curvature(mirror_evaluator *evaluator, const mirror_point *v) {
  (void)evaluator;
  (void)v;
  return 0;
}

static void hessian_product(mirror_evaluator *evaluator, const mirror_point *v,
                            const mirror_subset *subset, double *out) {
  (void)v;
  (void)subset;
  mirror_fill(evaluator->d, 0, out);
}

static void hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride) {
  (void)evaluator;
  for (size_t a = 0; a < subset.count; a++)
    mirror_fill(a + 1, 0, out + a * stride);
}

static double hessian_cost(const mirror_evaluator *evaluator, size_t count) {
  (void)evaluator;
  return (double)count * (double)count;
}

static void pose_hessian(mirror_evaluator *evaluator, double weight, mirror_program *program,
                         mirror_pool *pool) {
  (void)evaluator;
  (void)weight;
  (void)program;
  (void)pool;
}

static double rounding(mirror_evaluator *evaluator, const mirror_point *point, double *noise) {
  (void)point;
  mirror_fill(evaluator->d, 0, noise);
  return 0;
}

static double minorant(mirror_evaluator *evaluator, const mirror_point *point,
                       const mirror_point *step, double *gradient) {
  (void)step;
  return rounding(evaluator, point, gradient);
}

mirror_evaluator *mirror_bind_zero(const mirror_objective *objective,
                                   const mirror_binding *binding) {
  static const mirror_evaluator_ops ops = {.evaluate = evaluate,
                                           .image = image,
                                           .curvature = curvature,
                                           .hessian_product = hessian_product,
                                           .hessian = hessian,
                                           .hessian_cost = hessian_cost,
                                           .pose_hessian = pose_hessian,
                                           .minorant = minorant,
                                           .rounding = rounding};
  (void)objective;
  mirror_evaluator *evaluator = mirror_evaluator_new(sizeof *evaluator, &ops, binding);
  if (evaluator) {
    evaluator->constant_hessian = evaluator->vanishes = true;
    evaluator->rank = 0;
    evaluator->infimum = 0;
  }
  return evaluator;
}
