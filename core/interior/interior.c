#include "interior/interior.h"
#include "kernels/compensated.h"

/* A solve takes some 15 iterations, and a hard one 60. */
enum { USUAL_ITERATIONS = 20, MOST_ITERATIONS = 200 };

/* The path has ended when no error has halved for this many iterations. */
enum { PATIENCE = 15 };

/* Each start is at least 100 times the last, so more would leave no digits for the answer. */
enum { MOST_STARTS = 5 };

/* The finish is first tried when mu is this share of the objective's terms, where the guess of the
 * active set is seldom wrong; and again each time that mu has fallen by the second share. Under the
 * third, the path has nothing more to tell. */
static const double first_finish = 1e-10, next_finish = 1e-2, last_finish = 1e-20;

/* The terms count as at least this, since they all vanish where the answer is 0. */
static const double least_terms = 1e-3;

/* While a residual is above this, a small mu does not mean that the end is near. */
static const double near_feasible = 1e-5;

/* The rounding of multipliers this many times the slopes could hide a slope that matters. */
static const double most_multiplier = 1e9;

bool mirror_interior_prepare(mirror_interior *interior, const mirror_program *program,
                             mirror_context *context) {
  mirror_pool *pool = &interior->pool;
  mirror_pool_free(pool);
  interior->d = program->d;
  interior->starts = 0;
  if (!mirror_standard_form_init(&interior->form, program, context, pool))
    return mirror_check_pool(pool, &context->error);
  return mirror_kkt_init(&interior->kkt, &interior->form, context, pool);
}

void mirror_interior_free(mirror_interior *interior) {
  mirror_pool_free(&interior->pool);
}

bool mirror_interior_fits(const mirror_interior *interior) {
  return interior->kkt.elimination->entries <= MIRROR_MOST_FACTOR_ENTRIES;
}

double mirror_interior_cost(const mirror_interior *interior) {
  return USUAL_ITERATIONS * interior->kkt.elimination->cost;
}

/* The least residuals and mu so far, in the form's units, and the iterations since one halved. */
typedef struct {
  double primal, dual, mu;
  int idle;
} progress;

static const progress no_progress = {INFINITY, INFINITY, INFINITY, 0};

static bool has_halved(double *least, double now) {
  const bool halved = now < *least / 2;
  *least = halved ? now : *least;
  return halved;
}

static void note_progress(progress *made, const mirror_path *path) {
  const bool primal = has_halved(&made->primal, path->primal_error * path->size);
  const bool dual = has_halved(&made->dual, path->dual_error * path->slope);
  made->idle = has_halved(&made->mu, path->mu) || primal || dual ? 0 : made->idle + 1;
}

static bool nears_its_end(const mirror_path *path) {
  return path->mu <= first_finish * mirror_max(path->size * path->slope, least_terms) &&
         path->primal_error * mirror_min(path->size, 1) < near_feasible &&
         path->dual_error * mirror_min(path->slope, 1) < near_feasible;
}

static mirror_program_status follow_path(mirror_interior *interior, mirror_reach reach) {
  mirror_path *path = &interior->path;
  mirror_finish *finish = &interior->finish;
  mirror_context *context = interior->kkt.context;
  progress made = no_progress;
  double last_try = NAN; /* its mu */
  for (int k = 0; k < MOST_ITERATIONS && made.idle < PATIENCE && !mirror_halted(context); k++) {
    if (!mirror_path_advance(path))
      return MIRROR_PROGRAM_FAILED;
    if (mirror_path_is_jammed(path)) {
      if (++interior->starts > MOST_STARTS || !mirror_path_restart(path))
        return MIRROR_PROGRAM_FAILED;
      made = no_progress;
    }
    if (path->size > reach.x || mirror_largest_multiplier(path->form, path->point) > reach.y)
      return MIRROR_PROGRAM_DISTANT;
    note_progress(&made, path);
    if (isnan(last_try) ? !nears_its_end(path) : path->mu > next_finish * last_try)
      continue;
    if (mirror_finish_path(finish, path, true))
      return mirror_largest_multiplier(path->form, finish->point) <= most_multiplier * path->slope
                 ? MIRROR_PROGRAM_OPTIMAL
                 : MIRROR_PROGRAM_FEASIBLE;
    last_try = path->mu;
    if (path->gap_error < last_finish)
      break;
  }
  return !context->error.code && mirror_finish_path(finish, path, false) ? MIRROR_PROGRAM_FEASIBLE
                                                                         : MIRROR_PROGRAM_FAILED;
}

