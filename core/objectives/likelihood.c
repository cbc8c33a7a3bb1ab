/* Mixture and Poisson likelihoods: sum_i rate u_i - w_i log u_i over u = Ax, where the rate is 0
 * for a mixture and 1 for Poisson. A row with w_i = 0 has no logarithm. */
#include "objectives/linear.h"

/* The image with 1 in the rows that have no logarithm, or NULL if one of the others has none. */
static double *positive_image(mirror_evaluator *evaluator, const double *image) {
  const double *w = evaluator->vector;
  double *u = evaluator->scratch;
#pragma omp simd
  for (size_t i = 0; i < evaluator->n; i++) {
    const double entry = image[i];
    u[i] = w[i] == 0 ? 1 : entry;
  }
  return mirror_least(evaluator->n, u) > 0 ? u : NULL;
}

static bool loss(mirror_evaluator *evaluator, double rate, const double *image, double *value,
                 double *slopes) {
  const size_t n = evaluator->n;
  const double *w = evaluator->vector;
  double *u = positive_image(evaluator, image);
  if (!u)
    return false;
  if (slopes) {
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      slopes[i] = rate - w[i] / u[i];
  }
  if (value) {
    mirror_log(evaluator->context, n, u, u);
    *value = evaluator->objective->offset - mirror_dot(n, w, u);
    if (rate > 0)
      *value += rate * mirror_sum(n, image);
  }
  return true;
}

static bool mixture_loss(mirror_evaluator *evaluator, const double *image, double *value,
                         double *slopes) {
  return loss(evaluator, 0, image, value, slopes);
}

static bool poisson_loss(mirror_evaluator *evaluator, const double *image, double *value,
                         double *slopes) {
  return loss(evaluator, 1, image, value, slopes);
}

/* The objective's vector holds the square roots of w after w itself. */
static void focus(mirror_evaluator *evaluator, const double *image) {
  const double *root_w = evaluator->vector + evaluator->n;
  double *roots = evaluator->roots;
#pragma omp simd
  for (size_t i = 0; i < evaluator->n; i++)
    roots[i] = root_w[i] / mirror_max(image[i], DBL_MIN);
}

/* A row with little weight can lose nearly all its likelihood at little cost, and the huge gradient
 * there then takes many steps to undo. So no step takes more than this share from a row. */
static double clearance(const mirror_evaluator *evaluator, const double *image,
                        const double *step_image) {
  static const double most = 0.95;
  double share = 1;
  for (size_t i = 0; i < evaluator->n; i++)
    if (-share * step_image[i] > most * image[i] && evaluator->vector[i] > 0)
      share = -most * image[i] / step_image[i];
  return share;
}

static const mirror_objective_type mixture_type = {MIRROR_LINEAR_MODEL, .few_nonzeros = true,
                                                   .focus = focus, .clearance = clearance,
                                                   .loss = mixture_loss};
static const mirror_objective_type poisson_type = {MIRROR_LINEAR_MODEL, .focus = focus,
                                                   .clearance = clearance, .loss = poisson_loss};

/* Takes w and leaves room for its roots. With `repeat`, one entry or none stands for all. */
static double *take_weights(mirror_objective *objective, const mirror_family *family,
                            const gsl_vector *given, bool repeat, mirror_error *error) {
  const size_t n = objective->matrix.rows;
  const bool single = repeat && (!given || given->size == 1);
  double one = 1;
  if (single && given && !mirror_read_vector(family->vector_name, given, 1, &one, error))
    return NULL;
  const double *taken = single ? &one : mirror_linear_take_rows(objective, family, given, error);
  double *w = taken ? mirror_pool_doubles(&objective->pool, 2 * n) : NULL;
  if (!taken || !mirror_check_pool(&objective->pool, error))
    return NULL;
  for (size_t i = 0; i < n; i++) {
    w[i] = taken[single ? 0 : i];
    if (w[i] < 0) {
      mirror_report(error, MIRROR_EINVAL, "`%s` has a negative entry, %g, at position %zu",
                    family->vector_name, w[i], i + 1);
      return NULL;
    }
  }
  objective->vector = w;
  return w;
}

static bool impossible_row(const char *name, size_t i, const char *entry, mirror_error *error) {
  return MIRROR_REFUSE(error, "row %zu of `%s` is all %s, so the objective is infinite everywhere",
                       i + 1, name, entry);
}

