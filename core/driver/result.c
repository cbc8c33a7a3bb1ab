#include "driver/result.h"

const char *mirror_status_name(mirror_status status) {
  static const char *const names[] = {"running", "converged", "maxit",   "maxtime",
                                      "stopped", "stalled",   "diverged"};
  return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

mirror_sheet *mirror_result_new(size_t problems, size_t d, mirror_error *error) {
  mirror_pool pool = {0};
  mirror_sheet *sheet = mirror_pool_alloc(&pool, 1, sizeof *sheet);
  double *xs = mirror_pool_alloc(&pool, problems, d * sizeof *xs);
  double *zetas = mirror_pool_alloc(&pool, problems, d * sizeof *zetas);
  mirror_outcome *outcomes = mirror_pool_alloc(&pool, problems, sizeof *outcomes);
  if (!mirror_check_pool(&pool, error)) {
    mirror_pool_free(&pool);
    return NULL;
  }
  *sheet = (mirror_sheet){.pool = pool,
                          .x = mirror_view(xs, d),
                          .zeta = mirror_view(zetas, d),
                          .xs = mirror_view_rows(xs, problems, d),
                          .zetas = mirror_view_rows(zetas, problems, d),
                          .outcomes = outcomes};
  sheet->result = (mirror_result){.x = &sheet->x,
                                  .zeta = &sheet->zeta,
                                  .warnings = sheet->warnings.items,
                                  .problems = problems,
                                  .xs = &sheet->xs,
                                  .zetas = &sheet->zetas,
                                  .outcomes = outcomes};
  return sheet;
}

void mirror_result_free(mirror_result *result) {
  if (result)
    mirror_pool_free(&((mirror_sheet *)result)->pool);
}

void mirror_result_release(mirror_sheet *const *sheet) {
  mirror_result_free((mirror_result *)*sheet);
}

void mirror_result_store(mirror_sheet *sheet, size_t index, const mirror_solver *solver) {
  const mirror_iterates *it = &solver->it;
  const size_t d = it->geometry->d;
  mirror_copy(d, it->x.x, sheet->xs.data + index * d);
  mirror_copy(d, it->zeta, sheet->zetas.data + index * d);
  sheet->outcomes[index] = (mirror_outcome){it->x.value,
                                            mirror_solver_gap(solver, solver->run.final),
                                            it->h_taken,
                                            solver->run.iterations,
                                            it->evaluator->evaluations,
                                            solver->run.status};
}

static void summarise(mirror_result *result) {
  result->value = result->outcomes[0].value;
  result->step = result->outcomes[0].step;
  result->status = MIRROR_CONVERGED;
  for (size_t i = 0; i < result->problems; i++) {
    const mirror_outcome *outcome = &result->outcomes[i];
    result->gap = mirror_max(outcome->gap, result->gap);
    result->iterations += outcome->iterations;
    result->evaluations += outcome->evaluations;
    if (result->status == MIRROR_CONVERGED)
      result->status = outcome->status;
  }
  result->converged = result->status == MIRROR_CONVERGED;
}

static void keep_history(mirror_sheet *sheet, const mirror_recorder *recorder) {
  const size_t entries = recorder->rows * recorder->columns;
  double *data = entries ? mirror_pool_doubles(&sheet->pool, entries) : NULL;
  if (!data)
    return;
  mirror_copy(entries, recorder->data, data);
  memcpy(sheet->history_names, recorder->names, sizeof recorder->names);
  sheet->result.history =
      (mirror_history){recorder->rows, recorder->columns, sheet->history_names, data};
}

bool mirror_falls_short(const mirror_solver *solver, mirror_status status) {
  return status != MIRROR_CONVERGED && status != MIRROR_STOPPED &&
         (status != MIRROR_MAXIT || mirror_wants_accuracy(&solver->rule));
}

mirror_result *mirror_result_finish(mirror_sheet **holder, const mirror_solver *solver,
                                    double began, mirror_error *error) {
  mirror_sheet *sheet = *holder;
  mirror_result *result = &sheet->result;
  const mirror_warnings *warnings = &solver->problem.context.warnings;
  summarise(result);
  result->method = solver->it.method->name;
  result->map = solver->it.geometry->map->name;
  result->message = solver->it.evaluator->objective->targets.columns
                        ? mirror_describe_many(result, solver, &sheet->pool)
                        : mirror_describe(solver, &sheet->pool);
  keep_history(sheet, &solver->recorder);
  if (!mirror_check_pool(&sheet->pool, error))
    return NULL;
  for (size_t i = 0; i < warnings->count; i++)
    mirror_warn(&sheet->warnings, warnings->items[i].id, warnings->items[i].text);
  size_t first = 0;
  while (first < result->problems && !mirror_falls_short(solver, result->outcomes[first].status))
    first++;
  if (first < result->problems)
    mirror_warn(&sheet->warnings, mirror_status_name(result->outcomes[first].status),
                result->message);
  else if (solver->it.inconsistent)
    mirror_warn(&sheet->warnings, "convexity", result->message);
  result->warning_count = sheet->warnings.count;
  result->elapsed = mirror_seconds() - began;
  *holder = NULL;
  return result;
}

mirror_result *mirror_solver_result(mirror_solver *solver, mirror_error *error) {
  if (mirror_solver_check(solver, error) == MIRROR_OK && solver->run.status == MIRROR_RUNNING)
    mirror_solver_end(solver, MIRROR_STOPPED);
  if (mirror_solver_check(solver, error))
    return NULL;
  MIRROR_SCOPED(mirror_result_release)
  mirror_sheet *sheet = mirror_result_new(1, solver->problem.geometry.d, error);
  if (!sheet)
    return NULL;
  mirror_result_store(sheet, 0, solver);
  return mirror_result_finish(&sheet, solver, solver->run.began, error);
}
