#include "driver/iteration.h"
#include "driver/observe.h"
#include "driver/progress.h"
#include "driver/restart.h"
#include "driver/termination.h"

static void count_iteration(mirror_run *run, mirror_phase phase) {
  run->iterations++;
  run->phase = phase;
  run->restarts += phase == MIRROR_PHASE_RESTART;
  run->polish_steps += phase == MIRROR_PHASE_POLISH;
}

/* Past an epoch's first step, a failure may be the momentum's fault. */
static bool take_mirror_step(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;
  if (mirror_step(it)) {
    count_iteration(run, run->restarted ? MIRROR_PHASE_RESTART : MIRROR_PHASE_MIRROR);
    run->restarted = false;
    mirror_polish_earn(&solver->polish);
    mirror_observe_step(solver);
    return true;
  }
  if (mirror_halted(it->evaluator->context))
    return false;
  if (it->adaptive && it->k > 0 && it->method->accelerated && mirror_can_project(it->geometry->set))
    mirror_restart(solver);
  else
    mirror_end_without_step(solver);
  return false;
}

/* Cached images keep the rounding errors of when the iterates were far larger than the merit now.
 */
static void refresh_images(mirror_solver *solver, mirror_residuals residuals) {
  /* Two products, each time they could have lost six digits or a hundred roundings. */
  static const double fall = 1e-6;
  enum { INTERVAL = 100 };
  mirror_run *run = &solver->run;
  if (residuals.merit >= fall * run->refresh_merit &&
      run->iterations < run->refreshed_at + INTERVAL)
    return;
  mirror_point_refresh(&solver->it.x);
  mirror_point_refresh(&solver->it.z);
  run->refresh_merit = residuals.merit;
  run->refreshed_at = run->iterations;
}

static bool begin_polish(mirror_solver *solver, const mirror_point *from, const double *before,
                         double merit) {
  if (!solver->polishes || !mirror_polish_begin(&solver->polish, from, before))
    return false;
  mirror_polish_review(&solver->polish, merit);
  solver->run.polish.running = true;
  solver->run.polish.helped = false;
  solver->run.polish.merit = INFINITY;
  solver->run.polish.stale_rounds = 0;
  return true;
}

/* Progress is read at y, where the step has paid for a gradient anyway. */
static void mirror_iteration(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  if (!take_mirror_step(solver) ||
      mirror_check_divergence(solver, it->adaptive ? &it->y : &it->x_next))
    return;
  if (!(mirror_wants_accuracy(solver) || it->adaptive || solver->restarts || solver->polishes))
    return;
  const mirror_residuals residuals = mirror_measure(&solver->meter, &it->y);
  if (it->adaptive)
    mirror_note_progress(solver, &it->y, residuals);
  if (mirror_check_mirror_step(solver, residuals))
    return;
  refresh_images(solver, residuals);
  const bool from_x = it->method->regularized; /* AMDR's z starts an epoch standing still */
  if (begin_polish(solver, from_x ? &it->x : &it->z, from_x ? it->x_next.x : it->z_next.x,
                   residuals.merit))
    return;
  if (solver->restarts)
    mirror_consider_restart(solver, residuals.merit);
  if (it->adaptive)
    mirror_consider_entropy(solver);
}

static void adopt_if_better(mirror_solver *solver, const mirror_point *point, double merit) {
  mirror_iterates *it = &solver->it;
  if (mirror_is_better(solver, point->value, merit, mirror_value_at(it->evaluator, &it->x),
                       solver->run.best.merit)) {
    mirror_point_copy(it->evaluator, point, &it->x);
    solver->run.polish.helped = true;
    mirror_restart(solver);
  }
}

/* Whether the round halved the merit, or lowered the value within the direction's patience. */
static bool polish_is_gaining(mirror_solver *solver, bool stepped, double before, double merit) {
  mirror_run *run = &solver->run;
  mirror_polish *polish = &solver->polish;
  const bool halved = merit < run->polish.merit / 2;
  const bool fell = polish->point.value < before - mirror_value_noise(solver->it.evaluator, before);
  run->polish.merit = halved ? merit : run->polish.merit;
  run->polish.stale_rounds = halved ? 0 : run->polish.stale_rounds + 1;
  if (solver->it.evaluator->black_box)
    return mirror_call_plan_goes_on(polish, stepped, halved);
  return stepped && !mirror_polish_has_minimised(polish, polish->point.x) &&
         (halved || (fell && run->polish.stale_rounds < polish->direction->ops->patience));
}

static void end_polish(mirror_solver *solver, double merit) {
  solver->run.polish.running = false;
  mirror_polish_end(&solver->polish);
  if (solver->run.polish.helped)
    solver->run.restart_merit = merit;
}

static void polish_iteration(mirror_solver *solver) {
  static const double margin = 0.3; /* aims past the tolerance, so that one round reaches it */
  mirror_point *point = &solver->polish.point;
  const double before = point->value;
  const double accuracy = margin * mirror_threshold(solver, before) / solver->run.best.local_gap;
  const mirror_step_outcome outcome =
      mirror_polish_round(&solver->polish, isnan(accuracy) ? 0 : accuracy);
  const mirror_residuals residuals = mirror_certify(&solver->meter, point);
  count_iteration(&solver->run, MIRROR_PHASE_POLISH);
  mirror_polish_review(&solver->polish, residuals.merit);
  bool gaining = false;
  if (isfinite(residuals.merit)) {
    adopt_if_better(solver, point, residuals.merit);
    mirror_note_progress(solver, point, residuals);
    gaining = polish_is_gaining(solver, outcome == MIRROR_STEP_FOUND, before, residuals.merit);
    if (mirror_check_polish_step(solver, residuals, outcome, gaining))
      return;
  }
  if (!gaining)
    end_polish(solver, residuals.merit);
}

void mirror_iterate(mirror_solver *solver) {
  if (solver->run.polish.running)
    polish_iteration(solver);
  else
    mirror_iteration(solver);
}

void mirror_iteration_start(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;
  run->start.residuals = mirror_measure(&solver->meter, &it->x);
  run->start.value = it->x.value;
  run->start.size = mirror_max_norm(it->evaluator->d, it->x.x);
  run->restart_merit = run->refresh_merit = run->start.residuals.merit;
  mirror_progress_start(solver);
  mirror_begin_epoch(it);
  mirror_observe_epoch(solver);
  /* An earlier answer lies on a face that is nearly right, which a mirror step would only blur. */
  if (!mirror_check_start(solver) && it->adaptive &&
      (run->start.warm || (solver->has_faces && mirror_interior_comes_first(&solver->polish))))
    begin_polish(solver, &it->x, it->x.x, run->start.residuals.merit);
}
