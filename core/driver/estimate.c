#include "driver/estimate.h"

/* Without a metric, a coordinate in small units has a small slope however far it has to go. */
bool mirror_is_stationary(const mirror_solver *solver, mirror_residuals residuals) {
  return residuals.open_slope <= solver->abstol ||
         (residuals.open_slope <= solver->tol * solver->run.far_slope &&
          residuals.relative_slope * residuals.relative_slope <= solver->tol);
}

/* How much each entry of the gradient changes when x moves by a few units in the last place. */
static bool measure_noise(mirror_solver *solver, const mirror_point *point) {
  enum { LEAST_ROUNDINGS = 4, MORE_ROUNDINGS = 12 }; /* enough to change every rounding error */
  mirror_evaluator *evaluator = solver->problem.evaluator;
  const mirror_set *set = solver->problem.set;
  mirror_point *probe = &solver->estimate.probe;
  double *noise = solver->estimate.noise;
  mirror_fill(set->d, 0, noise);
  if (evaluator->ops->rounding)
    evaluator->ops->rounding(evaluator, point, noise);
  /* Twice, since one entry may come out the same by chance. */
  for (size_t round = 0; round < 2; round++) {
    for (size_t j = 0; j < set->d; j++) {
      const double shrink =
          DBL_EPSILON * (LEAST_ROUNDINGS + MORE_ROUNDINGS * mirror_scatter(2 * j + round));
      const double x = point->x[j], lower = set->lower[j], upper = set->upper[j];
      const double less = x * (1 - shrink);
      probe->x[j] =
          lower <= less && less <= upper ? less : mirror_clamp(x * (1 + shrink), lower, upper);
    }
    probe->known = 0;
    if (!mirror_evaluate(evaluator, probe, MIRROR_GRADIENT))
      return false;
    for (size_t j = 0; j < set->d; j++)
      noise[j] += fabs(probe->gradient[j] - point->gradient[j]);
  }
  const double differences = evaluator->black_box ? evaluator->black_box->difference_error : 0;
  for (size_t j = 0; j < set->d; j++)
    noise[j] += differences + 4 * DBL_EPSILON * fabs(point->gradient[j]);
  return mirror_finite(set->d, noise);
}

bool mirror_gap_is_noise(mirror_solver *solver, const mirror_point *point) {
  if (!measure_noise(solver, point))
    return false;
  const mirror_residuals rest =
      mirror_measure_within(&solver->meter, point, solver->estimate.noise);
  return mirror_is_stationary(solver, rest) &&
         rest.local_gap <= mirror_threshold(solver, point->value);
}

double mirror_noise_floor(const mirror_solver *solver, const mirror_point *point) {
  double sum = 0;
  for (size_t j = 0; j < solver->problem.set->d; j++)
    sum += solver->estimate.noise[j] * fabs(point->x[j]);
  return sum;
}

bool mirror_has_run_away(const mirror_solver *solver, const mirror_point *point,
                         mirror_residuals residuals) {
  static const double undiminished = 1e-4, far_out = 1e3;
  const mirror_run *run = &solver->run;
  const double value = point->value, fall = run->start.value - value;
  return residuals.open_slope > undiminished * run->far_slope && value < 0 && fall > -value / 2 &&
         residuals.local_gap > -undiminished * value &&
         mirror_max_norm(solver->problem.set->d, point->x) > far_out * run->start.size;
}

bool mirror_is_at_kink(const mirror_solver *solver, const mirror_point *point,
                       mirror_residuals residuals) {
  static const double in_earnest = 1e-6, undiminished = 1e-3;
  const mirror_run *run = &solver->run;
  return run->start.value - point->value > in_earnest * residuals.local_gap &&
         residuals.merit > undiminished * run->start.residuals.merit &&
         residuals.local_gap > solver->tol * fabs(point->value);
}
