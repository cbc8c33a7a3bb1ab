/* The values, gradients and properties of a sum of smooth terms. */
#include "objectives/sum.h"

static mirror_sum_evaluator *own(mirror_evaluator *evaluator) {
  return (mirror_sum_evaluator *)evaluator;
}

static void image(mirror_evaluator *evaluator, const double *x, double *out) {
  const mirror_sum_evaluator *sum = own(evaluator);
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->built_in; part++)
    part->evaluator->ops->image(part->evaluator, x, out + part->offset);
}

static void precise_image(mirror_evaluator *evaluator, const double *x, double *out) {
  const mirror_sum_evaluator *sum = own(evaluator);
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->built_in; part++) {
    const mirror_evaluator_ops *ops = part->evaluator->ops;
    (ops->precise_image ? ops->precise_image : ops->image)(part->evaluator, x, out + part->offset);
  }
}

/* A black box that is itself a sum answers for what its functions have shown. */
static void gather_findings(mirror_sum_evaluator *sum) {
  mirror_evaluator *box = &sum->evaluator;
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->count; part++)
    box->differenced |= part->evaluator->differenced;
}

/* It stops at the first value that is not finite, so a function is not called in vain. */
static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  mirror_sum_evaluator *sum = own(evaluator);
  const bool is_box = evaluator->black_box == evaluator;
  unsigned known = MIRROR_VALUE;
  double value = 0;
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->count; part++) {
    mirror_point view = mirror_part_point(sum, part, point);
    if (is_box)
      part->evaluator->variation = evaluator->variation / part->weight;
    part->evaluator->ops->evaluate(part->evaluator, &view, wanted);
    known &= view.known | wanted;
    value += part->weight * view.smooth;
    if (!isfinite(value)) {
      known = MIRROR_VALUE;
      point->gradient[0] = NAN;
      break;
    }
    if (wanted & MIRROR_GRADIENT)
      mirror_part_add(sum, part, view.gradient, point->gradient);
  }
  point->smooth = known ? value : point->smooth;
  point->known |= known;
  if (is_box)
    gather_findings(sum);
}

static double step_to_boundary(mirror_evaluator *evaluator, const double *at, const double *step) {
  const mirror_sum_evaluator *sum = own(evaluator);
  double share = 1;
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->built_in; part++)
    if (part->evaluator->ops->step_to_boundary)
      share = mirror_min(share, part->evaluator->ops->step_to_boundary(
                                    part->evaluator, at + part->offset, step + part->offset));
  return share;
}

static bool step_from_boundary(mirror_evaluator *evaluator, const mirror_point *point, double depth,
                               double *x) {
  const mirror_sum_evaluator *sum = own(evaluator);
  bool moved = false;
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->built_in; part++) {
    const mirror_point view = mirror_part_point(sum, part, point);
    moved |= part->evaluator->ops->step_from_boundary &&
             part->evaluator->ops->step_from_boundary(part->evaluator, &view, depth, x);
  }
  return moved;
}

/* That of the first term that has one. */
static double intercept(mirror_evaluator *evaluator, const mirror_point *point) {
  const mirror_part *part = own(evaluator)->parts;
  while (!part->evaluator->ops->intercept)
    part++;
  const mirror_point view = mirror_part_point(own(evaluator), part, point);
  return part->evaluator->ops->intercept(part->evaluator, &view);
}

static void select_problem(mirror_evaluator *evaluator, size_t problem) {
  const mirror_sum_evaluator *sum = own(evaluator);
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->built_in; part++)
    if (part->evaluator->ops->select)
      part->evaluator->ops->select(part->evaluator, problem);
}

static bool add_given_hessian(mirror_evaluator *evaluator, const double *x, double weight,
                              mirror_subset subset, double *out, size_t stride) {
  const mirror_sum_evaluator *sum = own(evaluator);
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->count; part++)
    if (!part->evaluator->ops->add_given_hessian(part->evaluator, x, weight * part->weight, subset,
                                                 out, stride))
      return false;
  return true;
}

static void add_difference_errors(mirror_evaluator *evaluator, const double *x, double weight,
                                  double *errors) {
  const mirror_sum_evaluator *sum = own(evaluator);
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->count; part++)
    part->evaluator->ops->add_difference_errors(part->evaluator, x, weight * part->weight, errors);
}

static void reset(mirror_evaluator *evaluator) {
  const mirror_sum_evaluator *sum = own(evaluator);
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->count; part++)
    part->evaluator->ops->reset(part->evaluator);
}

