#include "objectives/sum.h"
#include "objectives/penalty.h"

typedef struct {
  mirror_objective objective;
  size_t count;
  mirror_term *terms; /* the smooth ones */
  mirror_penalty *penalties;
} sum_objective;

static mirror_evaluator *bind(const mirror_objective *objective, const mirror_binding *binding) {
  const sum_objective *sum = (const sum_objective *)objective;
  return mirror_terms_bind(sum->count, sum->terms, binding);
}

static const sum_objective *as_sum(const mirror_objective *objective) {
  return objective->bind == bind ? (const sum_objective *)objective : NULL;
}

static const mirror_objective *share(const mirror_objective *objective, mirror_sharing sharing) {
  const sum_objective *given = as_sum(objective);
  sum_objective *shared = mirror_pool_alloc(sharing.pool, 1, sizeof *shared);
  mirror_term *terms = mirror_pool_alloc(sharing.pool, given->count, sizeof *terms);
  if (sharing.pool->failed)
    return NULL;
  for (size_t k = 0; k < given->count; k++) {
    terms[k] = given->terms[k];
    if (terms[k].objective->share)
      terms[k].objective = terms[k].objective->share(terms[k].objective, sharing);
  }
  *shared = *given;
  shared->terms = terms;
  return &shared->objective;
}

/* Takes a size on which all terms that have one must agree. `first` is the term that set it. */
static bool agree(size_t size, size_t term, const char *what, size_t *common, size_t *first,
                  mirror_error *error) {
  if (size && !*common) {
    *common = size;
    *first = term;
  }
  return !size || size == *common ||
         MIRROR_REFUSE(error, "term %zu has %zu %s, but term %zu has %zu", term + 1, size, what,
                       *first + 1, *common);
}

static void append(sum_objective *sum, mirror_term term) {
  mirror_objective *all = &sum->objective;
  const mirror_matrix *matrix = term.objective->matrix;
  if (term.weight == 0 || term.objective->bind == mirror_bind_zero)
    return;
  sum->terms[sum->count++] = term;
  all->has_callbacks |= term.objective->has_callbacks;
  if (matrix && (!all->matrix || mirror_product_cost(matrix) > mirror_product_cost(all->matrix)))
    all->matrix = matrix;
}

static bool take_term(sum_objective *sum, size_t k, mirror_term term, mirror_error *error) {
  if (term.weight < 0)
    return MIRROR_REFUSE(error,
                         "term %zu: `weights` is negative, %g, so the sum need not be convex",
                         k + 1, term.weight);
  const sum_objective *inner = as_sum(term.objective);
  double largest = 0;
  if (!inner)
    append(sum, term);
  for (size_t i = 0; inner && i < inner->count; i++) {
    const double weight = term.weight * inner->terms[i].weight;
    largest = mirror_max(weight, largest);
    append(sum, (mirror_term){inner->terms[i].objective, weight});
  }
  for (size_t i = 0; i < term.objective->penalty_count; i++) {
    mirror_penalty penalty = term.objective->penalties[i];
    penalty.weight *= term.weight;
    penalty.term = k + 1;
    largest = mirror_max(penalty.weight, largest);
    if (penalty.weight > 0)
      sum->penalties[sum->objective.penalty_count++] = penalty;
  }
  return isfinite(largest) ||
         MIRROR_REFUSE(error, "term %zu: `weights` overflows with those of its own terms", k + 1);
}

static bool define(sum_objective *sum, size_t count, const mirror_objective *const *terms,
                   const gsl_vector *weights, mirror_error *error) {
  mirror_objective *all = &sum->objective;
  size_t leaves = 0, penalties = 0, sized = 0, many = 0;
  for (size_t k = 0; k < count; k++) {
    if (!terms[k])
      return MIRROR_REFUSE(error, "term %zu is missing", k + 1);
    leaves += as_sum(terms[k]) ? as_sum(terms[k])->count : 1;
    penalties += terms[k]->penalty_count;
  }
  if (weights && weights->size != 1 && weights->size != count)
    return MIRROR_REFUSE(error, "`weights` has length %zu, but the sum has %zu terms",
                         weights->size, count);
  const double *w =
      weights ? mirror_take_vector("weights", weights, weights->size, &all->pool, error) : NULL;
  sum->terms = mirror_pool_alloc(&all->pool, leaves, sizeof *sum->terms);
  all->penalties = sum->penalties =
      mirror_pool_alloc(&all->pool, penalties, sizeof *sum->penalties);
  if ((weights && !w) || !mirror_check_pool(&all->pool, error))
    return false;
  for (size_t k = 0; k < count; k++) {
    const mirror_term term = {terms[k], w ? w[k % weights->size] : 1};
    if (!agree(terms[k]->dimension, k, "variables", &all->dimension, &sized, error) ||
        !agree(term.weight > 0 ? terms[k]->problems : 0, k, "right-hand sides", &all->problems,
               &many, error) ||
        !take_term(sum, k, term, error))
      return false;
  }
  all->share = all->problems ? share : NULL;
  all->bind = sum->count ? bind : mirror_bind_zero;
  return true;
}

mirror_objective *mirror_objective_sum(size_t count, const mirror_objective *const *terms,
                                       const gsl_vector *weights, mirror_error *error) {
  if (count == 0 || !terms) {
    mirror_report(error, MIRROR_EINVAL, "`terms` is empty: a sum needs at least one");
    return NULL;
  }
  mirror_objective *objective = mirror_objective_new(sizeof(sum_objective), bind, error);
  if (objective && define((sum_objective *)objective, count, terms, weights, error))
    return objective;
  mirror_objective_free(objective);
  return NULL;
}
