#include "driver/termination.h"
#include "driver/estimate.h"
#include "driver/progress.h"

static bool end_at(mirror_solver *solver, const mirror_point *point, mirror_status status,
                   mirror_reason reason) {
  mirror_point_copy(solver->it.evaluator, point, &solver->it.x);
  solver->run.end.status = status;
  solver->run.end.reason = reason;
  return true;
}

/* Tests a copy of the point, and ends the run there if that shows anything. */
static bool check_point(mirror_solver *solver, const mirror_point *point,
                        mirror_suspicion suspicion) {
  static const mirror_status statuses[] = {[MIRROR_WITHIN_TOLERANCE] = MIRROR_CONVERGED,
                                           [MIRROR_WITHIN_ROUNDING] = MIRROR_CONVERGED,
                                           [MIRROR_BEYOND_ROUNDING] = MIRROR_STALLED,
                                           [MIRROR_RUNAWAY] = MIRROR_DIVERGED};
  if (!mirror_wants_accuracy(solver))
    return false;
  mirror_point_copy(solver->it.evaluator, point, &solver->candidate);
  const mirror_evidence evidence = mirror_test_candidate(solver, suspicion);
  if (evidence.optimality == MIRROR_NOT_SHOWN)
    return false;
  if (statuses[evidence.optimality] == MIRROR_CONVERGED && solver->polishes)
    mirror_refine_candidate(solver);
  solver->run.end.gap = evidence.proven_gap;
  return end_at(solver, &solver->candidate, statuses[evidence.optimality],
                evidence.optimality == MIRROR_WITHIN_TOLERANCE ? MIRROR_PLAINLY : MIRROR_AT_FLOOR);
}

/* Where the optimum is 0, a coordinate that tends to 0 has no rounding floor to arrive at. So each
 * time the value has fallen by many more digits, the small coordinates are tried at 0. */
static bool check_zeros(mirror_solver *solver, const mirror_point *point) {
  static const double fall = 1e-20; /* more than rounding allows a value that is not tending to 0 */
  /* Small is what has fallen by this root of the value's fall, which covers powers up to 10; and at
   * least by a rounding. */
  static const double root = 0.1, deepest_fall = 1e-160;
  const mirror_geometry *geometry = solver->it.geometry;
  mirror_run *run = &solver->run;
  const bool may_visit_boundary = solver->it.evaluator->black_box
                                      ? mirror_projects(geometry)
                                      : mirror_can_project(geometry->set);
  if (!may_visit_boundary || !(point->value >= 0 && point->value < fall * run->zeroed_at))
    return false;
  run->zeroed_at = point->value;
  const size_t d = geometry->set->d;
  const double size = mirror_max(run->start.size, mirror_max_norm(d, point->x));
  const double small = size * pow(mirror_max(point->value / run->start.value, deepest_fall), root);
  mirror_point *sparse = &solver->variant;
  for (size_t j = 0; j < d; j++)
    sparse->x[j] = fabs(point->x[j]) > small ? point->x[j] : 0;
  mirror_contain(geometry->set, &geometry->prox, sparse->x);
  sparse->known = 0;
  return check_point(solver, sparse, MIRROR_SLOWING);
}

/* Ends a run that makes no progress. The gap may yet be small beside the value, which is what `tol`
 * promises. */
static bool give_up(mirror_solver *solver, mirror_reason reason) {
  if (check_point(solver, &solver->best, MIRROR_STUCK) ||
      check_point(solver, &solver->it.x, MIRROR_STUCK))
    return true;
  const mirror_residuals best = mirror_certify(&solver->meter, &solver->best);
  const bool enough = reason == MIRROR_PLAINLY && !mirror_is_nonconvex(solver->it.evaluator) &&
                      mirror_gap_decides(solver, best) &&
                      best.gap <= solver->tol * fabs(solver->best.value);
  return enough ? end_at(solver, &solver->best, MIRROR_CONVERGED, reason)
                : end_at(solver, &solver->it.x, MIRROR_STALLED, reason);
}

bool mirror_check_start(mirror_solver *solver) {
  solver->run.end.gap = INFINITY;
  solver->run.zeroed_at = solver->run.start.value;
  mirror_optimality_start(solver);
  if (mirror_polish_has_minimised(&solver->polish, solver->it.x.x))
    return check_point(solver, &solver->it.x, MIRROR_STUCK);
  return mirror_is_promising(solver, &solver->it.x, solver->run.start.residuals) &&
         check_point(solver, &solver->it.x, MIRROR_PROMISING);
}

/* Whether the set holds every multiple of x. */
static bool is_on_open_ray(const mirror_set *set, const double *x) {
  bool open = set->face_rows == 0;
  for (size_t j = 0; open && j < set->d; j++)
    open = x[j] == 0 || isinf(x[j] > 0 ? set->upper[j] : set->lower[j]);
  return open;
}

