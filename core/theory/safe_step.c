/* The step that the theorems allow. */
#include "driver/problem.h"
#include "kernels/lapack.h"
#include "methods/method.h"

/* Past this order LAPACK takes seconds, and the power method takes over. */
enum { MOST_DENSE = 2000, POWER_STEPS = 2000, LAPACK_SPACE = 66 };
/* The power method comes from below, so it stops early and adds a margin. */
static const double power_tolerance = 1e-9, power_margin = 1.01;

/* The largest eigenvalue of S H S for the diagonal S, from LAPACK. */
static double dense_radius(mirror_problem *problem, const double *S) {
  const size_t d = problem->set->d, space = LAPACK_SPACE * d;
  double *H = mirror_pool_doubles(&problem->pool, d * d + d + space);
  int *all = mirror_pool_alloc(&problem->pool, d, sizeof *all), info = 0;
  if (!mirror_check_pool(&problem->pool, &problem->context.error))
    return NAN;
  for (size_t j = 0; j < d; j++)
    all[j] = (int)j;
  problem->evaluator->ops->hessian(problem->evaluator, (mirror_subset){d, all}, H, d);
  for (size_t j = 0; j < d; j++)
    for (size_t i = 0; i <= j; i++)
      H[i + j * d] *= S[i] * S[j];
  double *values = H + d * d;
  dsyev_("N", "U", MIRROR_INT(d), H, MIRROR_INT(d), values, values + d, MIRROR_INT(space), &info, 1,
         1);
  return info ? NAN : values[d - 1];
}

/* The same by the power method. */
static double power_radius(mirror_problem *problem, const double *S, mirror_point *v) {
  mirror_evaluator *evaluator = problem->evaluator;
  const mirror_evaluator_ops *ops = evaluator->ops;
  const size_t d = evaluator->d;
  double radius = 1, previous = 0;
  for (size_t j = 0; j < d; j++)
    v->gradient[j] = mirror_scatter(j);
  for (int i = 0; ops->hessian_product && i < POWER_STEPS && radius > 0; i++) {
    if (mirror_halted(&problem->context) ||
        (i > 2 && fabs(radius - previous) <= power_tolerance * radius))
      break;
    mirror_scale(d, 1 / radius, v->gradient, v->x);
    mirror_multiply(d, S, v->x, v->x);
    ops->image(evaluator, v->x, v->image);
    ops->hessian_product(evaluator, v, NULL, v->gradient);
    mirror_multiply(d, S, v->gradient, v->gradient);
    previous = radius;
    radius = mirror_norm(&problem->context, d, v->gradient, 2, v->x);
  }
  return ops->hessian_product ? power_margin * radius : NAN;
}

/* L_f in the map's norm; or with `at`, rho(M), which stands for L_f L_chi. */
static double smoothness(mirror_problem *problem, const gsl_vector *at, double norm) {
  mirror_evaluator *evaluator = problem->evaluator;
  const size_t d = evaluator->d;
  mirror_point point =
      at ? mirror_problem_point(problem, "at", at) : mirror_point_alloc(evaluator, &problem->pool);
  double *S = mirror_pool_doubles(&problem->pool, d);
  if (problem->context.error.code || !mirror_check_pool(&problem->pool, &problem->context.error))
    return NAN;
  /* From l1 to l-infinity it is the largest entry, which lies on the diagonal. */
  if (!at && norm == 1)
    return mirror_max_norm(d, evaluator->diagonal);
  mirror_fill(d, 1, S);
  if (at)
    problem->geometry.map->inverse_hessian(problem->set, &problem->geometry.prox, point.x, S);
  else
    mirror_fill(d, 0, point.x);
  if (!mirror_problem_evaluate(problem, "at", &point))
    return NAN;
  mirror_pow(&problem->context, d, S, 0.5, S);
  if (evaluator->ops->set_hessian_point)
    evaluator->ops->set_hessian_point(evaluator, point.image);
  return d <= MOST_DENSE ? dense_radius(problem, S) : power_radius(problem, S, &point);
}

