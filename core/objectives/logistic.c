/* The loss is found from e = exp(-|m|), which cannot overflow. */
#include "objectives/logistic.h"

typedef struct {
  mirror_linear_evaluator linear;
  double *last_image, last_shift; /* a value, a gradient and a Hessian all ask for the same */
} logistic_evaluator;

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
static double solve_for_shift(mirror_linear_evaluator *own, const double *image) {
  static const double last_step = 1e-8; /* the next one would be its square */
  enum { MOST_STEPS = 200 }; /* bisections of any bracket that leaves the value a digit */
  const size_t n = own->evaluator.n;
  const double odds = ((const mirror_logistic *)own->model)->log_odds;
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

static double best_shift(mirror_linear_evaluator *linear, const double *image) {
  logistic_evaluator *own = (logistic_evaluator *)linear;
  const size_t n = linear->evaluator.n;
  if (isnan(own->last_shift) || memcmp(image, own->last_image, n * sizeof *image) != 0) {
    mirror_copy(n, image, own->last_image);
    own->last_shift = solve_for_shift(linear, image);
  }
  return own->last_shift;
}

mirror_evaluator *mirror_logistic_bind(const mirror_objective *objective,
                                       const mirror_binding *binding) {
  static const mirror_loss loss = {.evaluate = evaluate,
                                   .root_curvature = root_curvature,
                                   .dual_gap = dual_gap,
                                   .best_shift = best_shift};
  /* Separable labels take the value towards underflow, where no digit of it is left. */
  static const double negligible = 1e-196;
  /* Just under the log(2) that a margin which is not positive costs by itself. */
  static const double misfit = 0.69;
  static const double well_separated = 1e-8; /* so that the answer shows the direction */
  logistic_evaluator *made =
      (logistic_evaluator *)mirror_linear_bind(sizeof *made, objective, &loss, binding);
  if (!made)
    return NULL;
  mirror_linear_evaluator *own = &made->linear;
  double *diagonal = mirror_pool_doubles(binding->pool, objective->dimension);
  made->last_image =
      mirror_pool_doubles(binding->pool, own->features->centred ? own->evaluator.n : 0);
  made->last_shift = NAN;
  if (!mirror_evaluator_finish(&own->evaluator, binding))
    return NULL;
  mirror_evaluator *evaluator = &own->evaluator;
  mirror_scale(evaluator->d, 1 / (4 * (double)evaluator->n), own->features->squares, diagonal);
  evaluator->diagonal = diagonal;
  evaluator->steepest_at_zero = !own->features->centred;
  evaluator->infimum = 0;
  evaluator->negligible = negligible;
  evaluator->separated_below =
      mirror_min(misfit * ((const mirror_logistic *)objective)->least_weight / (double)evaluator->n,
                 well_separated);
  return evaluator;
}
