#include "objectives/linearisation.h"

/* A difference of values keeps two digits down to this multiple of their noise. */
static const double resolvable = 100;
/* As shares of a function's size: what sloppy arithmetic may explain, and what it cannot. */
static const double slight_breach = 1e-6, clear_breach = 1e-5;

static double from_values(mirror_evaluator *evaluator, mirror_point *from, mirror_point *to,
                          const mirror_point *step, double share) {
  mirror_evaluate(evaluator, from, MIRROR_VALUE);
  mirror_evaluate(evaluator, to, MIRROR_VALUE);
  return to->smooth - from->smooth - share * mirror_dot(evaluator->d, from->gradient, step->x);
}

static bool is_drowned(const mirror_evaluator *evaluator, const mirror_point *from, double error) {
  return fabs(error) < (mirror_is_differenced(evaluator) ? 1 : resolvable) *
                           mirror_value_noise(evaluator, from->smooth);
}

/* Convexity puts the error between 0 and the change of the slope along the step, and for a small
 * step at half of that. A small breach is noise in the values, and a large one a fault. Finite
 * differences are no better than the values, and cost far more. */
static double of_black_box(mirror_evaluator *evaluator, mirror_point *from, mirror_point *to,
                           const mirror_point *step, double share, double enough) {
  mirror_evaluator *box = evaluator->black_box;
  if (!box->differenced)
    mirror_evaluate(evaluator, to, MIRROR_BOTH);
  const double error = from_values(evaluator, from, to, step, share);
  const double size = fabs(from->smooth) + box->variation;
  const bool slight = fabs(error) < slight_breach * size;
  if (!isfinite(error) ||
      (box->differenced && (!is_drowned(evaluator, from, error) || error <= enough)))
    return error;
  if (!mirror_evaluate(evaluator, to, MIRROR_GRADIENT))
    return NAN;
  double most = 0;
#pragma omp simd reduction(+ : most)
  for (size_t j = 0; j < evaluator->d; j++)
    most += (to->gradient[j] - from->gradient[j]) * step->x[j];
  most *= share;
  const double breach = mirror_max(-error, error - most);
  box->nonconvex |= !box->differenced && breach > clear_breach * (size + fabs(to->smooth));
  return is_drowned(evaluator, from, error) || (breach > 0 && slight && !box->nonconvex) ? most / 2
                                                                                         : error;
}

double mirror_linearisation_error(mirror_evaluator *evaluator, mirror_point *from, mirror_point *to,
                                  const mirror_point *step, double share, double enough) {
  const mirror_evaluator_ops *ops = evaluator->ops;
  if (evaluator->black_box)
    return of_black_box(evaluator, from, to, step, share, enough);
  if (!evaluator->constant_hessian || !ops->curvature) {
    const double error = from_values(evaluator, from, to, step, share);
    if (!is_drowned(evaluator, from, error) || !ops->curvature)
      return error;
    ops->set_hessian_point(evaluator, from->image);
  }
  return share * share * ops->curvature(evaluator, step) / 2;
}
