/* Many right-hand sides. Each thread has a solver and takes columns as it needs them; a column's
 * answer does not depend on who solved it. The threads meet after every short slice of time, in the
 * middle of a column if need be, so that only the calling thread ever talks to the host. */
#include "driver/result.h"
#include "kernels/threads.h"
#include "objectives/reduction.h"
#include <stdatomic.h>

static const double slice = 0.05;
/* Past these sizes one iteration may outlast a slice by far, and the BLAS's threads serve better.
 */
enum { MOST_SHARED_COLUMNS = 500, MOST_SHARED_ENTRIES = 4000000, MOST_WORKERS = 256, BATCH = 8 };

typedef struct {
  mirror_solver *solver;
  double *target, *whole; /* the latter has room for b and its residual, before a reduction */
  size_t column, end;     /* what is left of its batch */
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
  const mirror_matrix *targets;
  mirror_reduction reduction; /* or zeros */
  mirror_origin origin;
  mirror_sheet *sheet;
  atomic_size_t next;
} crew;

static void dismiss(crew *team) {
  for (size_t i = 0; team->workers && i < team->count; i++)
    mirror_solver_free(team->workers[i].solver);
  mirror_result_release(&team->sheet);
  mirror_pool_free(&team->pool);
}

static bool start_column(crew *team, worker *w) {
  const gsl_matrix *starts = team->origin.starts;
  const gsl_vector own =
      starts ? mirror_view(starts->data + w->column * starts->tda, starts->size2) : (gsl_vector){0};
  mirror_matrix_column(team->targets, w->column, w->whole ? w->whole : w->target);
  if (w->whole)
    mirror_reduce_target(&w->solver->problem.context, &team->reduction, w->whole,
                         w->whole + team->targets->rows, w->target);
  w->running = true;
  return mirror_solver_start(w->solver, starts ? &own : team->origin.x0, team->origin.warm, NULL);
}

static void finish_column(crew *team, worker *w) {
  const mirror_warnings *warnings = &w->solver->problem.context.warnings;
  mirror_result_store(team->sheet, w->column, w->solver);
  for (size_t i = 0; i < warnings->count; i++)
    mirror_warn(&w->warnings, warnings->items[i].id, warnings->items[i].text);
  w->largest_gap = mirror_max(team->sheet->outcomes[w->column].gap, w->largest_gap);
  w->running = false;
  w->column++;
  w->done++;
}

static void work(crew *team, worker *w, double until) {
  mirror_solver *solver = w->solver;
  do {
    if (w->column == w->end) {
      w->column = mirror_fewer(atomic_fetch_add(&team->next, team->batch), team->targets->columns);
      w->end = mirror_fewer(w->column + team->batch, team->targets->columns);
    }
    if (w->column == w->end ||
        !(w->running ? mirror_solver_advance(solver) : start_column(team, w)))
      return;
    if (solver->run.status != MIRROR_RUNNING)
      finish_column(team, w);
  } while (solver->problem.context.now < until);
}

