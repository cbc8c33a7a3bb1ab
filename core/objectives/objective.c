/* What the constructors of all objectives share. */
#include "objectives/objective.h"

mirror_objective *mirror_objective_new(const mirror_objective_type *type, mirror_error *error) {
  mirror_pool pool = {0};
  mirror_objective *objective = mirror_pool_alloc(&pool, 1, sizeof *objective);
  if (!mirror_check_pool(&pool, error))
    return NULL;
  *objective = (mirror_objective){.pool = pool, .type = type, .separated_below = -INFINITY};
  return objective;
}

void mirror_objective_free(mirror_objective *objective) {
  if (objective)
    mirror_pool_free(&objective->pool);
}

size_t mirror_objective_dimension(const mirror_objective *objective) {
  return objective ? objective->dimension : 0;
}

static bool define(mirror_objective *objective, const mirror_family *family, mirror_data *data,
                   mirror_error *error) {
  const char *name = family->matrix_name;
  if (data->sparse &&
      !mirror_matrix_of_sparse(name, data->sparse, &objective->pool, &data->matrix, error))
    return false;
  if (!mirror_matrix_check(name, &data->matrix, error))
    return false;
  objective->matrix = data->matrix;
  objective->dimension = data->matrix.columns;
  objective->image_size = objective->rank = data->matrix.rows;
  return family->define(objective, data, error);
}

mirror_objective *mirror_objective_build(const mirror_family *family, mirror_data data,
                                         mirror_error *error) {
  mirror_objective *objective = mirror_objective_new(family->type, error);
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

bool mirror_objective_survey(mirror_objective *objective, const char *name, mirror_entry_rule rule,
                             mirror_error *error) {
  double *squares = mirror_pool_doubles(&objective->pool, objective->matrix.columns);
  objective->diagonal = squares;
  return mirror_check_pool(&objective->pool, error) &&
         mirror_matrix_survey(name, &objective->matrix, rule, squares, error);
}
