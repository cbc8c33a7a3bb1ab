/* x'Qx/2 + c'x, whose image is Qx. */
#include "objectives/definite.h"
#include "objectives/objective.h"

static bool prepare(mirror_evaluator *evaluator, size_t order, mirror_pool *pool) {
  (void)order;
  const mirror_objective *objective = evaluator->objective;
  const mirror_matrix *Q = &objective->matrix;
  evaluator->product_work = mirror_pool_doubles(pool, mirror_product_space(evaluator->context, Q));
  evaluator->hessian_work = mirror_pool_doubles(pool, Q->rows);
  return mirror_check_definite(evaluator->context, Q, objective->diagonal, &evaluator->indefinite);
}

static void image(mirror_evaluator *evaluator, const double *x, double *out) {
  mirror_product_symmetric(evaluator->context, &evaluator->objective->matrix, x, out,
                           evaluator->product_work);
}

static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const size_t d = evaluator->d;
  if (wanted & MIRROR_GRADIENT)
    mirror_add(d, point->image, 1, evaluator->vector, point->gradient);
  if (wanted & MIRROR_VALUE)
    point->value =
        mirror_dot(d, point->x, point->image) / 2 + mirror_dot(d, point->x, evaluator->vector);
}

static double bend(mirror_evaluator *evaluator, const double *v, const double *v_image) {
  return mirror_dot(evaluator->d, v, v_image);
}

static void curve(mirror_evaluator *evaluator, const double *v_image, const mirror_subset *subset,
                  double *out) {
  (void)subset;
  mirror_copy(evaluator->d, v_image, out);
}

static void hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride) {
  mirror_submatrix(&evaluator->objective->matrix, subset, out, stride, evaluator->hessian_work);
}

static const mirror_objective_type type = {.quadratic = true,
                                           .prepare = prepare,
                                           .evaluate = evaluate,
                                           .image = image,
                                           .bend = bend,
                                           .curve = curve,
                                           .hessian = hessian};

static bool define(mirror_objective *objective, const mirror_data *data, mirror_error *error) {
  const size_t d = objective->dimension;
  if (data->matrix.rows != d)
    return MIRROR_REFUSE(error, "`Q` must be square, but is %zu by %zu", data->matrix.rows, d);
  const size_t given = data->vector ? data->vector->size : 1;
  if (given != 1 && given != d)
    return MIRROR_REFUSE(error, "`c` has length %zu, but `Q` is %zu by %zu", given, d, d);
  double *c = mirror_pool_zeros(&objective->pool, d, sizeof *c);
  double *diagonal = mirror_pool_doubles(&objective->pool, d);
  if (!mirror_check_pool(&objective->pool, error) ||
      (data->vector && !mirror_read_vector("c", data->vector, given, c, error)))
    return false;
  if (given == 1)
    mirror_fill(d, c[0], c);
  objective->vector = c;
  objective->diagonal = diagonal;
  objective->steepest_at_zero = true;
  return mirror_check_symmetric(&objective->matrix, diagonal, error);
}

const mirror_family mirror_quadratic = {"quadratic", "Q", "c", &type, define};

mirror_objective *mirror_objective_quadratic(const gsl_matrix *Q, const gsl_vector *c,
                                             mirror_error *error) {
  return mirror_objective_dense(&mirror_quadratic, Q, c, error);
}

mirror_objective *mirror_objective_quadratic_sparse(const gsl_spmatrix *Q, const gsl_vector *c,
                                                    mirror_error *error) {
  return mirror_objective_sparse(&mirror_quadratic, Q, c, error);
}
