/* The mirror flow and the accelerated system, by GSL's odeiv2. The state is zeta, or z in the
 * primal form, followed by x if accelerated. */
#include "driver/lyapunov.h"
#include "driver/start.h"
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

/* Tight enough to show the Lyapunov function falling; the integrator soon corrects its first step.
 */
static const double default_tol = 1e-10, default_abstol = 1e-12, first_step = 1e-6;

typedef struct {
  mirror_trajectory trajectory;
  mirror_pool pool;
  gsl_vector t, value, lyapunov;
  gsl_matrix x, z, zeta;
  mirror_warnings warnings;
} record;

typedef struct {
  mirror_problem problem;
  bool accelerated, primal;
  double r, time, *state, *rate, *zeta;
  mirror_point x, z, xstar;
  gsl_odeiv2_system system;
  gsl_odeiv2_driver *driver;
  record *out;
} flow;

void mirror_trajectory_free(mirror_trajectory *trajectory) {
  if (trajectory)
    mirror_pool_free(&((record *)trajectory)->pool);
}

static void release(flow *f) {
  if (f->driver)
    gsl_odeiv2_driver_free(f->driver);
  mirror_trajectory_free((mirror_trajectory *)f->out);
  mirror_problem_free(&f->problem);
}

/* The integrator's stages may leave the domain, and the objective must not see that. */
static void unpack(flow *f, const double *state) {
  mirror_geometry *geometry = &f->problem.geometry;
  const size_t d = geometry->set->d;
  mirror_copy(d, state, f->primal ? f->z.x : f->zeta);
  if (f->primal)
    mirror_contain(geometry->set, &geometry->prox, f->z.x);
  else
    mirror_apply_map(geometry, f->zeta, f->z.x);
  mirror_copy(d, f->accelerated ? state + d : f->z.x, f->x.x);
  if (f->accelerated && mirror_can_project(geometry->set))
    mirror_contain(geometry->set, &geometry->prox, f->x.x);
  f->x.known = 0;
}

static int derivative(double t, const double *state, double *rate, void *data) {
  flow *f = data;
  mirror_geometry *geometry = &f->problem.geometry;
  const size_t d = geometry->set->d;
  if (mirror_halted(&f->problem.context))
    return GSL_EBADFUNC;
  if (!mirror_finite(f->system.dimension, state))
    return GSL_EDOM;
  unpack(f, state);
  if (!mirror_evaluate(f->problem.evaluator, &f->x, MIRROR_GRADIENT))
    return GSL_EDOM;
  mirror_copy(d, f->x.gradient, rate);
  if (geometry->prox.penalty)
    mirror_separable_add_slopes(&f->problem.context, geometry->prox.penalty, f->x.x, rate, rate);
  mirror_scale(d, f->accelerated ? -t / f->r : -1, rate, rate);
  if (f->primal)
    geometry->map->jacobian_product(geometry->set, f->z.x, rate);
  for (size_t j = 0; f->accelerated && j < d; j++)
    rate[d + j] = f->r / t * (f->z.x[j] - state[d + j]);
  return GSL_SUCCESS;
}

/* Near t = 0, where the system is singular: zeta = zeta_0 - t^2 g / (2r) + O(t^4), and x has moved
 * r / (r + 2) as far as z. The time is halved until z has hardly moved. */
static void start_by_series(flow *f, double until) {
  mirror_geometry *geometry = &f->problem.geometry;
  const size_t d = geometry->set->d;
  /* A move of this share of x leaves the series an error of its square, which is rounding. */
  static const double small_move = 1e-8, least_size = 1e-3, first_time = 1e-3;
  enum { MOST_HALVINGS = 600 }; /* t^2 underflows before that */
  const double *x0 = f->x.x, near = small_move * mirror_max(mirror_max_norm(d, x0), least_size);
  double *moved = f->rate;
  f->time = mirror_min(until, first_time);
  for (int i = 0; i < MOST_HALVINGS; i++, f->time /= 2) {
    mirror_descend(geometry, f->zeta, f->time * f->time / (2 * f->r), f->x.gradient, f->state,
                   f->z.x);
    mirror_add(d, f->z.x, -1, x0, moved);
    if (mirror_max_norm(d, moved) <= near)
      break;
  }
  mirror_add(d, x0, f->r / (f->r + 2), moved, f->state + d);
  if (f->primal)
    mirror_copy(d, f->z.x, f->state);
}

