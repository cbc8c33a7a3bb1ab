/* A solver's life: its settings, its start, its iterations and its end. */
#include "driver/solver.h"
#include "driver/lyapunov.h"
#include "driver/verdict.h"

static bool set_up_momentum(mirror_solver *solver) {
  const mirror_options *options = solver->options;
  const gsl_vector *momentum = mirror_vector(options, MIRROR_OPT_MOMENTUM);
  mirror_error *error = &solver->problem.context.error;
  mirror_iterates *it = &solver->it;
  it->r = it->method->regularized ? mirror_number(options, MIRROR_OPT_R)
                                  : mirror_number_or(options, MIRROR_OPT_R, 0);
  solver->maxit = mirror_number(options, MIRROR_OPT_MAXIT);
  if (!momentum)
    return true;
  it->momentum = momentum->data;
  it->momentum_count = momentum->size;
  solver->maxit = mirror_number_or(options, MIRROR_OPT_MAXIT, (double)momentum->size);
  if (it->r > 0)
    return MIRROR_REFUSE(error, "`momentum` and `r` both set gamma_k; give only one of them");
  return solver->maxit <= (double)momentum->size ||
         MIRROR_REFUSE(error, "`momentum` has %zu entries, but `maxit` = %.0f needs one a step",
                       momentum->size, solver->maxit);
}

static bool set_up_regularizer(mirror_solver *solver) {
  const mirror_options *options = solver->options;
  mirror_iterates *it = &solver->it;
  if (!mirror_regularizer_init(
          &it->regularizer, it->geometry,
          (mirror_regularizer_choice)mirror_number(options, MIRROR_OPT_REGULARIZER), it->adaptive,
          mirror_number(options, MIRROR_OPT_EPSILON)))
    return false;
  it->gamma = mirror_number(options, MIRROR_OPT_GAMMA);
  /* Backtracking keeps the theorem's condition on h, and this its condition on gamma. */
  if (it->adaptive)
    it->gamma = mirror_max(mirror_number_or(options, MIRROR_OPT_GAMMA, 0),
                           mirror_least_gamma(&it->regularizer));
  return true;
}

static bool allocate(mirror_solver *solver) {
  mirror_problem *problem = &solver->problem;
  mirror_iterates *it = &solver->it;
  mirror_point *const points[] = {&it->x,         &it->y,    &it->z,        &it->x_next,
                                  &it->z_next,    &it->step, &solver->best, &solver->candidate,
                                  &solver->probe, NULL};
  for (size_t i = 0; points[i]; i++)
    *points[i] = mirror_point_alloc(it->evaluator, &problem->pool);
  it->zeta = mirror_pool_doubles(&problem->pool, problem->geometry.d);
  it->zeta_next = mirror_pool_doubles(&problem->pool, problem->geometry.d);
  solver->noise = mirror_pool_doubles(&problem->pool, problem->geometry.d);
  if (!it->geometry->bounded && !it->geometry->rescaled)
    it->geometry->steepest = mirror_pool_doubles(&problem->pool, problem->geometry.d);
  if (solver->polishes)
    mirror_polish_init(&solver->polish, it->evaluator, it->geometry, &problem->pool);
  return mirror_check_pool(&problem->pool, &problem->context.error);
}