bool mirror_check_divergence(mirror_solver *solver, const mirror_point *point) {
  const mirror_geometry *geometry = solver->it.geometry;
  const mirror_evaluator *evaluator = solver->it.evaluator;
  if (geometry->set->bounded)
    return false;
  if (solver->it.adaptive && mirror_wants_accuracy(solver) &&
      point->value < evaluator->separated_below && is_on_open_ray(geometry->set, point->x))
    return end_at(solver, point, MIRROR_DIVERGED, MIRROR_SEPARABLE);
  /* A descent method cannot run away on an f that is bounded below: a huge x is a matter of units.
   */
  if ((solver->it.adaptive && isfinite(evaluator->infimum)) ||
      mirror_scaled_max_norm(geometry, solver->it.x.x) < MIRROR_HUGE)
    return false;
  if (solver->it.adaptive && !mirror_may_be_unbounded(&solver->polish))
    return end_at(solver, &solver->best, MIRROR_STALLED, MIRROR_PLAINLY);
  return end_at(solver, point, MIRROR_DIVERGED, MIRROR_PLAINLY);
}

/* z has exact zeros where y has dead weights, so it is the first choice. */
static bool check_iterates(mirror_solver *solver) {
  const mirror_iterates *it = &solver->it;
  if (!it->adaptive)
    return check_point(solver, &it->x, MIRROR_PROMISING);
  return ((mirror_projects(it->geometry) || it->geometry->set->kinks) &&
          check_point(solver, it->method->regularized ? &it->x : &it->z, MIRROR_PROMISING)) ||
         check_point(solver, &it->y, MIRROR_PROMISING);
}

bool mirror_check_mirror_step(mirror_solver *solver, mirror_residuals residuals) {
  mirror_iterates *it = &solver->it;
  if (!mirror_wants_accuracy(solver))
    return false;
  if (mirror_is_promising(solver, &it->y, residuals)) {
    if (check_iterates(solver))
      return true;
    solver->run.refresh_merit = INFINITY; /* the cached images may have misled */
  }
  if (it->adaptive && check_zeros(solver, &it->y))
    return true;
  if (mirror_progress_is_slow(solver, it->adaptive ? solver->run.best.merit : residuals.merit) &&
      (check_point(solver, &it->x, MIRROR_SLOWING) ||
       (it->adaptive && check_point(solver, &solver->best, MIRROR_SLOWING))))
    return true;
  return it->adaptive && mirror_progress_has_stopped(solver) && give_up(solver, MIRROR_PLAINLY);
}

/* Counts an attempt that has ended. On a black box, mirror steps will not succeed where these fail.
 */
static bool polish_is_in_vain(mirror_solver *solver) {
  enum { ENOUGH_ATTEMPTS = 3 };
  static const double slight = 0.01; /* of the tolerance */
  mirror_run *run = &solver->run;
  const double value = run->least_value;
  const double least_fall = mirror_max(slight * mirror_threshold(solver, value),
                                       mirror_value_noise(solver->it.evaluator, value));
  if (run->vain.attempts == 0 || value < run->vain.value - least_fall ||
      run->best.merit < run->vain.merit / 2) {
    run->vain.merit = run->best.merit;
    run->vain.attempts = 0;
    run->vain.value = value;
  }
  return ++run->vain.attempts >= ENOUGH_ATTEMPTS;
}

bool mirror_check_polish_step(mirror_solver *solver, mirror_residuals residuals,
                              mirror_step_outcome outcome, bool gaining) {
  static const double plunge = 1e-9; /* a merit that has fallen this far is usually at its floor */
  mirror_polish *polish = &solver->polish;
  mirror_point *point = &polish->point;
  if (outcome == MIRROR_UNBOUNDED && isinf(residuals.gap) && mirror_wants_accuracy(solver))
    return end_at(solver, point, MIRROR_DIVERGED, MIRROR_PLAINLY);
  if (mirror_check_divergence(solver, point) ||
      (mirror_is_promising(solver, point, residuals) &&
       check_point(solver, point, MIRROR_PROMISING)) ||
      check_zeros(solver, point))
    return true;
  if (solver->it.evaluator->black_box)
    return check_point(solver, point, gaining ? MIRROR_SLOWING : MIRROR_STUCK) ||
           (((!gaining && polish_is_in_vain(solver)) || mirror_progress_has_stopped(solver)) &&
            give_up(solver, MIRROR_PLAINLY));
  /* Under a curved penalty the gap is of second order, and plunges long before x is accurate. */
  const mirror_separable *penalty = solver->it.evaluator->penalty;
  if (gaining && penalty && penalty->curved)
    return false;
  if (gaining && !(residuals.merit < plunge * solver->run.start.residuals.merit))
    return false;
  const bool stuck = !gaining && polish->direction && polish->direction->ops->exact;
  return check_point(solver, point, stuck ? MIRROR_STUCK : MIRROR_SLOWING);
}