static bool find_step(mirror_problem *problem, const mirror_method *method,
                      const mirror_options *options, double *step) {
  mirror_error *error = &problem->context.error;
  const mirror_evaluator *evaluator = problem->evaluator;
  const gsl_vector *at = mirror_vector(options, MIRROR_OPT_AT);
  const bool has_hessian = evaluator->ops->hessian && !evaluator->black_box;
  double norm = 0, L_f = mirror_number_or(options, MIRROR_OPT_LIPSCHITZ, evaluator->lipschitz);
  const double L_chi = mirror_map_lipschitz(&problem->geometry, &norm);
  if (!mirror_can_project(problem->set))
    return MIRROR_REFUSE(error, "the Lipschitz constant of a custom `domain`'s map is not known");
  if (evaluator->vanishes && L_f == 0) {
    *step = INFINITY;
    return true;
  }
  if (at && !has_hessian)
    return MIRROR_REFUSE(error, "`at` needs the Hessian of a built-in objective; for a function, "
                                "give `lipschitz` instead");
  if (!at && L_f == 0 && !evaluator->steepest_at_zero)
    return MIRROR_REFUSE(error, "`objective` has no known Lipschitz constant; give `lipschitz`%s",
                         has_hessian ? ", or a point `at`" : "");
  if (at || L_f == 0)
    L_f = smoothness(problem, at, norm);
  if (error->code)
    return false;
  if (isnan(L_f))
    return MIRROR_REFUSE(error, "the curvature of `objective` was not found; give `lipschitz`");
  *step = 1 / (at ? L_f : L_f * L_chi);
  if (!method->regularized)
    return true;
  mirror_regularizer R;
  if (!mirror_regularizer_init(
          &R, &problem->geometry,
          (mirror_regularizer_choice)mirror_number(options, MIRROR_OPT_REGULARIZER), false,
          mirror_number(options, MIRROR_OPT_EPSILON), &problem->pool))
    return false;
  if (mirror_linearises(&problem->geometry) && evaluator->penalty->curved)
    return MIRROR_REFUSE(
        error,
        "the safe step is not known for a penalty with this `regularizer`; use \"euclidean\"");
  const double gamma = mirror_number(options, MIRROR_OPT_GAMMA), least = mirror_least_gamma(&R);
  *step = R.lower / (2 * L_f * gamma);
  static const double printed = 1e-12; /* so that the number in the message is accepted */
  return gamma >= least * (1 - printed) ||
         MIRROR_REFUSE(error, "the theorem needs `gamma` to be at least L_R L_chi = %.15g", least);
}

mirror_code mirror_safe_step(const char *method, const mirror_objective *objective,
                             const mirror_domain *domain, const mirror_options *options,
                             double *step, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  mirror_error *own = &problem.context.error;
  options = mirror_options_or_default(options);
  const gsl_vector *at = mirror_vector(options, MIRROR_OPT_AT);
  const mirror_method *found = mirror_method_find(method ? method : "amd", own);
  /* Only AMDR's constants depend on the dimension. */
  const bool any = found && !found->regularized && !mirror_objective_dimension(objective) &&
                   !mirror_domain_or_default(domain)->dimension;
  const double d = mirror_min(mirror_number_or(options, MIRROR_OPT_D, any ? 2 : 0), 1e15);
  const mirror_request request = {objective,
                                  domain,
                                  options,
                                  at ? at->size : (size_t)d,
                                  at ? "at" : "d",
                                  (mirror_map_choice)mirror_number(options, MIRROR_OPT_MAP),
                                  .order = MOST_DENSE};
  if (found && MIRROR_GIVEN(step, "step", own) && mirror_check_single(objective, own) &&
      mirror_problem_init(&problem, request))
    find_step(&problem, found, options, step);
  return mirror_forward(own, error);
}
