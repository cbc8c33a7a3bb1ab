/* The second-order operations of a sum, over its built-in parts. */
#include "kernels/lapack.h"
#include "objectives/sum.h"

static const mirror_part *end_of_built_in(const mirror_sum_evaluator *sum) {
  return sum->parts + sum->built_in;
}

static mirror_sum_evaluator *own(mirror_evaluator *evaluator) {
  return (mirror_sum_evaluator *)evaluator;
}

static void set_hessian_point(mirror_evaluator *evaluator, const double *at) {
  for (const mirror_part *part = own(evaluator)->parts; part < end_of_built_in(own(evaluator));
       part++) {
    if (part->evaluator->ops->set_hessian_point)
      part->evaluator->ops->set_hessian_point(part->evaluator, at + part->offset);
  }
}

static double curvature(mirror_evaluator *evaluator, const mirror_point *v) {
  double total = 0;
  for (const mirror_part *part = own(evaluator)->parts; part < end_of_built_in(own(evaluator));
       part++) {
    const mirror_point view = mirror_part_point(own(evaluator), part, v);
    total += part->weight * part->evaluator->ops->curvature(part->evaluator, &view);
  }
  return total;
}

static void hessian_product(mirror_evaluator *evaluator, const mirror_point *v,
                            const mirror_subset *subset, double *out) {
  const mirror_sum_evaluator *sum = own(evaluator);
  for (const mirror_part *part = sum->parts; part < end_of_built_in(sum); part++) {
    const mirror_point view = mirror_part_point(sum, part, v);
    mirror_fill(evaluator->d, 0, sum->vector);
    part->evaluator->ops->hessian_product(part->evaluator, &view, subset, sum->vector);
    mirror_part_add(sum, part, sum->vector, out);
  }
}

/* Room for one part's Hessian. It grows by halves, so what it outgrew is less than it holds. */
static bool reserve(mirror_sum_evaluator *sum, size_t order) {
  if (order > sum->order) {
    order = mirror_fewer(sum->evaluator.d, order > sum->order * 3 / 2 ? order : sum->order * 3 / 2);
    sum->hessian = mirror_pool_doubles(sum->pool, order * order);
    sum->pivots = mirror_pool_alloc(sum->pool, order, sizeof *sum->pivots);
    sum->order = sum->pool->failed ? 0 : order;
  }
  return mirror_check_pool(sum->pool, &sum->evaluator.context->error);
}

static void hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride) {
  mirror_sum_evaluator *sum = own(evaluator);
  const size_t k = subset.count;
  const mirror_part *part = sum->parts;
  part->evaluator->ops->hessian(part->evaluator, subset, out, stride);
  for (size_t b = 0; b < k; b++)
    mirror_scale(b + 1, part->weight, out + b * stride, out + b * stride);
  while (++part < end_of_built_in(sum) && reserve(sum, k)) {
    part->evaluator->ops->hessian(part->evaluator, subset, sum->hessian, k);
    for (size_t b = 0; b < k; b++)
      mirror_add(b + 1, out + b * stride, part->weight, sum->hessian + b * k, out + b * stride);
  }
}

static double hessian_cost(const mirror_evaluator *evaluator, size_t count) {
  const mirror_sum_evaluator *sum = (const mirror_sum_evaluator *)evaluator;
  double cost = 0;
  for (const mirror_part *part = sum->parts; part < end_of_built_in(sum); part++) {
    cost += part->evaluator->ops->hessian_cost(part->evaluator, count);
  }
  return cost;
}

/* A part that has only its Hessian gives a Cholesky factor, pivoted since it may be singular. That
 * wins no digits for this part, but keeps those of the others. */
