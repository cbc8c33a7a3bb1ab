/* The lp ball near a point: the tangent of its sphere, and the sphere's curvature. */
#include "domains/ball.h"

/* Within one orthant the l1 ball is a simplex. A zero takes the sign in which f falls. */
static void orthant(const mirror_ball_set *ball, const double *x, const double *g,
                    mirror_face *out) {
  double *sign = ball->face.normal, *lower = ball->face.lower, *upper = ball->face.upper;
  for (size_t j = 0; j < ball->set.d; j++) {
    sign[j] = copysign(1, x[j] != 0 ? x[j] : -g[j]);
    lower[j] = sign[j] > 0 ? 0 : -INFINITY;
    upper[j] = sign[j] > 0 ? INFINITY : 0;
  }
  out->lower = lower;
  out->upper = upper;
}

/* Raises the curvature to the normal's rate of change from x to the face's `place`. */
static void take_secant(const mirror_ball_set *ball, const double *x, double multiplier) {
  /* Over a shorter relative distance the derivative is as good, and free of cancellation. */
  static const double shortest = 0.01;
  static const double stiffest = 1e30; /* as good as infinite, yet far from overflow */
  const double p = ball->p, *normal = ball->face.normal;
  const double *place = ball->face.place, *there = ball->face.its_normal;
  double *curvature = ball->face.curvature;
  for (size_t j = 0; j < ball->set.d; j++) {
    const bool apart = fabs(place[j] - x[j]) * mirror_max(p, 2) > shortest * fabs(x[j]);
    const double rate =
        apart ? (there[j] - normal[j]) / (place[j] - x[j]) : (p - 1) * normal[j] / x[j];
    curvature[j] =
        mirror_max(multiplier * mirror_min(fabs(rate), stiffest / ball->radius), curvature[j]);
  }
}

/* The normal's rate of change is 0 or infinite at x_j = 0, so it is taken as a secant: from x_j to
 * where the sphere alone would balance g_j. The secant to where the objective's own curvature
 * would stop x_j counts instead if it is steeper, as it is for a stiff coordinate near 0. */
static void find_curvature(const mirror_ball_set *ball, const double *scaling, const double *x,
                           const double *g, double multiplier) {
  const mirror_set *set = &ball->set;
  double *place = ball->face.place, *there = ball->face.its_normal;
  mirror_fill(set->d, 0, ball->face.curvature);
  for (size_t j = 0; j < set->d; j++)
    there[j] = mirror_clamp(-g[j] / multiplier, -1, 1);
  mirror_signed_power(set, there, 1, 1 / (ball->p - 1), ball->radius, place);
  take_secant(ball, x, multiplier);
  for (size_t j = 0; j < set->d; j++) {
    const double most = scaling[j] * fabs(g[j] + multiplier * ball->face.normal[j]);
    place[j] = mirror_clamp(place[j], x[j] - most, x[j] + most);
  }
  mirror_signed_power(set, place, ball->radius, ball->p - 1, 1, there);
  take_secant(ball, x, multiplier);
}

void mirror_ball_face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                      mirror_face *face) {
  static const double near_sphere = 0.99; /* deeper in, a step seldom feels the curvature */
  mirror_ball_set *ball = (mirror_ball_set *)set;
  const double gauge = mirror_ball_gauge(ball, x);
  double *normal = ball->face.normal;
  if (ball->p > 1 && gauge == 0)
    return;
  ball->face.below = -INFINITY;
  ball->face.above = gauge < 1 - MIRROR_SPHERE_ROUNDING ? ball->radius * (1 - gauge) : 0;
  ball->face.limits = (mirror_row_limits){-INFINITY, ball->radius, ball->p < 2};
  face->groups = 1;
  face->limits = &ball->face.limits;
  face->normal = normal;
  face->below = &ball->face.below;
  face->above = &ball->face.above;
  if (ball->p == 1) {
    orthant(ball, x, g, face);
    return;
  }
  mirror_signed_power(set, x, gauge * ball->radius, ball->p - 1, 1, normal);
  /* Fitted in the metric, since the stiff coordinates' slopes say least about it. */
  double *weighted = ball->face.place;
  mirror_multiply(set->d, prox->scaling, normal, weighted);
  const double multiplier = -mirror_dot(set->d, weighted, g) / mirror_dot(set->d, weighted, normal);
  if (gauge > near_sphere && multiplier > 0) {
    find_curvature(ball, prox->scaling, x, g, multiplier);
    face->curvature = ball->face.curvature;
  }
}
