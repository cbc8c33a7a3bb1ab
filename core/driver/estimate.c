#include "driver/estimate.h"

/* What moving x by a few units in the last place does to f. */
typedef struct {
  bool finite;
  double value;  /* the change beyond the first order: how well f can be known */
  double energy; /* the move times the change of the gradient */
  double terms;  /* the changes of the gradient times x: the noise of a quadratic form */
} noise;

static void perturb(const mirror_set *set, const double *x, size_t round, double *out) {
  enum { LEAST_ROUNDINGS = 4, MORE_ROUNDINGS = 12 }; /* enough to change every rounding error */
  for (size_t j = 0; j < set->d; j++) {
    const double shrink =
        DBL_EPSILON * (LEAST_ROUNDINGS + MORE_ROUNDINGS * mirror_scatter(2 * j + round));
    const double less = x[j] * (1 - shrink), lower = set->lower[j], upper = set->upper[j];
    out[j] =
        lower <= less && less <= upper ? less : mirror_clamp(x[j] * (1 + shrink), lower, upper);
  }
}

/* Also leaves the noise of each entry of the gradient, unless that comes from finite differences.
 */
static noise measure_noise(mirror_solver *solver, const mirror_point *point) {
  mirror_evaluator *evaluator = solver->problem.evaluator;
  const unsigned wanted = mirror_is_differenced(evaluator)   ? MIRROR_VALUE
                          : mirror_has_dual_bound(evaluator) ? MIRROR_GRADIENT
                                                             : MIRROR_BOTH;
  const size_t d = evaluator->d;
  mirror_point *probe = &solver->estimate.probe;
  double *entries = solver->estimate.noise;
  noise found = {0};
  mirror_fill(d, 0, entries);
  if (evaluator->ops->rounding)
    evaluator->ops->rounding(evaluator, point, entries);
  /* Twice, since one entry may come out the same by chance. */
  for (size_t round = 0; round < 2; round++) {
    perturb(solver->problem.set, point->x, round, probe->x);
    probe->known = 0;
    if (!mirror_evaluate(evaluator, probe, wanted))
      return found;
    double change = probe->smooth - point->smooth, energy = 0;
    for (size_t j = 0; j < d; j++) {
      const double move = probe->x[j] - point->x[j], g = point->gradient[j];
      const double rise = wanted & MIRROR_GRADIENT ? probe->gradient[j] - g : 0;
      change -= g * move;
      energy += fabs(rise * move);
      found.terms += fabs(rise * point->x[j]);
      entries[j] += fabs(rise) + 2 * DBL_EPSILON * fabs(g);
    }
    found.value = mirror_max(fabs(change), found.value);
    found.energy = mirror_max(energy, found.energy);
  }
  found.finite = mirror_finite(d, entries);
  return found;
}

static bool has_small_slopes(const mirror_solver *solver, mirror_residuals residuals) {
  return residuals.open_slope <= mirror_max(solver->abstol, solver->tol * solver->run.far_slope);
}

static bool noise_explains_gap(mirror_solver *solver, const mirror_point *point) {
  const mirror_residuals rest =
      mirror_measure_within(&solver->meter, point, solver->estimate.noise);
  return has_small_slopes(solver, rest) && rest.local_gap <= mirror_threshold(solver, point->value);
}

bool mirror_gap_is_noise(mirror_solver *solver, const mirror_point *point) {
  return measure_noise(solver, point).finite && noise_explains_gap(solver, point);
}

bool mirror_gap_decides(const mirror_solver *solver, mirror_residuals residuals) {
  return isfinite(residuals.gap) && !mirror_is_differenced(solver->problem.evaluator);
}

static bool polishes_by_calls(const mirror_solver *solver) {
  return solver->run.polish.running && solver->problem.evaluator->black_box;
}

static bool has_waited(const mirror_solver *solver) {
  return solver->problem.evaluator->evaluations >= solver->run.estimate.next;
}

