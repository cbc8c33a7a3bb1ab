/* The data of a logistic regression, checked and kept. */
#include "objectives/logistic.h"

extern const mirror_family mirror_logistic_family;

static bool weigh_classes(mirror_logistic *own, const mirror_data *data, const double *w,
                          mirror_error *error) {
  double classes[2] = {0};
  own->least_weight = 1;
  for (size_t i = 0; i < data->matrix.rows; i++) {
    const double weight = w ? w[i] : 1;
    classes[own->model.b[i] > 0] += weight;
    own->least_weight = weight > 0 ? mirror_min(weight, own->least_weight) : own->least_weight;
  }
  if (!data->intercept)
    return true;
  if (classes[0] == 0 || classes[1] == 0)
    return MIRROR_REFUSE(error, "`y` has only one class%s, so the best `intercept` is infinite",
                         w ? " in the rows that have weight" : "");
  own->log_odds = log(classes[1]) - log(classes[0]);
  return true;
}

static bool define(mirror_objective *objective, const mirror_data *data, mirror_error *error) {
  const mirror_family *family = &mirror_logistic_family;
  mirror_linear_model *model = (mirror_linear_model *)objective;
  const size_t n = data->matrix.rows;
  double *y = mirror_linear_take_rows(objective, family, data, error);
  if (!y)
    return false;
  const double other = mirror_least(n, y) < 0 ? -1 : 0;
  for (size_t i = 0; i < n; i++) {
    if (y[i] != 1 && y[i] != other)
      return MIRROR_REFUSE(error,
                           "`y` must hold labels -1 and 1, or 0 and 1, but has %g at position %zu",
                           y[i], i + 1);
    y[i] = y[i] == 1 ? 1 : -1;
  }
  model->b = y;
  double *w = NULL;
  if (data->weights) {
    w = mirror_linear_take_weights(objective, family, data->weights, n, error);
    if (!w)
      return false;
    mirror_linear_normalise(n, (double)n, w);
    w = mirror_all_equal(n, w) ? NULL : w;
  }
  return weigh_classes((mirror_logistic *)objective, data, w, error) &&
         mirror_linear_take_matrix(model, family, data, w, MIRROR_FINITE, error);
}

const mirror_family mirror_logistic_family = {.name = "logistic",
                                              .matrix_name = "X",
                                              .vector_name = "y",
                                              .takes_weights = true,
                                              .size = sizeof(mirror_logistic),
                                              .bind = mirror_logistic_bind,
                                              .define = define};

mirror_objective *mirror_objective_logistic_weighted(const gsl_matrix *X, const gsl_vector *y,
                                                     const gsl_vector *weights, bool intercept,
                                                     mirror_error *error) {
  const mirror_data data = {
      .matrix = mirror_matrix_of_gsl(X), .vector = y, .weights = weights, .intercept = intercept};
  return mirror_objective_build(&mirror_logistic_family, data, error);
}

mirror_objective *mirror_objective_logistic_weighted_sparse(const gsl_spmatrix *X,
                                                            const gsl_vector *y,
                                                            const gsl_vector *weights,
                                                            bool intercept, mirror_error *error) {
  const mirror_data data = {.sparse = X, .vector = y, .weights = weights, .intercept = intercept};
  return mirror_objective_build(&mirror_logistic_family, data, error);
}

mirror_objective *mirror_objective_logistic(const gsl_matrix *X, const gsl_vector *y,
                                            mirror_error *error) {
  return mirror_objective_dense(&mirror_logistic_family, X, y, error);
}

mirror_objective *mirror_objective_logistic_sparse(const gsl_spmatrix *X, const gsl_vector *y,
                                                   mirror_error *error) {
  return mirror_objective_sparse(&mirror_logistic_family, X, y, error);
}