/* Adds a point or a step of the standard form to the program's x and y. It leaves all the program's
 * variables in the path's step. */
static void add_in_units(const mirror_interior *interior, const double *point, double *x,
                         double *y) {
  const mirror_standard_form *form = &interior->form;
  double *variables = interior->path.step;
  mirror_multiply(form->n, point, form->units, variables);
  mirror_basis_give_point(&form->basis, variables);
  mirror_add(interior->d, x, 1, variables, x);
  for (size_t i = 0; y && i < form->limited; i++)
    y[i] += point[form->n + i] * (form->cost_unit / form->units[form->n + i]);
}

/* Going back from another basis spreads the rounding of the largest terms over all rows. One step
 * of refinement leaves each with that of its own. */
static void meet_given_rows(mirror_interior *interior, double *x) {
  const mirror_standard_form *form = &interior->form;
  mirror_finish *finish = &interior->finish;
  const size_t n = form->n;
  mirror_compensated_product(&form->given_M, interior->path.step, 0, finish->rhs + n, finish->step);
  for (size_t k = 0; k < n + form->m; k++) {
    const bool held = k >= n && k < n + form->limited && !isnan(finish->held[k]);
    finish->rhs[k] = held ? finish->held[k] - finish->rhs[k] / form->units[k] : 0;
  }
  mirror_fill(n + form->m, INFINITY, interior->path.tolerances);
  mirror_kkt_solve(&interior->kkt, finish->rhs, interior->path.tolerances, finish->step);
  add_in_units(interior, finish->step, x, NULL);
  for (const mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++)
    if (l->activity < interior->d && isinf(l->price) &&
        l->sign * (x[l->activity] - l->value * form->units[l->activity]) < 0)
      x[l->activity] = l->value * form->units[l->activity];
}

mirror_program_status mirror_interior_solve(mirror_interior *interior, mirror_reach reach,
                                            double *x, double *y) {
  const mirror_standard_form *form = &interior->form;
  mirror_error *error = &interior->kkt.context->error;
  if (!mirror_interior_fits(interior)) {
    mirror_report(error, MIRROR_ELIMIT,
                  "the rows of `A` need a factor of %.2g numbers, and the limit is %.2g; use fewer "
                  "rows, or rows that tie fewer coordinates together",
                  interior->kkt.elimination->entries, MIRROR_MOST_FACTOR_ENTRIES);
    return MIRROR_PROGRAM_FAILED;
  }
  if (interior->starts == 0) {
    interior->starts = 1;
    interior->path = mirror_path_alloc(&interior->kkt, &interior->pool);
    interior->finish = mirror_finish_alloc(&interior->kkt, &interior->pool);
    if (!mirror_check_pool(&interior->pool, error) || !mirror_path_start(&interior->path))
      return MIRROR_PROGRAM_FAILED;
  }
  const mirror_program_status status = follow_path(interior, reach);
  if (status > MIRROR_PROGRAM_FEASIBLE)
    return status;
  if (interior->finish.equations.primal_size > reach.x)
    return MIRROR_PROGRAM_DISTANT;
  mirror_fill(interior->d, 0, x);
  if (y)
    mirror_fill(form->limited, 0, y);
  add_in_units(interior, interior->finish.point, x, y);
  if (form->basis.n)
    meet_given_rows(interior, x);
  return status;
}

void mirror_interior_refine(mirror_interior *interior, const double *slopes, double *x, double *y) {
  const mirror_standard_form *form = &interior->form;
  mirror_finish *finish = &interior->finish;
  mirror_fill(form->n + form->m, 0, finish->rhs);
  mirror_copy(interior->d, slopes, finish->rhs);
  mirror_basis_take_slopes(&form->basis, finish->rhs);
  for (size_t j = 0; j < form->n; j++)
    finish->rhs[j] *= -form->units[j] / form->cost_unit;
  mirror_kkt_solve(&interior->kkt, finish->rhs, finish->tolerances, finish->step);
  add_in_units(interior, finish->step, x, y);
}
