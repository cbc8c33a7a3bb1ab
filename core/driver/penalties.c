#include "driver/penalties.h"
#include "objectives/penalty.h"
#include <stdio.h>

typedef struct {
  char text[64];
} label;

static label label_of(const mirror_penalty *penalty) {
  label name;
  if (penalty->term)
    (void)snprintf(name.text, sizeof name.text, "term %zu: `penalty_%s`", penalty->term,
                   penalty->family->name);
  else
    (void)snprintf(name.text, sizeof name.text, "`penalty_%s`", penalty->family->name);
  return name;
}

static bool acts_on(const mirror_penalty *penalty, size_t j) {
  return penalty->weight * mirror_bound_at(penalty->lambda, j) != 0;
}

static bool check_bounds(const mirror_penalty *penalty, const mirror_set *set) {
  const char *needs = penalty->family->needs;
  const bool allows_zero = penalty->family->is_divergence;
  for (size_t j = 0; needs && j < set->d; j++)
    if (set->upper[j] <= 0 && !(allows_zero && set->upper[j] == 0) && acts_on(penalty, j))
      return MIRROR_REFUSE(&set->context->error,
                           "%s needs x to be %s where `lambda` is not 0, but `domain` allows at "
                           "most %.15g at position %zu",
                           label_of(penalty).text, needs, set->upper[j], j + 1);
  return true;
}

/* The first kinks stand for all, since they only guide the choice of when to polish. */
static void note_kinks(mirror_set *set, const mirror_separable *h, mirror_pool *pool) {
  double *kinks = mirror_pool_doubles(pool, set->d);
  for (size_t j = 0; kinks && j < set->d; j++) {
    const mirror_coordinate own = mirror_separable_at(h, j);
    kinks[j] = set->kinks ? set->kinks[j] : NAN;
    for (size_t k = own.kink_count; k-- > 0;)
      kinks[j] = own.weights[k] > 0 ? own.kinks[k] : kinks[j];
  }
  set->kinks = kinks;
}

/* Building a support up by direct solves pays if the largest could be factored at the price of some
 * hundred gradients. With a large sparse matrix it is far slower than iterating. */
static bool can_build_up(const mirror_evaluator *evaluator) {
  static const double cubes_per_entry = 3000;
  const double most = (double)mirror_fewer(evaluator->rank, evaluator->d);
  return most * most * most <= cubes_per_entry * evaluator->cost;
}

/* What was known of f, as far as it holds for f + h. */
static void describe_sum(mirror_evaluator *evaluator, const mirror_separable *h) {
  evaluator->penalty = h;
  evaluator->smooth_infimum = evaluator->infimum;
  if (h->linear || h->barrier)
    evaluator->infimum = -INFINITY;
  evaluator->separated_below = -INFINITY;
  evaluator->cancellation += h->constant;
  const bool builds_up = h->kink_count > 0 && can_build_up(evaluator);
  evaluator->sparse_solutions = !h->steep && (evaluator->sparse_solutions || builds_up);
  if (h->curved || (h->kink_count > 0 && !builds_up))
    evaluator->rank = evaluator->d;
}

bool mirror_join_penalties(mirror_problem *problem) {
  const mirror_objective *objective = problem->objective;
  mirror_set *set = problem->set;
  for (size_t i = 0; i < objective->penalty_count; i++)
    if (!check_bounds(&objective->penalties[i], set))
      return false;
  const mirror_separable *h = mirror_add_penalties(objective, set->d, &problem->pool);
  if (!h)
    return mirror_check_pool(&problem->pool, &problem->context.error);
  describe_sum(problem->evaluator, h);
  if (h->kink_count)
    note_kinks(set, h, &problem->pool);
  return mirror_geometry_take_penalty(&problem->geometry, h, &problem->pool);
}

static bool is_finite_at(mirror_problem *problem, const double *x) {
  return isfinite(mirror_separable_value(&problem->context, problem->evaluator->penalty, x));
}

/* A short proximal step on the entropy and the logarithms alone lands inside their domain. */
static void step_inside(mirror_problem *problem, double *x) {
  static const double share = 0.1; /* of the size of x, by which it moves */
  mirror_set *set = problem->set;
  const mirror_separable *h = problem->evaluator->penalty;
  const mirror_separable steep = {.d = h->d,
                                  .curved = true,
                                  .steep = true,
                                  .entropy = h->entropy,
                                  .log_prior = h->log_prior,
                                  .barrier = h->barrier};
  const double largest = mirror_max_norm(h->d, x), length = share * (largest > 0 ? largest : 1);
  const double force = (h->entropy ? mirror_greatest(h->d, h->entropy) : 0) +
                       (h->barrier ? mirror_greatest(h->d, h->barrier) / length : 0);
  mirror_prox prox = problem->geometry.prox;
  prox.penalty = &steep;
  prox.greedy = prox.aside = true;
  prox.step = length / force / mirror_greatest(h->d, prox.scaling);
  set->ops->project(set, &prox, x, x);
}

/* Names the first penalty that x does not suit. */
static bool refuse_domain(mirror_problem *problem, const double *x) {
  const mirror_objective *objective = problem->objective;
  const mirror_penalty *blamed = NULL;
  for (size_t i = objective->penalty_count; i-- > 0;)
    for (size_t j = 0; objective->penalties[i].family->needs && j < problem->set->d; j++)
      if (acts_on(&objective->penalties[i], j) && !(x[j] > 0))
        blamed = &objective->penalties[i];
  return !blamed ||
         MIRROR_REFUSE(
             &problem->context.error,
             "%s needs x to be %s where `lambda` is not 0, but `domain` has no such point",
             label_of(blamed).text, blamed->family->needs);
}

bool mirror_enter_penalties(mirror_problem *problem, double *x, double *work) {
  mirror_set *set = problem->set;
  const mirror_separable *h = problem->evaluator->penalty;
  if (!h || !h->steep || !mirror_can_project(set) || is_finite_at(problem, x))
    return true;
  set->ops->centre(set, true, work);
  mirror_mix(set->d, x, 0.5, work, x);
  if (!is_finite_at(problem, x))
    mirror_copy(set->d, work, x);
  if (!is_finite_at(problem, x))
    step_inside(problem, x);
  return !problem->context.error.code && (is_finite_at(problem, x) || refuse_domain(problem, x));
}
