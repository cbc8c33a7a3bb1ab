/* The mean of log(1 + exp(-m)) over the margins m = y (Xx), all in terms of e = exp(-|m|). */
#include "objectives/linear.h"

static void decay(mirror_evaluator *evaluator, const double *image, double *e) {
#pragma omp simd
  for (size_t i = 0; i < evaluator->n; i++)
    e[i] = -fabs(image[i]);
  mirror_exp(evaluator->context, evaluator->n, e, e);
}

static bool loss(mirror_evaluator *evaluator, const double *image, double *value, double *slopes) {
  const size_t n = evaluator->n;
  const double *y = evaluator->vector, share = 1 / (double)n;
  double *e = evaluator->scratch, *terms = evaluator->slopes;
  decay(evaluator, image, e);
  if (value) {
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      terms[i] = 1 + e[i];
    mirror_log(evaluator->context, n, terms, terms);
    /* The middle term is what 1 + e lost to rounding. */
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      terms[i] += (e[i] - ((1 + e[i]) - 1)) + mirror_max(0, -y[i] * image[i]);
    *value = share * mirror_sum(n, terms);
  }
  if (slopes) {
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      slopes[i] = -y[i] * share * mirror_max(e[i], -copysign(1, y[i] * image[i])) / (1 + e[i]);
  }
  return true;
}

static void focus(mirror_evaluator *evaluator, const double *image) {
  double *roots = evaluator->roots;
  decay(evaluator, image, roots);
  for (size_t i = 0; i < evaluator->n; i++)
    roots[i] = sqrt(roots[i] / (double)evaluator->n) / (1 + roots[i]);
}

static const mirror_objective_type type = {MIRROR_LINEAR_MODEL, .focus = focus, .loss = loss};

static bool define(mirror_objective *objective, const mirror_data *data, mirror_error *error) {
  const size_t n = objective->matrix.rows;
  double *y = mirror_linear_take_rows(objective, &mirror_logistic, data->vector, error);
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
  objective->unit = 1e-180; /* separable labels take the value towards underflow */
  objective->steepest_at_zero = true;
  /* One margin that is not positive costs log(2)/n by itself. */
  objective->separated_below = mirror_min(0.69 / (double)n, 1e-8);
  return mirror_objective_survey(objective, "X", MIRROR_FINITE, error);
}

const mirror_family mirror_logistic = {"logistic", "X", "y", &type, define};

mirror_objective *mirror_objective_logistic(const gsl_matrix *X, const gsl_vector *y,
                                            mirror_error *error) {
  return mirror_objective_dense(&mirror_logistic, X, y, error);
}

mirror_objective *mirror_objective_logistic_sparse(const gsl_spmatrix *X, const gsl_vector *y,
                                                   mirror_error *error) {
  return mirror_objective_sparse(&mirror_logistic, X, y, error);
}
