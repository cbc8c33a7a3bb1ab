#include "domains/ball.h"
#include "domains/box.h"

typedef struct {
  mirror_domain domain;
  double p, radius;
} ball_domain;

static void centre(mirror_set *set, bool positive, double *x) {
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  const double corner = ball->radius / pow((double)set->d, 1 / ball->p);
  mirror_fill(set->d, positive ? corner / 2 : 0, x);
}

static double dual_norm(const mirror_ball_set *ball, const double *g) {
  return mirror_ball_norm(ball, g, mirror_conjugate(ball->p));
}

/* The gradient within the noise that is nearest to a normal of the sphere at x. */
static const double *best_gradient(const mirror_ball_set *ball, const mirror_gap_query *query) {
  const double *g = query->g, *noise = query->noise;
  double *best = ball->best_gradient;
  for (size_t j = 0; j < ball->set.d; j++)
    best[j] = mirror_max(fabs(g[j]) - noise[j], 0);
  mirror_signed_power(&ball->set, query->x, ball->radius, ball->p - 1, -dual_norm(ball, best),
                      best);
  for (size_t j = 0; j < ball->set.d; j++)
    best[j] = mirror_clamp(best[j], g[j] - noise[j], g[j] + noise[j]);
  return best;
}

static mirror_gap linear_gap(const mirror_ball_set *ball, const mirror_gap_query *query) {
  const mirror_set *set = &ball->set;
  const double *g = query->noise ? best_gradient(ball, query) : query->g;
  const double support = ball->radius * dual_norm(ball, g);
  if (query->slopes)
    mirror_copy(set->d, query->g, query->slopes);
  return (mirror_gap){.closed = mirror_max(0, mirror_dot(set->d, g, query->x) + support),
                      .rounding = query->noise ? MIRROR_SPHERE_ROUNDING * support : 0};
}

/* A tangent stands well for a penalty, except at its kinks and tiny weights. */
static bool has_good_tangent(const mirror_separable *penalty) {
  return !penalty || !(penalty->steep || penalty->kink_count);
}

static mirror_gap gap(mirror_set *set, const mirror_gap_query *query) {
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  const mirror_gap_query linear = mirror_linearise_query(set, query, ball->penalty.tangent);
  const mirror_gap first = linear_gap(ball, &linear);
  if (has_good_tangent(query->prox->penalty))
    return first;
  const mirror_gap second = mirror_ball_tangent_gap(ball, query);
  return first.closed < second.closed ? first : second;
}

static void multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out) {
  const mirror_ball_set *ball = (mirror_ball_set *)set;
  mirror_fill(set->d, 0, out.bounds);
  if (mirror_ball_gauge(ball, query->x) < 1 - MIRROR_NEAR_LIMIT)
    *out.radius = 0;
  else if (has_good_tangent(query->prox->penalty))
    *out.radius = dual_norm(ball, mirror_linearise_query(set, query, ball->penalty.tangent).g);
  else
    *out.radius = mirror_ball_multiplier(ball, query);
}

static void reset(mirror_set *set) {
  ((mirror_ball_set *)set)->projection.warm_multiplier = 0;
}

/* Along a path of radii, an earlier answer on its sphere is a good guide to the next, larger one.
 */
static void extrapolate(mirror_set *set, const double *x, double *out) {
  static const double most_growth = 4; /* beyond it the old direction says little */
  mirror_scale(set->d, most_growth, x, out);
  mirror_ball_retract(set, out);
}

#define BALL_OPS                                                                                   \
  .centre = centre, .gap = gap, .project = mirror_ball_project, .reset = reset,                    \
  .retract = mirror_ball_retract, .extrapolate = extrapolate, .face = mirror_ball_face,            \
  .multipliers = multipliers

static const mirror_set_ops polyhedral_ops = {BALL_OPS};
static const mirror_set_ops curved_ops = {BALL_OPS, .norm_prox = mirror_ball_norm_prox};

