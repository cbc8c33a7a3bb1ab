#include "domains/constrained_step.h"

mirror_level mirror_sum_level(size_t d, const double *x, const double *rates) {
  double size = 0;
#pragma omp simd reduction(+ : size)
  for (size_t j = 0; j < d; j++)
    size += fabs(x[j]);
  return (mirror_level){mirror_sum(d, x), rates ? mirror_sum(d, rates) : 0,
                        mirror_total_rounding(d) * size};
}

static double residual(mirror_equation *equation, double multiplier, double *next) {
  mirror_constrained_step *step = (mirror_constrained_step *)equation;
  const mirror_level level = step->take(step, multiplier, step->x);
  const double limit = mirror_limit_for(step->limits, multiplier, level.value);
  const double above = level.value - step->asymptote, wanted = limit - step->asymptote;
  step->shortfall = limit - level.value;
  if (fabs(step->shortfall) <= level.error && isfinite(level.error))
    step->shortfall = 0;
  const double excess =
      above > 0 && wanted > 0 ? above * log1p(-step->shortfall / wanted) : -step->shortfall;
  *next = mirror_stop_at_slack(step->limits, multiplier, multiplier + excess / level.fall);
  return step->shortfall;
}

/* With no digits left in the multiplier, x is taken between the steps on its two sides. That keeps
 * every bound and tie that they share. */
static void interpolate(mirror_constrained_step *step, double multiplier) {
  enum { MOST_WIDENINGS = 12, WIDENING = 8 }; /* ten digits: more than a step's own rounding */
  static const double comparable = 4;         /* a larger error at an end survives the mixing */
  const double shortfall = step->shortfall;
  double distance = copysign(DBL_EPSILON * fabs(multiplier) + DBL_MIN, -shortfall);
  for (int i = 0; i < MOST_WIDENINGS; i++, distance *= WIDENING) {
    const mirror_level level = step->take(step, multiplier + distance, step->other);
    const double limit = mirror_limit_for(step->limits, multiplier + distance, level.value);
    const double share = shortfall / (shortfall - (limit - level.value));
    if (!(share > 0 && share <= 1))
      continue;
    mirror_mix(step->d, step->x, share, step->other, step->x);
    if (level.error * share + DBL_EPSILON * fabs(shortfall) <=
        comparable * mirror_sum_level(step->d, step->x, NULL).error)
      step->shortfall = 0;
    return;
  }
}

double mirror_constrained_step_solve(mirror_constrained_step *step, double guess) {
  step->equation.residual = residual;
  const bool possible = isfinite(mirror_limit_for(step->limits, guess, 0));
  const double multiplier =
      mirror_solve_monotone(&step->equation, -INFINITY, INFINITY, possible ? guess : 0);
  if (step->shortfall != 0)
    interpolate(step, multiplier);
  return multiplier;
}
