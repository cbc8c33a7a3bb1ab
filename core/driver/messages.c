#include "driver/messages.h"

bool mirror_falls_short(const mirror_solver *solver, mirror_status status) {
  return status != MIRROR_CONVERGED && status != MIRROR_STOPPED &&
         (status != MIRROR_MAXIT || mirror_wants_accuracy(solver));
}

static const char unfit[] =
    "; the objective's values and gradients fit no convex function, so the gap is no bound: test "
    "the gradient with check_gradient";

/* Whether a larger `tol` would still mean something: the gap leaves two digits of the value. */
static bool is_close(double gap, double value) {
  static const double two_digits = 0.01;
  return gap <= two_digits * fabs(value);
}

static const char *why_stalled(const mirror_solver *solver, mirror_reason reason, bool close) {
  if (reason == MIRROR_NOT_FINITE)
    return solver->it.evaluator->black_box
               ? "stalled: the objective or its gradient is not finite (NaN or Inf) wherever a "
                 "step leads; look at the function near this x"
               : "stalled: the objective overflows wherever a step leads; rescale the data, or "
                 "give another `x0`";
  if (close)
    return reason == MIRROR_AT_FLOOR
               ? "stalled: rounding allows no smaller gap; raise `tol` or `abstol`"
               : "stalled: no step makes progress, though the gap is small; raise `tol` or "
                 "`abstol`";
  return reason == MIRROR_AT_FLOOR
             ? "stalled: rounding hides how far this is from the optimum; centre and rescale the "
               "variables, and make sure that the objective is smooth"
             : "stalled: no step makes progress; centre and rescale the variables, or give another "
               "`x0`";
}

static const char *advice(const mirror_solver *solver, mirror_status status, mirror_reason reason,
                          bool close) {
  const bool adaptive = solver->it.adaptive;
  switch (status) {
  case MIRROR_MAXIT:
    return !mirror_wants_accuracy(solver) ? "ran the `maxit` iterations asked for"
           : !adaptive ? "reached `maxit` before the tolerance; raise `maxit`, or leave out `step` "
                         "to let it adapt"
           : close     ? "reached `maxit` before the tolerance; raise `maxit`, `tol` or `abstol`, "
                         "or pass this result as `x0` to go on"
                       : "reached `maxit` before the tolerance; raise `maxit`, or pass this result "
                         "as `x0` to go on";
  case MIRROR_MAXTIME:
    return "reached `maxtime` before the tolerance; raise `maxtime`, or pass this result as `x0` "
           "to "
           "go on";
  case MIRROR_STOPPED:
    return "stopped on request";
  case MIRROR_STALLED:
    return why_stalled(solver, reason, close);
  case MIRROR_DIVERGED:
    return reason == MIRROR_SEPARABLE
               ? "diverged: the classes are separable, so there is no minimiser; add a ridge, or "
                 "bound the coefficients with a ball or a box"
           : adaptive ? "diverged: the objective seems to fall without limit; bound the domain"
                      : "diverged: the iterates or the objective are no longer finite; use a "
                        "smaller `step` (see safe_step), or leave it out to let it adapt";
  default:
    return reason == MIRROR_AT_FLOOR ? "converged as far as rounding allows" : "converged";
  }
}

static const char *basis(const mirror_solver *solver, mirror_status status, double gap) {
  const mirror_evaluator *evaluator = solver->it.evaluator;
  if (solver->problem.set->estimates_gap)
    return "; the custom domain has no `minimizer`, so the gap is unknown and convergence is "
           "judged on an estimate from its map";
  if (isinf(gap) && status == MIRROR_CONVERGED)
    return "; the domain is unbounded and the gap is infinite, so nothing is proved: convergence "
           "is judged on the decrease that the curvature predicts";
  return evaluator->indefinite ? "; Q has small negative eigenvalues, so the gap is a bound only "
                                 "up to their size"
                               : "";
}

static const char *doubt(const mirror_solver *solver) {
  const mirror_run *run = &solver->run;
  if (mirror_is_nonconvex(solver->it.evaluator) || run->end.reason == MIRROR_CONTRADICTED)
    return unfit;
  const bool suspect = solver->it.evaluator->black_box &&
                       !mirror_is_differenced(solver->it.evaluator) &&
                       run->end.status != MIRROR_CONVERGED && run->end.reason != MIRROR_AT_FLOOR &&
                       (run->end.status == MIRROR_STALLED || run->end.status == MIRROR_DIVERGED ||
                        solver->it.x.value > run->start.value);
  return suspect ? "; test the gradient with check_gradient" : "";
}

const char *mirror_describe(const mirror_solver *solver, mirror_pool *pool) {
  const mirror_run *run = &solver->run;
  return mirror_pool_format(
      pool, "%s%s%s%s",
      advice(solver, run->end.status, run->end.reason,
             is_close(mirror_min(run->end.gap, run->end.residuals.local_gap), solver->it.x.value)),
      doubt(solver), basis(solver, run->end.status, run->end.gap),
      mirror_is_differenced(solver->it.evaluator)
          ? run->end.status == MIRROR_STALLED
                ? "; finite differences may be what limits it, so supply the `gradient`"
                : "; the gradient comes from finite differences, so the gap is an estimate"
          : "");
}

const char *mirror_describe_many(const mirror_result *result, const mirror_solver *solver,
                                 mirror_pool *pool) {
  size_t failed = 0, first = 0;
  for (size_t i = result->problems; i-- > 0;) {
    if (mirror_falls_short(solver, result->outcomes[i].status)) {
      failed++;
      first = i;
    }
  }
  if (failed == 0)
    return mirror_pool_format(pool, "all %zu columns %s%s", result->problems,
                              advice(solver, result->status, MIRROR_PLAINLY, false),
                              basis(solver, result->status, result->gap));
  return mirror_pool_format(
      pool, "%zu of %zu columns did not converge; the first, column %zu, %s%s", failed,
      result->problems, first + 1,
      advice(solver, result->outcomes[first].status, MIRROR_PLAINLY,
             is_close(result->outcomes[first].gap, result->outcomes[first].value)),
      basis(solver, result->status, result->gap));
}
