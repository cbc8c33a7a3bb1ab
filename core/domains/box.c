#include "domains/box.h"
#include "domains/presolve.h"

typedef struct {
  mirror_domain domain;
  mirror_bounds bounds;
  bool is_ball;
  double radius;
} box_domain;

/* An interval without a middle has its point nearest to 0 instead. */
static void centre(mirror_set *set, bool positive, double *x) {
  for (size_t j = 0; j < set->d; j++) {
    const double upper = set->upper[j];
    const double lower = positive && upper > 0 ? mirror_max(set->lower[j], 0) : set->lower[j];
    if (isfinite(upper - lower))
      x[j] = lower + (upper - lower) / 2;
    else if (!positive)
      x[j] = mirror_clamp(0, lower, upper);
    else
      x[j] = isfinite(lower) ? 2 * lower + 1 : 2 * upper - 1;
  }
}

static void project(mirror_set *set, const mirror_prox *prox, const double *v, double *x) {
  const double *lower = set->lower, *upper = set->upper;
  if (mirror_is_penalised(prox)) {
    mirror_separable_prox(&(mirror_bounded_prox){set->context, prox->penalty, prox->step, v,
                                                 prox->scaling, lower, upper},
                          0, x, NULL);
    return;
  }
#pragma omp simd
  for (size_t j = 0; j < set->d; j++)
    x[j] = mirror_clamp(v[j], lower[j], upper[j]);
}

static mirror_gap gap(mirror_set *set, const mirror_gap_query *query) {
  const mirror_separable *penalty = query->prox->penalty;
  if (!penalty)
    return mirror_bounds_gap(set, query, 0);
  if (!mirror_separable_is_quadratic(penalty) || query->noise)
    return mirror_penalty_gap(set, query, 0, 1).gap;
  double *slopes = ((mirror_box_set *)set)->slopes;
  mirror_separable_add_slopes(set->context, penalty, query->x, query->g, slopes);
  return mirror_quadratic_gap(set, query, slopes, 0);
}

/* A cube is a ball, whose radius moves all its bounds at once, except those that presolve has
 * tightened. */
static void multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out) {
  const mirror_bounds bounds = {{set->lower, set->d}, {set->upper, set->d}};
  mirror_bounds_multipliers(&bounds, set->d, INFINITY, query, 0, out.bounds);
  if (!set->radii)
    return;
  *out.radius = 0;
  for (size_t j = 0; j < set->d; j++)
    if ((out.bounds[j] > 0 ? set->upper[j] : -set->lower[j]) == ((mirror_box_set *)set)->radius) {
      *out.radius += fabs(out.bounds[j]);
      out.bounds[j] = 0;
    }
}

static void face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                 mirror_face *out) {
  (void)prox;
  (void)x;
  (void)g;
  *out = (mirror_face){.lower = set->lower, .upper = set->upper};
}

static const mirror_set_ops ops = {
    .centre = centre, .gap = gap, .project = project, .face = face, .multipliers = multipliers};

static mirror_set *bind_bounds(const mirror_bounds *bounds, bool has_map, size_t d,
                               mirror_context *context, mirror_pool *pool) {
  mirror_set *set = mirror_set_new(sizeof(mirror_box_set), &ops, d, context, pool);
  if (!set)
    return NULL;
  mirror_box_set *box = (mirror_box_set *)set;
  mirror_bounds_apply(bounds, set);
  box->slopes = mirror_pool_doubles(pool, d);
  set->reach = 0;
  for (size_t j = 0; j < d; j++) {
    set->reach = mirror_max(set->upper[j] - set->lower[j], set->reach);
    box->total_width += set->upper[j] - set->lower[j];
  }
  set->bounded = isfinite(set->reach);
  if (has_map) {
    set->map_lipschitz = set->reach / 4;
    set->norm = 2;
  }
  if (has_map && set->bounded && set->reach > 0) {
    set->map = &mirror_logistic_map;
    box->log_far = mirror_pool_doubles(pool, d);
    box->log_below = mirror_pool_doubles(pool, d);
    box->log_above = mirror_pool_doubles(pool, d);
  }
  return mirror_set_finish(set, pool);
}

