#include "driver/direct.h"
#include "driver/termination.h"
#include "kernels/dense.h"
#include "kernels/lapack.h"

/* Past this order, factoring the free coordinates alone costs less than pivots on all. */
enum { MOST_ORDER = 48 };

/* The face of a ball describes it only near one point. */
bool mirror_direct_applies(const mirror_solver *solver) {
  const mirror_evaluator *evaluator = solver->problem.evaluator;
  const mirror_set *set = solver->problem.set;
  return solver->polishes && solver->it.adaptive && mirror_projects(solver->it.geometry) &&
         mirror_wants_accuracy(solver) && solver->maxit >= 1 && set->radii == 0 &&
         set->d + set->face_rows <= MOST_ORDER && evaluator->constant_hessian &&
         !evaluator->own_hessians && !evaluator->indefinite && mirror_has_dual_bound(evaluator);
}

/* False unless the penalty is quadratic between the bounds, as an l1 term is on one side. */
static bool take_penalty(mirror_direct *direct) {
  const mirror_problem *problem = &direct->solver->problem;
  const mirror_separable *penalty = problem->evaluator->penalty;
  for (size_t j = 0; penalty && j < problem->set->d; j++) {
    const mirror_coordinate h = mirror_separable_at(penalty, j);
    direct->ridge[j] = h.ridge;
    direct->slopes[j] = h.linear - h.ridge * h.centre;
    for (size_t k = 0; k < h.kink_count; k++) {
      const bool below = h.kinks[k] <= problem->set->lower[j];
      if (h.weights[k] > 0 && !below && h.kinks[k] < problem->set->upper[j])
        return false;
      direct->slopes[j] += below ? h.weights[k] : -h.weights[k];
    }
  }
  return !penalty || !penalty->steep;
}

/* The rows and the limits, from the face at the origin. */
static void take_limits(mirror_direct *direct, mirror_face face) {
  const mirror_set *set = direct->solver->problem.set;
  const size_t d = set->d;
  mirror_copy(d, face.lower, direct->qp.lower);
  mirror_copy(d, face.upper, direct->qp.upper);
  for (size_t j = 0; j < d; j++) {
    const int group = mirror_face_group(&face, j);
    mirror_fill(direct->row_count, 0, direct->y);
    if (group >= 0)
      direct->y[group] = face.normal[j];
    if (face.A)
      mirror_matrix_column(face.A, j, direct->y + face.groups);
    for (size_t i = 0; i < direct->row_count; i++)
      direct->rows[i * d + j] = direct->y[i];
  }
  for (size_t i = 0; i < direct->row_count; i++) {
    const double at = mirror_dot(d, direct->rows + i * d, direct->origin.x);
    direct->qp.lower[d + i] = at + face.below[i];
    direct->qp.upper[d + i] = at + face.above[i];
  }
}

/* P = C H^-1 C', where C is the identity above the rows. False if H is ill conditioned. */
static bool invert_hessian(mirror_direct *direct, int *all) {
  /* Of a coordinate's variance by the others. One refinement then wins back the digits lost. */
  static const double most_inflation = 1e6;
  mirror_evaluator *evaluator = direct->solver->problem.evaluator;
  const size_t d = evaluator->d, order = direct->qp.order;
  double *P = direct->qp.P, *R = P, *B = direct->qp.tableau;
  for (size_t j = 0; j < d; j++)
    all[j] = (int)j;
  evaluator->ops->hessian(evaluator, (mirror_subset){d, all}, R, d);
  mirror_fill(d * d, 0, B);
  mirror_copy(d * direct->row_count, direct->rows, B + d * d);
  for (size_t j = 0; j < d; j++) {
    R[j + j * d] += direct->ridge[j];
    direct->sizes[j] = sqrt(R[j + j * d]);
    B[j + j * d] = 1;
  }
  if (!mirror_cholesky(evaluator->context, MIRROR_UPPER, d, R, d))
    return false;
  dtrsm_("L", "U", "T", "N", MIRROR_INT(d), MIRROR_INT(order), MIRROR_DOUBLE(1), R, MIRROR_INT(d),
         B, MIRROR_INT(d), 1, 1, 1, 1);
  for (size_t j = 0; j < order; j++)
    for (size_t i = 0; i <= j; i++)
      P[i + j * order] = P[j + i * order] = mirror_dot(d, B + i * d, B + j * d);
  for (size_t j = 0; j < d; j++)
    if (!(P[j + j * order] * direct->sizes[j] * direct->sizes[j] <= most_inflation))
      return false;
  mirror_pivoting_prepare(&direct->qp);
  return true;
}