static void absorb_factor(mirror_sum_evaluator *sum, mirror_evaluator *part, double weight,
                          mirror_subset subset, mirror_root_factor *root) {
  const size_t k = subset.count;
  if (!reserve(sum, k))
    return;
  double *H = sum->hessian, *sizes = sum->vector;
  part->ops->hessian(part, subset, H, k);
  for (size_t b = 0; b < k; b++) {
    sizes[b] = H[b + b * k] > 0 ? sqrt(H[b + b * k]) : 1;
    for (size_t a = 0; a <= b; a++)
      H[a + b * k] = H[a + b * k] / sizes[a] / sizes[b];
  }
  int rank = 0, info = 0; /* which only repeats that the rank is short */
  dpstrf_("U", MIRROR_INT(k), H, MIRROR_INT(k), sum->pivots, &rank, MIRROR_DOUBLE(-1), root->work,
          &info, 1);
  const size_t rows = (size_t)rank;
  for (size_t b = 0; b < k; b++) {
    const size_t a = (size_t)sum->pivots[b] - 1;
    double *column = root->panel + a * root->stride;
    mirror_fill(rows, 0, column);
    mirror_scale(mirror_fewer(b + 1, rows), sqrt(weight) * sizes[a], H + b * k, column);
  }
  mirror_root_factor_absorb(root, rows);
}

static void hessian_root(mirror_evaluator *evaluator, double weight, mirror_subset subset,
                         mirror_root_factor *root) {
  for (const mirror_part *part = own(evaluator)->parts; part < end_of_built_in(own(evaluator));
       part++) {
    if (part->evaluator->ops->hessian_root)
      part->evaluator->ops->hessian_root(part->evaluator, weight * part->weight, subset, root);
    else
      absorb_factor(own(evaluator), part->evaluator, weight * part->weight, subset, root);
  }
}

static void pose_hessian(mirror_evaluator *evaluator, double weight, mirror_program *program,
                         mirror_pool *pool) {
  for (const mirror_part *part = own(evaluator)->parts; part < end_of_built_in(own(evaluator));
       part++)
    part->evaluator->ops->pose_hessian(part->evaluator, weight * part->weight, program, pool);
}

static double minorant(mirror_evaluator *evaluator, const mirror_point *point,
                       const mirror_point *step, double *gradient) {
  const mirror_sum_evaluator *sum = own(evaluator);
  double e = 0;
  for (const mirror_part *part = sum->parts; part < end_of_built_in(sum); part++) {
    const mirror_point at = mirror_part_point(sum, part, point);
    const mirror_point move = mirror_part_point(sum, part, step);
    e += part->weight * part->evaluator->ops->minorant(part->evaluator, &at, &move, sum->vector);
    mirror_part_add(sum, part, sum->vector, gradient);
  }
  return e;
}

static double rounding(mirror_evaluator *evaluator, const mirror_point *point, double *noise) {
  const mirror_sum_evaluator *sum = own(evaluator);
  double error = 0;
  for (const mirror_part *part = sum->parts; part < end_of_built_in(sum); part++) {
    mirror_point view = mirror_part_point(sum, part, point);
    part->evaluator->ops->evaluate(part->evaluator, &view, MIRROR_VALUE);
    error += part->weight * part->evaluator->ops->rounding(part->evaluator, &view, sum->vector);
    mirror_part_add(sum, part, sum->vector, noise);
  }
  return error;
}

void mirror_sum_offer_hessian(mirror_sum_evaluator *sum) {
  mirror_evaluator_ops *ops = &sum->ops;
  const bool whole = sum->built_in == sum->count;
  ops->curvature = curvature;
  ops->hessian_product = hessian_product;
  ops->hessian = hessian;
  ops->hessian_cost = hessian_cost;
  ops->pose_hessian = whole ? pose_hessian : NULL;
  ops->minorant = whole ? minorant : NULL;
  ops->rounding = whole ? rounding : NULL;
  for (const mirror_part *part = sum->parts; part < end_of_built_in(sum); part++) {
    const mirror_evaluator_ops *has = part->evaluator->ops;
    ops->set_hessian_point = has->set_hessian_point ? set_hessian_point : ops->set_hessian_point;
    ops->hessian_root = has->hessian_root ? hessian_root : ops->hessian_root;
    ops->curvature = has->curvature ? ops->curvature : NULL;
    ops->hessian_product = has->hessian_product ? ops->hessian_product : NULL;
    ops->hessian = has->hessian ? ops->hessian : NULL;
    ops->pose_hessian = has->pose_hessian ? ops->pose_hessian : NULL;
    ops->minorant = has->minorant ? ops->minorant : NULL;
    ops->rounding = has->rounding ? ops->rounding : NULL;
  }
  if (!ops->hessian)
    ops->hessian_root = NULL;
}
