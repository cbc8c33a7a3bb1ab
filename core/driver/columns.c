/* Many right-hand sides. Each thread has a solver and takes columns as it needs them; a column's
 * answer does not depend on who solved it. The threads meet after every short slice of time, in the
 * middle of a column if need be, so that only the calling thread ever talks to the host. */
#include "driver/columns.h"
#include "driver/direct.h"
#include "driver/result.h"
#include "kernels/threads.h"
#include <stdatomic.h>

static const double slice = 0.05; /* seconds: short for an interrupt, long beside a meeting */
/* Past these sizes one iteration may outlast a slice by far, and the BLAS's threads serve better.
 */
enum { MOST_SHARED_COLUMNS = 500, MOST_SHARED_ENTRIES = 4000000, MOST_WORKERS = 256 };
/* Columns are taken a batch at a time, which saves contention, once each worker has this many. */
enum { BATCH = 32, BATCHED_FROM = 400 };

typedef struct {
  mirror_solver *solver;
  mirror_direct *direct; /* or NULL */
  size_t column, end;    /* what is left of its batch */
  bool running;
  size_t done;
  double largest_gap;
  mirror_warnings warnings;
  char apart[64]; /* keeps the next worker off this cache line */
} worker;

typedef struct {
  mirror_pool pool;
  worker *workers;
  size_t count, batch;
  bool borrowed; /* the threads are the BLAS's */
  size_t problems;
  mirror_origin origin;
  mirror_result_storage *result;
  atomic_size_t next;
} worker_team;

static void free_team(worker_team *team) {
  for (size_t i = 0; team->workers && i < team->count; i++)
    mirror_solver_free(team->workers[i].solver);
  mirror_result_release(&team->result);
  mirror_pool_free(&team->pool);
}

static bool start_column(worker_team *team, worker *w) {
  const gsl_matrix *starts = team->origin.starts;
  const gsl_vector own =
      starts ? mirror_view(starts->data + w->column * starts->tda, starts->size2) : (gsl_vector){0};
  mirror_evaluator *evaluator = w->solver->problem.evaluator;
  evaluator->ops->select(evaluator, w->column);
  w->running = true;
  if (w->direct && !mirror_halted(evaluator->context) && mirror_direct_solve(w->direct))
    return true;
  return mirror_solver_start(w->solver, starts ? &own : team->origin.x0, team->origin.warm, NULL);
}

static void finish_column(worker_team *team, worker *w) {
  const mirror_warnings *warnings = &w->solver->problem.context.warnings;
  mirror_result_store(team->result, w->column, w->solver);
  for (size_t i = 0; i < warnings->count; i++)
    mirror_warn(&w->warnings, warnings->items[i].id, warnings->items[i].text);
  w->largest_gap = mirror_max(team->result->outcomes[w->column].gap, w->largest_gap);
  w->running = false;
  w->column++;
  w->done++;
}

typedef struct {
  worker_team *team;
  double until;
} time_slice;

static void work(const void *job, size_t part, size_t parts) {
  (void)parts;
  worker_team *team = ((const time_slice *)job)->team;
  const double until = ((const time_slice *)job)->until;
  worker *w = &team->workers[part];
  mirror_solver *solver = w->solver;
  do {
    if (w->column == w->end) {
      w->column = mirror_fewer(atomic_fetch_add(&team->next, team->batch), team->problems);
      w->end = mirror_fewer(w->column + team->batch, team->problems);
    }
    if (w->column == w->end ||
        !(w->running ? mirror_solver_advance(solver) : start_column(team, w)))
      return;
    if (solver->run.end.status != MIRROR_RUNNING)
      finish_column(team, w);
  } while (solver->problem.context.now < until && !solver->problem.context.error.code);
}

static bool run(worker_team *team, const mirror_options *options, mirror_context *context) {
  const double began = context->now;
  const size_t total = team->problems;
  mirror_display display = mirror_display_start(options);
  display.line |= display.table;
  for (size_t done = 0; done < total && !context->error.code;) {
    mirror_share(team->count, team->borrowed, work, &(time_slice){team, mirror_seconds() + slice});
    double gap = 0;
    done = 0;
    for (size_t i = 0; i < team->count; i++) {
      mirror_forward(&team->workers[i].solver->problem.context.error, &context->error);
      done += team->workers[i].done;
      gap = mirror_max(team->workers[i].largest_gap, gap);
    }
    if (!mirror_halted(context) && mirror_line_due(&display, context->now - began))
      mirror_show_line(&display, done, total, gap, context->now - began);
  }
  mirror_display_end(&display);
  return !context->error.code;
}