static bool advance(flow *f, double until, double maxit) {
  mirror_error *error = &f->problem.context.error;
  /* Before this the accelerated system has not moved, and its r / t may overflow. */
  static const double earliest = 1e-250;
  if (until <= f->time || (f->accelerated && until < earliest))
    return true;
  if (f->accelerated && f->time == 0)
    start_by_series(f, until);
  if (f->driver->n == 0)
    f->driver->h = f->accelerated ? f->time / 10 : mirror_min(until, first_step);
  /* GSL takes a step of 0 for the wrong direction, and calls its handler. */
  f->driver->h = mirror_max(f->driver->h, DBL_MIN);
  f->driver->nmax = (unsigned long)mirror_clamp(maxit, 1, (double)(ULONG_MAX / 2));
  const int status =
      f->time < until ? gsl_odeiv2_driver_apply(f->driver, &f->time, until, f->state) : 0;
  if (status && !error->code)
    mirror_report(error, MIRROR_EINVAL, "the flow stopped at t = %g, short of `times`: %s", f->time,
                  status == GSL_EMAXITER ? "raise `maxit` or `tol`"
                                         : "the objective or the solution is not finite there");
  if (error->code)
    return false;
  unpack(f, f->state);
  if (f->primal)
    mirror_dual_point(&f->problem.geometry, f->z.x, f->zeta);
  return true;
}

static void store(flow *f, size_t i) {
  const size_t d = f->problem.set->d;
  record *out = f->out;
  const double t = out->t.data[i], weight = f->accelerated ? t * t / (f->r * f->r) : t;
  mirror_copy(d, f->x.x, out->x.data + i * d);
  mirror_copy(d, f->z.x, out->z.data + i * d);
  mirror_copy(d, f->zeta, out->zeta.data + i * d);
  out->value.data[i] = mirror_value_at(f->problem.evaluator, &f->x);
  if (f->xstar.x)
    out->lyapunov.data[i] = weight * (out->value.data[i] - f->xstar.value) +
                            mirror_distance_to(&f->problem, &f->xstar, f->z.x, f->zeta);
}

static bool make_record(flow *f, const gsl_vector *times) {
  mirror_error *error = &f->problem.context.error;
  const size_t d = f->problem.set->d, n = times->size;
  mirror_pool pool = {0};
  record *out = mirror_pool_zeros(&pool, 1, sizeof *out);
  double *data = mirror_pool_alloc(&pool, n, 3 * (d + 1) * sizeof *data);
  if (!mirror_check_pool(&pool, error)) {
    mirror_pool_free(&pool);
    return false;
  }
  double *rows = data + 3 * n;
  *out = (record){{&out->t, &out->x, &out->z, &out->zeta, &out->value,
                   f->xstar.x ? &out->lyapunov : NULL, 0, out->warnings.items},
                  pool,
                  mirror_view(data, n),
                  mirror_view(data + n, n),
                  mirror_view(data + 2 * n, n),
                  mirror_view_rows(rows, n, d),
                  mirror_view_rows(rows + n * d, n, d),
                  mirror_view_rows(rows + 2 * n * d, n, d),
                  {0}};
  f->out = out;
  if (!mirror_read_vector("times", times, n, data, error))
    return false;
  for (size_t i = 0; i < n; i++)
    if (data[i] < (i ? data[i - 1] : 0))
      return MIRROR_REFUSE(error,
                           "`times` must not be negative or decrease, but has %g at "
                           "position %zu",
                           data[i], i + 1);
  return true;
}