mirror_direct *mirror_direct_new(mirror_solver *solver) {
  mirror_problem *problem = &solver->problem;
  mirror_pool *pool = &problem->pool;
  const size_t d = problem->set->d, most = d + problem->set->face_rows;
  mirror_direct *direct = mirror_pool_alloc(pool, 1, sizeof *direct);
  if (!direct)
    return NULL;
  *direct = (mirror_direct){.solver = solver,
                            .origin = mirror_point_alloc(problem->evaluator, pool),
                            .rows = mirror_pool_doubles(pool, (most - d) * d),
                            .ridge = mirror_pool_zeros(pool, d, sizeof(double)),
                            .slopes = mirror_pool_zeros(pool, d, sizeof(double)),
                            .unconstrained = mirror_pool_doubles(pool, d),
                            .sizes = mirror_pool_doubles(pool, d),
                            .y = mirror_pool_doubles(pool, most),
                            .residual = mirror_pool_doubles(pool, most),
                            .step = mirror_pool_doubles(pool, most),
                            .h = solver->it.h};
  int *all = mirror_pool_alloc(pool, d, sizeof *all);
  if (pool->failed || !take_penalty(direct))
    return NULL;
  mirror_fill(d, 0, direct->origin.x);
  mirror_contain(problem->set, &problem->geometry.prox, direct->origin.x);
  if (!mirror_evaluate(problem->evaluator, &direct->origin, MIRROR_BOTH))
    return NULL;
  const mirror_face face = mirror_face_at(problem->set, &problem->geometry.prox, direct->origin.x,
                                          direct->origin.gradient);
  direct->row_count = mirror_face_rows(&face);
  mirror_pivoting_alloc(&direct->qp, d + direct->row_count, pool);
  if (pool->failed)
    return NULL;
  take_limits(direct, face);
  return invert_hessian(direct, all) ? direct : NULL;
}

/* Fills in y, and the whole gradient for the residual. */
static void read_point(const mirror_direct *direct, const mirror_point *point) {
  const size_t d = direct->qp.order - direct->row_count;
  for (size_t j = 0; j < d; j++) {
    direct->y[j] = point->x[j];
    direct->residual[j] = point->gradient[j] + (direct->ridge[j] * point->x[j] + direct->slopes[j]);
  }
  for (size_t i = 0; i < direct->row_count; i++)
    direct->y[d + i] = mirror_dot(d, direct->rows + i * d, point->x);
}

/* step = C H^-1 residual */
static void find_step(const mirror_direct *direct) {
  const size_t order = direct->qp.order;
  mirror_product(&direct->solver->problem.context,
                 &(mirror_matrix){order, order - direct->row_count, direct->qp.P, .row_step = 1,
                                  .column_step = order},
                 direct->residual, direct->step, NULL);
}

/* The duality gap of x and the multipliers, or Inf unless x is on all the limits that hold it.
 * Leaves the gradient of the Lagrangian for the residual, with its step. */
static double duality_gap(const mirror_direct *direct, const mirror_point *x) {
  const mirror_pivoting *qp = &direct->qp;
  const size_t d = qp->order - direct->row_count;
  bool on_limits = true;
  read_point(direct, x);
  for (size_t j = 0; j < d; j++) {
    direct->residual[j] += mirror_pivoting_multiplier(qp, j);
    on_limits &= (qp->place[j] == 0) | (mirror_pivoting_y(qp, j) == x->x[j]);
  }
  for (size_t i = d; i < qp->order; i++) {
    const double *row = direct->rows + (i - d) * d;
    double rounding = 0;
    for (size_t j = 0; j < d; j++)
      rounding += 4 * DBL_EPSILON * fabs(row[j] * x->x[j]);
    mirror_add(d, direct->residual, mirror_pivoting_multiplier(qp, i), row, direct->residual);
    on_limits &= !qp->place[i] || fabs(mirror_pivoting_y(qp, i) - direct->y[i]) <= rounding;
  }
  find_step(direct);
  return on_limits ? fabs(mirror_dot(d, direct->residual, direct->step)) / 2 : INFINITY;
}

