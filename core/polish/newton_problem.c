/* From the local model to the dense problem of a Newton step. */
#include "kernels/magnitudes.h"
#include "kernels/select.h"
#include "polish/newton.h"

/* Of the rows that are not at a limit, the nearest few are held. A step seldom meets more, and the
 * projection after it keeps the others. */
enum { SPARE_ROWS = 32 };

size_t mirror_newton_rows(const mirror_model *model, size_t count) {
  return mirror_fewer(model->set->face_rows, 2 * count + SPARE_ROWS);
}

typedef void entry_visitor(const mirror_newton *newton, size_t row, size_t variable, double entry);

/* Calls `visit` on the nonzeros of the face's rows in the working set. */
static void visit_entries(const mirror_newton *newton, const mirror_model *model,
                          entry_visitor *visit) {
  const mirror_face *face = &model->face;
  const mirror_matrix *A = face->A;
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    if (mirror_face_group(face, j) >= 0)
      visit(newton, (size_t)mirror_face_group(face, j), a, face->normal[j]);
    if (A && A->start)
      for (int e = A->start[j]; e < A->start[j + 1]; e++)
        visit(newton, face->groups + (size_t)A->row[e], a, A->values[e]);
    else if (A)
      for (size_t i = 0; i < A->rows; i++)
        visit(newton, face->groups + i, a, mirror_matrix_dense_at(A, i, j));
  }
}

static void measure_entry(const mirror_newton *newton, size_t row, size_t variable, double entry) {
  (void)variable;
  newton->distances[row] = mirror_max(fabs(entry), newton->distances[row]);
}

static void store_entry(const mirror_newton *newton, size_t row, size_t variable, double entry) {
  if (newton->row_slot[row] >= 0)
    mirror_tableau_row(&newton->qp.rows, (size_t)newton->row_slot[row])[variable] += entry;
}

/* Returns the number of inequalities among them. */
static size_t choose_rows(mirror_newton *newton, const mirror_model *model) {
  const mirror_face *face = &model->face;
  const size_t all = mirror_face_rows(face);
  double *distances = newton->distances, farthest = DBL_MAX;
  size_t distant = 0, inequalities = 0;
  mirror_fill(all, 0, distances);
  visit_entries(newton, model, measure_entry);
  for (size_t i = 0; i < all; i++) {
    const double room = mirror_min(-face->below[i], face->above[i]);
    distances[i] = distances[i] > 0 ? mirror_max(room, 0) / distances[i] : INFINITY;
    if (distances[i] > 0 && isfinite(distances[i]))
      newton->keys[distant++] = distances[i];
  }
  if (distant > model->count + SPARE_ROWS) {
    mirror_fill(distant, 1, newton->ones);
    farthest =
        mirror_quantile(distant, newton->keys, newton->ones, (double)(model->count + SPARE_ROWS));
  }
  newton->row_count = 0;
  newton->omits_rows = farthest < DBL_MAX;
  for (size_t i = 0; i < all; i++) {
    newton->row_slot[i] = distances[i] <= farthest ? (int)newton->row_count : -1;
    if (distances[i] <= farthest) {
      newton->rows[newton->row_count++] = i;
      inequalities += !mirror_row_is_equality(face, i);
    }
  }
  return inequalities;
}

/* <row, step> = size * slack, where the size is the row's own. */
static void pose_rows(mirror_newton *newton, const mirror_model *model) {
  const mirror_face *face = &model->face;
  mirror_dense_qp *qp = &newton->qp;
  for (size_t r = 0; r < newton->row_count; r++)
    mirror_fill(qp->order, 0, mirror_tableau_row(&qp->rows, r));
  visit_entries(newton, model, store_entry);
  for (size_t r = 0, slack = model->count; r < newton->row_count; r++) {
    const size_t i = newton->rows[r];
    if (mirror_row_is_equality(face, i))
      continue;
    double *row = mirror_tableau_row(&qp->rows, r);
    const double size = mirror_max(mirror_max_norm(model->count, row), DBL_MIN);
    row[slack] = -size;
    qp->g[slack] = -model->multipliers[i] * size;
    qp->lower[slack] = mirror_min(face->below[i], 0) / size;
    qp->upper[slack++] = mirror_max(face->above[i], 0) / size;
  }
}

static bool pose_hessian(mirror_newton *newton, mirror_model *model) {
  mirror_evaluator *evaluator = model->evaluator;
  const size_t k = model->count, stride = newton->qp.order + 1;
  double *H = newton->qp.hessian;
  if (!evaluator->black_box)
    evaluator->ops->hessian(evaluator, (mirror_subset){k, model->working}, H, stride);
  else if (!mirror_measure_hessian(&newton->measured, model, H, stride))
    return false;
  for (size_t a = 0; model->face.curvature && a < k; a++)
    H[a + a * stride] += model->face.curvature[model->working[a]];
  for (size_t slack = k; slack < newton->qp.order; slack++)
    mirror_fill(slack + 1, 0, H + slack * stride);
  return true;
}

static bool pose_root(mirror_newton *newton, const mirror_model *model) {
  mirror_evaluator *evaluator = model->evaluator;
  mirror_dense_qp *qp = &newton->qp;
  mirror_root_factor *root = &newton->root;
  const size_t k = model->count;
  if (k > newton->root_capacity) {
    mirror_pool_free(&newton->root_pool);
    newton->root_pool = (mirror_pool){0};
    mirror_root_factor_alloc(root, k, &newton->root_pool);
    newton->root_capacity = newton->root_pool.failed ? 0 : k;
    if (!mirror_check_pool(&newton->root_pool, &evaluator->context->error))
      return false;
  }
  mirror_root_factor_start(root, k);
  evaluator->ops->hessian_root(evaluator, 1, (mirror_subset){k, model->working}, root);
  if (model->face.curvature) {
    for (size_t a = 0; a < k; a++) {
      mirror_fill(k, 0, root->panel + a * root->stride);
      root->panel[a + a * root->stride] = sqrt(model->face.curvature[model->working[a]]);
    }
    mirror_root_factor_absorb(root, k);
  }
  mirror_fill(qp->order * mirror_qp_root_stride(qp), 0, qp->root.B);
  for (size_t a = 0; a < k; a++)
    mirror_copy(a + 1, root->R + a * root->stride, qp->root.B + a * mirror_qp_root_stride(qp));
  qp->root.rank_cut = MIRROR_RANK_CUT * mirror_sum_rounding(evaluator->n);
  return true;
}

bool mirror_newton_pose(mirror_newton *newton, mirror_model *model) {
  const mirror_face *face = &model->face;
  mirror_dense_qp *qp = &newton->qp;
  const size_t order = model->count + choose_rows(newton, model);
  const bool by_qr = newton->uses_qr && order <= MIRROR_MOST_QR_WORKING;
  if (order > MIRROR_MOST_WORKING + SPARE_ROWS || newton->row_count > MIRROR_USUAL_WORKING)
    return false;
  if (!mirror_qp_resize(qp, by_qr ? &mirror_qr_form : &mirror_cholesky_form, order,
                        newton->row_count))
    return mirror_check_pool(&qp->pool, &model->set->context->error);
  if (!(by_qr ? pose_root(newton, model) : pose_hessian(newton, model)))
    return false;
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    qp->g[a] = model->reduced[j];
    qp->lower[a] = face->lower[j] - model->point->x[j];
    qp->upper[a] = face->upper[j] - model->point->x[j];
  }
  pose_rows(newton, model);
  mirror_qp_scale(qp);
  return true;
}