/* Checks that every row with weight has a positive entry, then fills in the roots of w. */
static bool finish(mirror_objective *objective, const char *name, double *w, mirror_error *error) {
  const mirror_matrix *A = &objective->matrix;
  double *sums = w + A->rows, *ones = mirror_pool_doubles(&objective->pool, A->columns);
  if (!mirror_check_pool(&objective->pool, error))
    return false;
  mirror_context context;
  mirror_context_init(&context);
  mirror_fill(A->columns, 1, ones);
  mirror_product(&context, A, ones, sums, NULL);
  for (size_t i = 0; i < A->rows; i++) {
    if (sums[i] == 0 && w[i] > 0)
      return impossible_row(name, i, "zeros", error);
    sums[i] = i && w[i] == w[i - 1] ? sums[i - 1] : sqrt(w[i]);
  }
  return true;
}

/* Replaces the matrix by exp(L - the row's largest entry), which cannot underflow as a whole. */
static bool exponentiate(mirror_objective *objective, double *w, mirror_error *error) {
  const mirror_matrix L = objective->matrix;
  const size_t n = L.rows;
  double *values = mirror_pool_doubles(&objective->pool, n * L.columns), *peaks = w + n;
  if (!mirror_check_pool(&objective->pool, error))
    return false;
  mirror_fill(n, -INFINITY, peaks);
  for (size_t j = 0; j < L.columns; j++) {
    mirror_matrix_column(&L, j, values + j * n);
    for (size_t i = 0; i < n; i++)
      peaks[i] = mirror_max(values[i + j * n], peaks[i]);
  }
  for (size_t i = 0; i < n; i++) {
    if (isinf(peaks[i]) && w[i] > 0)
      return impossible_row("L", i, "-Inf", error);
    peaks[i] = isinf(peaks[i]) ? 0 : peaks[i];
  }
  mirror_context context;
  mirror_context_init(&context);
  for (double *column = values; column < values + n * L.columns; column += n) {
    mirror_add(n, column, -1, peaks, column);
    mirror_exp(&context, n, column, column);
  }
  objective->offset = -mirror_dot(n, w, peaks);
  objective->matrix = mirror_matrix_by_columns(values, n, L.columns);
  return true;
}

static bool define_mixture(mirror_objective *objective, const mirror_data *data,
                           mirror_error *error) {
  const size_t n = objective->matrix.rows;
  if (data->logarithms && objective->matrix.start)
    return MIRROR_REFUSE(error, "`L` must be dense with `log`: a missing entry of a sparse matrix "
                                "would stand for a likelihood of 1");
  double *w = take_weights(objective, &mirror_mixture, data->vector, true, error);
  const mirror_entry_rule rule = data->logarithms ? MIRROR_LOGARITHM : MIRROR_NOT_NEGATIVE;
  if (!w || !mirror_objective_survey(objective, "L", rule, error))
    return false;
  const double peak = mirror_max_norm(n, w);
  if (peak < DBL_MIN)
    return MIRROR_REFUSE(error, "`weights` are all zero");
  mirror_scale(n, 1 / peak, w, w);
  mirror_scale(n, 1 / mirror_sum(n, w), w, w);
  objective->diagonal =
      NULL; /* the rows have arbitrary scales, so the columns' sizes mean little */
  objective->bulk = 1;
  return (!data->logarithms || exponentiate(objective, w, error)) &&
         finish(objective, "L", w, error);
}

static bool define_poisson(mirror_objective *objective, const mirror_data *data,
                           mirror_error *error) {
  double *b = take_weights(objective, &mirror_poisson, data->vector, false, error);
  if (!b || !mirror_objective_survey(objective, "A", MIRROR_NOT_NEGATIVE, error))
    return false;
  objective->bulk = mirror_sum(objective->matrix.rows, b);
  return finish(objective, "A", b, error);
}

const mirror_family mirror_mixture = {"mixture", "L", "weights", &mixture_type, define_mixture};
const mirror_family mirror_poisson = {"poisson", "A", "b", &poisson_type, define_poisson};

mirror_objective *mirror_objective_mixture(const gsl_matrix *L, const gsl_vector *weights,
                                           bool logarithms, mirror_error *error) {
  const mirror_data data = {
      .matrix = mirror_matrix_of_gsl(L), .vector = weights, .logarithms = logarithms};
  return mirror_objective_build(&mirror_mixture, data, error);
}

mirror_objective *mirror_objective_mixture_sparse(const gsl_spmatrix *L, const gsl_vector *weights,
                                                  mirror_error *error) {
  return mirror_objective_sparse(&mirror_mixture, L, weights, error);
}

mirror_objective *mirror_objective_poisson(const gsl_matrix *A, const gsl_vector *b,
                                           mirror_error *error) {
  return mirror_objective_dense(&mirror_poisson, A, b, error);
}

mirror_objective *mirror_objective_poisson_sparse(const gsl_spmatrix *A, const gsl_vector *b,
                                                  mirror_error *error) {
  return mirror_objective_sparse(&mirror_poisson, A, b, error);
}
