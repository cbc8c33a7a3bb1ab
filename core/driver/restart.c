#include "driver/restart.h"
#include "driver/observe.h"

static void begin_epoch(mirror_solver *solver) {
  solver->run.restarted = true;
  mirror_begin_epoch(&solver->it);
  mirror_observe_epoch(solver);
}

void mirror_restart(mirror_solver *solver) {
  mirror_iterates *it = &solver->it;
  mirror_point_copy(it->evaluator, &it->x, &it->z);
  mirror_dual_point(it->geometry, it->z.x, it->zeta);
  begin_epoch(solver);
}

/* x is an average whose dead weights fade slowly, so z is often the better start. */
void mirror_consider_restart(mirror_solver *solver, double merit) {
  /* Near the 1/e^2 that is best for a strongly convex f. */
  static const double sufficient_decay = 0.2;
  enum { LEAST_LONG_EPOCH = 10 }; /* an epoch is long at this plus half of the run */
  mirror_iterates *it = &solver->it;
  mirror_run *run = &solver->run;
  if (it->k < 2 || (merit > sufficient_decay * run->restart_merit &&
                    it->k <= run->iterations / 2 + LEAST_LONG_EPOCH))
    return;
  run->restart_merit = merit;
  const double at_x = mirror_value_at(it->evaluator, &it->x);
  if (mirror_value_at(it->evaluator, &it->z) <= at_x + mirror_value_noise(it->evaluator, at_x) &&
      mirror_evaluate(it->evaluator, &it->z, MIRROR_BOTH)) {
    mirror_point_copy(it->evaluator, &it->z, &it->x);
    begin_epoch(solver);
  } else if (mirror_can_project(it->geometry->set)) {
    mirror_restart(solver);
  }
}

void mirror_consider_entropy(mirror_solver *solver) {
  enum { ENOUGH_NONFINITE = 10 }; /* a few such steps are normal while h finds its size */
  mirror_iterates *it = &solver->it;
  const mirror_map_type *paper = it->geometry->set->map;
  if (it->search.nonfinite < ENOUGH_NONFINITE || !mirror_projects(it->geometry) || !paper ||
      !paper->nears_bounds || !it->evaluator->black_box || it->method->regularized ||
      mirror_number(solver->options, MIRROR_OPT_MAP) != MIRROR_MAP_AUTO ||
      !mirror_evaluate(it->evaluator, &it->x, MIRROR_BOTH))
    return;
  it->geometry->map = paper;
  mirror_restart(solver);
  mirror_guess_step(it);
}
