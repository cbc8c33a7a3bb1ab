/* The geometry by itself, and the gap and the gradient at one point. */
#include "driver/problem.h"
#include "kernels/select.h"
#include "objectives/differences.h"

static bool open_geometry(mirror_problem *problem, const mirror_domain *domain, const char *map,
                          const char *name, const gsl_vector *v) {
  mirror_options options = {0};
  mirror_error *error = &problem->context.error;
  return mirror_check_size(name, v, 0, error) &&
         (!map || mirror_option_set_text(&options, MIRROR_OPT_MAP, map, error)) &&
         mirror_problem_init_geometry(
             problem,
             (mirror_request){.domain = domain,
                              .dimension = v->size,
                              .source = name,
                              .map = (mirror_map_choice)mirror_number(&options, MIRROR_OPT_MAP)});
}

static double *take(mirror_problem *problem, const char *name, const gsl_vector *v) {
  return mirror_take_vector(name, v, problem->geometry.d, &problem->pool, &problem->context.error);
}

static void give(mirror_problem *problem, const char *name, const double *from, gsl_vector *to) {
  mirror_error *error = &problem->context.error;
  if (!error->code && mirror_check_size(name, to, problem->geometry.d, error))
    for (size_t j = 0; j < to->size; j++)
      to->data[j * to->stride] = from[j];
}

static bool has(mirror_problem *problem, bool part, const char *name) {
  return part || !mirror_geometry_is_custom(&problem->geometry) ||
         MIRROR_REFUSE(&problem->context.error, "the custom `domain` has no %s", name);
}

mirror_code mirror_map(const mirror_domain *domain, const char *map, const gsl_vector *zeta,
                       gsl_vector *x, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  double *dual =
      open_geometry(&problem, domain, map, "zeta", zeta) ? take(&problem, "zeta", zeta) : NULL;
  double *image = dual ? take(&problem, "zeta", zeta) : NULL;
  if (image) {
    problem.geometry.map->apply(&problem.geometry, dual, image);
    give(&problem, "x", image, x);
  }
  return mirror_forward(&problem.context.error, error);
}

mirror_code mirror_inverse(const mirror_domain *domain, const char *map, const gsl_vector *x,
                           gsl_vector *zeta, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  if (open_geometry(&problem, domain, map, "x", x) &&
      has(&problem, problem.geometry.domain->inverse, "`inverse`")) {
    const mirror_point point = mirror_problem_point(&problem, "x", x);
    if (point.x && problem.geometry.map->inverse(&problem.geometry, point.x, point.gradient))
      give(&problem, "zeta", point.gradient, zeta);
    else if (!problem.context.error.code)
      mirror_report(&problem.context.error, MIRROR_EINVAL,
                    "`x` is on the boundary, where the map has no finite inverse");
  }
  return mirror_forward(&problem.context.error, error);
}

mirror_code mirror_bregman(const mirror_domain *domain, const char *map, const gsl_vector *x,
                           const gsl_vector *z, double *divergence, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  mirror_geometry *geometry = &problem.geometry;
  if (MIRROR_GIVEN(divergence, "divergence", &problem.context.error) &&
      open_geometry(&problem, domain, map, "x", x) &&
      has(&problem, geometry->domain->divergence, "`divergence`")) {
    const mirror_point first = mirror_problem_point(&problem, "x", x);
    const mirror_point second = first.x ? mirror_problem_point(&problem, "z", z) : first;
    if (second.x) {
      const bool inside = geometry->map->inverse(geometry, second.x, second.gradient);
      bool same = !mirror_geometry_is_custom(geometry);
      for (size_t j = 0; j < geometry->d; j++)
        same &= first.x[j] == second.x[j];
      *divergence =
          same ? 0
          : !inside && geometry->radius > 0
              ? INFINITY
              : geometry->map->divergence(geometry, first.x, NULL, second.x, second.gradient);
    }
  }
  return mirror_forward(&problem.context.error, error);
}

