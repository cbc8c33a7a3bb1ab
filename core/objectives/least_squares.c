/* |Ax - b|^2/2 */
#include "objectives/linear.h"

static bool loss(mirror_evaluator *evaluator, const double *image, double *value, double *slopes) {
  (void)slopes; /* they are the residuals, which the value needs too */
  double *residuals = evaluator->slopes;
  mirror_add(evaluator->n, image, -1, evaluator->vector, residuals);
  if (value)
    *value = mirror_dot(evaluator->n, residuals, residuals) / 2;
  return true;
}

static const mirror_objective_type type = {MIRROR_LINEAR_MODEL, .quadratic = true, .loss = loss};

static bool take_targets(mirror_objective *objective, const mirror_matrix *B, mirror_error *error) {
  if (!mirror_matrix_check("b", B, error))
    return false;
  if (B->rows != objective->matrix.rows)
    return MIRROR_REFUSE(error, "`b` has %zu rows, but `A` has %zu rows", B->rows,
                         objective->matrix.rows);
  double *squares = mirror_pool_doubles(&objective->pool, B->columns);
  objective->targets = *B;
  return mirror_check_pool(&objective->pool, error) &&
         mirror_matrix_survey("b", B, MIRROR_FINITE, squares, error);
}

static bool define(mirror_objective *objective, const mirror_data *data, mirror_error *error) {
  objective->steepest_at_zero = true;
  const bool taken = data->targets ? take_targets(objective, data->targets, error)
                                   : mirror_linear_take_rows(objective, &mirror_least_squares,
                                                             data->vector, error) != NULL;
  return taken && mirror_objective_survey(objective, "A", MIRROR_FINITE, error);
}

const mirror_family mirror_least_squares = {"least_squares", "A", "b", &type, define};

mirror_objective *mirror_objective_least_squares(const gsl_matrix *A, const gsl_vector *b,
                                                 mirror_error *error) {
  return mirror_objective_dense(&mirror_least_squares, A, b, error);
}

mirror_objective *mirror_objective_least_squares_sparse(const gsl_spmatrix *A, const gsl_vector *b,
                                                        mirror_error *error) {
  return mirror_objective_sparse(&mirror_least_squares, A, b, error);
}

mirror_objective *mirror_objective_least_squares_many(const gsl_matrix *A, const gsl_matrix *B,
                                                      mirror_error *error) {
  const mirror_matrix targets = mirror_matrix_of_gsl(B);
  const mirror_data data = {.matrix = mirror_matrix_of_gsl(A), .targets = &targets};
  return mirror_objective_build(&mirror_least_squares, data, error);
}

mirror_objective *mirror_objective_least_squares_many_sparse(const gsl_spmatrix *A,
                                                             const gsl_matrix *B,
                                                             mirror_error *error) {
  const mirror_matrix targets = mirror_matrix_of_gsl(B);
  const mirror_data data = {.sparse = A, .targets = &targets};
  return mirror_objective_build(&mirror_least_squares, data, error);
}
