#include "objectives/least_squares.h"

extern const mirror_family mirror_least_squares_family;

static bool evaluate(mirror_linear_evaluator *own, const double *image, double *value,
                     double *slopes) {
  const size_t n = own->evaluator.n;
  double *residuals = slopes ? slopes : own->loss_work;
  mirror_add(n, image, -1, own->b, residuals);
  if (value)
    *value = mirror_dot(n, residuals, residuals) / 2;
  return true;
}

static double dual_gap(mirror_linear_evaluator *own, const double *image,
                       const double *step_image) {
  (void)image;
  return mirror_dot(own->evaluator.n, step_image, step_image) / 2;
}

static mirror_evaluator *bind(const mirror_objective *objective, const mirror_binding *binding) {
  static const mirror_loss loss = {.evaluate = evaluate, .dual_gap = dual_gap};
  const mirror_least_squares *given = (const mirror_least_squares *)objective;
  mirror_least_squares_evaluator *own =
      (mirror_least_squares_evaluator *)mirror_linear_bind(sizeof *own, objective, &loss, binding);
  if (!own)
    return NULL;
  mirror_evaluator *evaluator = &own->linear.evaluator;
  evaluator->diagonal = given->model.squares;
  evaluator->steepest_at_zero = true;
  evaluator->infimum = 0;
  if (objective->problems) {
    own->linear.ops.select = mirror_least_squares_select;
    own->linear.b = own->target = mirror_pool_doubles(binding->pool, evaluator->n);
    own->whole = mirror_pool_doubles(binding->pool, given->basis.rows);
    own->fitted = mirror_pool_doubles(binding->pool, given->basis.rows);
  }
  return mirror_evaluator_finish(evaluator, binding);
}

static bool take_targets(mirror_least_squares *own, const mirror_data *data, mirror_error *error) {
  mirror_objective *objective = &own->model.objective;
  const mirror_matrix *B = data->targets;
  if (!mirror_matrix_check("b", B, error))
    return false;
  if (B->rows != data->matrix.rows)
    return MIRROR_REFUSE(error, "`b` has %zu rows, but `A` has %zu rows", B->rows,
                         data->matrix.rows);
  double *squares = mirror_pool_doubles(&objective->pool, B->columns);
  own->targets = *B;
  objective->problems = B->columns;
  objective->share = mirror_least_squares_share;
  return mirror_check_pool(&objective->pool, error) &&
         mirror_matrix_survey("b", B, MIRROR_FINITE, squares, error);
}

static bool define(mirror_objective *objective, const mirror_data *data, mirror_error *error) {
  const mirror_family *family = &mirror_least_squares_family;
  mirror_least_squares *own = (mirror_least_squares *)objective;
  if (!data->targets)
    own->model.b = mirror_linear_take_rows(objective, family, data, error);
  return (data->targets ? take_targets(own, data, error) : own->model.b != NULL) &&
         mirror_linear_take_matrix(&own->model, family, &data->matrix, MIRROR_FINITE, error);
}

const mirror_family mirror_least_squares_family = {.name = "least_squares",
                                                   .matrix_name = "A",
                                                   .vector_name = "b",
                                                   .takes_targets = true,
                                                   .size = sizeof(mirror_least_squares),
                                                   .bind = bind,
                                                   .define = define};

mirror_objective *mirror_objective_least_squares(const gsl_matrix *A, const gsl_vector *b,
                                                 mirror_error *error) {
  return mirror_objective_dense(&mirror_least_squares_family, A, b, error);
}

mirror_objective *mirror_objective_least_squares_sparse(const gsl_spmatrix *A, const gsl_vector *b,
                                                        mirror_error *error) {
  return mirror_objective_sparse(&mirror_least_squares_family, A, b, error);
}

mirror_objective *mirror_objective_least_squares_many(const gsl_matrix *A, const gsl_matrix *B,
                                                      mirror_error *error) {
  const mirror_matrix targets = mirror_matrix_of_gsl(B);
  const mirror_data data = {.matrix = mirror_matrix_of_gsl(A), .targets = &targets};
  return mirror_objective_build(&mirror_least_squares_family, data, error);
}

mirror_objective *mirror_objective_least_squares_many_sparse(const gsl_spmatrix *A,
                                                             const gsl_matrix *B,
                                                             mirror_error *error) {
  const mirror_matrix targets = mirror_matrix_of_gsl(B);
  const mirror_data data = {.sparse = A, .targets = &targets};
  return mirror_objective_build(&mirror_least_squares_family, data, error);
}