bool mirror_estimate_is_due(const mirror_solver *solver, mirror_point *point,
                            mirror_residuals residuals) {
  /* Quasi-Newton steps promise far less than is left, so they must promise far less than this. */
  static const double understatement = 0.01;
  if (!has_waited(solver))
    return false;
  return (has_small_slopes(solver, residuals) &&
          residuals.local_gap <=
              mirror_threshold(solver, mirror_value_at(solver->problem.evaluator, point))) ||
         (polishes_by_calls(solver) &&
          solver->polish.promise <= understatement * mirror_threshold(solver, point->value));
}

bool mirror_has_run_away(const mirror_solver *solver, const mirror_point *point, double rounding) {
  static const double lost = 1e-4, far_out = 1e3;
  const mirror_run *run = &solver->run;
  /* Out there the point's own value may be all rounding, of either sign. */
  const double value = mirror_min(point->value, run->least_value), fall = run->start.value - value;
  return !solver->problem.set->bounded && value < 0 && fall > -value / 2 &&
         rounding > -lost * value &&
         mirror_max_norm(solver->problem.set->d, point->x) > far_out * run->start.size;
}

/* Gives the candidate the best gradient that finite differences can, and returns its errors. */
static const double *calibrate(mirror_solver *solver) {
  mirror_evaluator *evaluator = solver->problem.evaluator, *box = evaluator->black_box;
  mirror_point *point = &solver->candidate;
  double *errors = solver->estimate.noise;
  mirror_fill(evaluator->d, 0, errors);
  box->ops->add_difference_errors(box, point->x, 1, errors);
  point->known &= ~MIRROR_GRADIENT;
  if (!mirror_evaluate(evaluator, point, MIRROR_BOTH) || !mirror_finite(evaluator->d, errors))
    return NULL;
  if (polishes_by_calls(solver) && point->value == solver->polish.point.value)
    mirror_point_copy(evaluator, point, &solver->polish.point);
  return errors;
}

/* A probe must rise far above the noise, and otherwise by about the tolerance: that is the range
 * over which the curvature matters. */
static double probe_energy(const mirror_solver *solver, double enough, noise found) {
  static const double least = 1e-14, most = 1e-8, over_noise = 1e6, over_value_noise = 1e5;
  const double size = mirror_min(fabs(solver->candidate.value), solver->run.far_gap);
  const double energy =
      mirror_max(mirror_clamp(enough, least * size, most * size), 1 / MIRROR_HUGE / MIRROR_HUGE);
  return mirror_max(energy, mirror_is_differenced(solver->problem.evaluator)
                                ? over_value_noise * found.value
                                : over_noise * found.energy);
}

/* The step of the estimate usually gains many digits of x for one call. */
static void take_last_step(mirror_solver *solver, mirror_residuals residuals, double rounding) {
  mirror_point *next = &solver->variant, *point = &solver->candidate;
  if (!mirror_take_decrement_step(&solver->estimate.decrement, &solver->polish, next->x))
    return;
  next->known = 0;
  const double merit = mirror_certify(&solver->meter, next).merit;
  if (isfinite(merit) && next->value <= point->value + (merit < residuals.merit ? rounding : 0))
    mirror_point_swap(point, next);
}

/* The gap of a differenced gradient, and the most that its errors could add. */
static double gap_with_errors(mirror_solver *solver, const double *errors) {
  const mirror_set *set = solver->problem.set;
  double gap = mirror_measure(&solver->meter, &solver->candidate).gap;
  for (size_t j = 0; j < set->d; j++)
    gap += errors[j] * mirror_min(set->upper[j] - set->lower[j], set->reach);
  return gap;
}

