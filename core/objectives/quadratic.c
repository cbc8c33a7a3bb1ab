/* x'Qx/2 + c'x, whose image is Qx. */
#include "kernels/magnitudes.h"
#include "objectives/definite.h"
#include "objectives/objective.h"

typedef struct {
  mirror_objective objective;
  mirror_matrix Q;
  double *c, *diagonal;
} quadratic;

typedef struct {
  mirror_evaluator evaluator;
  mirror_evaluator_ops ops;
  const quadratic *given;
  double *product_work, *column;
} quadratic_evaluator;

static const quadratic_evaluator *own(const mirror_evaluator *evaluator) {
  return (const quadratic_evaluator *)evaluator;
}

static void image(mirror_evaluator *evaluator, const double *x, double *out) {
  mirror_product_symmetric(evaluator->context, &own(evaluator)->given->Q, x, out,
                           own(evaluator)->product_work);
}

static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const size_t d = evaluator->d;
  const double *c = own(evaluator)->given->c;
  if (wanted & MIRROR_GRADIENT)
    mirror_add(d, point->image, 1, c, point->gradient);
  if (wanted & MIRROR_VALUE)
    point->smooth = mirror_dot(d, point->x, point->image) / 2 + mirror_dot(d, point->x, c);
}

static double curvature(mirror_evaluator *evaluator, const mirror_point *v) {
  return mirror_dot(evaluator->d, v->x, v->image);
}

static void hessian_product(mirror_evaluator *evaluator, const mirror_point *v,
                            const mirror_subset *subset, double *out) {
  (void)subset;
  mirror_copy(evaluator->d, v->image, out);
}

static const double *hessian_column(mirror_evaluator *evaluator, size_t j) {
  const mirror_matrix *Q = &own(evaluator)->given->Q;
  return Q->values + j * (Q->row_step == 1 ? Q->column_step : Q->row_step);
}

static void hessian(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride) {
  mirror_submatrix(&own(evaluator)->given->Q, subset, out, stride, own(evaluator)->column);
}

static double hessian_cost(const mirror_evaluator *evaluator, size_t count) {
  (void)evaluator;
  return MIRROR_GATHER_COST * (double)count * (double)count;
}

static void pose_hessian(mirror_evaluator *evaluator, double weight, mirror_program *program,
                         mirror_pool *pool) {
  mirror_matrix Q = own(evaluator)->given->Q;
  if (!Q.start && Q.row_step != 1)
    Q = mirror_matrix_dense_transpose(Q);
  mirror_place(&program->Q, (mirror_placement){Q, .factor = weight}, pool);
}

/* The tangent at x + step. */
static double minorant(mirror_evaluator *evaluator, const mirror_point *point,
                       const mirror_point *step, double *gradient) {
  mirror_add(evaluator->d, point->image, 1, own(evaluator)->given->c, gradient);
  mirror_add(evaluator->d, gradient, 1, step->image, gradient);
  return fabs(curvature(evaluator, step)) / 2;
}

static double rounding(mirror_evaluator *evaluator, const mirror_point *point, double *noise) {
  const quadratic *given = own(evaluator)->given;
  double sum = 0;
  mirror_product_rounding(&given->Q, point->x, noise);
  for (size_t j = 0; j < evaluator->d; j++) {
    noise[j] += 2 * DBL_EPSILON * fabs(given->c[j]);
    sum += noise[j] * fabs(point->x[j]);
  }
  return sum;
}

static mirror_evaluator *bind(const mirror_objective *objective, const mirror_binding *binding) {
  const quadratic *given = (const quadratic *)objective;
  quadratic_evaluator *made =
      (quadratic_evaluator *)mirror_evaluator_new(sizeof *made, NULL, binding);
  if (!made)
    return NULL;
  mirror_evaluator *evaluator = &made->evaluator;
  made->ops = (mirror_evaluator_ops){.evaluate = evaluate,
                                     .image = image,
                                     .curvature = curvature,
                                     .hessian_product = hessian_product,
                                     .hessian_column = given->Q.start ? NULL : hessian_column,
                                     .hessian = hessian,
                                     .hessian_cost = hessian_cost,
                                     .pose_hessian = pose_hessian,
                                     .minorant = minorant,
                                     .rounding = rounding};
  evaluator->ops = &made->ops;
  made->given = given;
  made->product_work =
      mirror_pool_doubles(binding->pool, mirror_product_space(evaluator->context, &given->Q));
  made->column = mirror_pool_doubles(binding->pool, evaluator->d);
  evaluator->n = evaluator->d;
  evaluator->cost = mirror_product_cost(&given->Q) / 2;
  evaluator->constant_hessian = evaluator->steepest_at_zero = true;
  evaluator->diagonal = given->diagonal;
  return mirror_check_definite(evaluator->context, &given->Q, given->diagonal,
                               &evaluator->indefinite, &evaluator->nonconvex)
             ? mirror_evaluator_finish(evaluator, binding)
             : NULL;
}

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
  quadratic *made = (quadratic *)objective;
  made->Q = data->matrix;
  made->c = c;
  made->diagonal = diagonal;
  objective->matrix = &made->Q;
  return mirror_take_symmetric(&made->Q, diagonal, &objective->pool, error);
}

const mirror_family mirror_quadratic_family = {.name = "quadratic",
                                               .matrix_name = "Q",
                                               .vector_name = "c",
                                               .size = sizeof(quadratic),
                                               .bind = bind,
                                               .define = define};

mirror_objective *mirror_objective_quadratic(const gsl_matrix *Q, const gsl_vector *c,
                                             mirror_error *error) {
  return mirror_objective_dense(&mirror_quadratic_family, Q, c, error);
}

mirror_objective *mirror_objective_quadratic_sparse(const gsl_spmatrix *Q, const gsl_vector *c,
                                                    mirror_error *error) {
  return mirror_objective_sparse(&mirror_quadratic_family, Q, c, error);
}