static bool check_request(const mirror_objective *objective, mirror_origin origin,
                          const mirror_options *options, mirror_error *error) {
  static const mirror_option single[] = {MIRROR_OPT_HISTORY, MIRROR_OPT_XSTAR, MIRROR_OPT_MONITOR};
  for (size_t i = 0; i < sizeof single / sizeof *single; i++)
    if (mirror_given(options, single[i]) && (i > 0 || mirror_number(options, single[i]) > 0))
      return MIRROR_REFUSE(error, "`%s` needs a single right-hand side, but `b` has %zu columns",
                           mirror_option_table[single[i]].name, objective->problems);
  return !origin.starts || origin.starts->size1 == objective->problems ||
         MIRROR_REFUSE(error, "`x0` has %zu starts, but `b` has %zu columns", origin.starts->size1,
                       objective->problems);
}

static size_t count_workers(const mirror_objective *objective, const mirror_domain *domain,
                            const mirror_options *options) {
  if (objective->dimension > MOST_SHARED_COLUMNS ||
      mirror_domain_or_default(domain)->has_callbacks || objective->has_callbacks ||
      mirror_matrix_entries(objective->matrix) > MOST_SHARED_ENTRIES)
    return 1;
  const double wanted = mirror_min(mirror_number(options, MIRROR_OPT_THREADS), MOST_WORKERS);
  return mirror_fewer(mirror_threads((size_t)wanted), objective->problems);
}

/* A direct solve has no use for the start, so one run is begun to check that. Earlier answers are
 * kept, as they may need no step at all. */
static bool prepare_direct(const worker_team *team, worker *w, mirror_error *error) {
  enum { LEAST_PROBLEMS = 8 }; /* that repay the inverse */
  mirror_problem *problem = &w->solver->problem;
  if (team->problems < LEAST_PROBLEMS || team->origin.starts || !mirror_direct_applies(w->solver))
    return true;
  problem->evaluator->ops->select(problem->evaluator, 0);
  if (mirror_solver_start(w->solver, team->origin.x0, team->origin.warm, NULL))
    w->direct = mirror_direct_new(w->solver);
  return !mirror_forward(&problem->context.error, error) &&
         mirror_check_pool(&problem->pool, error);
}

static bool init_team(worker_team *team, const char *method, const mirror_objective *objective,
                      const mirror_domain *domain, const mirror_options *options,
                      mirror_context *context) {
  const bool adaptive = !mirror_given(options, MIRROR_OPT_STEP);
  const bool polishes = mirror_number_or(options, MIRROR_OPT_POLISH, adaptive) != 0;
  mirror_error *error = &context->error;
  if (objective->share)
    objective =
        objective->share(objective, (mirror_sharing){adaptive, polishes ? MIRROR_USUAL_WORKING : 0,
                                                     context, &team->pool});
  if (!mirror_check_pool(&team->pool, error) || error->code)
    return false;
  team->workers = mirror_pool_zeros(&team->pool, team->count, sizeof *team->workers);
  for (size_t i = 0; team->workers && i < team->count; i++) {
    worker *w = &team->workers[i];
    w->solver = mirror_solver_new(method, team->origin.x0 ? team->origin.x0->size : 0, objective,
                                  domain, options, true, error);
    if (!w->solver || !prepare_direct(team, w, error))
      return false;
  }
  return mirror_check_pool(&team->pool, error) && team->workers;
}

mirror_result *mirror_solve_columns(const char *method, const mirror_objective *objective,
                                    mirror_origin origin, const mirror_domain *domain,
                                    const mirror_options *options, mirror_error *error) {
  if (!check_request(objective, origin, options, error))
    return NULL;
  mirror_context context;
  mirror_context_init(&context);
  context.interrupt = options->interrupt;
  context.interrupt_data = options->interrupt_data;
  const double began = context.now;
  const size_t total = objective->problems;
  MIRROR_SCOPED(free_team)
  worker_team team = {
      .count = count_workers(objective, domain, options), .problems = total, .origin = origin};
  team.batch = total > BATCHED_FROM * team.count ? BATCH : 1;
  team.borrowed = team.count <= mirror_blas_threads();
  MIRROR_SCOPED(mirror_blas_restore) const int blas_threads = mirror_blas_limit(team.count > 1);
  (void)blas_threads;

  if (!init_team(&team, method, objective, domain, options, &context)) {
    mirror_forward(&context.error, error);
    return NULL;
  }
  for (size_t i = 0; i < team.count; i++) {
    mirror_problem *problem = &team.workers[i].solver->problem;
    problem->context.deadline = began + mirror_number(options, MIRROR_OPT_MAXTIME);
    problem->context.interrupt = team.count == 1 ? context.interrupt : NULL;
    problem->context.interrupt_data = context.interrupt_data;
  }
  team.result = mirror_result_new(total, &team.workers[0].solver->problem, error);
  if (!team.result)
    return NULL;
  if (!run(&team, options, &context)) {
    mirror_forward(&context.error, error);
    return NULL;
  }
  for (const worker *w = team.workers; w < team.workers + team.count; w++)
    for (size_t i = 0; i < w->warnings.count; i++)
      mirror_warn(&team.result->warnings, w->warnings.items[i].id, w->warnings.items[i].text);
  return mirror_result_finish(&team.result, team.workers[0].solver, began, error);
}
