#include "objectives/linear.h"
#include "kernels/compensated.h"
#include "kernels/magnitudes.h"

static mirror_linear_evaluator *linear(mirror_evaluator *evaluator) {
  return (mirror_linear_evaluator *)evaluator;
}

static void image(mirror_evaluator *evaluator, const double *x, double *out) {
  mirror_features_product(linear(evaluator)->features, x, out, &linear(evaluator)->work);
}

static void transposed(const mirror_linear_evaluator *own, const double *v,
                       const mirror_subset *subset, double *out) {
  mirror_features_transposed(own->features, v, subset, out, &own->work);
}

static const double *plus(const mirror_linear_evaluator *own, const double *v, double shift,
                          double *out) {
#pragma omp simd
  for (size_t i = 0; i < own->evaluator.n; i++)
    out[i] = v[i] + shift;
  return out;
}

/* What the loss is taken of. */
static const double *predictions(mirror_linear_evaluator *own, const double *at) {
  return own->features->centred ? plus(own, at, own->loss->best_shift(own, at), own->shifted) : at;
}

static double intercept(mirror_evaluator *evaluator, const mirror_point *point) {
  mirror_linear_evaluator *own = linear(evaluator);
  return own->loss->best_shift(own, point->image) -
         mirror_dot(evaluator->d, own->features->shifts, point->x);
}

static void precise_image(mirror_evaluator *evaluator, const double *x, double *out) {
  const mirror_features *features = linear(evaluator)->features;
  const double shift = features->centred ? mirror_dot(evaluator->d, features->shifts, x) : 0;
  mirror_compensated_product(&features->A, x, -shift, out, linear(evaluator)->weighted);
}

static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  mirror_linear_evaluator *own = linear(evaluator);
  double *slopes = wanted & MIRROR_GRADIENT ? own->slopes : NULL;
  double *value = wanted & MIRROR_VALUE ? &point->smooth : NULL;
  if (!own->loss->evaluate(own, predictions(own, point->image), value, slopes)) {
    point->smooth = INFINITY;
    point->gradient[0] = NAN;
    point->known |= MIRROR_VALUE;
  } else if (slopes) {
    transposed(own, slopes, NULL, point->gradient);
  }
}

static double step_to_boundary(mirror_evaluator *evaluator, const double *at, const double *step) {
  return linear(evaluator)->loss->step_to_boundary(linear(evaluator), at, step);
}

static void set_hessian_point(mirror_evaluator *evaluator, const double *at) {
  mirror_linear_evaluator *own = linear(evaluator);
  own->loss->root_curvature(own, predictions(own, at), own->roots);
}

/* NULL for ones. */
static const double *roots_of(const mirror_linear_evaluator *own) {
  return own->roots ? own->roots : own->features->roots;
}

static const double *times_curvatures(const mirror_linear_evaluator *own, const double *v) {
  const double *roots = roots_of(own);
  double *out = own->weighted;
  if (!roots)
    return v;
#pragma omp simd
  for (size_t i = 0; i < own->evaluator.n; i++)
    out[i] = v[i] * roots[i] * roots[i];
  return out;
}

static double total_curvature(const mirror_linear_evaluator *own) {
  return own->roots ? mirror_max(mirror_dot(own->evaluator.n, own->roots, own->roots), DBL_MIN)
                    : own->features->total;
}

/* The image of a step with the intercept's Newton step, where its own slope is as given. */
static const double *with_intercept(const mirror_linear_evaluator *own, const double *v,
                                    double slope, double *out) {
  if (!own->features->centred)
    return v;
  slope += mirror_sum(own->evaluator.n, times_curvatures(own, v));
  return plus(own, v, -slope / total_curvature(own), out);
}

static double weighted_square(const mirror_linear_evaluator *own, const double *v) {
  return mirror_dot(own->evaluator.n, v, times_curvatures(own, v));
}

static double curvature(mirror_evaluator *evaluator, const mirror_point *v) {
  const mirror_linear_evaluator *own = linear(evaluator);
  return weighted_square(own, with_intercept(own, v->image, 0, own->shifted));
}

static const double *change_of_slopes(const mirror_linear_evaluator *own, const double *v) {
  return times_curvatures(own, with_intercept(own, v, 0, own->shifted));
}

static void hessian_product(mirror_evaluator *evaluator, const mirror_point *v,
                            const mirror_subset *subset, double *out) {
  transposed(linear(evaluator), change_of_slopes(linear(evaluator), v->image), subset, out);
}

static bool fused_product(mirror_evaluator *evaluator, mirror_pass pass) {
  const mirror_linear_evaluator *own = linear(evaluator);
  const mirror_matrix *A = &own->features->A;
  if ((!A->start && A->row_step != 1) || own->features->shifted_count)
    return false;
  pass.v = change_of_slopes(own, pass.v);
  pass.work = own->work.product;
  mirror_run_pass(evaluator->context, A, pass);
  return true;
}

