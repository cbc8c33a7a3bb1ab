/* The lp ball with a penalty. Its norm is priced by a multiplier, which leaves a problem for each
 * coordinate. */
#include "domains/ball.h"
#include "domains/bounds.h"
#include "domains/constrained_step.h"

/* price radius |x / radius|^p / p */
typedef struct {
  mirror_potential potential;
  double price, p, radius;
} power;

static double power_slope(const mirror_potential *potential, double x, double *curvature) {
  const power *own = (const power *)potential;
  const double size = own->price * pow(fabs(x) / own->radius, own->p - 1);
  *curvature = x != 0 ? (own->p - 1) * size / fabs(x) : 0;
  return copysign(size, x);
}

/* The minimiser on one side of 0, where the l1 and l2 norms only add to the penalty's own terms. */
static double minimise_side(const power *own, mirror_coordinate h, double side, double guess) {
  const mirror_interval bounds = {side > 0 ? 0 : -own->radius, side > 0 ? own->radius : 0};
  if (own->p == 1)
    h.linear += side * own->price;
  else if (own->p == 2)
    mirror_coordinate_add_ridge(&h, own->price / own->radius, 0);
  const bool closed = own->p == 1 || own->p == 2 || own->price == 0;
  return mirror_coordinate_minimiser_with(&h, closed ? NULL : &own->potential, bounds, guess);
}

typedef struct {
  mirror_constrained_step step;
  const mirror_ball_set *ball;
  const mirror_prox *prox;
  const double *v;
} ball_step;

/* Returns the minimiser, and adds to `fall` how fast its term of the norm falls with the price. */
static double minimise(const power *norm, const mirror_coordinate *h, double guess, double *fall) {
  const bool positive = mirror_coordinate_is_steep(h) || mirror_coordinate_slopes(h, 0).upper < 0;
  const double x = minimise_side(norm, *h, positive ? 1 : -1, guess);
  if (x != 0 && !mirror_coordinate_is_tied(h, x)) {
    const power unit = {{power_slope}, 1, norm->p, norm->radius};
    double bend = 0;
    const double normal = power_slope(&unit.potential, x, &bend);
    *fall += normal * normal / (mirror_coordinate_curvature(h, x) + norm->price * bend);
  }
  return x;
}

static mirror_level take(mirror_constrained_step *step, double multiplier, double *x) {
  const ball_step *own = (ball_step *)step;
  const mirror_ball_set *ball = own->ball;
  const mirror_prox *prox = own->prox;
  const power norm = {{power_slope}, mirror_max(multiplier, 0) / prox->step, ball->p, ball->radius};
  double fall = 0;
  for (size_t j = 0; j < step->d; j++) {
    mirror_coordinate h = mirror_separable_at(prox->penalty, j);
    mirror_coordinate_add_distance(&h, prox->step * prox->scaling[j], own->v[j]);
    x[j] = minimise(&norm, &h, step->x[j], &fall);
  }
  const double gauge = mirror_ball_gauge(ball, x);
  return (mirror_level){gauge * ball->radius, fall / pow(gauge, ball->p - 1) / prox->step,
                        MIRROR_SPHERE_ROUNDING / 4 * ball->radius};
}

double mirror_ball_penalised_step(mirror_ball_set *ball, const mirror_prox *prox, const double *v,
                                  double *x) {
  const size_t d = ball->set.d;
  mirror_copy(d, v, ball->penalty.start);
  mirror_copy(d, v, x);
  ball_step own = {{.take = take,
                    .d = d,
                    .limits = {-INFINITY, ball->radius},
                    .asymptote = NAN,
                    .x = x,
                    .other = ball->penalty.other},
                   ball,
                   prox,
                   ball->penalty.start};
  const double multiplier =
      mirror_constrained_step_solve(&own.step, ball->projection.warm_multiplier * prox->step);
  if (own.step.shortfall != 0)
    mirror_ball_retract(&ball->set, x);
  return multiplier;
}

/* The barrier's gradient is the sphere's normal times m = p / (radius u), so m is a price too. */
typedef struct {
  mirror_equation equation;
  const mirror_ball_set *ball;
  const mirror_prox *prox;
  const double *zeta;
  double *z;
} barrier_step;

static mirror_coordinate barrier_coordinate(const barrier_step *own, size_t j) {
  mirror_coordinate h = mirror_separable_at(own->prox->penalty, j);
  h.linear -= own->zeta[j] / own->prox->step;
  return h;
}

