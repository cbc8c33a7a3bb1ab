#include "driver/problem.h"
#include "kernels/threads.h"

/* Where the BLAS lends no threads, a dense matrix leaves the work to it. */
static void choose_threads(mirror_context *context, const mirror_request *request, size_t d) {
  const mirror_matrix *A = request->objective ? &request->objective->matrix : NULL;
  const bool dense = A && A->values && !A->start;
  const bool large = A && A->start ? mirror_matrix_entries(A) >= 2 * (size_t)MIRROR_SPARSE_SHARE
                                   : d >= MIRROR_LONG_VECTOR;
  const size_t wanted =
      (size_t)mirror_min(mirror_number(request->options, MIRROR_OPT_THREADS), INT_MAX);
  const size_t lent = mirror_blas_threads();
  context->borrowed = lent > 1;
  if (context->borrowed)
    context->threads = wanted ? mirror_fewer(wanted, lent) : lent;
  else if (large && !dense && !request->alone)
    context->threads = mirror_threads(wanted);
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
  return mirror_check_extent(request.source, d, &context->error) &&
         mirror_geometry_init(&problem->geometry, request.domain, d,
                              own ? "objective" : request.source, request.map, context,
                              &problem->pool);
}

bool mirror_problem_init(mirror_problem *problem, mirror_request request) {
  if (!request.objective) {
    mirror_context_init(&problem->context);
    return MIRROR_GIVEN(request.objective, "objective", &problem->context.error);
  }
  return mirror_problem_init_geometry(problem, request) &&
         mirror_evaluator_init(&problem->evaluator, request.objective, &problem->geometry,
                               mirror_fewer(request.order, problem->geometry.d), &problem->pool);
}

void mirror_problem_free(mirror_problem *problem) {
  mirror_pool_free(&problem->pool);
}

bool mirror_check_single(const mirror_objective *objective, mirror_error *error) {
  return !objective || objective->targets.columns == 0 ||
         MIRROR_REFUSE(error, "`objective` has many right-hand sides, which only amd, amdr and md "
                              "take; give it one column of `b`");
}

mirror_point mirror_problem_point(mirror_problem *problem, const char *name, const gsl_vector *x) {
  mirror_error *error = &problem->context.error;
  problem->evaluator.d = problem->geometry.d; /* also where there is no objective */
  const mirror_point point = mirror_point_alloc(&problem->evaluator, &problem->pool);
  if (!mirror_check_pool(&problem->pool, error) ||
      !mirror_read_vector(name, x, problem->geometry.d, point.x, error))
    return (mirror_point){0};
  if (!mirror_adopt(&problem->geometry, point.x, point.gradient))
    return point;
  mirror_report(error, MIRROR_EINVAL, "`%s` is not a point of the domain", name);
  return (mirror_point){0};
}

bool mirror_problem_evaluate(mirror_problem *problem, const char *name, mirror_point *point) {
  if (mirror_evaluate(&problem->evaluator, point, MIRROR_BOTH))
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
