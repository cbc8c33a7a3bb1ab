/* The mean of log(1 + exp(-m)) over the margins m = y (Xx), all in terms of e = exp(-|m|). */
#include "objectives/linear.h"

extern const mirror_family mirror_logistic_family;

static void decay(const mirror_evaluator *evaluator, const double *image, double *e) {
#pragma omp simd
  for (size_t i = 0; i < evaluator->n; i++)
    e[i] = -fabs(image[i]);
  mirror_exp(evaluator->context, evaluator->n, e, e);
}

static bool evaluate(mirror_linear_evaluator *own, const double *image, double *value,
                     double *slopes) {
  const mirror_evaluator *evaluator = &own->evaluator;
  const size_t n = evaluator->n;
  const double *y = own->b, share = 1 / (double)n;
  double *e = own->loss_work, *terms = own->slopes;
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

static void root_curvature(mirror_linear_evaluator *own, const double *image, double *roots) {
  const size_t n = own->evaluator.n;
  decay(&own->evaluator, image, roots);
  for (size_t i = 0; i < n; i++)
    roots[i] = sqrt(roots[i] / (double)n) / (1 + roots[i]);
}

/* The step moves each row's smaller probability p by p (1 - p) t, where t is its change in -|m|.
 * The gap is the relative entropy of that move, which the chi-square distance bounds. */
static double dual_gap(mirror_linear_evaluator *own, const double *image,
                       const double *step_image) {
  const size_t n = own->evaluator.n;
  double *e = own->loss_work, sum = 0;
  decay(&own->evaluator, image, e);
  for (size_t i = 0; i < n; i++) {
    const double p = e[i] / (1 + e[i]), t = image[i] < 0 ? step_image[i] : -step_image[i];
    if (p > 0 && !((1 - p) * t >= -1 && p * t <= 1))
      return INFINITY;
    sum += p * (1 - p) * t * t;
  }
  return sum / (double)n;
}

static mirror_evaluator *bind(const mirror_objective *objective, const mirror_binding *binding) {
  static const mirror_loss loss = {
      .evaluate = evaluate, .root_curvature = root_curvature, .dual_gap = dual_gap};
  /* Separable labels take the value towards underflow, where no digit of it is left. */
  static const double negligible = 1e-196;
  /* Just under the log(2) that a margin which is not positive costs by itself. */
  static const double misfit = 0.69;
  static const double well_separated = 1e-8; /* so that the answer shows the direction */
  mirror_linear_evaluator *own = mirror_linear_bind(sizeof *own, objective, &loss, binding);
  double *diagonal = mirror_pool_doubles(binding->pool, objective->dimension);
  if (!own || !mirror_evaluator_finish(&own->evaluator, binding))
    return NULL;
  mirror_evaluator *evaluator = &own->evaluator;
  mirror_scale(evaluator->d, 1 / (4 * (double)evaluator->n), own->model->squares, diagonal);
  evaluator->diagonal = diagonal;
  evaluator->steepest_at_zero = true;
  evaluator->infimum = 0;
  evaluator->negligible = negligible;
  evaluator->separated_below = mirror_min(misfit / (double)evaluator->n, well_separated);
  return evaluator;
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
  return mirror_linear_take_matrix(model, family, &data->matrix, MIRROR_FINITE, error);
}

const mirror_family mirror_logistic_family = {.name = "logistic",
                                              .matrix_name = "X",
                                              .vector_name = "y",
                                              .size = sizeof(mirror_linear_model),
                                              .bind = bind,
                                              .define = define};

mirror_objective *mirror_objective_logistic(const gsl_matrix *X, const gsl_vector *y,
                                            mirror_error *error) {
  return mirror_objective_dense(&mirror_logistic_family, X, y, error);
}

mirror_objective *mirror_objective_logistic_sparse(const gsl_spmatrix *X, const gsl_vector *y,
                                                   mirror_error *error) {
  return mirror_objective_sparse(&mirror_logistic_family, X, y, error);
}