static double barrier_residual(mirror_equation *equation, double m, double *next) {
  const barrier_step *own = (barrier_step *)equation;
  const mirror_ball_set *ball = own->ball;
  const double p = ball->p, radius = ball->radius, step = own->prox->step;
  const power norm = {{power_slope}, m / step, p, radius};
  double fall = 0;
  for (size_t j = 0; j < ball->set.d; j++) {
    const mirror_coordinate h = barrier_coordinate(own, j);
    own->z[j] = minimise(&norm, &h, own->z[j], &fall);
  }
  const double u = p / (radius * m), excess = 1 - u - pow(mirror_ball_gauge(ball, own->z), p);
  *next = m - excess / (u / m + p / radius * fall / step);
  return fabs(excess) <= MIRROR_SPHERE_ROUNDING / 4 ? 0 : excess;
}

void mirror_barrier_step(const mirror_ball_set *ball, const mirror_prox *prox, double *zeta,
                         double *z) {
  const mirror_set *set = &ball->set;
  const double least = ball->p / ball->radius;
  barrier_step own = {{barrier_residual}, ball, prox, zeta, z};
  mirror_fill(set->d, 0, z);
  const double guess = least + mirror_ball_norm(ball, zeta, mirror_conjugate(ball->p));
  const double m = mirror_solve_monotone(&own.equation, least / 2, INFINITY, guess);
  mirror_scale(set->d, 1 / mirror_max(mirror_ball_gauge(ball, z), 1), z, z);
  if (prox->greedy)
    mirror_signed_power(set, z, ball->radius, ball->p - 1, m, zeta);
}

/* The multiplier that fits the slopes of the coordinates that are off their kinks. With all of
 * them tied, the least that their subgradients allow. */
double mirror_ball_multiplier(const mirror_ball_set *ball, const mirror_gap_query *query) {
  const double *x = query->x, size = mirror_ball_norm(ball, x, ball->p);
  double *normal = ball->penalty.normal, sum = 0, weights = 0, least = 0;
  mirror_signed_power(&ball->set, x, size > 0 ? size : 1, ball->p - 1, 1, normal);
  for (size_t j = 0; j < ball->set.d; j++) {
    mirror_coordinate h = mirror_separable_at(query->prox->penalty, j);
    h.linear += query->g[j];
    const mirror_interval slopes = mirror_coordinate_slopes(&h, x[j]);
    const double slope = mirror_least_slope(slopes);
    if (x[j] == 0) {
      const double outwards = mirror_coordinate_is_steep(&h) ? -slope : fabs(slope);
      least = mirror_max(ball->p == 1 ? outwards : 0, least);
    } else if (slopes.lower == slopes.upper) {
      sum -= slope * x[j];
      weights += normal[j] * x[j];
    } else if (normal[j] != 0) {
      least = mirror_max(-slope / normal[j], least);
    }
  }
  return weights > 0 ? mirror_max(sum / weights, 0) : least;
}

/* The ball lies in its tangent's half-space, over which the penalty is taken exactly. */
mirror_gap mirror_ball_tangent_gap(const mirror_ball_set *ball, const mirror_gap_query *query) {
  const size_t d = ball->set.d;
  const double multiplier = mirror_ball_multiplier(ball, query), *x = query->x;
  double *slopes = ball->penalty.normal, *noise = ball->penalty.other;
  for (size_t j = 0; j < d; j++) {
    slopes[j] *= multiplier;
    /* At a corner of the l1 ball, the normal's entry is free from -1 to 1. */
    if (x[j] == 0) {
      mirror_coordinate h = mirror_separable_at(query->prox->penalty, j);
      h.linear += query->g[j];
      const double wanted = -mirror_least_slope(mirror_coordinate_slopes(&h, 0));
      slopes[j] = ball->p == 1 ? mirror_clamp(wanted, -multiplier, multiplier) : 0;
    }
  }
  const double support = ball->radius * mirror_ball_norm(ball, slopes, mirror_conjugate(ball->p));
  const double slack = mirror_max(support - mirror_dot(d, slopes, x), 0);
  for (size_t j = 0; query->noise && j < d; j++)
    noise[j] = query->noise[j] + MIRROR_SPHERE_ROUNDING * fabs(slopes[j]);
  mirror_add(d, slopes, 1, query->g, slopes);
  const mirror_gap_query inner = {x, slopes, query->prox, .noise = query->noise ? noise : NULL};
  mirror_gap gap = mirror_penalty_gap(&ball->set, &inner, 0, 1).gap;
  gap.closed += slack;
  gap.rounding += query->noise ? MIRROR_SPHERE_ROUNDING * support : 0;
  return gap;
}
