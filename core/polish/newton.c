#include "polish/newton.h"

static bool is_within_budget(const mirror_model *model, size_t count) {
  const double entries = (double)count * (double)count;
  return count <= MIRROR_USUAL_WORKING ||
         (count <= MIRROR_MOST_WORKING && !model->evaluator->black_box &&
          entries <= 2 * model->evaluator->cost);
}

double mirror_newton_cost(const mirror_newton *newton, const mirror_model *model, size_t count) {
  /* A small solve is all updates of its factor, at half an entry for each k^3. A large one is a few
   * blocked factorisations, which run from the cache many times faster. */
  static const double updates = 0.5, blocked = 0.03, blocked_from = 100;
  static const double qr_over_cholesky = 4, spare_gradients = 10;
  const mirror_evaluator *evaluator = model->evaluator;
  const double k = (double)count, m = (double)mirror_newton_rows(model, count);
  if (!is_within_budget(model, count) || !(evaluator->black_box || evaluator->ops->hessian))
    return INFINITY;
  const double hessian = evaluator->black_box ? (k + spare_gradients) * model->step_cost
                                              : evaluator->ops->hessian_cost(evaluator, count);
  const double solve = k * k * (updates * mirror_min(k, blocked_from) + blocked * k);
  return (newton->uses_qr ? qr_over_cholesky : 1) * (hessian + solve * (1 + m * m / (m + 8) / 4));
}

static bool solve_problem(mirror_newton *newton, mirror_model *model) {
  enum { POLLED_COUNT = 64 }; /* a smaller Hessian is too quick to be worth a look at the clock */
  mirror_context *context = model->set->context;
  if (!model->evaluator->black_box)
    model->spent += mirror_newton_cost(newton, model, model->count);
  newton->working_set = model->working_sets;
  return newton->solved =
             mirror_newton_pose(newton, model) &&
             !((model->count > POLLED_COUNT || newton->uses_qr) && mirror_halted(context)) &&
             mirror_qp_solve(&newton->qp, context);
}

static void update_multipliers(const mirror_newton *newton, mirror_model *model) {
  for (size_t r = 0; r < newton->row_count; r++)
    model->multipliers[newton->rows[r]] += newton->qp.multipliers[r] * newton->qp.row_scale[r];
  model->inherits = true;
}

bool mirror_newton_sharpen(mirror_newton *newton, const mirror_model *model) {
  if (newton->uses_qr || !newton->solved || model->evaluator->black_box ||
      !model->evaluator->ops->hessian_root || !mirror_qp_is_ridge_limited(&newton->qp))
    return false;
  return newton->uses_qr = true;
}

/* A certificate of unboundedness: a flat, open direction whose slope is far beyond rounding. */
static bool is_unbounded(mirror_newton *newton, const mirror_model *model) {
  static const double margin = 1e3; /* data that were computed carry more than one rounding */
  mirror_evaluator *evaluator = model->evaluator;
  mirror_dense_qp *qp = &newton->qp;
  if (model->set->bounded || !evaluator->constant_hessian || !evaluator->ops->rounding ||
      (evaluator->ops->hessian_root && qp->form != &mirror_qr_form) || newton->omits_rows)
    return false;
  const double fall = mirror_qp_find_ray(qp);
  if (!(fall > 0))
    return false;
  evaluator->ops->rounding(evaluator, model->point, newton->noise);
  double noise = 0;
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    noise += (newton->noise[j] + DBL_EPSILON * fabs(model->gradient[j])) *
             fabs(qp->direction[a] * qp->scale[a]);
  }
  return fall > margin * noise;
}

static mirror_step_outcome solve(mirror_direction *direction, mirror_model *model, double accuracy,
                                 double *target) {
  (void)accuracy;
  mirror_newton *newton = (mirror_newton *)direction;
  const mirror_dense_qp *qp = &newton->qp;
  if (!solve_problem(newton, model) ||
      (mirror_newton_sharpen(newton, model) && !solve_problem(newton, model)))
    return MIRROR_NO_STEP;
  update_multipliers(newton, model);
  mirror_copy(model->set->d, model->point->x, target);
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    target[j] = qp->place[a] < 0   ? model->face.lower[j]
                : qp->place[a] > 0 ? model->face.upper[j]
                                   : target[j] + qp->y[a] * qp->scale[a];
  }
  return is_unbounded(newton, model) ? MIRROR_UNBOUNDED : MIRROR_STEP_FOUND;
}

static bool refine(mirror_direction *direction, mirror_model *model, bool first,
                   const double *residual, double accuracy, double *step) {
  (void)accuracy;
  mirror_newton *newton = (mirror_newton *)direction;
  mirror_dense_qp *qp = &newton->qp;
  if (first && !solve_problem(newton, model))
    return false;
  if (!first) {
    mirror_fill(qp->order, 0, qp->slope);
    for (size_t a = 0; a < model->count; a++)
      qp->slope[a] = residual[model->working[a]] * qp->scale[a];
    mirror_fill(qp->rows.rows, 0, qp->multipliers);
    mirror_tableau_price(&qp->rows, qp->slope, qp->multipliers);
    mirror_qp_find_direction(qp);
  }
  update_multipliers(newton, model);
  for (size_t a = 0; a < model->count; a++)
    step[model->working[a]] += (first ? qp->y : qp->direction)[a] * qp->scale[a];
  return true;
}

