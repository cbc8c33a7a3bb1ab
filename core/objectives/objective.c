/* What the constructors of all objectives share. */
#include "objectives/objective.h"

mirror_objective *mirror_objective_new(size_t size, mirror_bind_evaluator *bind,
                                       mirror_error *error) {
  mirror_pool pool = {0};
  mirror_objective *objective = mirror_pool_zeros(&pool, 1, size);
  if (!mirror_check_pool(&pool, error))
    return NULL;
  *objective = (mirror_objective){.pool = pool, .bind = bind};
  return objective;
}

mirror_evaluator *mirror_evaluator_new(size_t size, const mirror_evaluator_ops *ops,
                                       const mirror_binding *binding) {
  const mirror_set *set = binding->set;
  mirror_evaluator *evaluator = mirror_pool_zeros(binding->pool, 1, size);
  if (!mirror_check_pool(binding->pool, &set->context->error))
    return NULL;
  *evaluator = (mirror_evaluator){.ops = ops,
                                  .context = set->context,
                                  .d = set->d,
                                  .rank = set->d,
                                  .infimum = -INFINITY,
                                  .separated_below = -INFINITY};
  return evaluator;
}

void mirror_objective_free(mirror_objective *objective) {
  if (objective)
    mirror_pool_free(&objective->pool);
}

size_t mirror_objective_dimension(const mirror_objective *objective) {
  return objective ? objective->dimension : 0;
}

bool mirror_check_not_negative(const char *name, size_t n, const double *v, mirror_error *error) {
  for (size_t i = 0; i < n; i++)
    if (v[i] < 0)
      return MIRROR_REFUSE(error, "`%s` has a negative entry, %g, at position %zu", name, v[i],
                           i + 1);
  return true;
}

static bool define(mirror_objective *objective, const mirror_family *family, mirror_data *data,
                   mirror_error *error) {
  const char *name = family->matrix_name;
  if (data->sparse &&
      !mirror_matrix_of_sparse(name, data->sparse, &objective->pool, &data->matrix, error))
    return false;
  if (!mirror_matrix_check(name, &data->matrix, error))
    return false;
  objective->dimension = data->matrix.columns;
  return family->define(objective, data, error);
}

mirror_objective *mirror_objective_build(const mirror_family *family, mirror_data data,
                                         mirror_error *error) {
  mirror_objective *objective = mirror_objective_new(family->size, family->bind, error);
  if (objective && define(objective, family, &data, error))
    return objective;
  mirror_objective_free(objective);
  return NULL;
}

mirror_objective *mirror_objective_dense(const mirror_family *family, const gsl_matrix *matrix,
                                         const gsl_vector *vector, mirror_error *error) {
  return mirror_objective_build(
      family, (mirror_data){.matrix = mirror_matrix_of_gsl(matrix), .vector = vector}, error);
}

mirror_objective *mirror_objective_sparse(const mirror_family *family, const gsl_spmatrix *matrix,
                                          const gsl_vector *vector, mirror_error *error) {
  return mirror_objective_build(family, (mirror_data){.sparse = matrix, .vector = vector}, error);
}
