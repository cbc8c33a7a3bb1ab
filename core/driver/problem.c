#include "driver/problem.h"
#include "driver/penalties.h"
#include "kernels/threads.h"
#include <stdio.h>

static void choose_threads(mirror_context *context, const mirror_request *request, size_t d) {
  const mirror_matrix *A = request->objective ? request->objective->matrix : NULL;
  mirror_workload work = {.dimension = d, .nested = request->alone};
  if (A)
    *(A->start ? &work.sparse_entries : &work.dense_entries) = mirror_matrix_entries(A);
  const double wanted = mirror_min(mirror_number(request->options, MIRROR_OPT_THREADS), INT_MAX);
  mirror_choose_threads(context, (size_t)wanted, work);
}

/* The paper's iterates and maps depend on how the set is stated, so they get no presolve. Where the
 * new bounds leave no point, the user's domain is bound, and says why at its first point. */
static mirror_set *bind(mirror_problem *problem, const mirror_request *request, size_t d,
                        const char *source) {
  mirror_error *error = &problem->context.error;
  const mirror_presolve *presolve = &problem->presolve;
  const mirror_domain *domain = problem->domain = mirror_domain_or_default(request->domain);
  const bool projects = request->map == MIRROR_MAP_AUTO || request->map == MIRROR_MAP_PROJECTION;
  problem->context.literal = !request->prefers_projection || !projects || request->keeps_rows;
  if (!problem->context.literal && domain->dimension == d)
    domain = mirror_presolve_domain(&problem->presolve, domain, &problem->pool);
  if (presolve->error.code != MIRROR_EINVAL && mirror_forward(&presolve->error, error))
    return NULL;
  mirror_set *set = mirror_domain_bind(domain, d, source, &problem->context, &problem->pool);
  if (error->code == MIRROR_ELIMIT && !mirror_forward(&presolve->error, error) &&
      presolve->removed) {
    const size_t used = strlen(error->message);
    (void)snprintf(error->message + used, sizeof error->message - used,
                   " (not counting %zu that presolve removed)", presolve->removed);
  }
  return set;
}

bool mirror_problem_found_point(mirror_problem *problem) {
  mirror_context *context = &problem->context;
  mirror_error *error = &context->error;
  if (error->code != MIRROR_EINVAL || !problem->presolve.removed)
    return !error->code;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  *error = (mirror_error){0};
  mirror_set *set = problem->domain->bind(problem->domain, problem->set->d, context, &pool);
  double *x = set ? mirror_pool_doubles(&pool, set->d) : NULL;
  if (set && mirror_check_pool(&pool, error))
    set->ops->centre(set, false, x);
  if (!error->code || error->code == MIRROR_ELIMIT)
    mirror_report(error, MIRROR_EINVAL,
                  "no point of `domain` was found: it is empty, or nearly so");
  return false;
}

bool mirror_problem_init_geometry(mirror_problem *problem, mirror_request request) {
  mirror_context *context = &problem->context;
  mirror_context_init(context);
  request.options = mirror_options_or_default(request.options);
  if (!request.alone) {
    context->interrupt = request.options->interrupt;
    context->interrupt_data = request.options->interrupt_data;
  }
  const size_t own = mirror_objective_dimension(request.objective);
  if (own && request.dimension && own != request.dimension)
    return MIRROR_REFUSE(&context->error, "`%s` has length %zu, but `objective` has %zu variables",
                         request.source, request.dimension, own);
  size_t d = own ? own : request.dimension;
  d = d ? d : mirror_domain_or_default(request.domain)->dimension;
  if (d == 0)
    return MIRROR_REFUSE(&context->error,
                         "`%s` is needed: neither the objective nor the domain gives the dimension",
                         request.source);
  choose_threads(context, &request, d);
  if (mirror_check_extent(request.source, d, &context->error))
    problem->set = bind(problem, &request, d, own ? "objective" : request.source);
  if (!problem->set)
    return false;
  if (request.map == MIRROR_MAP_AUTO && request.prefers_projection &&
      mirror_can_project(problem->set))
    request.map = MIRROR_MAP_PROJECTION;
  return mirror_geometry_init(&problem->geometry, problem->set, request.map, &problem->pool);
}

bool mirror_problem_init(mirror_problem *problem, mirror_request request) {
  if (!request.objective) {
    mirror_context_init(&problem->context);
    return MIRROR_GIVEN(request.objective, "objective", &problem->context.error);
  }
  if (!mirror_problem_init_geometry(problem, request))
    return false;
  const mirror_binding binding = {problem->set, mirror_fewer(request.order, problem->set->d),
                                  &problem->pool};
  problem->objective = request.objective;
  problem->evaluator = request.objective->bind(request.objective, &binding);
  return problem->evaluator && mirror_join_penalties(problem);
}

void mirror_problem_free(mirror_problem *problem) {
  mirror_presolve_free(&problem->presolve);
  mirror_pool_free(&problem->pool);
}

bool mirror_check_single(const mirror_objective *objective, mirror_error *error) {
  return !objective || objective->problems == 0 ||
         MIRROR_REFUSE(error, "`objective` has many right-hand sides, which only amd, amdr and md "
                              "take; give it one column of `b`");
}

mirror_point mirror_problem_point(mirror_problem *problem, const char *name, const gsl_vector *x) {
  mirror_error *error = &problem->context.error;
  const mirror_evaluator none = {.d = problem->set->d};
  const mirror_point point =
      mirror_point_alloc(problem->evaluator ? problem->evaluator : &none, &problem->pool);
  if (!mirror_check_pool(&problem->pool, error) ||
      !mirror_read_vector(name, x, problem->set->d, point.x, error))
    return (mirror_point){0};
  const bool moved = mirror_adopt(&problem->geometry, point.x, point.gradient);
  if (!mirror_problem_found_point(problem))
    return (mirror_point){0};
  if (!moved)
    return point;
  mirror_report(error, MIRROR_EINVAL, "`%s` is not a point of the domain", name);
  return (mirror_point){0};
}

bool mirror_problem_evaluate(mirror_problem *problem, const char *name, mirror_point *point) {
  if (mirror_evaluate(problem->evaluator, point, MIRROR_BOTH))
    return true;
  mirror_error *error = &problem->context.error;
  if (error->code)
    return false;
  if (!isfinite(point->value))
    return MIRROR_REFUSE(error, "`objective` is %s at `%s`; it must be finite there",
                         mirror_nonfinite_name(point->value), name);
  size_t j = 0;
  while (isfinite(point->gradient[j]))
    j++;
  return MIRROR_REFUSE(error,
                       "the gradient of `objective` has %s at position %zu at `%s`; it must be "
                       "finite there",
                       mirror_nonfinite_name(point->gradient[j]), j + 1, name);
}

mirror_point mirror_problem_at(mirror_problem *problem, const mirror_objective *objective,
                               const gsl_vector *x, const mirror_domain *domain, size_t order,
                               bool keeps_rows) {
  mirror_error *error = &problem->context.error;
  if (!mirror_check_single(objective, error) || !mirror_check_size("x", x, 0, error) ||
      !mirror_problem_init(problem, (mirror_request){objective, domain, NULL, x->size, "x",
                                                     .prefers_projection = true, .order = order,
                                                     .keeps_rows = keeps_rows}))
    return (mirror_point){0};
  mirror_point point = mirror_problem_point(problem, "x", x);
  return point.x && mirror_problem_evaluate(problem, "x", &point) ? point : (mirror_point){0};
}