static void offer_operations(mirror_sum_evaluator *sum) {
  mirror_evaluator_ops *ops = &sum->ops;
  *ops =
      (mirror_evaluator_ops){.evaluate = evaluate,
                             .image = sum->built_in ? image : NULL,
                             .add_difference_errors = sum->built_in ? NULL : add_difference_errors,
                             .reset = sum->built_in ? NULL : reset,
                             .add_given_hessian = add_given_hessian};
  for (const mirror_part *part = sum->parts; part < sum->parts + sum->count; part++) {
    const mirror_evaluator_ops *has = part->evaluator->ops;
    ops->precise_image = has->precise_image ? precise_image : ops->precise_image;
    ops->step_to_boundary = has->step_to_boundary ? step_to_boundary : ops->step_to_boundary;
    ops->step_from_boundary =
        has->step_from_boundary ? step_from_boundary : ops->step_from_boundary;
    ops->intercept = has->intercept ? intercept : ops->intercept;
    ops->select = has->select ? select_problem : ops->select;
    ops->add_given_hessian = has->add_given_hessian ? ops->add_given_hessian : NULL;
  }
  if (sum->built_in)
    mirror_sum_offer_hessian(sum);
  sum->evaluator.ops = ops;
}

/* A typical diagonal is of use only if no built-in part lacks one. */
static const double *add_diagonals(const mirror_sum_evaluator *sum) {
  double *diagonal = sum->built_in ? mirror_pool_doubles(sum->pool, sum->evaluator.d) : NULL;
  for (const mirror_part *part = sum->parts; diagonal && part < sum->parts + sum->built_in;
       part++) {
    if (!part->evaluator->diagonal)
      return NULL;
    mirror_part_add(sum, part, part->evaluator->diagonal, diagonal);
  }
  return diagonal;
}

static void combine_properties(mirror_sum_evaluator *sum) {
  mirror_evaluator *all = &sum->evaluator;
  bool has_lipschitz = true;
  all->constant_hessian = all->steepest_at_zero = all->sparse_solutions = true;
  all->rank = 0;
  all->infimum = 0;
  all->separated_below = INFINITY;
  for (mirror_part *part = sum->parts; part < sum->parts + sum->count; part++) {
    const mirror_evaluator *one = part->evaluator;
    part->offset = all->n;
    all->n += one->n;
    all->cost += one->cost;
    all->rank += one->rank;
    all->constant_hessian &= one->constant_hessian;
    all->steepest_at_zero &= one->steepest_at_zero;
    all->sparse_solutions &= one->sparse_solutions;
    all->own_hessians |= one->own_hessians;
    all->indefinite |= one->indefinite;
    has_lipschitz &= one->lipschitz > 0;
    all->lipschitz += part->weight * one->lipschitz;
    all->infimum += part->weight * one->infimum;
    all->separated_below = mirror_min(part->weight * one->separated_below, all->separated_below);
    all->cancellation += part->weight * one->cancellation;
    all->negligible += part->weight * one->negligible;
  }
  all->lipschitz = has_lipschitz ? all->lipschitz : 0;
  all->diagonal = add_diagonals(sum);
}

/* Parts past the built-in ones are functions: all of them, or the one black box. */
static mirror_evaluator *combine(mirror_part *parts, size_t count, size_t built_in,
                                 const mirror_binding *binding) {
  if (count == 1 && parts->weight == 1)
    return parts->evaluator;
  mirror_sum_evaluator *sum = own(mirror_evaluator_new(sizeof *sum, NULL, binding));
  if (!sum)
    return NULL;
  sum->parts = parts;
  sum->count = count;
  sum->built_in = built_in;
  sum->pool = binding->pool;
  sum->vector = mirror_pool_doubles(binding->pool, sum->evaluator.d);
  sum->gradient = mirror_pool_doubles(binding->pool, sum->evaluator.d);
  if (built_in < count)
    sum->evaluator.black_box = built_in ? parts[built_in].evaluator : &sum->evaluator;
  combine_properties(sum);
  offer_operations(sum);
  return mirror_evaluator_finish(&sum->evaluator, binding);
}

mirror_evaluator *mirror_terms_bind(size_t count, const mirror_term *terms,
                                    const mirror_binding *binding) {
  mirror_part *parts = mirror_pool_alloc(binding->pool, 2 * count, sizeof *parts);
  if (!mirror_check_pool(binding->pool, &binding->set->context->error))
    return NULL;
  mirror_part *functions = parts + count;
  size_t built_in = 0, function_count = 0;
  for (const mirror_term *term = terms; term < terms + count; term++) {
    const mirror_part part = {term->objective->bind(term->objective, binding), term->weight, 0};
    if (!part.evaluator)
      return NULL;
    *(part.evaluator->black_box ? &functions[function_count++] : &parts[built_in++]) = part;
  }
  if (!function_count)
    return combine(parts, built_in, built_in, binding);
  parts[built_in] = (mirror_part){combine(functions, function_count, 0, binding), 1, 0};
  return parts[built_in].evaluator ? combine(parts, built_in + 1, built_in, binding) : NULL;
}
