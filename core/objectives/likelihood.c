/* Mixture and Poisson likelihoods: sum_i rate u_i - w_i log u_i over u = Ax, where the rate is 0
 * for a mixture and 1 for Poisson. A row with w_i = 0 has no logarithm. */
#include "objectives/linear.h"
#include "objectives/stranded.h"

extern const mirror_family mirror_mixture_family, mirror_poisson_family;

typedef struct {
  mirror_linear_model model; /* whose b is w */
  double *root_w, *row_sums;
  double *column_sums; /* only for Poisson */
  double rate, offset;
} likelihood;

typedef struct {
  mirror_linear_evaluator linear;
  mirror_stranded_rows stranded;
} likelihood_evaluator;

static const likelihood *likelihood_of(const mirror_linear_evaluator *own) {
  return (const likelihood *)own->model;
}

static bool evaluate(mirror_linear_evaluator *own, const double *image, double *value,
                     double *slopes) {
  const size_t n = own->evaluator.n;
  const double *w = own->b, rate = likelihood_of(own)->rate;
  double *u = own->loss_work; /* the image, with 1 in the rows that have no logarithm */
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    const double entry = image[i];
    u[i] = w[i] == 0 ? 1 : entry;
  }
  if (!(mirror_least(n, u) > 0))
    return false;
  if (slopes) {
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      slopes[i] = rate - w[i] / u[i];
  }
  if (value) {
    mirror_log(own->evaluator.context, n, u, u);
    *value = likelihood_of(own)->offset - mirror_dot(n, w, u);
    if (rate > 0)
      *value += rate * mirror_sum(n, image);
  }
  return true;
}

static void root_curvature(mirror_linear_evaluator *own, const double *image, double *roots) {
  const double *root_w = likelihood_of(own)->root_w;
#pragma omp simd
  for (size_t i = 0; i < own->evaluator.n; i++)
    roots[i] = root_w[i] / mirror_max(image[i], DBL_MIN);
}

/* With t the relative change of a row, the gap is w (-t - log(1 - t)), which is at most this. */
static double dual_gap(mirror_linear_evaluator *own, const double *image,
                       const double *step_image) {
  double sum = 0;
  for (size_t i = 0; i < own->evaluator.n; i++) {
    const double t = own->b[i] > 0 ? step_image[i] / image[i] : 0;
    if (!(t < 1))
      return INFINITY;
    sum += own->b[i] * t * t / (2 * (1 - mirror_max(t, 0)));
  }
  return sum;
}

/* A row with little weight can lose nearly all its likelihood at little cost, and the huge gradient
 * there then takes many steps to undo. So no step takes more than this share from a row. */
static double step_to_boundary(const mirror_linear_evaluator *own, const double *image,
                               const double *step_image) {
  static const double most = 0.95;
  double share = 1;
  for (size_t i = 0; i < own->evaluator.n; i++)
    if (-share * step_image[i] > most * image[i] && own->b[i] > 0)
      share = -most * image[i] / step_image[i];
  return share;
}

static bool step_from_boundary(mirror_evaluator *evaluator, const mirror_point *point, double depth,
                               double *x) {
  return mirror_stranded_lift(&((likelihood_evaluator *)evaluator)->stranded, point, depth, x);
}

static mirror_linear_evaluator *bind(const mirror_objective *objective,
                                     const mirror_binding *binding) {
  static const mirror_loss loss = {.evaluate = evaluate,
                                   .root_curvature = root_curvature,
                                   .dual_gap = dual_gap,
                                   .step_to_boundary = step_to_boundary};
  mirror_linear_evaluator *own =
      mirror_linear_bind(sizeof(likelihood_evaluator), objective, &loss, binding);
  if (!own)
    return NULL;
  const likelihood *given = likelihood_of(own);
  mirror_stranded_rows *stranded = &((likelihood_evaluator *)own)->stranded;
  *stranded = (mirror_stranded_rows){.A = &own->features->A,
                                     .w = own->b,
                                     .row_sums = given->row_sums,
                                     .column_sums = given->column_sums};
  mirror_stranded_init(stranded, binding->pool);
  if (!mirror_evaluator_finish(&own->evaluator, binding))
    return NULL;
  own->ops.step_from_boundary = step_from_boundary;
  own->evaluator.cancellation = mirror_sum(own->evaluator.n, own->b);
  return own;
}

/* The rows have arbitrary scales, so the columns' sizes give no diagonal. */
static mirror_evaluator *bind_mixture(const mirror_objective *objective,
                                      const mirror_binding *binding) {
  mirror_linear_evaluator *own = bind(objective, binding);
  if (!own)
    return NULL;
  own->evaluator.sparse_solutions = true;
  return &own->evaluator;
}

/* The slopes 1 - share w/u are a dual point for any share. This takes the largest that leaves no
 * coordinate wanting to grow. */
static double rising_minorant(mirror_evaluator *evaluator, const mirror_point *point,
                              double *gradient) {
  const double *sums = likelihood_of((mirror_linear_evaluator *)evaluator)->column_sums;
  double excess = 0; /* 1 / share - 1 */
  for (size_t j = 0; j < evaluator->d; j++)
    if (point->gradient[j] < 0)
      excess = mirror_max(-point->gradient[j] / sums[j], excess);
  for (size_t j = 0; j < evaluator->d; j++)
    gradient[j] = mirror_max(point->gradient[j] + excess * sums[j], 0) / (1 + excess);
  return evaluator->cancellation * (log1p(excess) - excess / (1 + excess));
}

/* Each row is least at u = w. */
static mirror_evaluator *bind_poisson(const mirror_objective *objective,
                                      const mirror_binding *binding) {
  mirror_linear_evaluator *own = bind(objective, binding);
  if (!own)
    return NULL;
  own->evaluator.diagonal = own->features->squares;
  own->ops.rising_minorant = rising_minorant;
  if (mirror_least(own->evaluator.n, own->b) > 0 ||
      mirror_least(binding->set->d, binding->set->lower) >= 0)
    evaluate(own, own->b, &own->evaluator.infimum, NULL);
  return &own->evaluator;
}

static bool impossible_row(const char *name, size_t i, const char *entry, mirror_error *error) {
  return MIRROR_REFUSE(error, "row %zu of `%s` is all %s, so the objective is infinite everywhere",
                       i + 1, name, entry);
}

/* Checks that every row with weight has a positive entry, and fills in the sums and the roots of w.
 */
static bool finish(likelihood *own, const char *name, mirror_error *error) {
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
static bool exponentiate(likelihood *own, mirror_error *error) {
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
  likelihood *own = (likelihood *)objective;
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
  likelihood *own = (likelihood *)objective;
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
                                             .size = sizeof(likelihood),
                                             .bind = bind_mixture,
                                             .define = define_mixture};
const mirror_family mirror_poisson_family = {.name = "poisson",
                                             .matrix_name = "A",
                                             .vector_name = "b",
                                             .size = sizeof(likelihood),
                                             .bind = bind_poisson,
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
