#include "objectives/function.h"
#include "objectives/differences.h"

typedef struct {
  mirror_evaluator evaluator;
  const mirror_user_function *given;
  mirror_differences differences;
  double *calibration; /* its x, errors and slopes */
  double *hessian;     /* d by d, if one was given and fits the budget of memory */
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
  function_evaluator *own = (function_evaluator *)evaluator;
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
    mirror_differentiate(&own->differences, point, point->gradient, NULL);
  evaluator->curvatures = isnan(own->differences.size) ? NULL : own->differences.curvatures;
}

static void add_difference_errors(mirror_evaluator *evaluator, const double *x, double weight,
                                  double *errors) {
  function_evaluator *own = (function_evaluator *)evaluator;
  mirror_point point = {.x = own->calibration};
  if (!evaluator->differenced)
    return;
  double *own_errors = own->calibration + evaluator->d, *slopes = own_errors + evaluator->d;
  mirror_copy(evaluator->d, x, point.x);
  call(own, &point, false);
  mirror_fill(evaluator->d, NAN, own_errors);
  mirror_differentiate(&own->differences, &point, slopes, own_errors);
  mirror_add(evaluator->d, errors, weight, own_errors, errors);
}

static void reset(mirror_evaluator *evaluator) {
  mirror_differences_reset(&((function_evaluator *)evaluator)->differences);
  evaluator->curvatures = NULL;
}

static bool add_given_hessian(mirror_evaluator *evaluator, const double *x, double weight,
                              mirror_subset subset, double *out, size_t stride) {
  const function_evaluator *own = (function_evaluator *)evaluator;
  const size_t d = evaluator->d;
  const gsl_vector at = mirror_view(x, d);
  gsl_matrix hessian = {.size1 = d, .size2 = d, .tda = d, .data = own->hessian};
  if (evaluator->context->error.code)
    return false;
  mirror_fill(d * d, 0, own->hessian);
  if (own->given->hessian(&at, &hessian, own->given->data)) {
    mirror_callback_failed(evaluator->context, "hessian");
    return false;
  }
  bool finite = true;
  for (size_t b = 0; b < subset.count; b++) {
    const size_t j = (size_t)subset.index[b];
    for (size_t a = 0; a <= b; a++) {
      const size_t i = (size_t)subset.index[a];
      out[a + b * stride] += weight * (own->hessian[i * d + j] / 2 + own->hessian[j * d + i] / 2);
    }
    finite &= mirror_finite(b + 1, out + b * stride);
  }
  return finite;
}

static mirror_evaluator *bind(const mirror_objective *objective, const mirror_binding *binding) {
  static const mirror_evaluator_ops ops = {
      .evaluate = evaluate, .add_difference_errors = add_difference_errors, .reset = reset};
  static const mirror_evaluator_ops ops_with_hessian = {.evaluate = evaluate,
                                                        .add_difference_errors =
                                                            add_difference_errors,
                                                        .reset = reset,
                                                        .add_given_hessian = add_given_hessian};
  static const double call_cost = 1.2e6;   /* unknown, so every call counts as worth saving */
  static const double negligible = 2e-296; /* an optimum of 0 is approached until it underflows */
  const mirror_user_function *given = (const mirror_user_function *)objective;
  const size_t d = binding->set->d;
  const bool with_hessian = given->hessian && binding->order == d;
  function_evaluator *own = (function_evaluator *)mirror_evaluator_new(
      sizeof *own, with_hessian ? &ops_with_hessian : &ops, binding);
  if (!own)
    return NULL;
  own->given = given;
  mirror_differences_init(&own->differences, &own->evaluator, binding->set, binding->pool);
  own->differences.line.basis.pairs_narrow = true;
  own->calibration = mirror_pool_alloc(binding->pool, 3, d * sizeof(double));
  own->hessian = mirror_pool_doubles(binding->pool, with_hessian ? d * d : 0);
  own->evaluator.black_box = &own->evaluator;
  own->evaluator.cost = call_cost;
  own->evaluator.negligible = negligible;
  own->evaluator.lipschitz = own->given->lipschitz;
  return mirror_evaluator_finish(&own->evaluator, binding);
}

mirror_objective *mirror_objective_function(size_t dimension, mirror_function *function, void *data,
                                            mirror_error *error) {
  return mirror_objective_function_hessian(dimension, function, NULL, data, error);
}

mirror_objective *mirror_objective_function_hessian(size_t dimension, mirror_function *function,
                                                    mirror_hessian *hessian, void *data,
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
  own->hessian = hessian;
  own->data = data;
  return &own->objective;
}
