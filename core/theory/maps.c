/* The geometry by itself. */
#include "driver/problem.h"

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
  return mirror_take_vector(name, v, problem->set->d, &problem->pool, &problem->context.error);
}

static void give(mirror_problem *problem, const char *name, const double *from, gsl_vector *to) {
  mirror_error *error = &problem->context.error;
  if (!error->code && mirror_check_size(name, to, problem->set->d, error))
    for (size_t j = 0; j < to->size; j++)
      to->data[j * to->stride] = from[j];
}

static bool has(mirror_problem *problem, bool part, const char *name) {
  return part || MIRROR_REFUSE(&problem->context.error, "the custom `domain` has no %s", name);
}

mirror_code mirror_map(const mirror_domain *domain, const char *map, const gsl_vector *zeta,
                       gsl_vector *x, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  double *dual =
      open_geometry(&problem, domain, map, "zeta", zeta) ? take(&problem, "zeta", zeta) : NULL;
  double *image = dual ? take(&problem, "zeta", zeta) : NULL;
  if (image) {
    mirror_apply_map(&problem.geometry, dual, image);
    give(&problem, "x", image, x);
  }
  return mirror_forward(&problem.context.error, error);
}

mirror_code mirror_inverse(const mirror_domain *domain, const char *map, const gsl_vector *x,
                           gsl_vector *zeta, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  if (open_geometry(&problem, domain, map, "x", x) &&
      has(&problem, problem.geometry.map->inverse, "`inverse`")) {
    const mirror_point point = mirror_problem_point(&problem, "x", x);
    if (point.x && problem.geometry.map->inverse(problem.set, point.x, point.gradient))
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
      has(&problem, geometry->map->divergence, "`divergence`")) {
    const mirror_point first = mirror_problem_point(&problem, "x", x);
    const mirror_point second = first.x ? mirror_problem_point(&problem, "z", z) : first;
    if (second.x) {
      const bool inside =
          geometry->map->inverse && geometry->map->inverse(problem.set, second.x, second.gradient);
      bool same = mirror_can_project(problem.set);
      for (size_t j = 0; j < problem.set->d; j++)
        same &= first.x[j] == second.x[j];
      *divergence = same ? 0
                    : !inside && geometry->map->infinite_on_boundary
                        ? INFINITY
                        : geometry->map->divergence(problem.set, &geometry->prox, first.x, second.x,
                                                    second.gradient);
    }
  }
  return mirror_forward(&problem.context.error, error);
}

mirror_code mirror_domain_project(const mirror_domain *domain, const gsl_vector *x,
                                  gsl_vector *projection, mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  double *point = mirror_check_size("x", x, 0, &problem.context.error) &&
                          mirror_problem_init_geometry(
                              &problem, (mirror_request){.domain = domain,
                                                         .dimension = x->size,
                                                         .source = "x",
                                                         .prefers_projection = true}) &&
                          has(&problem, mirror_can_project(problem.set), "projection")
                      ? take(&problem, "x", x)
                      : NULL;
  if (point) {
    mirror_contain(problem.set, &problem.geometry.prox, point);
    if (mirror_problem_found_point(&problem))
      give(&problem, "projection", point, projection);
  }
  return mirror_forward(&problem.context.error, error);
}
