#include "driver/verdict.h"

static const mirror_reading no_reading = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};

/* Very many tiny steps can let the sum of the coordinates drift. */
static void mend_sum(mirror_solver *solver, mirror_point *point) {
  mirror_geometry *geometry = solver->it.geometry;
  const size_t d = geometry->d;
  const double drift = fabs(mirror_sum(d, point->x) - geometry->domain->total);
  const double size = mirror_norm(geometry->context, d, point->x, 1, solver->noise);
  if (drift > DBL_EPSILON * (16 + sqrt((double)d) / 8) * size) {
    mirror_contain(geometry, point->x);
    point->known = 0;
  }
}

mirror_reading mirror_certify(mirror_solver *solver, mirror_point *point) {
  if (solver->it.geometry->summed)
    mend_sum(solver, point);
  mirror_point_refresh(point);
  return mirror_evaluate(solver->it.evaluator, point, MIRROR_BOTH)
             ? mirror_read(&solver->rule, point->x, point->gradient)
             : no_reading;
}

bool mirror_is_better(const mirror_solver *solver, double value, double error, double other_value,
                      double other_error) {
  const double noise = mirror_value_noise(solver->it.evaluator, value);
  return fabs(value - other_value) > noise ? value < other_value : !(other_error < error);
}

static void stop_at(mirror_solver *solver, const mirror_point *point, mirror_status status,
                    mirror_reason reason) {
  mirror_point_copy(solver->it.evaluator, point, &solver->it.x);
  solver->run.status = status;
  solver->run.reason = reason;
}

/* Leaves the solver's candidate a copy of the point, with this reading. */
static bool try_candidate(mirror_solver *solver, const mirror_point *point,
                          mirror_reading *reading) {
  mirror_point *candidate = &solver->candidate;
  mirror_point_copy(solver->it.evaluator, point, candidate);
  *reading = mirror_certify(solver, candidate);
  if (!mirror_meets(&solver->rule, candidate, *reading))
    return false;
  stop_at(solver, candidate, MIRROR_CONVERGED, MIRROR_PLAINLY);
  return true;
}

bool mirror_try_answer(mirror_solver *solver, const mirror_point *point) {
  mirror_reading reading;
  return try_candidate(solver, point, &reading);
}

bool mirror_try_floor(mirror_solver *solver, const mirror_point *point) {
  mirror_point *candidate = &solver->candidate;
  if (!mirror_wants_accuracy(&solver->rule))
    return false;
  mirror_reading reading;
  if (try_candidate(solver, point, &reading))
    return true;
  mirror_status status = isinf(reading.error) ? MIRROR_RUNNING
                                              : mirror_test_floor(&solver->rule, candidate, reading,
                                                                  &solver->probe, solver->noise);
  if (status == MIRROR_RUNNING)
    return false;
  /* Far enough along a direction in which f falls for ever, the noise outgrows the gradient. */
  const double value = candidate->value, fall = solver->run.start_value - value;
  if (reading.pull > 1e-4 * solver->rule.pull && value < 0 && fall > -value / 2 &&
      reading.local > -1e-4 * value &&
      mirror_max_norm(solver->problem.geometry.d, candidate->x) > 1e3 * solver->run.start_size)
    status = MIRROR_DIVERGED;
  /* If f fell in earnest and the gap did not, the noise is that of a bend too sharp for x to
   * resolve. */
  else if (fall > 1e-6 * reading.local && reading.error > 1e-3 * solver->run.start_error &&
           reading.local > solver->rule.tol * fabs(value))
    status = MIRROR_STALLED;
  stop_at(solver, candidate, status, MIRROR_AT_FLOOR);
  return true;
}

