#include "driver/result.h"
#include "driver/messages.h"

const char *mirror_status_name(mirror_status status) {
  static const char *const names[] = {"running", "converged", "maxit",   "maxtime",
                                      "stopped", "stalled",   "diverged"};
  return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

const char *mirror_certificate_name(mirror_certificate certificate) {
  static const char *const names[] = {"bound", "estimate", "none"};
  return (size_t)certificate < sizeof names / sizeof *names ? names[certificate] : "unknown";
}

/* Returns the matrix, or NULL if it has no columns. */
static const gsl_matrix *make_rows(mirror_result_storage *storage, size_t columns,
                                   gsl_matrix *matrix) {
  const size_t problems = storage->result.problems;
  *matrix = mirror_view_rows(mirror_pool_alloc(&storage->pool, problems, columns * sizeof(double)),
                             problems, columns);
  return columns ? matrix : NULL;
}

mirror_result_storage *mirror_result_new(size_t problems, const mirror_problem *problem,
                                         mirror_error *error) {
  const mirror_set *set = problem->set;
  const size_t rows = set->rows + problem->presolve.removed;
  mirror_pool first = {0};
  mirror_result_storage *storage = mirror_pool_zeros(&first, 1, sizeof *storage);
  if (!mirror_check_pool(&first, error))
    return NULL;
  mirror_result *result = &storage->result;
  mirror_pool *pool = &storage->pool;
  *pool = first;
  result->problems = problems;
  result->xs = make_rows(storage, set->d, &storage->xs);
  result->zetas = make_rows(storage, set->d, &storage->zetas);
  storage->x = mirror_view(storage->xs.data, set->d);
  storage->zeta = mirror_view(storage->zetas.data, set->d);
  storage->intercepts = mirror_view(mirror_pool_doubles(pool, problems), problems);
  result->x = &storage->x;
  result->zeta = &storage->zeta;
  result->intercepts = &storage->intercepts;
  result->warnings = storage->warnings.items;
  result->outcomes = storage->outcomes =
      mirror_pool_alloc(pool, problems, sizeof *storage->outcomes);
  result->certificates = storage->certificates =
      mirror_pool_alloc(pool, problems, sizeof *storage->certificates);
  storage->phases = mirror_pool_alloc(pool, problems, sizeof *storage->phases);
  if (set->ops->multipliers) {
    storage->multipliers = (mirror_multipliers){make_rows(storage, set->d, &storage->bounds),
                                                make_rows(storage, set->totals, &storage->total),
                                                make_rows(storage, set->radii, &storage->radius),
                                                make_rows(storage, rows, &storage->linear)};
    result->multipliers = &storage->multipliers;
  }
  if (mirror_check_pool(pool, error))
    return storage;
  mirror_pool_free(pool);
  return NULL;
}

void mirror_result_free(mirror_result *result) {
  if (result)
    mirror_pool_free(&((mirror_result_storage *)result)->pool);
}

void mirror_result_release(mirror_result_storage *const *storage) {
  mirror_result_free((mirror_result *)*storage);
}

static double *row_of(const gsl_matrix *matrix, size_t index) {
  return matrix->data + index * matrix->tda;
}

void mirror_result_store(mirror_result_storage *storage, size_t index, mirror_solver *solver) {
  const mirror_iterates *it = &solver->it;
  const mirror_run *run = &solver->run;
  mirror_set *set = solver->problem.set;
  mirror_evaluator *evaluator = it->evaluator;
  mirror_copy(set->d, it->x.x, row_of(&storage->xs, index));
  mirror_copy(set->d, it->zeta, row_of(&storage->zetas, index));
  storage->outcomes[index] =
      (mirror_outcome){it->x.value,     run->end.gap,           it->search.taken,
                       run->iterations, evaluator->evaluations, run->end.status};
  storage->certificates[index] = run->end.certificate;
  storage->phases[index][0] = run->restarts;
  storage->phases[index][1] = run->polish_steps;
  storage->intercepts.data[index] =
      evaluator->ops->intercept ? evaluator->ops->intercept(evaluator, &it->x) : 0;
  if (!set->ops->multipliers)
    return;
  const mirror_duals duals = {row_of(&storage->bounds, index), row_of(&storage->total, index),
                              row_of(&storage->radius, index), row_of(&storage->linear, index)};
  set->ops->multipliers(
      set, &(mirror_gap_query){it->x.x, it->x.gradient, &it->geometry->prox, .thorough = true},
      duals);
  mirror_postsolve(&solver->problem.presolve, duals);
}

static void summarise(mirror_result_storage *storage) {
  mirror_result *result = &storage->result;
  result->intercept = storage->intercepts.data[0];
  result->value = result->outcomes[0].value;
  result->step = result->outcomes[0].step;
  result->status = MIRROR_CONVERGED;
  for (size_t i = 0; i < result->problems; i++) {
    const mirror_outcome *outcome = &result->outcomes[i];
    result->gap = mirror_max(outcome->gap, result->gap);
    result->iterations += outcome->iterations;
    result->evaluations += outcome->evaluations;
    result->restarts += storage->phases[i][0];
    result->polish_steps += storage->phases[i][1];
    if (storage->certificates[i] > result->certificate)
      result->certificate = storage->certificates[i];
    if (result->status == MIRROR_CONVERGED)
      result->status = outcome->status;
  }
  result->converged = result->status == MIRROR_CONVERGED;
}

static void keep_history(mirror_result_storage *storage, const mirror_recorder *recorder) {
  const size_t entries = recorder->rows * recorder->columns;
  double *data = entries ? mirror_pool_doubles(&storage->pool, entries) : NULL;
  if (!data)
    return;
  mirror_copy(entries, recorder->data, data);
  memcpy(storage->history_names, recorder->names, sizeof recorder->names);
  storage->result.history =
      (mirror_history){recorder->rows, recorder->columns, storage->history_names, data};
}

mirror_result *mirror_result_finish(mirror_result_storage **holder, const mirror_solver *solver,
                                    double began, mirror_error *error) {
  mirror_result_storage *storage = *holder;
  mirror_result *result = &storage->result;
  const mirror_warnings *warnings = &solver->problem.context.warnings;
  summarise(storage);
  result->method = solver->it.method->name;
  result->map = solver->it.geometry->map->name;
  result->message = solver->problem.objective->problems
                        ? mirror_describe_many(result, solver, &storage->pool)
                        : mirror_describe(solver, &storage->pool);
  keep_history(storage, &solver->recorder);
  if (!mirror_check_pool(&storage->pool, error))
    return NULL;
  for (size_t i = 0; i < warnings->count; i++)
    mirror_warn(&storage->warnings, warnings->items[i].id, warnings->items[i].text);
  size_t first = 0;
  while (first < result->problems && !mirror_falls_short(solver, result->outcomes[first].status))
    first++;
  if (first < result->problems)
    mirror_warn(&storage->warnings, mirror_status_name(result->outcomes[first].status),
                result->message);
  else if (mirror_is_nonconvex(solver->it.evaluator))
    mirror_warn(&storage->warnings, "convexity", result->message);
  result->warning_count = storage->warnings.count;
  result->elapsed = mirror_seconds() - began;
  *holder = NULL;
  return result;
}

mirror_result *mirror_solver_result(mirror_solver *solver, mirror_error *error) {
  if (mirror_solver_check(solver, error) == MIRROR_OK && solver->run.end.status == MIRROR_RUNNING)
    mirror_solver_stop(solver);
  if (mirror_solver_check(solver, error))
    return NULL;
  MIRROR_SCOPED(mirror_result_release)
  mirror_result_storage *storage = mirror_result_new(1, &solver->problem, error);
  if (!storage)
    return NULL;
  mirror_result_store(storage, 0, solver);
  if (mirror_solver_check(solver, error)) /* finding the multipliers can take a solve */
    return NULL;
  return mirror_result_finish(&storage, solver, solver->run.began, error);
}