static bool set_up(mirror_solver *solver, const char *method, mirror_request request) {
  mirror_problem *problem = &solver->problem;
  mirror_error *error = &problem->context.error;
  const mirror_options *options = solver->options;
  mirror_iterates *it = &solver->it;
  mirror_geometry *geometry = it->geometry = &problem->geometry;
  it->evaluator = &problem->evaluator;
  it->adaptive = !mirror_given(options, MIRROR_OPT_STEP);
  it->method = mirror_method_find(method, error);
  if (!it->method || !mirror_options_suit(options, method, error) || !set_up_momentum(solver))
    return false;

  const bool custom = mirror_domain_or_default(request.domain)->map;
  solver->restarts =
      mirror_number_or(options, MIRROR_OPT_RESTART, it->adaptive) != 0 && it->method->accelerated;
  request.map = (mirror_map_choice)mirror_number(options, MIRROR_OPT_MAP);
  if (request.map == MIRROR_MAP_AUTO && it->adaptive && !custom)
    request.map = MIRROR_MAP_PROJECTION;
  /* Polish visits the boundary, which a user who chose the paper's map may want a function to
   * avoid. */
  const bool welcome =
      request.map == MIRROR_MAP_PROJECTION || (request.objective && request.objective->type->image);
  solver->polishes =
      mirror_number_or(options, MIRROR_OPT_POLISH, it->adaptive && welcome) != 0 && !custom;
  request.order = solver->polishes ? MIRROR_MOST_WORKING : 0;
  if (!mirror_problem_init(problem, request) ||
      (it->method->regularized && !set_up_regularizer(solver)))
    return false;

  const double *diagonal = problem->evaluator.objective->diagonal;
  geometry->forgetful = it->adaptive;
  if (it->adaptive && geometry->map == &mirror_projection_map && diagonal &&
      (!it->method->regularized || it->regularizer.takes_metric))
    mirror_geometry_rescale(geometry, diagonal);
  solver->first_map = geometry->map;
  solver->rule = (mirror_stopping){.evaluator = it->evaluator,
                                   .geometry = geometry,
                                   .tol = mirror_number(options, MIRROR_OPT_TOL),
                                   .abstol = mirror_number(options, MIRROR_OPT_ABSTOL)};
  solver->setup_warnings = problem->context.warnings.count;
  return allocate(solver) && mirror_take_minimiser(problem, options, &solver->xstar);
}

mirror_solver *mirror_solver_new(const char *method, size_t dimension,
                                 const mirror_objective *objective, const mirror_domain *domain,
                                 const mirror_options *options, bool alone, mirror_error *error) {
  mirror_pool pool = {0};
  MIRROR_SCOPED(mirror_solver_release)
  mirror_solver *solver = mirror_pool_zeros(&pool, 1, sizeof *solver);
  if (!mirror_check_pool(&pool, error))
    return NULL;
  solver->problem.pool = pool;
  solver->options = mirror_options_or_default(options);
  solver->alone = alone;
  const mirror_request request = {objective, domain, options, dimension, "x0", .alone = alone};
  if (!set_up(solver, method, request)) {
    mirror_forward(&solver->problem.context.error, error);
    return NULL;
  }
  mirror_solver *const kept = solver;
  solver = NULL;
  return kept;
}

mirror_solver *mirror_solver_alloc(const char *method, size_t dimension,
                                   const mirror_objective *objective, const mirror_domain *domain,
                                   const mirror_options *options, mirror_error *error) {
  return mirror_check_single(objective, error)
             ? mirror_solver_new(method, dimension, objective, domain, options, false, error)
             : NULL;
}

void mirror_solver_free(mirror_solver *solver) {
  if (!solver)
    return;
  mirror_recorder_free(&solver->recorder);
  mirror_problem_free(&solver->problem);
}

void mirror_solver_release(mirror_solver *const *solver) {
  mirror_solver_free(*solver);
}

double mirror_solver_gap(const mirror_solver *solver, mirror_reading reading) {
  const mirror_domain *domain = solver->problem.geometry.domain;
  return domain->map && !domain->minimizer ? INFINITY : reading.gap;
}

void mirror_solver_end(mirror_solver *solver, mirror_status status) {
  solver->run.status = status;
  mirror_choose_answer(solver);
  mirror_observe_end(solver);
}