static bool run(crew *team, const mirror_options *options, mirror_context *context) {
  const double began = context->now;
  const size_t total = team->targets->columns;
  mirror_display display = mirror_display_start(options);
  display.line |= display.table;
  for (size_t done = 0; done < total && !context->error.code;) {
    const double until = mirror_seconds() + slice;
    if (team->count == 1) {
      work(team, team->workers, until);
    } else {
#pragma omp parallel for num_threads(team->count) schedule(static, 1)
      for (size_t i = 0; i < team->count; i++)
        work(team, &team->workers[i], until);
    }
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

/* A'A, whose upper triangle serves every column's Newton steps; NULL where it would not pay. */
static const double *share_gram(crew *team, mirror_context *context) {
  const mirror_matrix *A = &team->workers[0].solver->problem.evaluator.objective->matrix;
  const size_t d = A->columns;
  if (!team->workers[0].solver->polishes || d > MIRROR_MOST_WORKING ||
      d > 50 * team->targets->columns)
    return NULL;
  double *gram = mirror_pool_doubles(&team->pool, d * d);
  int *all = mirror_pool_alloc(&team->pool, d, sizeof *all);
  if (team->pool.failed)
    return NULL;
  for (size_t j = 0; j < d; j++)
    all[j] = (int)j;
  mirror_gram(context, A, NULL, (mirror_subset){d, all}, gram, d,
              team->workers[0].solver->problem.evaluator.hessian_work);
  return gram;
}

static bool check_request(const mirror_objective *objective, mirror_origin origin,
                          const mirror_options *options, mirror_error *error) {
  static const mirror_option single[] = {MIRROR_OPT_HISTORY, MIRROR_OPT_XSTAR, MIRROR_OPT_MONITOR};
  for (size_t i = 0; i < sizeof single / sizeof *single; i++)
    if (mirror_given(options, single[i]) && (i > 0 || mirror_number(options, single[i]) > 0))
      return MIRROR_REFUSE(error, "`%s` needs a single right-hand side, but `b` has %zu columns",
                           mirror_option_table[single[i]].name, objective->targets.columns);
  return !origin.starts || origin.starts->size1 == objective->targets.columns ||
         MIRROR_REFUSE(error, "`x0` has %zu starts, but `b` has %zu columns", origin.starts->size1,
                       objective->targets.columns);
}

static size_t count_workers(const mirror_objective *objective, const mirror_domain *domain,
                            const mirror_options *options) {
  /* A custom domain calls the host. */
  if (objective->dimension > MOST_SHARED_COLUMNS || mirror_domain_or_default(domain)->map ||
      mirror_matrix_entries(&objective->matrix) > MOST_SHARED_ENTRIES)
    return 1;
  const double wanted = mirror_min(mirror_number(options, MIRROR_OPT_THREADS), MOST_WORKERS);
  return mirror_fewer(mirror_threads((size_t)wanted), objective->targets.columns);
}

static bool hire(crew *team, const char *method, const mirror_objective *objective,
                 const mirror_domain *domain, const mirror_options *options, mirror_error *error) {
  const bool reduced = !mirror_given(options, MIRROR_OPT_STEP) && mirror_reduction_pays(objective);
  if (reduced) {
    mirror_reduce(objective, &team->pool, &team->reduction);
    objective = &team->reduction.objective;
  }
  team->workers = mirror_pool_zeros(&team->pool, team->count, sizeof *team->workers);
  for (size_t i = 0; team->workers && i < team->count; i++) {
    worker *w = &team->workers[i];
    w->solver = mirror_solver_new(method, team->origin.x0 ? team->origin.x0->size : 0, objective,
                                  domain, options, true, error);
    if (!w->solver)
      return false;
    mirror_pool *pool = &w->solver->problem.pool;
    w->target = mirror_pool_doubles(pool, objective->matrix.rows);
    w->whole = reduced ? mirror_pool_doubles(pool, 2 * team->targets->rows) : NULL;
    if (!mirror_check_pool(pool, error))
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
  const size_t total = objective->targets.columns;
  MIRROR_SCOPED(dismiss)
  crew team = {.count = count_workers(objective, domain, options),
               .targets = &objective->targets,
               .origin = origin};
  team.batch = total > 100 * team.count ? BATCH : 1;
  MIRROR_SCOPED(mirror_blas_restore) const int blas_threads = mirror_blas_limit(team.count > 1);
  (void)blas_threads;

  if (!hire(&team, method, objective, domain, options, error))
    return NULL;
  const double *gram = share_gram(&team, &context);
  if (!mirror_check_pool(&team.pool, error))
    return NULL;
  for (size_t i = 0; i < team.count; i++) {
    mirror_problem *problem = &team.workers[i].solver->problem;
    problem->evaluator.vector = team.workers[i].target;
    problem->evaluator.gram = gram;
    problem->context.deadline = began + mirror_number(options, MIRROR_OPT_MAXTIME);
    problem->context.interrupt = team.count == 1 ? context.interrupt : NULL;
    problem->context.interrupt_data = context.interrupt_data;
  }
  team.sheet = mirror_result_new(total, objective->dimension, error);
  if (!team.sheet)
    return NULL;
  if (!run(&team, options, &context)) {
    mirror_forward(&context.error, error);
    return NULL;
  }
  for (const worker *w = team.workers; w < team.workers + team.count; w++)
    for (size_t i = 0; i < w->warnings.count; i++)
      mirror_warn(&team.sheet->warnings, w->warnings.items[i].id, w->warnings.items[i].text);
  return mirror_result_finish(&team.sheet, team.workers[0].solver, began, error);
}
