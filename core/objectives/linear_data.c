/* The data of a linear model, checked and kept. */
#include "objectives/linear.h"

bool mirror_linear_take_matrix(mirror_linear_model *model, const mirror_family *family,
                               const mirror_data *data, const double *weights,
                               mirror_entry_rule rule, mirror_error *error) {
  mirror_features *features = &model->features;
  mirror_pool *pool = &model->objective.pool;
  mirror_features_alloc(features, &data->matrix, data->intercept, pool);
  double *roots = weights ? mirror_pool_doubles(pool, data->matrix.rows) : NULL;
  model->objective.matrix = &features->A;
  model->nonnegative = rule != MIRROR_FINITE;
  if (!mirror_check_pool(pool, error) ||
      !mirror_matrix_survey(family->matrix_name, &features->A, rule, features->squares, error))
    return false;
  if (!weights && !data->intercept)
    return true;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool scratch = {0};
  mirror_context context;
  mirror_context_init(&context);
  const mirror_features_work work = mirror_features_work_alloc(features, 0, &context, &scratch);
  if (!mirror_check_pool(&scratch, error))
    return false;
  mirror_features_weigh(features, weights, roots, &work);
  return true;
}

static bool check_rows(const mirror_family *family, const char *name, const gsl_vector *vector,
                       size_t rows, mirror_error *error) {
  return !vector || vector->size == rows ||
         MIRROR_REFUSE(error, "`%s` has length %zu, but `%s` has %zu rows", name, vector->size,
                       family->matrix_name, rows);
}

double *mirror_linear_take_rows(mirror_objective *objective, const mirror_family *family,
                                const mirror_data *data, mirror_error *error) {
  const char *name = family->vector_name;
  return check_rows(family, name, data->vector, data->matrix.rows, error)
             ? mirror_take_vector(name, data->vector, data->matrix.rows, &objective->pool, error)
             : NULL;
}

double *mirror_linear_take_weights(mirror_objective *objective, const mirror_family *family,
                                   const gsl_vector *weights, size_t rows, mirror_error *error) {
  const bool single = !weights || weights->size == 1;
  double *w = mirror_pool_doubles(&objective->pool, rows);
  if (!mirror_check_pool(&objective->pool, error) ||
      !(single || check_rows(family, "weights", weights, rows, error)) ||
      (weights && !mirror_read_vector("weights", weights, weights->size, w, error)))
    return NULL;
  if (single)
    mirror_fill(rows, weights ? w[0] : 1, w);
  return mirror_check_not_negative("weights", rows, w, error) &&
                 (mirror_greatest(rows, w) >= DBL_MIN ||
                  MIRROR_REFUSE(error, "`weights` are all zero"))
             ? w
             : NULL;
}

/* Dividing by the largest first keeps the sum from overflow. */
void mirror_linear_normalise(size_t rows, double total, double *weights) {
  mirror_scale(rows, 1 / mirror_greatest(rows, weights), weights, weights);
  mirror_scale(rows, total / mirror_sum(rows, weights), weights, weights);
}
