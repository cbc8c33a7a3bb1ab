/* The two entropy maps: softmax on the simplex and the logistic function on the box. */
#include "domains/domain.h"

/* ---- Softmax: phi = sum (x - lower) log(x - lower), so z - lower = exp(zeta - 1). ---- */

/* Whatever passes its cap stays there, and the others share the rest; that can cap more. Leaves the
 * weights in z and returns the shift that makes the others exp(zeta - shift). */
static double capped_weights(mirror_geometry *geometry, const double *zeta, double *z) {
  const size_t d = geometry->d;
  const double *lower = geometry->lower, *upper = geometry->upper;
  double *rest = geometry->work[0], mass = geometry->paper_unit, shift = 0;
  mirror_copy(d, zeta, rest);
  for (bool more = true; more;) {
    const double peak = mirror_greatest(d, rest);
    if (isinf(peak) || mass <= 0) {
      mirror_fill(d, 0, z);
      break;
    }
    for (size_t j = 0; j < d; j++)
      z[j] = rest[j] - peak;
    mirror_exp(geometry->context, d, z, z);
    const double factor = mass / mirror_sum(d, z);
    shift = peak - log(factor);
    more = false;
    for (size_t j = 0; j < d; j++) {
      z[j] *= factor;
      if (z[j] > upper[j] - lower[j]) {
        rest[j] = -INFINITY;
        mass -= upper[j] - lower[j];
        more = true;
      }
    }
  }
  for (size_t j = 0; j < d; j++)
    z[j] = isinf(rest[j]) ? upper[j] : mirror_min(lower[j] + z[j], upper[j]);
  return shift;
}

static void capped_softmax(mirror_geometry *geometry, double *zeta, double *z) {
  const double shift = capped_weights(geometry, zeta, z) - 1;
  for (size_t j = 0; j < geometry->d; j++) {
    const double cap = geometry->upper[j] - geometry->lower[j];
    zeta[j] -= shift;
    if (geometry->forgetful && z[j] == geometry->upper[j])
      zeta[j] = cap > 0 ? 1 + log(cap) : 0;
  }
}

static void softmax(mirror_geometry *geometry, double *zeta, double *z) {
  if (geometry->capped) {
    capped_softmax(geometry, zeta, z);
    return;
  }
  const size_t d = geometry->d;
  const double *lower = geometry->lower, peak = mirror_greatest(d, zeta);
  /* Weights under e^-600 become 0, since products with them would be subnormal, and slow. */
#pragma omp simd
  for (size_t j = 0; j < d; j++) {
    const double below = zeta[j] - peak;
    z[j] = below < -600 ? -1000 : below;
  }
  mirror_exp(geometry->context, d, z, z);
  const double factor = geometry->paper_unit / mirror_sum(d, z), shift = 1 + log(factor);
#pragma omp simd
  for (size_t j = 0; j < d; j++) {
    z[j] = lower[j] + factor * z[j];
    zeta[j] = (zeta[j] - peak) + shift;
  }
}

static void logarithms_above(mirror_geometry *geometry, const double *high, const double *low,
                             double *out) {
  mirror_add(geometry->d, high, -1, low, out);
  mirror_log(geometry->context, geometry->d, out, out);
}

static bool softmax_inverse(mirror_geometry *geometry, const double *x, double *zeta) {
  logarithms_above(geometry, x, geometry->lower, zeta);
  for (size_t j = 0; j < geometry->d; j++)
    zeta[j] = geometry->lower[j] < geometry->upper[j] ? 1 + zeta[j] : 0;
  return mirror_finite(geometry->d, zeta);
}

/* weight * (log weight - reference), which is 0 for no weight. */
static double relative_entropy(double weight, double logarithm, double reference) {
  return weight > 0 ? weight * (logarithm - reference) : 0;
}