bool mirror_has_diverged(mirror_solver *solver, const mirror_point *point) {
  const mirror_geometry *geometry = solver->it.geometry;
  if (geometry->bounded)
    return false;
  bool separable = solver->it.adaptive && mirror_wants_accuracy(&solver->rule) &&
                   !geometry->summed &&
                   point->value < solver->it.evaluator->objective->separated_below;
  for (size_t j = 0; separable && j < geometry->d; j++)
    separable =
        point->x[j] == 0 || isinf(point->x[j] > 0 ? geometry->upper[j] : geometry->lower[j]);
  /* The losses that are rescaled have a lower bound, so there a huge x is a matter of units. */
  const bool bounded_below = geometry->rescaled && solver->it.evaluator->objective->type->loss;
  if (!separable && (bounded_below || mirror_metric_peak(geometry, solver->it.x.x) < MIRROR_HUGE))
    return false;
  stop_at(solver, point, MIRROR_DIVERGED, separable ? MIRROR_SEPARABLE : MIRROR_PLAINLY);
  return true;
}

bool mirror_try_zeros(mirror_solver *solver, const mirror_point *point) {
  mirror_geometry *geometry = solver->it.geometry;
  mirror_run *run = &solver->run;
  const bool welcome = mirror_is_builtin(solver->it.evaluator)
                           ? !mirror_geometry_is_custom(geometry)
                           : geometry->map == &mirror_projection_map;
  if (!welcome || !(point->value >= 0 && point->value < 1e-20 * run->zeroed_at))
    return false;
  run->zeroed_at = point->value;
  const double size = mirror_max(run->start_size, mirror_max_norm(geometry->d, point->x));
  const double small = size * pow(mirror_max(point->value / run->start_value, 1e-160), 0.1);
  for (size_t j = 0; j < geometry->d; j++)
    solver->probe.x[j] = fabs(point->x[j]) > small ? point->x[j] : 0;
  mirror_contain(geometry, solver->probe.x);
  solver->probe.known = 0;
  return mirror_try_floor(solver, &solver->probe);
}

void mirror_give_up(mirror_solver *solver, mirror_reason reason) {
  if (mirror_try_floor(solver, &solver->best) || mirror_try_floor(solver, &solver->it.x))
    return;
  const mirror_reading reading = mirror_certify(solver, &solver->best);
  const bool enough = reason == MIRROR_PLAINLY && !solver->it.inconsistent &&
                      reading.gap <= solver->rule.tol * fabs(solver->best.value);
  if (enough)
    mirror_point_copy(solver->it.evaluator, &solver->best, &solver->it.x);
  solver->run.status = enough ? MIRROR_CONVERGED : MIRROR_STALLED;
  solver->run.reason = reason;
}

void mirror_choose_answer(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;

  if (run->status == MIRROR_MAXIT || run->status == MIRROR_MAXTIME)
    mirror_try_floor(solver, &it->x);
  run->final = mirror_certify(solver, &it->x);
  const bool open = run->status == MIRROR_MAXIT || run->status == MIRROR_MAXTIME ||
                    (run->status == MIRROR_STALLED && run->reason != MIRROR_AT_FLOOR);
  if (isinf(run->final.error) || (open && it->adaptive)) {
    /* A fixed step keeps no best point but the start. */
    const mirror_reading best = mirror_certify(solver, &solver->best);
    if (isinf(run->final.error) ||
        !mirror_is_better(solver, it->x.value, run->final.error, solver->best.value, best.error)) {
      if (!it->adaptive && run->status != MIRROR_DIVERGED) {
        run->status = MIRROR_DIVERGED;
        run->reason = MIRROR_NOT_FINITE;
      }
      mirror_point_copy(it->evaluator, &solver->best, &it->x);
      run->final = best;
    }
  }
  if (open && run->status != MIRROR_DIVERGED && mirror_meets(&solver->rule, &it->x, run->final))
    run->status = MIRROR_CONVERGED;

  /* With a wrong gradient the gap can be 0 at the worst point of all. */
  const double slack = 1e-6 * (fabs(it->x.value) + it->span);
  if (run->status == MIRROR_CONVERGED && !mirror_is_builtin(it->evaluator) &&
      run->least_value < it->x.value - run->final.local - slack) {
    run->status = MIRROR_STALLED;
    run->reason = MIRROR_CONTRADICTED;
  }
}
