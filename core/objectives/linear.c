#include "objectives/linear.h"
#include "kernels/compensated.h"
#include "kernels/magnitudes.h"

static mirror_linear_evaluator *linear(mirror_evaluator *evaluator) {
  return (mirror_linear_evaluator *)evaluator;
}

static void image(mirror_evaluator *evaluator, const double *x, double *out) {
  const mirror_linear_evaluator *own = linear(evaluator);
  mirror_product(evaluator->context, &own->model->A, x, out, own->product_work);
}

static void precise_image(mirror_evaluator *evaluator, const double *x, double *out) {
  mirror_compensated_product(&linear(evaluator)->model->A, x, out, linear(evaluator)->weighted);
}

static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  mirror_linear_evaluator *own = linear(evaluator);
  double *slopes = wanted & MIRROR_GRADIENT ? own->slopes : NULL;
  double *value = wanted & MIRROR_VALUE ? &point->smooth : NULL;
  if (!own->loss->evaluate(own, point->image, value, slopes)) {
    point->smooth = INFINITY;
    point->gradient[0] = NAN;
    point->known |= MIRROR_VALUE;
  } else if (slopes) {
    mirror_product_transposed(evaluator->context, &own->model->A, slopes, NULL, point->gradient);
  }
}

static double step_to_boundary(mirror_evaluator *evaluator, const double *at, const double *step) {
  return linear(evaluator)->loss->step_to_boundary(linear(evaluator), at, step);
}

static void set_hessian_point(mirror_evaluator *evaluator, const double *at) {
  linear(evaluator)->loss->root_curvature(linear(evaluator), at, linear(evaluator)->roots);
}

/* The image with row i times roots[i]. */
static const double *times_roots(const mirror_linear_evaluator *own, const double *v) {
  if (!own->roots)
    return v;
  mirror_multiply(own->evaluator.n, own->roots, v, own->weighted);
  return own->weighted;
}

static const double *times_curvatures(const mirror_linear_evaluator *own, const double *v) {
  return times_roots(own, times_roots(own, v));
}

static double curvature(mirror_evaluator *evaluator, const mirror_point *v) {
  const double *rows = times_roots(linear(evaluator), v->image);
  return mirror_dot(evaluator->n, rows, rows);
}

static void hessian_product(mirror_evaluator *evaluator, const mirror_point *v,
                            const mirror_subset *subset, double *out) {
  const mirror_linear_evaluator *own = linear(evaluator);
  mirror_product_transposed(evaluator->context, &own->model->A, times_curvatures(own, v->image),
                            subset, out);
}

static bool fused_product(mirror_evaluator *evaluator, mirror_pass pass) {
  const mirror_linear_evaluator *own = linear(evaluator);
  const mirror_matrix *A = &own->model->A;
  if (!A->start && A->row_step != 1)
    return false;
  pass.v = times_curvatures(own, pass.v);
  pass.work = own->product_work;
  mirror_run_pass(evaluator->context, A, pass);
  return true;
}

static void hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride) {
  const mirror_linear_evaluator *own = linear(evaluator);
  if (own->model->gram) {
    const mirror_matrix gram =
        mirror_matrix_by_columns(own->model->gram, evaluator->d, evaluator->d);
    mirror_submatrix(&gram, subset, out, stride, NULL);
  } else {
    mirror_gram(evaluator->context, &own->model->A, own->roots, subset, out, stride,
                own->gram_work);
  }
}

static double hessian_cost(const mirror_evaluator *evaluator, size_t count) {
  /* For each entry of the columns: copying it, and its share of a product that runs from cache. */
  static const double copy = 5, multiply = 0.15;
  const mirror_linear_model *model = ((const mirror_linear_evaluator *)evaluator)->model;
  const double k = (double)count;
  if (model->gram)
    return MIRROR_GATHER_COST * k * k;
  return model->A.start ? mirror_product_cost(&model->A) / (double)model->A.columns * k * k / 2
                        : (double)model->A.rows * k * (copy + multiply * k);
}

/* Some rows of column j. */
static void copy_rows(const mirror_matrix *A, size_t j, size_t first, size_t rows, double *out) {
  if (!A->start) {
    for (size_t i = 0; i < rows; i++)
      out[i] = mirror_matrix_dense_at(A, first + i, j);
    return;
  }
  mirror_fill(rows, 0, out);
  for (int e = A->start[j]; e < A->start[j + 1]; e++)
    if ((size_t)A->row[e] - first < rows)
      out[(size_t)A->row[e] - first] += A->values[e];
}

static void hessian_root(mirror_evaluator *evaluator, double weight, mirror_subset subset,
                         mirror_root_factor *root) {
  const mirror_linear_evaluator *own = linear(evaluator);
  for (size_t first = 0; first < evaluator->n && !mirror_halted(evaluator->context);
       first += root->height) {
    const size_t rows = mirror_fewer(root->height, evaluator->n - first);
    for (size_t k = 0; k < subset.count; k++) {
      double *column = root->panel + k * root->stride;
      copy_rows(&own->model->A, (size_t)subset.index[k], first, rows, column);
      if (own->roots)
        mirror_multiply(rows, own->roots + first, column, column);
      mirror_scale(rows, sqrt(weight), column, column);
    }
    mirror_root_factor_absorb(root, rows);
  }
}

