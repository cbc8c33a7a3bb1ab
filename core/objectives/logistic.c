/* The weighted mean of log(1 + exp(-m)) over the margins m = y (Xx), all in terms of e = exp(-|m|).
 * The weights have a mean of 1. */
#include "objectives/linear.h"

extern const mirror_family mirror_logistic_family;

typedef struct {
  mirror_linear_model model; /* whose b is y */
  double log_odds;           /* of the label 1, if there is an intercept */
  double least_weight;       /* of those that are not 0 */
} logistic;

static void decay(const mirror_evaluator *evaluator, const double *image, double *e) {
#pragma omp simd
  for (size_t i = 0; i < evaluator->n; i++)
    e[i] = -fabs(image[i]);
  mirror_exp(evaluator->context, evaluator->n, e, e);
}

static void weigh(const mirror_linear_evaluator *own, const double *weights, double *v) {
  if (weights)
    mirror_multiply(own->evaluator.n, weights, v, v);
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
    weigh(own, own->features->weights, terms);
    *value = share * mirror_sum(n, terms);
  }
  if (slopes) {
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      slopes[i] = -y[i] * share * mirror_max(e[i], -copysign(1, y[i] * image[i])) / (1 + e[i]);
    weigh(own, own->features->weights, slopes);
  }
  return true;
}

static void root_curvature(mirror_linear_evaluator *own, const double *image, double *roots) {
  const size_t n = own->evaluator.n;
  decay(&own->evaluator, image, roots);
  for (size_t i = 0; i < n; i++)
    roots[i] = sqrt(roots[i] / (double)n) / (1 + roots[i]);
  weigh(own, own->features->roots, roots);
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
    const double w = own->features->weights ? own->features->weights[i] : 1;
    if (w * p == 0)
      continue;
    if (!((1 - p) * t >= -1 && p * t <= 1))
      return INFINITY;
    sum += w * p * (1 - p) * t * t;
  }
  return sum / (double)n;
}

/* The logarithm of the ratio of the two classes' weighted errors, with its derivative. It rises
 * with the shift, is 0 at the best one, and stays nearly linear where the classes are far apart. */
static double imbalance(mirror_linear_evaluator *own, const double *image, double shift,
                        double *derivative) {
  const size_t n = own->evaluator.n;
  const double *y = own->b;
  double *e = own->loss_work, *errors = own->slopes, *rest = own->weighted;
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    e[i] = -fabs(image[i] + shift);
  mirror_exp(own->evaluator.context, n, e, e);
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    errors[i] = mirror_max(e[i], -copysign(1, y[i] * (image[i] + shift))) / (1 + e[i]);
    rest[i] = 1 - errors[i];
  }
  weigh(own, own->features->weights, errors);
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    e[i] = mirror_max(y[i], 0) * errors[i];
    errors[i] -= e[i];
  }
  const double positive = mirror_sum(n, e), negative = mirror_sum(n, errors);
  *derivative = mirror_dot(n, e, rest) / positive + mirror_dot(n, errors, rest) / negative;
  return positive == negative ? 0 : log(negative / positive);
}

/* Newton's method within a bracket. It starts from the image alone, so that a value does not depend
 * on the ones before it. */
static double best_shift(mirror_linear_evaluator *own, const double *image) {
  static const double last_step = 1e-8; /* the next one would be its square */
  enum { MOST_STEPS = 200 }; /* bisections of any bracket that leaves the value a digit */
  const size_t n = own->evaluator.n;
  const double odds = ((const logistic *)own->model)->log_odds;
  double lower = odds - mirror_greatest(n, image), upper = odds - mirror_least(n, image);
  double shift = odds - mirror_features_mean(own->features, image), before = INFINITY;
  for (int k = 0; k < MOST_STEPS && lower < upper && isfinite(shift); k++) {
    double derivative = 0;
    const double excess = imbalance(own, image, shift, &derivative);
    const double step = excess == 0 ? 0 : -excess / derivative;
    if (fabs(step) <= mirror_max(last_step, DBL_EPSILON * fabs(shift)))
      return shift + step;
    *(excess > 0 ? &upper : &lower) = shift;
    const bool trusted = lower < shift + step && shift + step < upper && fabs(step) < before / 2;
    const double next = trusted ? shift + step : lower / 2 + upper / 2;
    if (next == shift)
      break;
    before = trusted ? fabs(step) : INFINITY;
    shift = next;
  }
  return shift;
}

static mirror_evaluator *bind(const mirror_objective *objective, const mirror_binding *binding) {
  static const mirror_loss loss = {.evaluate = evaluate,
                                   .root_curvature = root_curvature,
                                   .dual_gap = dual_gap,
                                   .best_shift = best_shift};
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
  mirror_scale(evaluator->d, 1 / (4 * (double)evaluator->n), own->features->squares, diagonal);
  evaluator->diagonal = diagonal;
  evaluator->steepest_at_zero = !own->features->centred;
  evaluator->infimum = 0;
  evaluator->negligible = negligible;
  evaluator->separated_below = mirror_min(
      misfit * ((const logistic *)objective)->least_weight / (double)evaluator->n, well_separated);
  return evaluator;
}

static bool weigh_classes(logistic *own, const mirror_data *data, const double *w,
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
  return weigh_classes((logistic *)objective, data, w, error) &&
         mirror_linear_take_matrix(model, family, data, w, MIRROR_FINITE, error);
}

const mirror_family mirror_logistic_family = {.name = "logistic",
                                              .matrix_name = "X",
                                              .vector_name = "y",
                                              .takes_weights = true,
                                              .size = sizeof(logistic),
                                              .bind = bind,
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