mirror_code mirror_domain_project(const mirror_domain *domain, const gsl_vector *x,
                                  gsl_vector *projection, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  double *point =
      open_geometry(&problem, domain, NULL, "x", x) && has(&problem, false, "projection")
          ? take(&problem, "x", x)
          : NULL;
  if (point) {
    mirror_contain(&problem.geometry, point);
    give(&problem, "projection", point, projection);
  }
  return mirror_forward(&problem.context.error, error);
}

/* The point with its value and gradient, or one whose x is NULL. */
static mirror_point open_point(mirror_problem *problem, const mirror_objective *objective,
                               const gsl_vector *x, const mirror_domain *domain) {
  mirror_error *error = &problem->context.error;
  if (!mirror_check_single(objective, error) || !mirror_check_size("x", x, 0, error) ||
      !mirror_problem_init(problem,
                           (mirror_request){objective, domain, NULL, x->size, .source = "x"}))
    return (mirror_point){0};
  mirror_point point = mirror_problem_point(problem, "x", x);
  return point.x && mirror_problem_evaluate(problem, "x", &point) ? point : (mirror_point){0};
}

mirror_code mirror_duality_gap(const mirror_objective *objective, const gsl_vector *x,
                               const mirror_domain *domain, double *gap, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  mirror_geometry *geometry = &problem.geometry;
  const mirror_point point = open_point(&problem, objective, x, domain);
  if (point.x && MIRROR_GIVEN(gap, "gap", &problem.context.error) &&
      has(&problem, geometry->domain->minimizer, "`minimizer`"))
    *gap = mirror_measure_gap(geometry->domain->type->measure(geometry, point.x, point.gradient));
  return mirror_forward(&problem.context.error, error);
}

/* With a fixed sum only differences of entries can be measured, so the median offset is ignored. */
static mirror_gradient_check compare(mirror_problem *problem, const double *g, double *estimate) {
  const mirror_geometry *geometry = &problem->geometry;
  const size_t d = geometry->d;
  double *keys = geometry->work[0], *weights = geometry->work[1];
  for (size_t j = 0; j < d; j++) {
    keys[j] = g[j] - estimate[j];
    weights[j] = geometry->lower[j] < geometry->upper[j];
  }
  const double shift =
      geometry->summed ? mirror_quantile(d, keys, weights, mirror_sum(d, weights) / 2) : 0;
  size_t worst = 0;
  for (size_t j = 0; j < d; j++) {
    estimate[j] = geometry->lower[j] < geometry->upper[j] ? estimate[j] + shift : g[j];
    worst = fabs(g[j] - estimate[j]) <= fabs(g[worst] - estimate[worst]) ? worst : j;
  }
  const double size =
      mirror_max(mirror_max(mirror_max_norm(d, g), mirror_max_norm(d, estimate)), DBL_MIN);
  const double distance = fabs(g[worst] - estimate[worst]);
  return (mirror_gradient_check){worst, g[worst], estimate[worst], distance / size,
                                 distance <= 1e-5 * size + 10 * problem->evaluator.blur};
}

mirror_code mirror_check_gradient(const mirror_objective *objective, const gsl_vector *x,
                                  const mirror_domain *domain, mirror_gradient_check *check,
                                  mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  mirror_error *own = &problem.context.error;
  const mirror_point point = open_point(&problem, objective, x, domain);
  if (point.x && problem.evaluator.differenced)
    mirror_report(own, MIRROR_EINVAL, "`objective` returns no gradient to check");
  if (!point.x || own->code || !MIRROR_GIVEN(check, "check", own))
    return mirror_forward(own, error);
  mirror_point probe = mirror_point_alloc(&problem.evaluator, &problem.pool);
  double *estimate = mirror_pool_doubles(&problem.pool, problem.geometry.d);
  if (mirror_check_pool(&problem.pool, own)) {
    mirror_differences(&problem.evaluator, &point, &probe, estimate);
    *check = compare(&problem, point.gradient, estimate);
  }
  return mirror_forward(own, error);
}
