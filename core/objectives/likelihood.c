#include "objectives/likelihood.h"
#include "objectives/stranded.h"

typedef struct {
  mirror_linear_evaluator linear;
  mirror_stranded_rows stranded;
} likelihood_evaluator;

static const mirror_likelihood *likelihood_of(const mirror_linear_evaluator *own) {
  return (const mirror_likelihood *)own->model;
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
  const mirror_likelihood *given = likelihood_of(own);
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
mirror_evaluator *mirror_mixture_bind(const mirror_objective *objective,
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
mirror_evaluator *mirror_poisson_bind(const mirror_objective *objective,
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