/* The B with B'B = H on the subset. */
static mirror_columns root_columns(const mirror_linear_evaluator *own, mirror_subset subset) {
  const mirror_features *features = own->features;
  if (!features->centred || !own->roots)
    return (mirror_columns){subset, features->means, roots_of(own)};
  mirror_multiply(own->evaluator.n, own->roots, own->roots, own->weighted);
  transposed(own, own->weighted, &subset, own->centres);
  const double total = total_curvature(own);
  for (size_t k = 0; k < subset.count; k++)
    own->centres[subset.index[k]] /= total;
  return (mirror_columns){subset, own->centres, own->roots};
}

static void hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride) {
  const mirror_linear_evaluator *own = linear(evaluator);
  if (own->model->gram) {
    const mirror_matrix gram =
        mirror_matrix_by_columns(own->model->gram, evaluator->d, evaluator->d);
    mirror_submatrix(&gram, subset, out, stride, NULL);
  } else {
    mirror_features_gram(own->features, root_columns(own, subset), out, stride, &own->work);
  }
}

static double hessian_cost(const mirror_evaluator *evaluator, size_t count) {
  /* For each entry of the columns: copying it, and its share of a product that runs from cache. */
  static const double copy = 5, multiply = 0.15;
  const mirror_linear_model *model = ((const mirror_linear_evaluator *)evaluator)->model;
  const mirror_matrix *A = &model->features.A;
  const double k = (double)count;
  if (model->gram)
    return MIRROR_GATHER_COST * k * k;
  return A->start ? mirror_product_cost(A) / (double)A->columns * k * k / 2
                  : (double)A->rows * k * (copy + multiply * k);
}

static void hessian_root(mirror_evaluator *evaluator, double weight, mirror_subset subset,
                         mirror_root_factor *root) {
  const mirror_linear_evaluator *own = linear(evaluator);
  const mirror_columns columns = root_columns(own, subset);
  for (size_t first = 0; first < evaluator->n && !mirror_halted(evaluator->context);
       first += root->height) {
    const size_t rows = mirror_fewer(root->height, evaluator->n - first);
    mirror_features_panel(own->features, columns, first, rows, root->panel, root->stride);
    for (size_t k = 0; weight != 1 && k < subset.count; k++)
      mirror_scale(rows, sqrt(weight), root->panel + k * root->stride,
                   root->panel + k * root->stride);
    mirror_root_factor_absorb(root, rows);
  }
}

/* A dense B, or for a tall matrix its triangular factor. */
static mirror_matrix dense_root(mirror_linear_evaluator *own, mirror_pool *pool) {
  const size_t n = own->evaluator.n, d = own->evaluator.d;
  const mirror_subset all = mirror_whole_subset(d, pool);
  if (n <= d) {
    double *B = mirror_pool_alloc(pool, d, n * sizeof *B);
    if (B)
      mirror_features_panel(own->features, root_columns(own, all), 0, n, B, n);
    return mirror_matrix_by_columns(B, n, d);
  }
  mirror_root_factor root;
  mirror_root_factor_alloc(&root, d, pool);
  if (!pool->failed) {
    mirror_root_factor_start(&root, d);
    hessian_root(&own->evaluator, 1, all, &root);
  }
  return (mirror_matrix){d, d, root.R, .row_step = 1, .column_step = root.stride};
}

/* Centring would fill a sparse matrix, so there the intercept is a variable. */
static void pose_hessian(mirror_evaluator *evaluator, double weight, mirror_program *program,
                         mirror_pool *pool) {
  mirror_linear_evaluator *own = linear(evaluator);
  const mirror_matrix *A = &own->features->A;
  const bool in_place = A->start || program->as_given;
  mirror_placement block = {in_place ? *A : dense_root(own, pool), sqrt(weight),
                            in_place ? roots_of(own) : NULL, .first_row = program->root_rows};
  mirror_place(&program->B, block, pool);
  program->root_rows += block.matrix.rows;
  double *ones = in_place && own->features->centred ? mirror_pool_doubles(pool, A->rows) : NULL;
  if (!ones)
    return;
  mirror_fill(A->rows, 1, ones);
  block.matrix = mirror_matrix_by_columns(ones, A->rows, 1);
  block.first_column = program->d + program->extra_columns++;
  mirror_place(&program->B, block, pool);
}

