/* The entropy map on a simplex: phi = sum (x - lower) log(x - lower), so that
 * z - lower = exp(zeta - 1). */
#include "domains/entropy.h"
#include "domains/simplex.h"

/* Whatever passes its cap stays there, and the others share the rest; that can cap more. Leaves the
 * weights in z and returns the shift that makes the others exp(zeta - shift). */
static double capped_weights(const mirror_simplex_set *simplex, double mass, const double *zeta,
                             double *z) {
  const size_t d = simplex->set.d;
  const double *lower = simplex->set.lower, *upper = simplex->set.upper;
  double *rest = simplex->logarithms, shift = 0;
  mirror_copy(d, zeta, rest);
  for (bool more = true; more;) {
    const double greatest = mirror_greatest(d, rest);
    if (isinf(greatest) || mass <= 0) {
      mirror_fill(d, 0, z);
      break;
    }
    for (size_t j = 0; j < d; j++)
      z[j] = rest[j] - greatest;
    mirror_exp(simplex->set.context, d, z, z);
    const double factor = mass / mirror_sum(d, z);
    shift = greatest - log(factor);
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

static void shift_dual(const mirror_set *set, bool greedy, double shift, const double *z,
                       double *zeta) {
  for (size_t j = 0; j < set->d; j++) {
    const double cap = set->upper[j] - set->lower[j];
    zeta[j] -= shift;
    if (greedy && z[j] == set->upper[j])
      zeta[j] = cap > 0 ? 1 + log(cap) : 0;
  }
}

/* The weights are exp(zeta - 1) unless their sum leaves its range. The lazy form keeps in zeta how
 * hard it was pressed on that. */
static void ranged_softmax(const mirror_simplex_set *simplex, bool greedy, double *zeta,
                           double *z) {
  const mirror_set *set = &simplex->set;
  for (size_t j = 0; j < set->d; j++)
    z[j] = zeta[j] - 1;
  mirror_exp(set->context, set->d, z, z);
  for (size_t j = 0; j < set->d; j++)
    z[j] = mirror_min(set->lower[j] + mirror_min(z[j], 2 * simplex->mass), set->upper[j]);
  const double sum = mirror_sum(set->d, z), total = mirror_limit_for(simplex->total, 0, sum);
  const double shift =
      sum == total ? 0 : capped_weights(simplex, total - simplex->floor, zeta, z) - 1;
  if (greedy)
    shift_dual(set, true, shift, z, zeta);
}

static void penalised_softmax(mirror_simplex_set *simplex, const mirror_prox *prox, double *zeta,
                              double *z) {
  const mirror_softmax_problem problem = {
      &simplex->set, simplex->total, prox->penalty, prox->step, 0, zeta, simplex->step_work};
  const double shift = mirror_softmax_step(&problem, simplex->warm_shift * prox->step, z);
  simplex->warm_shift = shift / prox->step;
  if (prox->greedy)
    mirror_softmax_dual(&problem, shift, z, zeta);
}

static void plain_softmax(const mirror_simplex_set *simplex, double *zeta, double *z) {
  /* Weights under e^-600 become 0, since products with them would be subnormal, and slow. */
  static const double least_exponent = -600, underflow = -1000;
  const mirror_set *set = &simplex->set;
  const size_t d = set->d;
  const double *lower = set->lower, greatest = mirror_greatest(d, zeta);
#pragma omp simd
  for (size_t j = 0; j < d; j++) {
    const double below = zeta[j] - greatest;
    z[j] = below < least_exponent ? underflow : below;
  }
  mirror_exp(set->context, d, z, z);
  const double factor = simplex->mass / mirror_sum(d, z), shift = 1 + log(factor);
#pragma omp simd
  for (size_t j = 0; j < d; j++) {
    z[j] = lower[j] + factor * z[j];
    zeta[j] = (zeta[j] - greatest) + shift;
  }
}

static void apply(mirror_set *set, const mirror_prox *prox, double *zeta, double *z) {
  mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  if (mirror_is_penalised(prox))
    penalised_softmax(simplex, prox, zeta, z);
  else if (mirror_simplex_has_range(simplex))
    ranged_softmax(simplex, prox->greedy, zeta, z);
  else if (simplex->capped)
    shift_dual(set, prox->greedy, capped_weights(simplex, simplex->mass, zeta, z) - 1, z, zeta);
  else
    plain_softmax(simplex, zeta, z);
}

static bool inverse(mirror_set *set, const double *x, double *zeta) {
  mirror_log_distance(set, x, set->lower, zeta);
  for (size_t j = 0; j < set->d; j++)
    zeta[j] = set->lower[j] < set->upper[j] ? 1 + zeta[j] : 0;
  return mirror_finite(set->d, zeta);
}

static void truncate_dual(mirror_set *set, double *zeta) {
  for (size_t j = 0; j < set->d; j++)
    if (isinf(zeta[j]))
      zeta[j] = log(set->reach) + MIRROR_LOG_NEGLIGIBLE;
}

static double divergence(mirror_set *set, const mirror_prox *prox, const double *x, const double *z,
                         const double *zeta) {
  (void)prox;
  const mirror_simplex_set *simplex = (mirror_simplex_set *)set;
  const double *lower = set->lower;
  double *terms = simplex->logarithms;
  mirror_log_distance(set, x, lower, terms);
  for (size_t j = 0; j < set->d; j++) {
    terms[j] = mirror_relative_entropy(x[j] - lower[j], terms[j], zeta[j] - 1) - (x[j] - z[j]);
    if (mirror_simplex_has_range(simplex) || (simplex->capped && z[j] == set->upper[j]))
      terms[j] -= mirror_relative_entropy(z[j] - lower[j], log(z[j] - lower[j]), zeta[j] - 1);
  }
  return mirror_max(0, mirror_sum(set->d, terms));
}

static double cancellation(const mirror_set *set, const double *z, const double *zeta) {
  (void)z;
  (void)zeta;
  return ((const mirror_simplex_set *)set)->mass;
}

static void inverse_hessian(mirror_set *set, const mirror_prox *prox, const double *z,
                            double *out) {
  mirror_add(set->d, z, -1, set->lower, out);
  mirror_penalise_rates(prox, z, out);
}

/* D(z) (v - <v, z>), with z measured from the lower bounds. */
static void jacobian_product(mirror_set *set, const double *z, double *v) {
  double *weights = ((mirror_simplex_set *)set)->logarithms;
  mirror_add(set->d, z, -1, set->lower, weights);
  mirror_multiply(set->d, weights, v, v);
  mirror_add(set->d, v, -mirror_sum(set->d, v) / mirror_sum(set->d, weights), weights, v);
}

const mirror_map_type mirror_softmax_map = {.name = "entropy",
                                            .trap = "a zero weight",
                                            .nears_bounds = true,
                                            .takes_penalty = true,
                                            .apply = apply,
                                            .inverse = inverse,
                                            .truncate = truncate_dual,
                                            .divergence = divergence,
                                            .cancellation = cancellation,
                                            .inverse_hessian = inverse_hessian,
                                            .jacobian_product = jacobian_product};