static double softmax_divergence(mirror_geometry *geometry, const double *x, const double *x_dual,
                                 const double *z, const double *zeta) {
  (void)x_dual;
  const double *lower = geometry->lower;
  double *terms = geometry->work[0];
  logarithms_above(geometry, x, lower, terms);
  for (size_t j = 0; j < geometry->d; j++) {
    terms[j] = relative_entropy(x[j] - lower[j], terms[j], zeta[j] - 1) - (x[j] - z[j]);
    if (geometry->capped && z[j] == geometry->upper[j])
      terms[j] -= relative_entropy(z[j] - lower[j], log(z[j] - lower[j]), zeta[j] - 1);
  }
  return mirror_max(0, mirror_sum(geometry->d, terms));
}

static void softmax_spread(mirror_geometry *geometry, const double *z, double *out) {
  mirror_add(geometry->d, z, -1, geometry->lower, out);
}

const mirror_map_type mirror_softmax_map = {"entropy", softmax, softmax_inverse, softmax_divergence,
                                            softmax_spread};

/* ---- Logistic: phi = sum (x - lower) log(x - lower) + (upper - x) log(upper - x). ---- */

static void exp_of_minus_size(mirror_geometry *geometry, const double *zeta, double *out) {
#pragma omp simd
  for (size_t j = 0; j < geometry->d; j++)
    out[j] = -fabs(zeta[j]);
  mirror_exp(geometry->context, geometry->d, out, out);
}

static void logistic(mirror_geometry *geometry, double *zeta, double *z) {
  const double *lower = geometry->lower, *upper = geometry->upper;
  exp_of_minus_size(geometry, zeta, z);
  for (size_t j = 0; j < geometry->d; j++) {
    const double inside = (upper[j] - lower[j]) * (z[j] / (1 + z[j]));
    z[j] = zeta[j] < 0 ? lower[j] + inside : upper[j] - inside;
  }
}

static bool logistic_inverse(mirror_geometry *geometry, const double *x, double *zeta) {
  const double *lower = geometry->lower, *upper = geometry->upper;
  for (size_t j = 0; j < geometry->d; j++)
    zeta[j] = lower[j] < upper[j] ? (x[j] - lower[j]) / (upper[j] - x[j]) : 1;
  mirror_log(geometry->context, geometry->d, zeta, zeta);
  return mirror_finite(geometry->d, zeta);
}

static double logistic_divergence(mirror_geometry *geometry, const double *x, const double *x_dual,
                                  const double *z, const double *zeta) {
  (void)x_dual;
  (void)z;
  const size_t d = geometry->d;
  const double *lower = geometry->lower, *upper = geometry->upper;
  double *terms = geometry->work[0], *below = geometry->work[1], *above = geometry->work[2];
  /* The logarithm of z's distance to the farther bound; the nearer is |zeta| less. */
  exp_of_minus_size(geometry, zeta, terms);
  for (size_t j = 0; j < d; j++)
    terms[j] = (upper[j] - lower[j]) / (1 + terms[j]);
  mirror_log(geometry->context, d, terms, terms);
  logarithms_above(geometry, x, lower, below);
  logarithms_above(geometry, upper, x, above);
  for (size_t j = 0; j < d; j++)
    terms[j] = relative_entropy(x[j] - lower[j], below[j], terms[j] + mirror_min(zeta[j], 0)) +
               relative_entropy(upper[j] - x[j], above[j], terms[j] - mirror_max(zeta[j], 0));
  return mirror_max(0, mirror_sum(d, terms));
}

static void logistic_spread(mirror_geometry *geometry, const double *z, double *out) {
  const double *lower = geometry->lower, *upper = geometry->upper;
  for (size_t j = 0; j < geometry->d; j++)
    out[j] =
        lower[j] < upper[j] ? (z[j] - lower[j]) / (upper[j] - lower[j]) * (upper[j] - z[j]) : 0;
}

const mirror_map_type mirror_logistic_map = {"entropy", logistic, logistic_inverse,
                                             logistic_divergence, logistic_spread};
