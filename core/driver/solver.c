#include "driver/solver.h"
#include "driver/iteration.h"
#include "driver/lyapunov.h"
#include "driver/observe.h"
#include "driver/start.h"
#include "driver/termination.h"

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
          mirror_number(options, MIRROR_OPT_EPSILON), &solver->problem.pool))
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
  mirror_pool *pool = &problem->pool;
  mirror_iterates *it = &solver->it;
  const size_t d = problem->set->d;
  mirror_point *const points[] = {&it->x,
                                  &it->y,
                                  &it->z,
                                  &it->x_next,
                                  &it->z_next,
                                  &it->step,
                                  &solver->best,
                                  &solver->candidate,
                                  &solver->centre,
                                  &solver->variant,
                                  &solver->estimate.probe,
                                  &solver->observed,
                                  NULL};
  for (size_t i = 0; points[i]; i++)
    *points[i] = mirror_point_alloc(it->evaluator, pool);
  it->zeta = mirror_pool_doubles(pool, d);
  it->zeta_next = mirror_pool_doubles(pool, d);
  it->whole_gradient = mirror_pool_doubles(pool, it->evaluator->penalty ? d : 0);
  solver->estimate.noise = mirror_pool_doubles(pool, d);
  solver->meter = (mirror_meter){problem, &it->zeta};
  if (mirror_has_dual_bound(it->evaluator))
    mirror_dual_bound_init(&solver->dual, it->evaluator, it->geometry, pool);
  else
    mirror_decrement_init(&solver->estimate.decrement, it->evaluator, pool);
  solver->has_faces = mirror_has_faces(problem->set);
  if (solver->has_faces)
    mirror_polish_init(&solver->polish, it->evaluator, it->geometry, pool);
  pool->failed |= solver->has_faces && !pool->failed &&
                  !mirror_newton_reserve(&solver->polish.newton, &solver->polish.model);
  return mirror_check_pool(pool, &problem->context.error);
}

/* What the adaptive step brings with it, unless the options say otherwise. */
static void choose_mode(mirror_solver *solver) {
  const mirror_options *options = solver->options;
  const mirror_iterates *it = &solver->it;
  mirror_geometry *geometry = it->geometry;
  solver->restarts =
      mirror_number_or(options, MIRROR_OPT_RESTART, it->adaptive) != 0 && it->method->accelerated;
  /* Polish visits the boundary, which a user who chose the paper's map may want a function to
   * avoid. */
  const bool may_visit_boundary = mirror_projects(geometry) || !it->evaluator->black_box;
  solver->polishes =
      mirror_number_or(options, MIRROR_OPT_POLISH, it->adaptive && may_visit_boundary) != 0 &&
      mirror_has_faces(geometry->set);
  geometry->prox.greedy = it->adaptive;
  if (it->adaptive && mirror_projects(geometry) &&
      (it->evaluator->diagonal || mirror_is_piecewise_linear(it->evaluator)) &&
      (!it->method->regularized || it->regularizer.takes_metric))
    mirror_geometry_rescale(geometry, it->evaluator->diagonal);
  solver->first_map = geometry->map;
}

void mirror_solver_retire(mirror_solver *solver) {
  mirror_point *const trials[] = {&solver->it.x_next, &solver->it.z_next, &solver->it.step, NULL};
  for (size_t i = 0; trials[i]; i++) {
    mirror_pool_give_back(&solver->problem.pool, trials[i]->x);
    *trials[i] = (mirror_point){0};
  }
}

static bool set_up(mirror_solver *solver, const char *method, mirror_request request) {
  mirror_problem *problem = &solver->problem;
  mirror_error *error = &problem->context.error;
  const mirror_options *options = solver->options;
  mirror_iterates *it = &solver->it;
  solver->tol = mirror_number(options, MIRROR_OPT_TOL);
  solver->abstol = mirror_number(options, MIRROR_OPT_ABSTOL);
  it->adaptive = !mirror_given(options, MIRROR_OPT_STEP);
  it->method = mirror_method_find(method, error);
  if (!it->method || !mirror_options_suit(options, method, error) || !set_up_momentum(solver))
    return false;
  request.map = (mirror_map_choice)mirror_number(options, MIRROR_OPT_MAP);
  request.prefers_projection = it->adaptive;
  request.order = MIRROR_MOST_WORKING;
  if (!mirror_problem_init(problem, request))
    return false;
  it->geometry = &problem->geometry;
  it->evaluator = problem->evaluator;
  if (it->method->regularized && !set_up_regularizer(solver))
    return false;
  choose_mode(solver);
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
  mirror_polish_free(&solver->polish);
  mirror_problem_free(&solver->problem);
}

void mirror_solver_release(mirror_solver *const *solver) {
  mirror_solver_free(*solver);
}