/* The slopes after the step are a dual point. With an intercept they must sum to 0. */
static double minorant(mirror_evaluator *evaluator, const mirror_point *point,
                       const mirror_point *step, double *gradient) {
  mirror_linear_evaluator *own = linear(evaluator);
  const size_t n = evaluator->n;
  const double *at = predictions(own, point->image);
  own->loss->evaluate(own, at, NULL, own->slopes);
  const double *move = with_intercept(own, step->image, mirror_sum(n, own->slopes), own->move);
  mirror_add(n, own->slopes, 1, times_curvatures(own, move), own->slopes);
  transposed(own, own->slopes, NULL, gradient);
  return own->loss->dual_gap(own, at, move);
}

/* |A|' times the terms of the slopes where that takes one product, and else its bound by norms. */
static void gradient_terms(const mirror_linear_evaluator *own, const double *at, double *out) {
  const mirror_evaluator *evaluator = &own->evaluator;
  const mirror_features *features = own->features;
  const double *roots = features->roots;
  if (own->model->nonnegative) {
    times_curvatures(own, at);
    for (size_t i = 0; i < evaluator->n; i++)
      own->weighted[i] = mirror_max(own->weighted[i], fabs(own->slopes[i]));
    transposed(own, own->weighted, NULL, out);
    return;
  }
  for (size_t i = 0; i < evaluator->n; i++)
    own->weighted[i] = fabs(own->slopes[i]) / (roots && roots[i] > 0 ? roots[i] : 1);
  const double size =
      mirror_norm(evaluator->context, evaluator->n, own->weighted, 2, own->weighted);
  for (size_t j = 0; j < evaluator->d; j++) {
    const double mean = features->centred ? features->means[j] : 0;
    out[j] = size * sqrt(features->squares[j] + features->total * mean * mean);
  }
}

/* The errors of the predictions act on the value to first and second order. */
static double rounding(mirror_evaluator *evaluator, const mirror_point *point, double *noise) {
  mirror_linear_evaluator *own = linear(evaluator);
  const size_t n = evaluator->n;
  const double *at = predictions(own, point->image);
  own->loss->evaluate(own, at, NULL, own->slopes);
  gradient_terms(own, at, noise);
  mirror_scale(evaluator->d, mirror_sum_rounding(n), noise, noise);
  double *errors = own->loss_work;
  mirror_features_rounding(own->features, point->x, errors, &own->work);
  for (size_t i = 0; own->features->centred && i < n; i++)
    errors[i] += DBL_EPSILON * fabs(at[i]);
  mirror_multiply(n, errors, own->slopes, own->slopes);
  const double first = mirror_norm(evaluator->context, n, own->slopes, 2, own->slopes);
  return first + weighted_square(own, errors) / 2 +
         mirror_sum_rounding(n) * (fabs(point->smooth) + evaluator->cancellation);
}

mirror_linear_evaluator *mirror_linear_bind(size_t size, const mirror_objective *objective,
                                            const mirror_loss *loss,
                                            const mirror_binding *binding) {
  const mirror_linear_model *model = (const mirror_linear_model *)objective;
  const mirror_features *features = &model->features;
  const mirror_matrix *A = &features->A;
  mirror_linear_evaluator *own = linear(mirror_evaluator_new(size, NULL, binding));
  if (!own)
    return NULL;
  own->ops =
      (mirror_evaluator_ops){.evaluate = evaluate,
                             .image = image,
                             .precise_image = precise_image,
                             .step_to_boundary = loss->step_to_boundary ? step_to_boundary : NULL,
                             .intercept = features->centred ? intercept : NULL,
                             .set_hessian_point = loss->root_curvature ? set_hessian_point : NULL,
                             .curvature = curvature,
                             .hessian_product = hessian_product,
                             .fused_product = fused_product,
                             .hessian = hessian,
                             .hessian_cost = hessian_cost,
                             .hessian_root = hessian_root,
                             .pose_hessian = pose_hessian,
                             .minorant = loss->dual_gap ? minorant : NULL,
                             .rounding = rounding};
  own->evaluator.ops = &own->ops;
  own->evaluator.n = own->evaluator.rank = A->rows;
  own->evaluator.cost = 2 * mirror_product_cost(A);
  own->evaluator.constant_hessian = !loss->root_curvature;
  own->model = model;
  own->loss = loss;
  own->features = features;
  own->b = model->b;
  mirror_pool *pool = binding->pool;
  own->slopes = mirror_pool_doubles(pool, A->rows);
  own->weighted = mirror_pool_doubles(pool, A->rows);
  own->loss_work = mirror_pool_doubles(pool, A->rows);
  own->roots = loss->root_curvature ? mirror_pool_doubles(pool, A->rows) : NULL;
  own->work = mirror_features_work_alloc(features, binding->order, own->evaluator.context, pool);
  if (features->centred) {
    own->shifted = mirror_pool_doubles(pool, A->rows);
    own->move = mirror_pool_doubles(pool, A->rows);
    own->centres = mirror_pool_doubles(pool, A->columns);
  }
  return own;
}