static void allocate_polyhedral(mirror_ball_set *ball, mirror_pool *pool) {
  const size_t d = ball->set.d;
  ball->projection.sizes = mirror_pool_doubles(pool, d);
  ball->projection.shrunk = mirror_pool_doubles(pool, d);
  ball->set.kinks = ball->projection.zeros = mirror_pool_zeros(pool, d, sizeof(double));
  ball->face.lower = mirror_pool_doubles(pool, d);
  ball->face.upper = mirror_pool_doubles(pool, d);
}

static void allocate_curved(mirror_ball_set *ball, mirror_pool *pool) {
  double **const vectors[] = {&ball->projection.log_a, &ball->projection.log_ratio,
                              &ball->projection.t,     &ball->projection.rate,
                              &ball->face.curvature,   &ball->face.place,
                              &ball->face.its_normal,  &ball->centre,
                              &ball->descent};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
    *vectors[i] = mirror_pool_doubles(pool, ball->set.d);
  ball->projection.terms = mirror_pool_doubles(pool, 2 * ball->set.d);
}

static mirror_set *bind(const mirror_domain *domain, size_t d, mirror_context *context,
                        mirror_pool *pool) {
  const double p = ((const ball_domain *)domain)->p, radius = ((const ball_domain *)domain)->radius;
  mirror_set *set = mirror_set_new(sizeof(mirror_ball_set), p > 1 ? &curved_ops : &polyhedral_ops,
                                   d, context, pool);
  if (!set)
    return NULL;
  mirror_ball_set *ball = (mirror_ball_set *)set;
  ball->p = set->norm = p;
  ball->radius = radius;
  mirror_fill(d, -radius, set->lower);
  mirror_fill(d, radius, set->upper);
  set->bounded = true;
  set->curved = p > 1;
  set->reach = 2 * radius;
  set->radii = set->face_rows = 1;
  set->map = p > 1 && p <= 2 ? &mirror_barrier_map : NULL;
  set->map_lipschitz = radius * radius / (p * (p - 1));
  set->dual_unit = 1 / radius;
  ball->powers = mirror_pool_doubles(pool, d);
  ball->face.normal = mirror_pool_doubles(pool, d);
  ball->best_gradient = mirror_pool_doubles(pool, d);
  ball->penalty.start = mirror_pool_doubles(pool, d);
  ball->penalty.other = mirror_pool_doubles(pool, d);
  ball->penalty.normal = mirror_pool_doubles(pool, d);
  ball->penalty.tangent = mirror_pool_doubles(pool, 2 * d);
  (p > 1 ? allocate_curved : allocate_polyhedral)(ball, pool);
  return mirror_set_finish(set, pool);
}

mirror_domain *mirror_domain_ball(double p, double radius, mirror_error *error) {
  static const double cubic_p = 1e17; /* from here on, the ball is the cube to rounding */
  if (!(p >= 1)) {
    mirror_report(error, MIRROR_EINVAL, "`p` must be at least 1, or the ball is not convex");
    return NULL;
  }
  if (!(radius >= 0 && radius < MIRROR_HUGE)) {
    mirror_report(error, MIRROR_EINVAL, "`radius` must be a finite number from 0 to 1e150");
    return NULL;
  }
  if (p >= cubic_p || radius == 0)
    return mirror_domain_cube(radius, error);
  ball_domain *ball = (ball_domain *)mirror_domain_new(sizeof *ball, bind, error);
  if (!ball)
    return NULL;
  ball->p = p;
  ball->radius = radius;
  return &ball->domain;
}

static mirror_domain *build(const gsl_vector *const *arguments, mirror_error *error) {
  return mirror_domain_ball(mirror_scalar_or(arguments[0], 2), mirror_scalar_or(arguments[1], 1),
                            error);
}

const mirror_domain_family mirror_ball_family = {"ball", {{"p", true}, {"radius", true}}, build};
