/* The data of mixtures and Poisson losses, checked and kept. */
#include "objectives/likelihood.h"

extern const mirror_family mirror_mixture_family, mirror_poisson_family;

static bool impossible_row(const char *name, size_t i, const char *entry, mirror_error *error) {
  return MIRROR_REFUSE(error, "row %zu of `%s` is all %s, so the objective is infinite everywhere",
                       i + 1, name, entry);
}

/* Checks that every row with weight has a positive entry, and fills in the sums and the roots of w.
 */
static bool finish(mirror_likelihood *own, const char *name, mirror_error *error) {
  const mirror_matrix *A = &own->model.features.A;
  const double *w = own->model.b;
  mirror_pool *pool = &own->model.objective.pool;
  const size_t longer = A->rows > A->columns ? A->rows : A->columns;
  double *ones = own->root_w = mirror_pool_doubles(pool, longer);
  own->row_sums = mirror_pool_doubles(pool, A->rows);
  own->column_sums = own->rate > 0 ? mirror_pool_doubles(pool, A->columns) : NULL;
  if (!mirror_check_pool(pool, error))
    return false;
  mirror_context context;
  mirror_context_init(&context);
  mirror_fill(longer, 1, ones);
  mirror_product(&context, A, ones, own->row_sums, NULL);
  if (own->column_sums)
    mirror_product_transposed(&context, A, ones, NULL, own->column_sums);
  for (size_t i = 0; i < A->rows; i++) {
    if (own->row_sums[i] == 0 && w[i] > 0)
      return impossible_row(name, i, "zeros", error);
    own->root_w[i] = i && w[i] == w[i - 1] ? own->root_w[i - 1] : sqrt(w[i]);
  }
  return true;
}

/* Replaces the matrix by exp(L - the row's largest entry), which cannot underflow as a whole. */
static bool exponentiate(mirror_likelihood *own, mirror_error *error) {
  mirror_objective *objective = &own->model.objective;
  const double *w = own->model.b;
  const mirror_matrix L = own->model.features.A;
  const size_t n = L.rows;
  double *values = mirror_pool_doubles(&objective->pool, n * L.columns);
  double *largest = mirror_pool_doubles(&objective->pool, n);
  if (!mirror_check_pool(&objective->pool, error))
    return false;
  mirror_fill(n, -INFINITY, largest);
  for (size_t j = 0; j < L.columns; j++) {
    mirror_matrix_column(&L, j, values + j * n);
    for (size_t i = 0; i < n; i++)
      largest[i] = mirror_max(values[i + j * n], largest[i]);
  }
  for (size_t i = 0; i < n; i++) {
    if (isinf(largest[i]) && w[i] > 0)
      return impossible_row("L", i, "-Inf", error);
    largest[i] = isinf(largest[i]) ? 0 : largest[i];
  }
  mirror_context context;
  mirror_context_init(&context);
  for (double *column = values; column < values + n * L.columns; column += n) {
    mirror_add(n, column, -1, largest, column);
    mirror_exp(&context, n, column, column);
  }
  own->offset = -mirror_dot(n, w, largest);
  own->model.features.A = mirror_matrix_by_columns(values, n, L.columns);
  return true;
}

static bool define_mixture(mirror_objective *objective, const mirror_data *data,
                           mirror_error *error) {
  const mirror_family *family = &mirror_mixture_family;
  mirror_likelihood *own = (mirror_likelihood *)objective;
  const size_t n = data->matrix.rows;
  if (data->logarithms && data->matrix.start)
    return MIRROR_REFUSE(error, "`L` must be dense with `log`: a missing entry of a sparse matrix "
                                "would stand for a likelihood of 1");
  double *w = mirror_linear_take_weights(objective, family, data->vector, n, error);
  const mirror_entry_rule rule = data->logarithms ? MIRROR_LOGARITHM : MIRROR_NOT_NEGATIVE;
  if (!w || !mirror_linear_take_matrix(&own->model, family, data, NULL, rule, error))
    return false;
  mirror_linear_normalise(n, 1, w);
  own->model.b = w;
  return (!data->logarithms || exponentiate(own, error)) && finish(own, "L", error);
}

static bool define_poisson(mirror_objective *objective, const mirror_data *data,
                           mirror_error *error) {
  const mirror_family *family = &mirror_poisson_family;
  mirror_likelihood *own = (mirror_likelihood *)objective;
  own->rate = 1;
  own->model.b = mirror_linear_take_rows(objective, family, data, error);
  return own->model.b && mirror_check_not_negative("b", data->matrix.rows, own->model.b, error) &&
         mirror_linear_take_matrix(&own->model, family, data, NULL, MIRROR_NOT_NEGATIVE, error) &&
         finish(own, "A", error);
}

const mirror_family mirror_mixture_family = {.name = "mixture",
                                             .matrix_name = "L",
                                             .vector_name = "weights",
                                             .flag_name = "log",
                                             .size = sizeof(mirror_likelihood),
                                             .bind = mirror_mixture_bind,
                                             .define = define_mixture};
const mirror_family mirror_poisson_family = {.name = "poisson",
                                             .matrix_name = "A",
                                             .vector_name = "b",
                                             .size = sizeof(mirror_likelihood),
                                             .bind = mirror_poisson_bind,
                                             .define = define_poisson};

mirror_objective *mirror_objective_mixture(const gsl_matrix *L, const gsl_vector *weights,
                                           bool logarithms, mirror_error *error) {
  const mirror_data data = {
      .matrix = mirror_matrix_of_gsl(L), .vector = weights, .logarithms = logarithms};
  return mirror_objective_build(&mirror_mixture_family, data, error);
}

mirror_objective *mirror_objective_mixture_sparse(const gsl_spmatrix *L, const gsl_vector *weights,
                                                  mirror_error *error) {
  return mirror_objective_sparse(&mirror_mixture_family, L, weights, error);
}

mirror_objective *mirror_objective_poisson(const gsl_matrix *A, const gsl_vector *b,
                                           mirror_error *error) {
  return mirror_objective_dense(&mirror_poisson_family, A, b, error);
}

mirror_objective *mirror_objective_poisson_sparse(const gsl_spmatrix *A, const gsl_vector *b,
                                                  mirror_error *error) {
  return mirror_objective_sparse(&mirror_poisson_family, A, b, error);
}