/* Shows the iterate to those who watch, then applies the limits. */
static bool conclude_iteration(mirror_solver *solver) {
  mirror_context *context = &solver->problem.context;
  const bool late = mirror_halted(context);
  if (!context->error.code && mirror_check_limits(solver, mirror_observe(solver), late))
    mirror_observe_end(solver);
  if (context->error.code)
    mirror_display_end(&solver->display);
  return !context->error.code;
}

void mirror_solver_stop(mirror_solver *solver) {
  mirror_check_limits(solver, true, false);
  mirror_observe_end(solver);
}

/* So that a run does not depend on the one before. */
static void forget_last_run(mirror_solver *solver) {
  mirror_problem *problem = &solver->problem;
  solver->is_set = false;
  problem->context.error.code = MIRROR_OK;
  problem->context.row_work = 0;
  problem->context.warnings.count = solver->setup_warnings;
  problem->geometry.map = solver->first_map;
  if (problem->set->ops->reset)
    problem->set->ops->reset(problem->set);
  problem->evaluator->evaluations = 0;
  mirror_evaluator *black_box = problem->evaluator->black_box;
  if (black_box) {
    black_box->nonconvex = false;
    black_box->measured_noise = 0;
    black_box->ops->reset(black_box);
  }
  solver->it.k = solver->it.search.nonfinite = 0;
}

/* With many rows, the centre would cost as much to find as the minimiser of a quadratic. So a run
 * without a start begins at that, if there is one. */
static const double *find_minimiser(mirror_solver *solver) {
  mirror_polish *polish = &solver->polish;
  const bool wanted = solver->polishes && solver->it.adaptive && solver->problem.set->many_rows &&
                      solver->it.evaluator->constant_hessian && solver->maxit > 0 &&
                      mirror_interior_is_due(polish, NULL);
  return wanted && mirror_interior_step_solve(&polish->interior, &polish->model, NULL)
             ? polish->interior.answer
             : NULL;
}

bool mirror_solver_start(mirror_solver *solver, const gsl_vector *x0, bool warm,
                         const gsl_vector *zeta) {
  mirror_problem *problem = &solver->problem;
  const mirror_options *options = solver->options;
  mirror_iterates *it = &solver->it;
  forget_last_run(solver);
  solver->run = (mirror_run){.began = mirror_seconds(), .start = {.given = x0, .warm = warm}};
  if (!solver->alone)
    problem->context.deadline = solver->run.began + mirror_number(options, MIRROR_OPT_MAXTIME);

  /* Only a set that is known by its map alone cannot find the zeta of an earlier answer again. */
  const gsl_vector *zeta0 = mirror_vector(options, MIRROR_OPT_ZETA0);
  const bool resumed = !zeta0 && zeta && !mirror_can_project(problem->set);
  if (solver->has_faces)
    mirror_polish_reset(&solver->polish);
  const mirror_start start = {x0,
                              resumed ? zeta : zeta0,
                              warm,
                              it->adaptive,
                              resumed || !it->method->accelerated ||
                                  (it->adaptive && it->method->regularized),
                              x0 || zeta0 ? NULL : find_minimiser(solver)};
  if (!mirror_begin(problem, start, &it->x, it->zeta, &it->z))
    return false;
  it->h = it->search.taken = mirror_number(options, MIRROR_OPT_STEP);
  if (it->adaptive)
    mirror_guess_step(it);
  const double stride = mirror_number(options, MIRROR_OPT_HISTORY);
  mirror_recorder_start(&solver->recorder, stride == 0 && solver->xstar.x ? 1 : stride,
                        solver->xstar.x, problem->set->d);
  solver->display = mirror_display_start(solver->alone ? NULL : options);
  if (solver->has_faces) {
    solver->run.start.warm |= x0 && mirror_resembles_answer(&solver->polish.model, it->x.x);
    if (solver->run.start.warm)
      mirror_polish_warm_up(&solver->polish);
  }
  solver->is_set = true;
  mirror_iteration_start(solver);
  return conclude_iteration(solver);
}

bool mirror_solver_advance(mirror_solver *solver) {
  mirror_iterate(solver);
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
  if (mirror_solver_check(solver, error) == MIRROR_OK && solver->run.end.status == MIRROR_RUNNING)
    mirror_solver_advance(solver);
  return mirror_solver_check(solver, error);
}

const mirror_state *mirror_solver_state(mirror_solver *solver, mirror_error *error) {
  const mirror_state *state =
      mirror_solver_check(solver, error) ? NULL : mirror_current_state(solver);
  return mirror_solver_check(solver, error) ? NULL : state;
}

mirror_status mirror_solver_status(const mirror_solver *solver) {
  return solver ? solver->run.end.status : MIRROR_RUNNING;
}