bool mirror_check_exact_step(mirror_solver *solver, double excess) {
  const mirror_evidence evidence = mirror_test_excess(solver, &solver->it.x, excess);
  if (evidence.optimality != MIRROR_WITHIN_ROUNDING)
    return false;
  solver->run.end = (mirror_ending){.status = MIRROR_CONVERGED,
                                    .reason = MIRROR_AT_FLOOR,
                                    .gap = evidence.proven_gap,
                                    .certificate = MIRROR_CERTIFICATE_BOUND};
  return true;
}

void mirror_end_without_step(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  if (!it->adaptive)
    end_at(solver, &it->x, MIRROR_DIVERGED, MIRROR_NOT_FINITE);
  else if (it->search.nonfinite == 0 && mirror_evaluate(it->evaluator, &it->y, MIRROR_BOTH))
    give_up(solver, MIRROR_PLAINLY);
  else
    give_up(solver, MIRROR_NOT_FINITE);
}

/* A run that was cut short returns its best point; a fixed step keeps none but the start. */
static void choose_answer(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_ending *end = &solver->run.end;
  const bool limited = end->status == MIRROR_MAXIT || end->status == MIRROR_MAXTIME;
  if (limited)
    check_point(solver, &it->x, MIRROR_SLOWING);
  const bool cut_short = end->status == MIRROR_MAXIT || end->status == MIRROR_MAXTIME ||
                         (end->status == MIRROR_STALLED && end->reason != MIRROR_AT_FLOOR);
  end->residuals = mirror_certify(&solver->meter, &it->x);
  if (isfinite(end->residuals.merit) && !(cut_short && it->adaptive))
    return;
  const mirror_residuals best = mirror_certify(&solver->meter, &solver->best);
  if (isfinite(end->residuals.merit) &&
      mirror_is_better(solver, it->x.value, end->residuals.merit, solver->best.value, best.merit))
    return;
  const bool blew_up = !it->adaptive && end->status != MIRROR_DIVERGED;
  end_at(solver, &solver->best, blew_up ? MIRROR_DIVERGED : end->status,
         blew_up ? MIRROR_NOT_FINITE : end->reason);
  if (cut_short && !blew_up)
    check_point(solver, &it->x, MIRROR_PROMISING);
  end->residuals = mirror_certify(&solver->meter, &it->x);
}

/* Far along a ray, rounding may leave no point that meets the rows. Without a minimum, any other
 * point of the set is as good an answer. */
static void return_to_set(mirror_solver *solver) {
  mirror_set *set = solver->problem.set;
  mirror_point *x = &solver->it.x;
  if (!set->rows || !set->ops->has_drifted(set, x->x))
    return;
  set->ops->centre(set, false, x->x);
  x->known = 0;
  solver->run.end.residuals = mirror_certify(&solver->meter, x);
}

/* With a wrong gradient the gap can be 0 at the worst point of all. */
static bool is_contradicted(const mirror_solver *solver) {
  static const double sloppiness = 1e-6; /* of a user's arithmetic */
  const mirror_evaluator *black_box = solver->it.evaluator->black_box;
  const double value = solver->it.x.value;
  return black_box &&
         solver->run.least_value < value - solver->run.end.residuals.local_gap -
                                       sloppiness * (fabs(value) + black_box->variation);
}

static void settle(mirror_solver *solver) {
  const mirror_evaluator *evaluator = solver->it.evaluator;
  mirror_ending *end = &solver->run.end;
  choose_answer(solver);
  if (end->status == MIRROR_DIVERGED && solver->it.adaptive)
    return_to_set(solver);
  if (end->status == MIRROR_CONVERGED && !isfinite(solver->it.x.value))
    end_at(solver, &solver->it.x, MIRROR_STALLED, MIRROR_NOT_FINITE);
  if (end->status == MIRROR_CONVERGED && is_contradicted(solver))
    end_at(solver, &solver->it.x, MIRROR_STALLED, MIRROR_CONTRADICTED);
  end->gap = mirror_min(end->gap, end->residuals.gap);
  if (isinf(end->gap) && isfinite(end->residuals.merit) && end->status != MIRROR_DIVERGED)
    end->gap = mirror_prove_gap(solver, &solver->it.x);
  if (solver->problem.set->estimates_gap)
    end->gap = INFINITY;
  const bool convex = !mirror_is_nonconvex(evaluator) && end->reason != MIRROR_CONTRADICTED &&
                      !evaluator->nonconvex;
  end->certificate = isinf(end->gap) || !convex         ? MIRROR_CERTIFICATE_NONE
                     : mirror_is_differenced(evaluator) ? MIRROR_CERTIFICATE_ESTIMATE
                                                        : MIRROR_CERTIFICATE_BOUND;
}

bool mirror_check_limits(mirror_solver *solver, bool stopped, bool late) {
  mirror_run *run = &solver->run;
  if (!run->end.status)
    run->end.status = stopped                                    ? MIRROR_STOPPED
                      : (double)run->iterations >= solver->maxit ? MIRROR_MAXIT
                      : late                                     ? MIRROR_MAXTIME
                                                                 : MIRROR_RUNNING;
  if (run->end.status)
    settle(solver);
  return run->end.status;
}
