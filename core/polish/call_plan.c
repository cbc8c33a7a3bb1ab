/* The plan for a black box, whose calls are the whole cost. Quasi-Newton steps take about one each.
 * A measured Hessian takes one for each coordinate, so it comes when they have failed or have used
 * up as many calls as Newton's method would. */
#include "polish/polish.h"

/* Of the coordinates on their bounds, this many join a Hessian even if few are free. */
enum { LEAST_EXTRA = 10 };

static size_t newton_order(const mirror_model *model) {
  return mirror_fewer(2 * model->free_count + LEAST_EXTRA, model->set->d);
}

static double calls(const mirror_polish *polish) {
  return (double)polish->model.evaluator->evaluations;
}

static bool turn_to_newton(mirror_polish *polish) {
  polish->calls.idle_rounds = polish->calls.stale_rounds = 0;
  return polish->calls.by_newton = mirror_null_basis_prepare(&polish->newton.measured.basis);
}

/* Finite differences give the Hessian's diagonal for nothing, and so does Newton's method. */
static void take_known_diagonal(mirror_polish *polish) {
  const mirror_evaluator *evaluator = polish->model.evaluator;
  double *scaling = polish->quasi_newton.secants.scaling;
  if (polish->direction == &polish->newton.direction)
    mirror_copy(evaluator->d, polish->model.metric.scaling, scaling);
  else if (evaluator->curvatures)
    mirror_scaling_from(evaluator->d, evaluator->curvatures, scaling);
}

void mirror_start_secants(mirror_polish *polish) {
  const mirror_prox *prox = &polish->geometry->prox;
  mirror_quasi_newton *qn = &polish->quasi_newton;
  if (!qn->started) {
    mirror_quasi_newton_start(qn, prox->scaling, prox->step > 0 ? prox->step : 1);
    take_known_diagonal(polish);
  }
  polish->model.metric.scaling = qn->secants.scaling;
  polish->model.metric.scaled = true;
}

static void turn_to_secants(mirror_polish *polish) {
  polish->calls = (mirror_call_plan){.began = calls(polish), .record = polish->point.value};
  mirror_start_secants(polish);
}

/* Polish nearly doubles the memory of a run. Past a budget, it waits until mirror steps prove slow.
 */
bool mirror_call_plan_is_due(const mirror_polish *polish) {
  enum { MOST_COORDINATES = 4000000, SLOW_CALLS = 200 }; /* the first is some 600 MB */
  return polish->model.set->d <= MOST_COORDINATES || calls(polish) >= SLOW_CALLS;
}

void mirror_call_plan_begin(mirror_polish *polish) {
  polish->promise = INFINITY;
  polish->steep.inside = false;
  turn_to_secants(polish);
  if (mirror_has_given_hessian(polish->model.evaluator))
    turn_to_newton(polish);
}

mirror_direction *mirror_call_plan_choose(mirror_polish *polish) {
  mirror_model *model = &polish->model;
  if (model->steep && !polish->steep.inside) {
    mirror_move_inside(polish);
    polish->steep.inside = true;
    polish->calls.record = polish->point.value;
    mirror_start_secants(polish);
    mirror_model_build(model, &polish->point);
  }
  const size_t d = model->set->d, order = newton_order(model);
  if (polish->calls.by_newton)
    mirror_model_choose(model, order == d || mirror_has_given_hessian(model->evaluator)
                                   ? d
                                   : order - model->free_count);
  else
    mirror_model_choose(model, d > 1 ? d - 1 : d);
  if (model->count == 0)
    return NULL;
  return polish->calls.by_newton ? &polish->newton.direction : &polish->quasi_newton.direction;
}

void mirror_call_plan_learn(mirror_polish *polish, const mirror_point *from,
                            const mirror_point *to) {
  mirror_quasi_newton *qn = &polish->quasi_newton;
  take_known_diagonal(polish);
  if (polish->direction == &qn->direction || mirror_quasi_newton_take_face(qn, &polish->model))
    mirror_quasi_newton_learn(qn, from, to, polish->target);
}

static bool affords_hessian(const mirror_polish *polish) {
  static const double overdraft = 2, spare_calls = 50; /* as the last resort */
  const size_t order = newton_order(&polish->model);
  return order <= MIRROR_MOST_WORKING && (double)order <= overdraft * calls(polish) + spare_calls;
}

/* Newton's method goes on while it halves the merit. Failing that, the cheaper steps get another
 * turn if they were only slow. */
static bool newton_goes_on(mirror_polish *polish, bool stepped, bool halved) {
  enum { IDLE_PATIENCE = 2, STALE_PATIENCE = 2 };
  mirror_call_plan *plan = &polish->calls;
  plan->stale_rounds = halved ? 0 : plan->stale_rounds + 1;
  const bool gaining = stepped && plan->idle_rounds < IDLE_PATIENCE;
  if (!plan->may_return || (gaining && plan->stale_rounds < STALE_PATIENCE))
    return gaining && plan->stale_rounds < polish->newton.direction.ops->patience;
  turn_to_secants(polish);
  return true;
}

bool mirror_call_plan_goes_on(mirror_polish *polish, bool stepped, bool halved) {
  /* Below the noise of the values only the gap shows progress, and it does not fall steadily. */
  static const double least_patience = 5, patience_share = 0.2;
  static const double hessians = 12, spare_calls = 100; /* what Newton's method would take */
  mirror_call_plan *plan = &polish->calls;
  if (polish->model.steep && !polish->steep.inside)
    return true;
  const double value = polish->point.value;
  const bool fell = value < plan->record - mirror_value_noise(polish->model.evaluator, value);
  plan->record = fell ? value : plan->record;
  plan->idle_rounds = halved || fell ? 0 : plan->idle_rounds + 1;
  plan->falters = !stepped || plan->idle_rounds > 1;
  if (plan->by_newton)
    return newton_goes_on(polish, stepped, halved);
  const double spent = calls(polish) - plan->began;
  const double rounds = (double)++plan->rounds;
  const bool gaining =
      stepped && (double)plan->idle_rounds < least_patience + patience_share * rounds;
  const bool slow = spent > hessians * (double)polish->model.count + spare_calls;
  plan->may_return = gaining;
  return ((!gaining || slow) && affords_hessian(polish) && turn_to_newton(polish)) || gaining;
}
