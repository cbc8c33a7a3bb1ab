#include "methods/regularizer.h"
#include "domains/entropy.h"

static bool euclidean_minimise(const mirror_regularizer *R, const double *y, double step,
                               const double *g, double *x) {
  return mirror_project_step(R->geometry, y, step, g, x);
}

static double euclidean_value(const mirror_regularizer *R, const double *x, const double *y) {
  return mirror_projection_map.divergence(R->geometry->set, &R->geometry->prox, x, y, y);
}

/* With a penalty, the entropy's is a step of the entropy map, from bounds that are epsilon lower.
 */
static bool penalised_minimise(const mirror_regularizer *R, const double *y, double step,
                               const double *g, double *x) {
  mirror_set *set = R->geometry->set;
  const size_t d = set->d;
  const double rate = step / R->epsilon, total = mirror_sum(d, y);
  for (size_t j = 0; j < d; j++)
    R->work[j] = 1 + log(y[j] - set->lower[j] + R->epsilon) - rate * g[j];
  mirror_softmax_step(
      &(mirror_softmax_problem){
          set, {total, total}, R->geometry->prox.penalty, rate, R->epsilon, R->work, R->work + d},
      0, x);
  return mirror_finite(d, x);
}

/* R = epsilon KL(x + epsilon, y + epsilon), measured from the lower bounds. Its minimiser is
 * x = clamp(b / Z - epsilon) with b = (y + epsilon) exp(-step g / epsilon), and finding Z is a
 * projection in the metric b. */
static bool entropy_minimise(const mirror_regularizer *R, const double *y, double step,
                             const double *g, double *x) {
  static const double least_exponent = -650; /* keeps b positive, as a metric must be */
  mirror_set *set = R->geometry->set;
  const size_t d = set->d;
  const double epsilon = R->epsilon, least = mirror_least(d, g), rate = step / epsilon;
  const double *lower = set->lower;
  double *b = R->work;
#pragma omp simd
  for (size_t j = 0; j < d; j++)
    b[j] = mirror_max(least_exponent, rate * (least - g[j]));
  mirror_exp(set->context, d, b, b);
#pragma omp simd
  for (size_t j = 0; j < d; j++) {
    b[j] *= y[j] - lower[j] + epsilon;
    x[j] = lower[j] + (b[j] - epsilon);
  }
  set->ops->project(set, &(mirror_prox){.scaling = b, .scaled = true, .step = step}, x, x);
  return mirror_finite(d, x);
}

static double entropy_value(const mirror_regularizer *R, const double *x, const double *y) {
  static const double small = 1e-3; /* below it the formula cancels, and the series has 7 digits */
  const mirror_set *set = R->geometry->set;
  double sum = 0;
  for (size_t j = 0; j < set->d; j++) {
    const double base = y[j] - set->lower[j] + R->epsilon, u = (x[j] - y[j]) / base;
    sum += base * (fabs(u) < small ? u * u * (0.5 - u / 6) : u > -1 ? (1 + u) * log1p(u) - u : 1);
  }
  return R->epsilon * sum;
}

static bool pnorm_minimise(const mirror_regularizer *R, const double *y, double step,
                           const double *g, double *x) {
  return R->geometry->set->ops->norm_prox(R->geometry->set, y, step, g, x);
}

static double pnorm_value(const mirror_regularizer *R, const double *x, const double *y) {
  const mirror_set *set = R->geometry->set;
  mirror_add(set->d, x, -1, y, R->work);
  const double size = mirror_norm(set->context, set->d, R->work, set->norm, R->work);
  return size * size / 2;
}

bool mirror_regularizer_init(mirror_regularizer *R, mirror_geometry *geometry,
                             mirror_regularizer_choice choice, bool adaptive, double epsilon,
                             mirror_pool *pool) {
  const mirror_set *set = geometry->set;
  mirror_error *error = &set->context->error;
  const mirror_separable *penalty = geometry->prox.penalty;
  const double d = (double)set->d;
  const bool smoothable = set->fixed_sum && set->map;
  double norm = 0, own_norm = 2;
  mirror_map_lipschitz(geometry, &norm);
  if (!mirror_can_project(set))
    return MIRROR_REFUSE(error, "amdr cannot take its regularised step on a custom `domain`; use "
                                "amd, which needs only the mirror map");
  if (choice == MIRROR_REGULARIZER_AUTO || set->reach == 0)
    choice = smoothable && !adaptive ? MIRROR_REGULARIZER_ENTROPY : MIRROR_REGULARIZER_EUCLIDEAN;
  *R = (mirror_regularizer){.geometry = geometry,
                            .epsilon = epsilon,
                            .minimise = euclidean_minimise,
                            .value = euclidean_value,
                            .upper = 1,
                            .takes_metric = choice == MIRROR_REGULARIZER_EUCLIDEAN,
                            .work = mirror_pool_doubles(pool, (penalty ? 3 : 1) * set->d)};
  if (!mirror_check_pool(pool, error))
    return false;

  if (choice == MIRROR_REGULARIZER_ENTROPY) {
    const double mass = set->map_lipschitz;
    R->minimise = penalty && !mirror_linearises(geometry) ? penalised_minimise : entropy_minimise;
    R->value = entropy_value;
    R->lower = epsilon / (mass + (norm == 1 ? d : 1) * epsilon);
    return smoothable || MIRROR_REFUSE(error, "`regularizer` = \"entropy\" needs a simplex with "
                                              "finite lower bounds; use \"euclidean\" here");
  }
  if (choice == MIRROR_REGULARIZER_PNORM) {
    if (!set->ops->norm_prox)
      return MIRROR_REFUSE(error, "`regularizer` = \"pnorm\" needs a ball with 1 < p < Inf; use "
                                  "\"euclidean\" here");
    if (penalty && penalty->kink_count)
      return MIRROR_REFUSE(
          error, "`penalty_l1` is not available with `regularizer` = \"pnorm\"; use \"euclidean\"");
    geometry->linearises = true;
    R->minimise = pnorm_minimise;
    R->value = pnorm_value;
    own_norm = set->norm;
  }
  /* How far the squares of two lp norms can differ. */
  const double ratio = pow(d, 2 / own_norm - 2 / norm);
  R->lower = mirror_min(1, ratio);
  R->upper = mirror_max(1, ratio);
  return true;
}

double mirror_least_gamma(const mirror_regularizer *R) {
  double norm = 0;
  return R->upper * mirror_map_lipschitz(R->geometry, &norm);
}
