#include "objectives/linear.h"

bool mirror_linear_prepare(mirror_evaluator *evaluator, size_t order, mirror_pool *pool) {
  const mirror_matrix *A = &evaluator->objective->matrix;
  evaluator->slopes = mirror_pool_doubles(pool, A->rows);
  if (evaluator->objective->type->focus) {
    evaluator->roots = mirror_pool_doubles(pool, A->rows);
    evaluator->scratch = mirror_pool_doubles(pool, A->rows);
  }
  evaluator->product_work = mirror_pool_doubles(pool, mirror_product_space(evaluator->context, A));
  evaluator->hessian_work = mirror_pool_doubles(pool, mirror_gram_space(A, order));
  return true;
}

void mirror_linear_image(mirror_evaluator *evaluator, const double *x, double *out) {
  mirror_product(evaluator->context, &evaluator->objective->matrix, x, out,
                 evaluator->product_work);
}

void mirror_linear_evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const mirror_objective *objective = evaluator->objective;
  double *slopes = wanted & MIRROR_GRADIENT ? evaluator->slopes : NULL;
  double *value = wanted & MIRROR_VALUE ? &point->value : NULL;
  if (!objective->type->loss(evaluator, point->image, value, slopes)) {
    point->value = INFINITY;
    point->gradient[0] = NAN;
    point->known |= MIRROR_VALUE;
  } else if (slopes) {
    mirror_product_transposed(evaluator->context, &objective->matrix, slopes, NULL,
                              point->gradient);
  }
}

/* The image with row i times roots[i]. */
static const double *weighted(mirror_evaluator *evaluator, const double *image) {
  if (!evaluator->roots)
    return image;
  mirror_multiply(evaluator->n, evaluator->roots, image, evaluator->slopes);
  return evaluator->slopes;
}

double mirror_linear_bend(mirror_evaluator *evaluator, const double *v, const double *v_image) {
  (void)v;
  const double *rows = weighted(evaluator, v_image);
  return mirror_dot(evaluator->n, rows, rows);
}

void mirror_linear_curve(mirror_evaluator *evaluator, const double *v_image,
                         const mirror_subset *subset, double *out) {
  mirror_product_transposed(evaluator->context, &evaluator->objective->matrix,
                            weighted(evaluator, weighted(evaluator, v_image)), subset, out);
}

bool mirror_linear_sweep(mirror_evaluator *evaluator, mirror_pass pass) {
  const mirror_matrix *A = &evaluator->objective->matrix;
  if (!A->start && A->row_step != 1)
    return false;
  pass.v = weighted(evaluator, weighted(evaluator, pass.v));
  pass.work = evaluator->product_work;
  mirror_run_pass(evaluator->context, A, pass);
  return true;
}

void mirror_linear_hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out,
                           size_t stride) {
  if (evaluator->gram) {
    const mirror_matrix gram =
        mirror_matrix_by_columns(evaluator->gram, evaluator->d, evaluator->d);
    mirror_submatrix(&gram, subset, out, stride, NULL);
  } else {
    mirror_gram(evaluator->context, &evaluator->objective->matrix, evaluator->roots, subset, out,
                stride, evaluator->hessian_work);
  }
}

double *mirror_linear_take_rows(mirror_objective *objective, const mirror_family *family,
                                const gsl_vector *vector, mirror_error *error) {
  const size_t rows = objective->matrix.rows;
  if (vector && vector->size != rows) {
    mirror_report(error, MIRROR_EINVAL, "`%s` has length %zu, but `%s` has %zu rows",
                  family->vector_name, vector->size, family->matrix_name, rows);
    return NULL;
  }
  double *copy = mirror_take_vector(family->vector_name, vector, rows, &objective->pool, error);
  objective->vector = copy;
  return copy;
}