static mirror_estimate by_decrement(mirror_solver *solver, mirror_residuals residuals, noise found,
                                    double threshold) {
  /* The probes may take this share of the calls so far, which keeps a run within thrice the calls
   * that reached the tolerance. */
  static const double share = 1.2, spare_probes = 10;
  static const double luck = 100; /* times the noise, by which an earlier value may be lower */
  mirror_evaluator *evaluator = solver->problem.evaluator;
  const mirror_point *point = &solver->candidate;
  const double enough = mirror_max(threshold, found.value);
  mirror_decrement_request request = {
      enough, probe_energy(solver, enough, found),
      .budget = (size_t)(share * (double)evaluator->evaluations + spare_probes)};
  mirror_estimate estimate = {MIRROR_NOT_SHOWN, .rounding = found.value};
  if (point->value > solver->run.least_value + threshold + luck * found.value)
    return estimate;
  if (mirror_is_differenced(evaluator)) {
    request.errors = calibrate(solver);
    if (!request.errors)
      return estimate;
    request.exact_fit = 0 <= point->value && point->value <= found.value;
  }
  estimate.excess =
      mirror_estimate_excess(&solver->estimate.decrement, &solver->polish, point, request);
  const bool by_gap = estimate.excess > enough && request.errors && solver->problem.set->bounded;
  if (by_gap)
    estimate.excess = gap_with_errors(solver, request.errors);
  if (!(estimate.excess <= enough))
    return estimate;
  /* No estimate shows digits beyond the rounding of f, and a gap that is left is one of rounding.
   */
  const bool resolved = threshold >= found.value;
  estimate.excess = resolved ? estimate.excess : residuals.local_gap;
  estimate.optimality =
      resolved && !(solver->problem.set->bounded && mirror_gap_decides(solver, residuals))
          ? MIRROR_WITHIN_TOLERANCE
          : MIRROR_WITHIN_ROUNDING;
  if (solver->polishes && !by_gap)
    take_last_step(solver, residuals, found.value);
  return estimate;
}

static mirror_estimate weigh(mirror_solver *solver, mirror_residuals residuals,
                             mirror_suspicion suspicion, bool promising) {
  /* The value's own rounding, and a margin for a noise that was sampled only twice. */
  static const double roundings = 8 * DBL_EPSILON, margin = 2;
  static const double typical_share = 1e-3; /* of terms that come from moves of many roundings */
  const mirror_estimate nothing = {MIRROR_NOT_SHOWN, INFINITY, 0};
  const mirror_point *point = &solver->candidate;
  if (promising && !solver->has_faces)
    return (mirror_estimate){MIRROR_WITHIN_TOLERANCE, residuals.local_gap, 0};
  noise found = measure_noise(solver, point);
  if (solver->problem.evaluator->black_box && found.finite)
    solver->problem.evaluator->black_box->measured_noise = margin * found.value;
  found.value = margin * found.value + roundings * fabs(point->value);
  const bool trusts_gap = !promising && !mirror_is_differenced(solver->problem.evaluator) &&
                          (suspicion != MIRROR_STUCK || !solver->has_faces);
  if (!found.finite || (trusts_gap && !noise_explains_gap(solver, point)))
    return nothing;
  if (mirror_has_run_away(solver, point, mirror_max(found.value, typical_share * found.terms)))
    return (mirror_estimate){MIRROR_RUNAWAY, INFINITY, found.value};
  if (!solver->has_faces)
    return (mirror_estimate){MIRROR_WITHIN_ROUNDING, residuals.local_gap, found.value};
  double threshold = mirror_threshold(solver, point->value);
  if (suspicion == MIRROR_STUCK)
    threshold = mirror_max(solver->tol * fabs(point->value), threshold);
  return by_decrement(solver, residuals, found, threshold);
}

mirror_estimate mirror_estimate_candidate(mirror_solver *solver, mirror_residuals residuals,
                                          mirror_suspicion suspicion, bool promising) {
  /* After a failure the run gets this share of its calls, and a few, before the next. */
  enum { PAUSE_SHARE = 8, LEAST_PAUSE = 2 };
  const mirror_evaluator *evaluator = solver->problem.evaluator;
  const bool goes_well = polishes_by_calls(solver) && !solver->polish.calls.falters;
  const bool urgent = suspicion == MIRROR_STUCK || (solver->candidate.value == 0);
  if (!promising && !urgent && (goes_well || !has_waited(solver)))
    return (mirror_estimate){MIRROR_NOT_SHOWN, INFINITY, 0};
  const mirror_estimate estimate = weigh(solver, residuals, suspicion, promising);
  solver->run.estimate.next =
      evaluator->evaluations + evaluator->evaluations / PAUSE_SHARE + LEAST_PAUSE;
  return estimate;
}
