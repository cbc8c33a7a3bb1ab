/* A user's function. */
#include "objectives/differences.h"

static bool prepare(mirror_evaluator *evaluator, size_t order, mirror_pool *pool) {
  (void)order;
  evaluator->scratch = mirror_pool_doubles(pool, evaluator->d);
  return true;
}

static mirror_evaluation call(mirror_evaluator *evaluator, mirror_point *point,
                              bool with_gradient) {
  const mirror_objective *objective = evaluator->objective;
  const gsl_vector x = mirror_view(point->x, evaluator->d);
  gsl_vector gradient = mirror_view(point->gradient, evaluator->d);
  point->value = NAN;
  point->known |= MIRROR_VALUE;
  if (evaluator->context->error.code)
    return MIRROR_FAILED;
  const mirror_evaluation outcome =
      objective->function(&x, &point->value, with_gradient ? &gradient : NULL, objective->data);
  if (outcome == MIRROR_EVALUATED || outcome == MIRROR_VALUE_ONLY)
    return outcome;
  mirror_callback_failed(evaluator->context, "objective");
  point->value = NAN;
  return MIRROR_FAILED;
}

static void evaluate(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted) {
  const bool with_gradient = wanted & MIRROR_GRADIENT;
  if (!evaluator->differenced || !(point->known & MIRROR_VALUE))
    evaluator->differenced |=
        call(evaluator, point, with_gradient && !evaluator->differenced) == MIRROR_VALUE_ONLY &&
        with_gradient;
  if (!with_gradient)
    return;
  if (!isfinite(point->value))
    mirror_fill(evaluator->d, NAN, point->gradient);
  else if (evaluator->differenced)
    mirror_differences(evaluator, point, &(mirror_point){.x = evaluator->scratch}, point->gradient);
}

static const mirror_objective_type function_type = {.prepare = prepare, .evaluate = evaluate};

mirror_objective *mirror_objective_function(size_t dimension, mirror_function *function, void *data,
                                            mirror_error *error) {
  if (!MIRROR_GIVEN(function, "function", error) ||
      (dimension && !mirror_check_extent("dimension", dimension, error)))
    return NULL;
  mirror_objective *objective = mirror_objective_new(&function_type, error);
  if (objective) {
    objective->dimension = dimension;
    objective->unit = 1e-280; /* an optimum of 0 may be approached until it underflows */
    objective->function = function;
    objective->data = data;
  }
  return objective;
}
