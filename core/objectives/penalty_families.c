/* The kinds of penalty, and how each adds to the separable part. */
#include "domains/separable.h"
#include "objectives/penalty.h"

static double lambda_at(const mirror_penalty *penalty, size_t j) {
  return penalty->weight * mirror_bound_at(penalty->lambda, j);
}

/* Whether the array is there. */
static bool provide(const mirror_penalty_sums *sums, double **array, size_t count) {
  if (!*array)
    *array = mirror_pool_zeros(sums->pool, count, sizeof **array);
  return *array;
}

static void add_lambda(const mirror_penalty *penalty, const mirror_penalty_sums *sums,
                       double **array) {
  for (size_t j = 0; j < sums->d && provide(sums, array, sums->d); j++)
    (*array)[j] += lambda_at(penalty, j);
}

static void add_linear(const mirror_penalty *penalty, mirror_penalty_sums *sums) {
  add_lambda(penalty, sums, &sums->linear);
}

static void add_log(const mirror_penalty *penalty, mirror_penalty_sums *sums) {
  add_lambda(penalty, sums, &sums->barrier);
}

/* Two ridges are one about their weighted mean, and a constant. */
static void add_ridge(const mirror_penalty *penalty, mirror_penalty_sums *sums) {
  if (!provide(sums, &sums->ridge, sums->d) || !provide(sums, &sums->centre, sums->d))
    return;
  for (size_t j = 0; j < sums->d; j++) {
    const double lambda = lambda_at(penalty, j), before = sums->ridge[j];
    if (lambda == 0)
      continue;
    const double share = lambda / (sums->ridge[j] += lambda);
    const double apart = mirror_bound_at(penalty->centre, j) - sums->centre[j];
    sums->centre[j] += share * apart;
    sums->constant += before * share * apart * apart / 2;
  }
}

/* Two entropies are one about the weighted geometric mean of their priors. */
static void add_entropy(const mirror_penalty *penalty, mirror_penalty_sums *sums) {
  if (!provide(sums, &sums->entropy, sums->d) || !provide(sums, &sums->log_prior, sums->d))
    return;
  double prior = 1, log_prior = 0, mass = 0, lost = 0;
  for (size_t j = 0; j < sums->d; j++) {
    const double lambda = lambda_at(penalty, j);
    if (lambda == 0)
      continue;
    if (prior != mirror_bound_at(penalty->centre, j))
      log_prior = log(prior = mirror_bound_at(penalty->centre, j));
    sums->entropy[j] += lambda;
    sums->log_prior[j] += lambda / sums->entropy[j] * (log_prior - sums->log_prior[j]);
    /* Kahan's sum, since the other terms of the value may cancel this one. */
    const double term = lambda * prior - lost, next = mass + term;
    lost = (next - mass) - term;
    mass = next;
  }
  sums->constant += mass;
}

/* Each coordinate's kinks are kept in order, by insertion. */
static void add_l1(const mirror_penalty *penalty, mirror_penalty_sums *sums) {
  const size_t count = sums->kink_count;
  if (!provide(sums, &sums->kinks, sums->d * count) ||
      !provide(sums, &sums->weights, sums->d * count))
    return;
  for (size_t j = 0; j < sums->d; j++) {
    double *kinks = sums->kinks + j * count, *weights = sums->weights + j * count;
    const double centre = mirror_bound_at(penalty->centre, j);
    size_t k = sums->kinks_used;
    for (; k > 0 && kinks[k - 1] > centre; k--) {
      kinks[k] = kinks[k - 1];
      weights[k] = weights[k - 1];
    }
    kinks[k] = centre;
    weights[k] = lambda_at(penalty, j);
  }
  sums->kinks_used++;
}

const mirror_penalty_family *mirror_penalty_family_find(const char *name) {
  static const mirror_penalty_family families[] = {
      {"linear", "c", NULL, .any_sign = true, .add = add_linear},
      {"ridge", "lambda", "centre", .add = add_ridge},
      {"l1", "lambda", "centre", .kinked = true, .add = add_l1},
      {"entropy", "lambda", "prior", .needs = "non-negative", .is_divergence = true,
       .add = add_entropy},
      {"log", "lambda", NULL, .needs = "positive", .add = add_log}};
  for (size_t i = 0; i < sizeof families / sizeof *families; i++)
    if (strcmp(families[i].name, name) == 0)
      return &families[i];
  return NULL;
}

static bool is_zero(const mirror_penalty *penalty) {
  return penalty->weight * mirror_max_norm(penalty->lambda.count, penalty->lambda.values) == 0;
}

const mirror_separable *mirror_add_penalties(const mirror_objective *objective, size_t d,
                                             mirror_pool *pool) {
  mirror_penalty_sums sums = {.d = d, .pool = pool};
  size_t added = 0;
  for (size_t i = 0; i < objective->penalty_count; i++)
    sums.kink_count += objective->penalties[i].family->kinked && !is_zero(&objective->penalties[i]);
  for (size_t i = 0; i < objective->penalty_count; i++) {
    const mirror_penalty *penalty = &objective->penalties[i];
    if (!is_zero(penalty)) {
      penalty->family->add(penalty, &sums);
      added++;
    }
  }
  mirror_separable *h = added ? mirror_pool_alloc(pool, 1, sizeof *h) : NULL;
  if (!h || pool->failed)
    return NULL;
  *h = (mirror_separable){.d = d,
                          .kink_count = sums.kink_count,
                          .curved = sums.ridge || sums.entropy || sums.barrier,
                          .steep = sums.entropy || sums.barrier,
                          .linear = sums.linear,
                          .ridge = sums.ridge,
                          .centre = sums.centre,
                          .entropy = sums.entropy,
                          .log_prior = sums.log_prior,
                          .barrier = sums.barrier,
                          .kinks = sums.kinks,
                          .weights = sums.weights,
                          .constant = sums.constant};
  return h;
}
