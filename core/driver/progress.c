#include "driver/progress.h"

/* A check costs a few gradients, so checks come after 10 iterations and then an eighth of the run.
 */
enum { FIRST_CHECK = 10, CHECK_SHARE = 8 };

void mirror_progress_start(mirror_solver *solver) {
  mirror_run *run = &solver->run;
  run->best = run->start.residuals;
  run->least_value = run->noted_value = run->start.value;
  run->noted_merit = run->checked_merit = run->best.merit;
  run->next_check = FIRST_CHECK;
  mirror_point_copy(solver->it.evaluator, &solver->it.x, &solver->best);
}

void mirror_note_progress(mirror_solver *solver, const mirror_point *point,
                          mirror_residuals residuals) {
  static const double real_fall = 0.99; /* a smaller one may be noise finding a new record */
  mirror_run *run = &solver->run;
  run->least_value = mirror_min(point->value, run->least_value);
  if (residuals.merit < real_fall * run->noted_merit ||
      point->value < run->noted_value - mirror_value_noise(solver->it.evaluator, point->value)) {
    run->noted_merit = mirror_min(residuals.merit, run->noted_merit);
    run->noted_value = run->least_value;
    run->progress_at = run->iterations;
  }
  if (residuals.merit < run->best.merit) {
    mirror_point_copy(solver->it.evaluator, point, &solver->best);
    run->best = residuals;
  }
}

bool mirror_progress_is_slow(mirror_solver *solver, double merit) {
  mirror_run *run = &solver->run;
  const bool halved = merit < run->checked_merit / 2;
  if (!halved && run->iterations < run->next_check)
    return false;
  run->checked_merit = mirror_min(merit, run->checked_merit);
  run->next_check = run->iterations + FIRST_CHECK + run->iterations / CHECK_SHARE;
  return !halved;
}

bool mirror_progress_has_stopped(const mirror_solver *solver) {
  /* Momentum can take hundreds of steps to show, and more in a long run; not so if f is at fault.
   */
  enum { PATIENCE = 300, NONCONVEX_PATIENCE = 50 };
  const mirror_run *run = &solver->run;
  return run->iterations - run->progress_at > (mirror_is_nonconvex(solver->it.evaluator)
                                                   ? NONCONVEX_PATIENCE
                                                   : PATIENCE + run->progress_at / 2);
}

bool mirror_is_better(const mirror_solver *solver, double value, double merit, double other_value,
                      double other_merit) {
  const double noise = mirror_value_noise(solver->it.evaluator, value);
  return fabs(value - other_value) > noise ? value < other_value : !(other_merit < merit);
}
