#include "objectives/least_squares.h"

extern const mirror_family mirror_least_squares_family;

/* With an intercept the residuals have a mean of 0. What rounding left of it would enter the
 * gradient of a close fit magnified, so it is taken out again. */
static bool evaluate(mirror_linear_evaluator *own, const double *image, double *value,
                     double *slopes) {
  const size_t n = own->evaluator.n;
  const double *weights = own->features->weights;
  double *residuals = slopes && !weights ? slopes : own->loss_work;
  mirror_add(n, image, -1, own->b, residuals);
  if (own->features->centred && slopes)
    mirror_features_centre(own->features, residuals);
  if (weights)
    mirror_multiply(n, weights, residuals, own->slopes);
  if (value)
    *value = mirror_dot(n, residuals, weights ? own->slopes : residuals) / 2;
  return true;
}

static double dual_gap(mirror_linear_evaluator *own, const double *image,
                       const double *step_image) {
  (void)image;
  return mirror_features_square(own->features, step_image, own->loss_work) / 2;
}

/* b is centred. */
static double best_shift(mirror_linear_evaluator *own, const double *image) {
  return -mirror_features_mean(own->features, image);
}

/* The fit passes through the means. */
static double intercept(mirror_evaluator *evaluator, const mirror_point *point) {
  const mirror_least_squares_evaluator *own = (mirror_least_squares_evaluator *)evaluator;
  return own->mean - mirror_dot(evaluator->d, own->given->shifts, point->x) -
         mirror_dot(evaluator->d, own->given->means, point->x);
}

static mirror_evaluator *bind(const mirror_objective *objective, const mirror_binding *binding) {
  static const mirror_loss loss = {
      .evaluate = evaluate, .dual_gap = dual_gap, .best_shift = best_shift};
  const mirror_least_squares *given = (const mirror_least_squares *)objective;
  mirror_least_squares_evaluator *own =
      (mirror_least_squares_evaluator *)mirror_linear_bind(sizeof *own, objective, &loss, binding);
  if (!own)
    return NULL;
  mirror_evaluator *evaluator = &own->linear.evaluator;
  evaluator->diagonal = given->model.features.squares;
  evaluator->steepest_at_zero = true;
  evaluator->infimum = 0;
  own->mean = given->mean;
  own->given = given->tall ? given->tall : &given->model.features;
  own->linear.ops.intercept = own->given->centred ? intercept : NULL;
  if (objective->problems)
    mirror_least_squares_bind_many(own, binding->pool);
  return mirror_evaluator_finish(evaluator, binding);
}

static bool define(mirror_objective *objective, const mirror_data *data, mirror_error *error) {
  const mirror_family *family = &mirror_least_squares_family;
  mirror_least_squares *own = (mirror_least_squares *)objective;
  const size_t n = data->matrix.rows;
  double *b = data->targets ? NULL : mirror_linear_take_rows(objective, family, data, error);
  const double *w = NULL;
  if (data->targets ? !mirror_least_squares_take_many(own, data, &w, error) : !b)
    return false;
  if (data->weights) {
    w = mirror_linear_take_weights(objective, family, data->weights, n, error);
    if (!w)
      return false;
  }
  if (w && !isfinite(mirror_sum(n, w)))
    return MIRROR_REFUSE(error, "`weights` are too large: their sum overflows");
  if (w && w[0] == 1 && mirror_all_equal(n, w))
    w = NULL;
  if (!mirror_linear_take_matrix(&own->model, family, data, w, MIRROR_FINITE, error))
    return false;
  own->model.b = b;
  if (b && data->intercept)
    own->mean = mirror_least_squares_centre(&own->model.features, b);
  return true;
}

const mirror_family mirror_least_squares_family = {.name = "least_squares",
                                                   .matrix_name = "A",
                                                   .vector_name = "b",
                                                   .takes_targets = true,
                                                   .takes_weights = true,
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

mirror_objective *mirror_objective_least_squares_weighted(const gsl_matrix *A, const gsl_vector *b,
                                                          const gsl_vector *weights, bool intercept,
                                                          mirror_error *error) {
  const mirror_data data = {
      .matrix = mirror_matrix_of_gsl(A), .vector = b, .weights = weights, .intercept = intercept};
  return mirror_objective_build(&mirror_least_squares_family, data, error);
}

mirror_objective *mirror_objective_least_squares_weighted_sparse(const gsl_spmatrix *A,
                                                                 const gsl_vector *b,
                                                                 const gsl_vector *weights,
                                                                 bool intercept,
                                                                 mirror_error *error) {
  const mirror_data data = {.sparse = A, .vector = b, .weights = weights, .intercept = intercept};
  return mirror_objective_build(&mirror_least_squares_family, data, error);
}

static mirror_objective *build_many(mirror_data data, const gsl_matrix *B, const gsl_matrix *W,
                                    mirror_error *error) {
  const mirror_matrix targets = mirror_matrix_of_gsl(B), weights = mirror_matrix_of_gsl(W);
  data.targets = &targets;
  data.target_weights = W ? &weights : NULL;
  return mirror_objective_build(&mirror_least_squares_family, data, error);
}

mirror_objective *mirror_objective_least_squares_weighted_many(const gsl_matrix *A,
                                                               const gsl_matrix *B,
                                                               const gsl_matrix *W, bool intercept,
                                                               mirror_error *error) {
  return build_many((mirror_data){.matrix = mirror_matrix_of_gsl(A), .intercept = intercept}, B, W,
                    error);
}

mirror_objective *mirror_objective_least_squares_weighted_many_sparse(const gsl_spmatrix *A,
                                                                      const gsl_matrix *B,
                                                                      const gsl_matrix *W,
                                                                      bool intercept,
                                                                      mirror_error *error) {
  return build_many((mirror_data){.sparse = A, .intercept = intercept}, B, W, error);
}

mirror_objective *mirror_objective_least_squares_many(const gsl_matrix *A, const gsl_matrix *B,
                                                      mirror_error *error) {
  return mirror_objective_least_squares_weighted_many(A, B, NULL, false, error);
}

mirror_objective *mirror_objective_least_squares_many_sparse(const gsl_spmatrix *A,
                                                             const gsl_matrix *B,
                                                             mirror_error *error) {
  return mirror_objective_least_squares_weighted_many_sparse(A, B, NULL, false, error);
}