/* Shows the iterate to those who watch, then applies the limits. */
static bool conclude_iteration(mirror_solver *solver) {
  mirror_context *context = &solver->problem.context;
  mirror_run *run = &solver->run;
  const bool late = mirror_halted(context);
  if (!context->error.code) {
    const bool stopped = mirror_observe(solver);
    const mirror_status status = run->status                                ? run->status
                                 : stopped                                  ? MIRROR_STOPPED
                                 : (double)run->iterations >= solver->maxit ? MIRROR_MAXIT
                                 : late                                     ? MIRROR_MAXTIME
                                                                            : MIRROR_RUNNING;
    if (status)
      mirror_solver_end(solver, status);
  }
  if (context->error.code)
    mirror_display_end(&solver->display);
  return !context->error.code;
}

bool mirror_solver_start(mirror_solver *solver, const gsl_vector *x0, bool warm,
                         const gsl_vector *zeta) {
  mirror_problem *problem = &solver->problem;
  mirror_context *context = &problem->context;
  const mirror_options *options = solver->options;
  mirror_iterates *it = &solver->it;
  solver->is_set = false;
  context->error.code = MIRROR_OK;
  context->warnings.count = solver->setup_warnings;
  solver->run = (mirror_run){.began = mirror_seconds(), .start_given = x0};
  if (!solver->alone)
    context->deadline = solver->run.began + mirror_number(options, MIRROR_OPT_MAXTIME);
  problem->geometry.map = solver->first_map;
  problem->geometry.multiplier = 0;
  problem->evaluator.evaluations = 0;
  it->k = it->setbacks = 0;
  it->inconsistent = false;

  /* Only a custom map cannot find the zeta of an earlier answer again. */
  const gsl_vector *zeta0 = mirror_vector(options, MIRROR_OPT_ZETA0);
  const bool resumed = !zeta0 && zeta && mirror_geometry_is_custom(&problem->geometry);
  const mirror_start start = {x0, resumed ? zeta : zeta0, warm, it->adaptive,
                              resumed || !it->method->accelerated ||
                                  (it->adaptive && it->method->regularized)};
  if (!mirror_begin(problem, start, &it->x, it->zeta, &it->z))
    return false;
  it->h = it->h_taken = mirror_number(options, MIRROR_OPT_STEP);
  if (it->adaptive)
    mirror_guess_step(it, solver->noise);
  const double stride = mirror_number(options, MIRROR_OPT_HISTORY);
  mirror_recorder_start(&solver->recorder, stride == 0 && solver->xstar.x ? 1 : stride,
                        solver->xstar.x, problem->geometry.d);
  solver->display = mirror_display_start(solver->alone ? NULL : options);
  if (solver->polishes)
    mirror_polish_reset(&solver->polish, warm);
  solver->is_set = true;
  mirror_control_start(solver);
  return conclude_iteration(solver);
}

bool mirror_solver_advance(mirror_solver *solver) {
  mirror_control_iterate(solver);
  return conclude_iteration(solver);
}

mirror_code mirror_solver_set(mirror_solver *solver, const gsl_vector *x0, mirror_error *error) {
  if (!MIRROR_GIVEN(solver, "solver", error))
    return MIRROR_EINVAL;
  mirror_solver_start(solver, x0, false, NULL);
  return mirror_forward(&solver->problem.context.error, error);
}

mirror_code mirror_solver_check(const mirror_solver *solver, mirror_error *error) {
  if (!MIRROR_GIVEN(solver, "solver", error))
    return MIRROR_EINVAL;
  if (solver->is_set)
    return mirror_forward(&solver->problem.context.error, error);
  mirror_report(error, MIRROR_EINVAL, "`solver` has no start: call mirror_solver_set first");
  return MIRROR_EINVAL;
}

mirror_code mirror_solver_iterate(mirror_solver *solver, mirror_error *error) {
  if (mirror_solver_check(solver, error) == MIRROR_OK && solver->run.status == MIRROR_RUNNING)
    mirror_solver_advance(solver);
  return mirror_solver_check(solver, error);
}

mirror_status mirror_solver_status(const mirror_solver *solver) {
  return solver ? solver->run.status : MIRROR_RUNNING;
}
