#include "objectives/function.h"
#include "objectives/differences.h"

typedef struct {
  mirror_evaluator evaluator;
  const mirror_user_function *given;
  const mirror_set *set;
  double *probe; /* where finite differences evaluate */
} function_evaluator;

static mirror_evaluation call(const function_evaluator *own, mirror_point *point,
                              bool with_gradient) {
  mirror_context *context = own->evaluator.context;
  const gsl_vector x = mirror_view(point->x, own->evaluator.d);
  gsl_vector gradient = mirror_view(point->gradient, own->evaluator.d);
  point->smooth = NAN;
  point->known |= MIRROR_VALUE;
  if (context->error.code)
    return MIRROR_FAILED;
  const mirror_evaluation outcome =
      own->given->function(&x, &point->smooth, with_gradient ? &gradient : NULL, own->given->data);
  if (outcome == MIRROR_EVALUATED || outcome == MIRROR_VALUE_ONLY)
    return outcome;
  mirror_callback_failed(context, "objective");
  point->smooth = NAN;
  return MIRROR_FAILED;
}

static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const function_evaluator *own = (function_evaluator *)evaluator;
  const bool with_gradient = wanted & MIRROR_GRADIENT;
  if (!evaluator->differenced || !(point->known & MIRROR_VALUE))
    evaluator->differenced |=
        call(own, point, with_gradient && !evaluator->differenced) == MIRROR_VALUE_ONLY &&
        with_gradient;
  if (!with_gradient)
    return;
  if (!isfinite(point->smooth))
    mirror_fill(evaluator->d, NAN, point->gradient);
  else if (evaluator->differenced)
    mirror_differences(evaluator, own->set, point, &(mirror_point){.x = own->probe},
                       point->gradient);
}

static mirror_evaluator *bind(const mirror_objective *objective, const mirror_binding *binding) {
  static const mirror_evaluator_ops ops = {.evaluate = evaluate};
  static const double call_cost = 1.2e6;   /* unknown, so every call counts as worth saving */
  static const double negligible = 2e-296; /* an optimum of 0 is approached until it underflows */
  function_evaluator *own = (function_evaluator *)mirror_evaluator_new(sizeof *own, &ops, binding);
  if (!own)
    return NULL;
  own->given = (const mirror_user_function *)objective;
  own->set = binding->set;
  own->probe = mirror_pool_doubles(binding->pool, binding->set->d);
  own->evaluator.black_box = &own->evaluator;
  own->evaluator.cost = call_cost;
  own->evaluator.negligible = negligible;
  own->evaluator.lipschitz = own->given->lipschitz;
  return mirror_evaluator_finish(&own->evaluator, binding);
}

mirror_objective *mirror_objective_function(size_t dimension, mirror_function *function, void *data,
                                            mirror_error *error) {
  if (!MIRROR_GIVEN(function, "function", error) ||
      (dimension && !mirror_check_extent("dimension", dimension, error)))
    return NULL;
  mirror_user_function *own =
      (mirror_user_function *)mirror_objective_new(sizeof *own, bind, error);
  if (!own)
    return NULL;
  own->objective.dimension = dimension;
  own->objective.has_callbacks = true;
  own->function = function;
  own->data = data;
  return &own->objective;
}
