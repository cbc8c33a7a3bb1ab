/* Watching a run. It evaluates a copy of x, so a watched run takes the same steps as any other. */
#include "driver/lyapunov.h"
#include "driver/solver.h"

static const mirror_state *current_state(mirror_solver *solver) {
  const mirror_run *run = &solver->run;
  mirror_point *x = &solver->probe;
  mirror_point_copy(solver->it.evaluator, &solver->it.x, x);
  const bool finite = mirror_evaluate(solver->it.evaluator, x, MIRROR_BOTH);
  solver->state_x = mirror_view(x->x, solver->problem.geometry.d);
  solver->state = (mirror_state){
      run->iterations,
      &solver->state_x,
      x->value,
      finite ? mirror_solver_gap(solver, mirror_read(&solver->rule, x->x, x->gradient)) : INFINITY,
      solver->it.h_taken,
      mirror_seconds() - run->began};
  return &solver->state;
}

const mirror_state *mirror_solver_state(mirror_solver *solver, mirror_error *error) {
  const mirror_state *state = mirror_solver_check(solver, error) ? NULL : current_state(solver);
  return mirror_solver_check(solver, error) ? NULL : state;
}

static double distance(mirror_solver *solver) {
  return mirror_distance_to(&solver->problem, &solver->xstar, solver->it.z.x, solver->it.zeta);
}

void mirror_observe_epoch(mirror_solver *solver) {
  if (solver->xstar.x)
    solver->run.epoch_distance = distance(solver);
}

void mirror_observe_first_step(mirror_solver *solver) {
  solver->run.epoch_value = current_state(solver)->value;
}

static void record(mirror_solver *solver, const mirror_state *state) {
  const mirror_iterates *it = &solver->it;
  double theory[2] = {0};
  if (solver->xstar.x) {
    const double optimum = solver->xstar.value;
    const double most = solver->run.epoch_distance + it->debt * (solver->run.epoch_value - optimum);
    theory[0] = it->A * (state->value - optimum) + distance(solver);
    theory[1] = it->A > 0 ? most / it->A : INFINITY;
  }
  if (!solver->problem.context.error.code)
    mirror_record(&solver->recorder, state, theory, &solver->problem.context.error);
}

bool mirror_observe(mirror_solver *solver) {
  mirror_context *context = &solver->problem.context;
  const mirror_options *options = solver->options;
  const size_t k = solver->run.iterations;
  const bool recorded = mirror_recorder_due(&solver->recorder, k);
  const bool listed = mirror_row_due(&solver->display, k);
  const bool shown = mirror_line_due(&solver->display, context->now - solver->run.began);
  const bool monitored = options->monitor && k > 0;
  if (!recorded && !listed && !shown && !monitored)
    return false;
  const mirror_state *state = current_state(solver);
  if (recorded)
    record(solver, state);
  if (context->error.code)
    return false;
  if (listed)
    mirror_show_row(&solver->display, state);
  if (shown)
    mirror_show_line(&solver->display, k, 0, state->gap, state->time);
  const int answer = monitored ? options->monitor(state, options->monitor_data) : 0;
  if (answer < 0)
    mirror_callback_failed(context, "monitor");
  return answer > 0;
}

void mirror_observe_end(mirror_solver *solver) {
  mirror_display *display = &solver->display;
  mirror_display_end(display);
  if (solver->recorder.stride > 0)
    record(solver, current_state(solver));
  if (display->table && !mirror_row_due(display, solver->run.iterations) &&
      !solver->problem.context.error.code)
    mirror_show_row(display, current_state(solver));
}
