#include "driver/stopping.h"

mirror_reading mirror_read(const mirror_stopping *rule, const double *x, const double *g) {
  mirror_geometry *geometry = rule->geometry;
  const mirror_measure measure = geometry->domain->type->measure(geometry, x, g);
  mirror_reading reading = {mirror_measure_gap(measure), measure.closed, measure.open_peak,
                            measure.closed, measure.open_share};
  if (!geometry->bounded) {
    const double size = mirror_metric_peak(geometry, x);
    reading.local += measure.open_sum * size;
    reading.error = measure.open_peak + (size > 0 ? measure.closed / size : 0);
    if (size == 0 && measure.closed > 0)
      reading.error = DBL_MAX;
    if (size == 0 && measure.open_peak > 0)
      reading.lag = 1; /* x gives no length over which the slope could be called small */
  }
  return reading;
}

double mirror_threshold(const mirror_stopping *rule, double value) {
  const double scale = mirror_min(mirror_max(fabs(value), rule->zero), rule->span);
  return mirror_max(rule->tol * scale, rule->abstol);
}

/* Without a metric, a coordinate in small units has a small slope however far it has to go. */
static bool is_level(const mirror_stopping *rule, mirror_reading reading) {
  return reading.pull <= rule->abstol ||
         (reading.pull <= rule->tol * rule->pull && reading.lag * reading.lag <= rule->tol);
}

bool mirror_meets(const mirror_stopping *rule, mirror_point *point, mirror_reading reading) {
  if (!mirror_wants_accuracy(rule) || !is_level(rule, reading) ||
      !(reading.local <= mirror_threshold(rule, DBL_MAX)))
    return false;
  return mirror_evaluate(rule->evaluator, point, MIRROR_VALUE) &&
         reading.local <= mirror_threshold(rule, point->value);
}

/* How much each entry of the gradient changes when x moves by a few units in the last place. */
static bool measure_noise(const mirror_stopping *rule, const mirror_point *point,
                          mirror_point *probe, double *noise) {
  mirror_evaluator *evaluator = rule->evaluator;
  const mirror_geometry *geometry = rule->geometry;
  const double *diagonal = evaluator->objective->type->loss ? evaluator->objective->diagonal : NULL;
  mirror_fill(geometry->d, 0, noise);
  /* Twice, since one entry may come out the same by chance. */
  for (size_t round = 0; round < 2; round++) {
    for (size_t j = 0; j < geometry->d; j++) {
      const double shrink = DBL_EPSILON * (4 + 12 * mirror_scatter(2 * j + round));
      const double x = point->x[j], lower = geometry->lower[j], upper = geometry->upper[j];
      const double less = x * (1 - shrink);
      probe->x[j] =
          lower <= less && less <= upper ? less : mirror_clamp(x * (1 + shrink), lower, upper);
    }
    probe->known = 0;
    if (!mirror_evaluate(evaluator, probe, MIRROR_GRADIENT))
      return false;
    for (size_t j = 0; j < geometry->d; j++)
      noise[j] += fabs(probe->gradient[j] - point->gradient[j]);
  }
  /* Moving x does not show the rounding of a sum A'r that hardly depends on x, nor, for a column
   * that is orthogonal to the move, that of the residuals themselves. */
  double rows = diagonal ? sqrt(mirror_dot(evaluator->n, evaluator->slopes, evaluator->slopes)) : 0;
  if (diagonal && evaluator->objective->type->quadratic)
    rows += sqrt(mirror_dot(evaluator->n, probe->image, probe->image) / (double)evaluator->n);
  for (size_t j = 0; j < geometry->d; j++)
    noise[j] += evaluator->blur + 4 * DBL_EPSILON *
                                      (fabs(point->gradient[j]) +
                                       (diagonal && rows > 0 ? rows * sqrt(diagonal[j]) : 0));
  return mirror_finite(geometry->d, noise);
}

mirror_status mirror_test_floor(const mirror_stopping *rule, const mirror_point *point,
                                mirror_reading reading, mirror_point *probe, double *noise) {
  mirror_geometry *geometry = rule->geometry;
  const size_t d = geometry->d;
  const double *x = point->x, *g = point->gradient, size = fabs(point->value);
  if (!measure_noise(rule, point, probe, noise))
    return MIRROR_RUNNING;

  /* The gradient within the noise that is nearest to optimal. Entry by entry, so that the noise of
   * a large column cannot hide the error of a small one. */
  double *kindest = probe->gradient, terms = 0, floor_size = 0;
  mirror_fill(d, 0, kindest);
  if (geometry->domain->type->balance)
    geometry->domain->type->balance(geometry, x, g, noise, kindest);
  for (size_t j = 0; j < d; j++) {
    kindest[j] = mirror_clamp(kindest[j], g[j] - noise[j], g[j] + noise[j]);
    terms += fabs(kindest[j] * x[j]);
    floor_size += noise[j] * fabs(x[j]);
  }
  probe->known = 0;
  const mirror_reading rest = mirror_read(rule, x, kindest);
  const double rounding = mirror_geometry_is_custom(geometry) ? 8 * floor_size
                          : geometry->radius > 0              ? 16 * DBL_EPSILON * terms
                                                              : 4 * DBL_EPSILON * terms;
  if (!(is_level(rule, rest) &&
        rest.local <= mirror_max(mirror_threshold(rule, point->value), rounding)))
    return MIRROR_RUNNING;

  /* Even the default tolerance is out of reach where the value is itself near the floor. */
  const bool vanishing = 1e-8 * size < floor_size && rule->tol >= 1e-14;
  return rule->tol >= 1e-8 || vanishing || reading.local <= rule->tol * size ? MIRROR_CONVERGED
                                                                             : MIRROR_STALLED;
}
