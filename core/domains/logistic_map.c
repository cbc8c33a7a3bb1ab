/* The entropy map on a box: phi = sum (x - lower) log(x - lower) + (upper - x) log(upper - x). */
#include "domains/box.h"
#include "domains/entropy.h"

static void exp_of_minus_size(const mirror_set *set, const double *zeta, double *out) {
#pragma omp simd
  for (size_t j = 0; j < set->d; j++)
    out[j] = -fabs(zeta[j]);
  mirror_exp(set->context, set->d, out, out);
}

static void apply(mirror_set *set, const mirror_prox *prox, double *zeta, double *z) {
  if (mirror_is_penalised(prox)) {
    mirror_logistic_step(set, prox, zeta, z);
    return;
  }
  const double *lower = set->lower, *upper = set->upper;
  exp_of_minus_size(set, zeta, z);
  for (size_t j = 0; j < set->d; j++) {
    const double inside = (upper[j] - lower[j]) * (z[j] / (1 + z[j]));
    z[j] = zeta[j] < 0 ? lower[j] + inside : upper[j] - inside;
  }
}

static bool inverse(mirror_set *set, const double *x, double *zeta) {
  const double *lower = set->lower, *upper = set->upper;
  for (size_t j = 0; j < set->d; j++)
    zeta[j] = lower[j] < upper[j] ? (x[j] - lower[j]) / (upper[j] - x[j]) : 1;
  mirror_log(set->context, set->d, zeta, zeta);
  return mirror_finite(set->d, zeta);
}

static void truncate_dual(mirror_set *set, double *zeta) {
  for (size_t j = 0; j < set->d; j++)
    if (isinf(zeta[j]))
      zeta[j] = copysign(MIRROR_LOG_NEGLIGIBLE, zeta[j]);
}

static double divergence(mirror_set *set, const mirror_prox *prox, const double *x, const double *z,
                         const double *zeta) {
  (void)prox;
  (void)z;
  const mirror_box_set *box = (mirror_box_set *)set;
  const double *lower = set->lower, *upper = set->upper;
  double *far = box->log_far, *below = box->log_below, *above = box->log_above;
  /* The logarithm of z's distance to the farther bound; the nearer is |zeta| less. */
  exp_of_minus_size(set, zeta, far);
  for (size_t j = 0; j < set->d; j++)
    far[j] = (upper[j] - lower[j]) / (1 + far[j]);
  mirror_log(set->context, set->d, far, far);
  mirror_log_distance(set, x, lower, below);
  mirror_log_distance(set, upper, x, above);
  for (size_t j = 0; j < set->d; j++)
    far[j] = mirror_relative_entropy(x[j] - lower[j], below[j], far[j] + mirror_min(zeta[j], 0)) +
             mirror_relative_entropy(upper[j] - x[j], above[j], far[j] - mirror_max(zeta[j], 0));
  return mirror_max(0, mirror_sum(set->d, far));
}

static double cancellation(const mirror_set *set, const double *z, const double *zeta) {
  (void)z;
  (void)zeta;
  return ((const mirror_box_set *)set)->total_width;
}

static double derivative(const mirror_set *set, const double *z, size_t j) {
  const double lower = set->lower[j], upper = set->upper[j];
  return lower < upper ? (z[j] - lower) / (upper - lower) * (upper - z[j]) : 0;
}

static void inverse_hessian(mirror_set *set, const mirror_prox *prox, const double *z,
                            double *out) {
  for (size_t j = 0; j < set->d; j++)
    out[j] = derivative(set, z, j);
  mirror_penalise_rates(prox, z, out);
}

static void jacobian_product(mirror_set *set, const double *z, double *v) {
  for (size_t j = 0; j < set->d; j++)
    v[j] *= derivative(set, z, j);
}

const mirror_map_type mirror_logistic_map = {.name = "entropy",
                                             .trap = "a coordinate on its bound",
                                             .nears_bounds = true,
                                             .takes_penalty = true,
                                             .apply = apply,
                                             .inverse = inverse,
                                             .truncate = truncate_dual,
                                             .divergence = divergence,
                                             .cancellation = cancellation,
                                             .inverse_hessian = inverse_hessian,
                                             .jacobian_product = jacobian_product};