/* The slopes after the step are a dual point. */
static double minorant(mirror_evaluator *evaluator, const mirror_point *point,
                       const mirror_point *step, double *gradient) {
  mirror_linear_evaluator *own = linear(evaluator);
  own->loss->evaluate(own, point->image, NULL, own->slopes);
  mirror_add(evaluator->n, own->slopes, 1, times_curvatures(own, step->image), own->slopes);
  mirror_product_transposed(evaluator->context, &own->model->A, own->slopes, NULL, gradient);
  return own->loss->dual_gap(own, point->image, step->image);
}

/* |A|'|slopes| where that takes one product, and else its bound by norms. */
static void gradient_terms(const mirror_linear_evaluator *own, double *out) {
  const mirror_evaluator *evaluator = &own->evaluator;
  if (own->model->nonnegative) {
    for (size_t i = 0; i < evaluator->n; i++)
      own->weighted[i] = fabs(own->slopes[i]);
    mirror_product_transposed(evaluator->context, &own->model->A, own->weighted, NULL, out);
    return;
  }
  const double size = mirror_norm(evaluator->context, evaluator->n, own->slopes, 2, own->weighted);
  for (size_t j = 0; j < evaluator->d; j++)
    out[j] = size * sqrt(own->model->squares[j]);
}

/* The errors of the image act on the value to first and second order. */
static double rounding(mirror_evaluator *evaluator, const mirror_point *point, double *noise) {
  mirror_linear_evaluator *own = linear(evaluator);
  const size_t n = evaluator->n;
  own->loss->evaluate(own, point->image, NULL, own->slopes);
  gradient_terms(own, noise);
  mirror_scale(evaluator->d, mirror_sum_rounding(n), noise, noise);
  double *errors = own->weighted;
  mirror_product_rounding(&own->model->A, point->x, errors);
  mirror_multiply(n, errors, own->slopes, own->slopes);
  const double first = mirror_norm(evaluator->context, n, own->slopes, 2, own->slopes);
  return first + curvature(evaluator, &(mirror_point){.image = errors}) / 2 +
         mirror_sum_rounding(n) * (fabs(point->smooth) + evaluator->cancellation);
}

mirror_linear_evaluator *mirror_linear_bind(size_t size, const mirror_objective *objective,
                                            const mirror_loss *loss,
                                            const mirror_binding *binding) {
  const mirror_linear_model *model = (const mirror_linear_model *)objective;
  const mirror_matrix *A = &model->A;
  mirror_linear_evaluator *own = linear(mirror_evaluator_new(size, NULL, binding));
  if (!own)
    return NULL;
  own->ops =
      (mirror_evaluator_ops){.evaluate = evaluate,
                             .image = image,
                             .precise_image = precise_image,
                             .step_to_boundary = loss->step_to_boundary ? step_to_boundary : NULL,
                             .set_hessian_point = loss->root_curvature ? set_hessian_point : NULL,
                             .curvature = curvature,
                             .hessian_product = hessian_product,
                             .fused_product = fused_product,
                             .hessian = hessian,
                             .hessian_cost = hessian_cost,
                             .hessian_root = hessian_root,
                             .minorant = loss->dual_gap ? minorant : NULL,
                             .rounding = rounding};
  own->evaluator.ops = &own->ops;
  own->evaluator.n = own->evaluator.rank = A->rows;
  own->evaluator.cost = 2 * mirror_product_cost(A);
  own->evaluator.constant_hessian = !loss->root_curvature;
  own->model = model;
  own->loss = loss;
  own->b = model->b;
  mirror_pool *pool = binding->pool;
  own->slopes = mirror_pool_doubles(pool, A->rows);
  own->weighted = mirror_pool_doubles(pool, A->rows);
  own->loss_work = mirror_pool_doubles(pool, A->rows);
  own->roots = loss->root_curvature ? mirror_pool_doubles(pool, A->rows) : NULL;
  own->product_work = mirror_pool_doubles(pool, mirror_product_space(own->evaluator.context, A));
  own->gram_work = mirror_pool_doubles(pool, mirror_gram_space(A, binding->order));
  return own;
}

bool mirror_linear_take_matrix(mirror_linear_model *model, const mirror_family *family,
                               const mirror_matrix *A, mirror_entry_rule rule,
                               mirror_error *error) {
  model->A = *A;
  model->objective.matrix = &model->A;
  model->nonnegative = rule != MIRROR_FINITE;
  model->squares = mirror_pool_doubles(&model->objective.pool, A->columns);
  return mirror_check_pool(&model->objective.pool, error) &&
         mirror_matrix_survey(family->matrix_name, A, rule, model->squares, error);
}

double *mirror_linear_take_rows(mirror_objective *objective, const mirror_family *family,
                                const mirror_data *data, mirror_error *error) {
  const size_t rows = data->matrix.rows;
  if (data->vector && data->vector->size != rows) {
    mirror_report(error, MIRROR_EINVAL, "`%s` has length %zu, but `%s` has %zu rows",
                  family->vector_name, data->vector->size, family->matrix_name, rows);
    return NULL;
  }
  return mirror_take_vector(family->vector_name, data->vector, rows, &objective->pool, error);
}