double mirror_newton_model_gradient(const mirror_newton *newton, const mirror_model *model,
                                    const double *step, double *gradient) {
  const mirror_dense_qp *qp = &newton->qp;
  const size_t stride = mirror_qp_root_stride(qp);
  if (qp->form != &mirror_qr_form)
    return 1;
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    /* The last rows of B are N's, and N y = 0. */
    gradient[j] = model->point->gradient[j] +
                  mirror_dot(stride, qp->root.B + a * stride, qp->root.image) / qp->scale[a] -
                  (model->face.curvature ? model->face.curvature[j] * step[j] : 0);
  }
  return MIRROR_RANK_CUT;
}

/* A step along the tangent leaves a sphere to second order, and projection would climb the wall of
 * a narrow valley to return. This returns by the move that the model minds least, H^-1 normal. */
static void correct(mirror_direction *direction, const mirror_model *model, double *x) {
  enum { MOST_CORRECTIONS = 6 }; /* each gains digits, or the loop ends */
  mirror_newton *newton = (mirror_newton *)direction;
  mirror_dense_qp *qp = &newton->qp;
  mirror_set *set = model->set;
  const double *normal = model->face.normal;
  if (!set->curved || !model->face.curvature || newton->row_count != 1 || !set->ops->retract)
    return;
  const double *row = mirror_tableau_row(&qp->rows, 0);
  double *move = qp->direction, rate = 0, before = INFINITY;
  for (size_t a = 0; a < qp->factor.count; a++)
    qp->work[a] = row[qp->factor.members[a]];
  mirror_factor_forward(&qp->factor, qp->work);
  mirror_factor_backward(&qp->factor, qp->work);
  mirror_fill(qp->order, 0, move);
  for (size_t a = 0; a < qp->factor.count; a++)
    move[qp->factor.members[a]] = qp->work[a] * qp->scale[qp->factor.members[a]];
  for (size_t a = 0; a < model->count; a++)
    rate += normal[model->working[a]] * move[a];
  for (int round = 0; round < MOST_CORRECTIONS; round++) {
    mirror_copy(set->d, x, newton->retracted);
    set->ops->retract(set, newton->retracted);
    mirror_add(set->d, x, -1, newton->retracted, newton->retracted);
    const double excess = mirror_dot(set->d, normal, newton->retracted);
    if (!(excess > 0 && excess < before / 2 && isfinite(excess / rate)))
      return;
    for (size_t a = 0; a < model->count; a++)
      x[model->working[a]] -= excess / rate * move[a];
    before = excess;
  }
}

void mirror_newton_init(mirror_newton *newton, const mirror_model *model, mirror_pool *pool) {
  static const mirror_direction_ops ops = {solve, correct, refine,
                                           .patience = MIRROR_NEWTON_PATIENCE, .exact = true};
  const size_t d = model->set->d, rows = model->set->face_rows;
  *newton = (mirror_newton){.direction.ops = &ops,
                            .rows = mirror_pool_alloc(pool, rows, sizeof(size_t)),
                            .row_slot = mirror_pool_alloc(pool, rows, sizeof(int)),
                            .distances = mirror_pool_doubles(pool, rows),
                            .keys = mirror_pool_doubles(pool, rows),
                            .ones = mirror_pool_doubles(pool, rows),
                            .noise = mirror_pool_doubles(pool, d),
                            .retracted = mirror_pool_doubles(pool, d)};
  if (model->evaluator->black_box)
    mirror_measured_hessian_init(&newton->measured, model, pool);
}

bool mirror_newton_reserve(mirror_newton *newton, const mirror_model *model) {
  enum { RESERVED = 1000 }; /* 8 MB, of which only what is used is ever touched */
  const size_t count = mirror_fewer(model->set->d, RESERVED);
  const size_t rows = mirror_fewer(mirror_newton_rows(model, count), RESERVED);
  return mirror_qp_resize(&newton->qp, &mirror_cholesky_form, count + rows, rows);
}

bool mirror_newton_fits(const mirror_newton *newton, const mirror_model *model) {
  if (!newton->solved || newton->qp.form != &mirror_cholesky_form ||
      newton->working_set != model->working_sets || model->face.A)
    return false;
  size_t free_count = 0;
  for (size_t a = 0; a < model->count; a++) {
    const bool is_free = mirror_model_is_free(model, (size_t)model->working[a]);
    if (is_free != (newton->qp.place[a] == 0))
      return false;
    free_count += is_free;
  }
  return free_count == model->free_count;
}

void mirror_newton_reset(mirror_newton *newton) {
  newton->solved = false;
  newton->uses_qr = newton->measured.known = false;
}

void mirror_newton_free(mirror_newton *newton) {
  mirror_pool_free(&newton->qp.pool);
  mirror_pool_free(&newton->root_pool);
}
