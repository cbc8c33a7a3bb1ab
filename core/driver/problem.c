#include "driver/problem.h"
#include "driver/penalties.h"
#include "kernels/threads.h"

static void choose_threads(mirror_context *context, const mirror_request *request, size_t d) {
  const mirror_matrix *A = request->objective ? request->objective->matrix : NULL;
  mirror_workload work = {.dimension = d, .nested = request->alone};
  if (A)
    *(A->start ? &work.sparse_entries : &work.dense_entries) = mirror_matrix_entries(A);
  const double wanted = mirror_min(mirror_number(request->options, MIRROR_OPT_THREADS), INT_MAX);
  mirror_choose_threads(context, (size_t)wanted, work);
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
    problem->set = mirror_domain_bind(mirror_domain_or_default(request.domain), d,
                                      own ? "objective" : request.source, context, &problem->pool);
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
  if (!mirror_adopt(&problem->geometry, point.x, point.gradient))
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
                               const gsl_vector *x, const mirror_domain *domain, size_t order) {
  mirror_error *error = &problem->context.error;
  if (!mirror_check_single(objective, error) || !mirror_check_size("x", x, 0, error) ||
      !mirror_problem_init(problem, (mirror_request){objective, domain, NULL, x->size, "x",
                                                     .prefers_projection = true, .order = order}))
    return (mirror_point){0};
  mirror_point point = mirror_problem_point(problem, "x", x);
  return point.x && mirror_problem_evaluate(problem, "x", &point) ? point : (mirror_point){0};
}