static bool set_up(flow *f, const gsl_vector *x0, const mirror_options *options) {
  mirror_problem *problem = &f->problem;
  mirror_error *error = &problem->context.error;
  const mirror_geometry *geometry = &problem->geometry;
  const size_t d = geometry->set->d, size = f->accelerated ? 2 * d : d;
  const mirror_set *set = problem->set;
  const bool kinked = set->map_is_kinked || (mirror_projects(geometry) &&
                                             (mirror_greatest(d, set->lower) > -INFINITY ||
                                              mirror_least(d, set->upper) < INFINITY || set->rows));
  if (geometry->prox.penalty && geometry->prox.penalty->kink_count)
    return MIRROR_REFUSE(error,
                         "a flow needs a differentiable `objective`, and `penalty_l1` is not");
  if (f->primal && kinked)
    return MIRROR_REFUSE(error, "`form` = \"primal\" needs a differentiable map; use \"dual\"");
  /* For the other maps the paper's primal form is written in grad phi(z), which is zeta. */
  f->primal &= geometry->map->jacobian_product != NULL;
  f->x = mirror_point_alloc(problem->evaluator, &problem->pool);
  f->z = mirror_point_alloc(problem->evaluator, &problem->pool);
  f->zeta = mirror_pool_doubles(&problem->pool, d);
  f->rate = mirror_pool_doubles(&problem->pool, d);
  f->state = mirror_pool_doubles(&problem->pool, size);
  const mirror_start start = {x0, mirror_vector(options, MIRROR_OPT_ZETA0), .tied = true};
  if (!mirror_check_pool(&problem->pool, error) ||
      !mirror_take_minimiser(problem, options, &f->xstar) ||
      !mirror_begin(problem, start, &f->x, f->zeta, &f->z))
    return false;
  mirror_copy(d, f->primal ? f->z.x : f->zeta, f->state);
  f->system = (gsl_odeiv2_system){derivative, NULL, size, f};
  /* GSL reports a failed allocation to its handler, so the memory is tried for first, with
   * 2 MB to spare for the steps in which malloc grows the heap. */
  mirror_pool trial = {0};
  mirror_pool_doubles(&trial, 24 * size + (1 << 18));
  const bool roomy = mirror_check_pool(&trial, error);
  mirror_pool_free(&trial);
  if (!roomy)
    return false;
  f->driver = gsl_odeiv2_driver_alloc_y_new(
      &f->system, gsl_odeiv2_step_rk8pd, first_step,
      mirror_max(mirror_number_or(options, MIRROR_OPT_ABSTOL, default_abstol), DBL_MIN),
      mirror_max(mirror_number_or(options, MIRROR_OPT_TOL, default_tol), 4 * DBL_EPSILON));
  return f->driver || MIRROR_FAIL(error, MIRROR_ENOMEM, "not enough memory for the integrator");
}

mirror_trajectory *mirror_flow(const mirror_objective *objective, const gsl_vector *x0,
                               const mirror_domain *domain, const gsl_vector *times,
                               const mirror_options *options, mirror_error *error) {
  options = mirror_options_or_default(options);
  MIRROR_SCOPED(release)
  flow f = {.accelerated = mirror_number(options, MIRROR_OPT_ACCELERATED) != 0,
            .primal = mirror_number(options, MIRROR_OPT_FORM) != 0,
            .r = mirror_number(options, MIRROR_OPT_R)};
  mirror_error *own = &f.problem.context.error;
  const mirror_request request = {
      objective,         domain, options,
      x0 ? x0->size : 0, "x0",   .map = (mirror_map_choice)mirror_number(options, MIRROR_OPT_MAP)};
  if (mirror_options_suit(options, "mirror_flow", own) && mirror_check_single(objective, own) &&
      mirror_check_size("times", times, 0, own) && mirror_problem_init(&f.problem, request) &&
      set_up(&f, x0, options) && make_record(&f, times))
    for (size_t i = 0; i < times->size && !own->code; i++)
      if (advance(&f, f.out->t.data[i], mirror_number(options, MIRROR_OPT_MAXIT)))
        store(&f, i);
  record *out = f.out;
  if (mirror_forward(own, error) || !out)
    return NULL;
  f.out = NULL;
  mirror_warn_of_all(&out->warnings, f.problem.context.warnings.count,
                     f.problem.context.warnings.items);
  out->trajectory.warning_count = out->warnings.count;
  return &out->trajectory;
}