static mirror_set *bind(const mirror_domain *domain, size_t d, mirror_context *context,
                        mirror_pool *pool) {
  const box_domain *box = (const box_domain *)domain;
  mirror_set *set = bind_bounds(&box->bounds, !box->is_ball, d, context, pool);
  if (!set)
    return NULL;
  set->radii = box->is_ball;
  ((mirror_box_set *)set)->radius = box->radius;
  return set;
}

static const mirror_domain *reduce(const mirror_domain *domain, size_t d, const int *coordinates,
                                   mirror_presolve *presolve) {
  box_domain box = *(const box_domain *)domain;
  box.domain.dimension = d;
  const mirror_domain *copy = mirror_presolve_tighten(presolve, d, coordinates, &box.bounds)
                                  ? mirror_presolve_copy(presolve, &box.domain, sizeof box)
                                  : NULL;
  return copy ? copy : domain;
}

static mirror_set *bind_euclidean(const mirror_domain *domain, size_t d, mirror_context *context,
                                  mirror_pool *pool) {
  (void)domain;
  return bind_bounds(&mirror_no_bounds, false, d, context, pool);
}

static const mirror_domain *reduce_euclidean(const mirror_domain *domain, size_t d,
                                             const int *coordinates, mirror_presolve *presolve) {
  const box_domain open = {{.bind = bind, .reduce = reduce}, .bounds = mirror_no_bounds};
  const mirror_domain *box = reduce(&open.domain, d, coordinates, presolve);
  return box == &open.domain ? domain : box;
}

const mirror_domain *mirror_domain_or_default(const mirror_domain *domain) {
  static const mirror_domain euclidean = {.bind = bind_euclidean, .reduce = reduce_euclidean};
  return domain ? domain : &euclidean;
}

mirror_domain *mirror_domain_euclidean(mirror_error *error) {
  mirror_domain *domain = mirror_domain_new(sizeof *domain, bind_euclidean, error);
  if (domain)
    domain->reduce = reduce_euclidean;
  return domain;
}

static mirror_domain *define(const gsl_vector *lower, const gsl_vector *upper, bool is_ball,
                             mirror_error *error) {
  box_domain *box = (box_domain *)mirror_domain_new(sizeof *box, bind, error);
  if (!box)
    return NULL;
  box->bounds = mirror_no_bounds;
  box->domain.reduce = reduce;
  box->is_ball = is_ball;
  box->radius = is_ball ? upper->data[0] : 0;
  return mirror_domain_finish(&box->domain,
                              mirror_bounds_read(&box->domain, lower, upper, &box->bounds, error));
}

mirror_domain *mirror_domain_box(const gsl_vector *lower, const gsl_vector *upper,
                                 mirror_error *error) {
  return define(lower, upper, false, error);
}

mirror_domain *mirror_domain_cube(double radius, mirror_error *error) {
  const double ends[2] = {0 - radius, radius};
  const gsl_vector lower = mirror_view(ends, 1), upper = mirror_view(ends + 1, 1);
  return define(&lower, &upper, true, error);
}

static mirror_domain *build_box(const gsl_vector *const *arguments, mirror_error *error) {
  return mirror_domain_box(arguments[0], arguments[1], error);
}

static mirror_domain *build_euclidean(const gsl_vector *const *arguments, mirror_error *error) {
  (void)arguments;
  return mirror_domain_euclidean(error);
}

const mirror_domain_family mirror_box_family = {
    "box", {{"lower", false}, {"upper", false}}, build_box};
const mirror_domain_family mirror_euclidean_family = {"euclidean", {{0}}, build_euclidean};
