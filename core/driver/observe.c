#include "driver/observe.h"
#include "driver/lyapunov.h"

const mirror_state *mirror_current_state(mirror_solver *solver) {
  const mirror_run *run = &solver->run;
  mirror_point *x = &solver->observed;
  mirror_point_copy(solver->it.evaluator, &solver->it.x, x);
  const bool has_gap =
      mirror_evaluate(solver->it.evaluator, x, MIRROR_BOTH) && !solver->problem.set->estimates_gap;
  const double gap = has_gap ? mirror_measure(&solver->meter, x).gap : INFINITY;
  solver->state_x = mirror_view(x->x, solver->problem.set->d);
  solver->state = (mirror_state){.iteration = run->iterations,
                                 .x = &solver->state_x,
                                 .value = x->value,
                                 .gap = run->end.status ? mirror_min(run->end.gap, gap) : gap,
                                 .step = solver->it.search.taken,
                                 .time = mirror_seconds() - run->began,
                                 .phase = run->phase};
  return &solver->state;
}

static double distance(mirror_solver *solver) {
  return mirror_distance_to(&solver->problem, &solver->xstar, solver->it.z.x, solver->it.zeta);
}

void mirror_observe_epoch(mirror_solver *solver) {
  if (solver->xstar.x)
    solver->run.epoch_distance = distance(solver);
}

void mirror_observe_step(mirror_solver *solver) {
  if (solver->xstar.x && solver->it.first_weight > 0 && solver->it.k == 1)
    solver->run.epoch_value = mirror_current_state(solver)->value;
}

static void record(mirror_solver *solver, const mirror_state *state) {
  const mirror_iterates *it = &solver->it;
  double theory[2] = {0};
  if (solver->xstar.x) {
    const double optimum = solver->xstar.value;
    const double most =
        solver->run.epoch_distance + it->first_weight * (solver->run.epoch_value - optimum);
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
  const mirror_state *state = mirror_current_state(solver);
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
    record(solver, mirror_current_state(solver));
  if (display->table && !mirror_row_due(display, solver->run.iterations) &&
      !solver->problem.context.error.code)
    mirror_show_row(display, mirror_current_state(solver));
}