static bool needs_refinement(const mirror_direct *direct) {
  static const double accurate = 1e-12; /* beyond this, refinement seldom gains a digit */
  bool inaccurate = false;
  for (size_t j = 0; j < direct->qp.order - direct->row_count; j++)
    inaccurate |= direct->qp.place[j] == 0 && fabs(direct->step[j]) > accurate * fabs(direct->y[j]);
  return inaccurate;
}

static void refine(mirror_direct *direct) {
  mirror_pivoting *qp = &direct->qp;
  for (size_t j = 0; j < qp->order; j++) {
    const double slope = j < qp->order - direct->row_count ? direct->residual[j] : 0;
    if (qp->place[j])
      qp->outputs[j] = mirror_pivoting_multiplier(qp, j) - slope;
    else
      qp->outputs[j] = direct->y[j];
    direct->step[j] = qp->place[j] ? mirror_pivoting_y(qp, j) - direct->y[j] : slope;
  }
  mirror_pivoting_correct(qp, direct->step);
}

/* At a degenerate vertex the other limits put a free coordinate on its bound, but only to the
 * rounding of its move from the unconstrained point. */
static double coordinate(const mirror_direct *direct, size_t j) {
  const mirror_pivoting *qp = &direct->qp;
  const double y = mirror_pivoting_y(qp, j);
  const double bound = y - qp->lower[j] < qp->upper[j] - y ? qp->lower[j] : qp->upper[j];
  return fabs(y - bound) <= DBL_EPSILON * fabs(y - direct->unconstrained[j]) ? bound : y;
}

/* Makes the solver's x the answer of the quadratic problem, and returns its gap; or NaN. */
static double take_step(mirror_direct *direct) {
  mirror_problem *problem = &direct->solver->problem;
  mirror_point *x = &direct->solver->it.x;
  if (!mirror_pivoting_solve(&direct->qp))
    return NAN;
  for (size_t j = 0; j < problem->set->d; j++)
    x->x[j] = coordinate(direct, j);
  if (!mirror_finite(problem->set->d, x->x))
    return NAN;
  mirror_contain(problem->set, &problem->geometry.prox, x->x);
  x->known = 0;
  return mirror_evaluate(problem->evaluator, x, MIRROR_BOTH) ? duality_gap(direct, x) : NAN;
}

bool mirror_direct_solve(mirror_direct *direct) {
  mirror_solver *solver = direct->solver;
  mirror_problem *problem = &solver->problem;
  mirror_evaluator *evaluator = problem->evaluator;
  if (problem->set->ops->reset)
    problem->set->ops->reset(problem->set);
  evaluator->evaluations = 0;
  direct->origin.known = MIRROR_IMAGE;
  if (!mirror_evaluate(evaluator, &direct->origin, MIRROR_GRADIENT))
    return false;
  read_point(direct, &direct->origin);
  find_step(direct);
  mirror_add(direct->qp.order, direct->y, -1, direct->step, direct->qp.outputs);
  mirror_copy(evaluator->d, direct->qp.outputs, direct->unconstrained);
  mirror_pivoting_start(&direct->qp);
  double gap = take_step(direct);
  if (!isnan(gap) && (needs_refinement(direct) || gap > DBL_EPSILON * fabs(solver->it.x.value))) {
    refine(direct);
    gap = take_step(direct);
  }
  if (!isfinite(gap) || !mirror_check_exact_step(solver, gap))
    return false;
  solver->run.iterations = solver->run.polish_steps = 1;
  solver->run.restarts = 0;
  solver->it.search.taken = direct->h;
  mirror_dual_point(&problem->geometry, solver->it.x.x, solver->it.zeta);
  return true;
}
