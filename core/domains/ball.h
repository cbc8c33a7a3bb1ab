/* The lp ball for finite p. */
#ifndef MIRROR_BALL_H
#define MIRROR_BALL_H

#include "domains/set.h"

/* Each of the ball's jobs has vectors of its own. */
typedef struct {
  mirror_set set;
  double p, radius;
  double *powers; /* for norms */
  struct {
    double warm_multiplier;                       /* per unit of step */
    double *sizes, *shrunk, *zeros;               /* for p = 1 */
    double *log_a, *log_ratio, *t, *rate, *terms; /* for the others; `terms` has 2d entries */
  } projection;
  struct {
    double *normal, below, above;
    double *lower, *upper;                  /* for p = 1 */
    double *curvature, *place, *its_normal; /* for the others */
    mirror_row_limits limits;
  } face;
  struct {
    double *start, *other, *normal, *tangent; /* `tangent` has 2d entries */
  } penalty;
  double *best_gradient;    /* the gap's, within the noise */
  double *centre, *descent; /* the norm prox's, in units of the radius */
} mirror_ball_set;

extern const mirror_map_type mirror_barrier_map;

/* The q with 1/p + 1/q = 1. */
static inline double mirror_conjugate(double p) {
  return p == 1 ? INFINITY : p / (p - 1);
}

static inline double mirror_ball_norm(const mirror_ball_set *ball, const double *v, double p) {
  return mirror_norm(ball->set.context, ball->set.d, v, p, ball->powers);
}

/* |x|_p / radius */
static inline double mirror_ball_gauge(const mirror_ball_set *ball, const double *x) {
  return mirror_ball_norm(ball, x, ball->p) / ball->radius;
}

/* Scales a point outside onto the sphere. */
static inline void mirror_ball_retract(mirror_set *set, double *x) {
  const double gauge = mirror_ball_gauge((mirror_ball_set *)set, x);
  if (gauge > 1)
    mirror_scale(set->d, 1 / gauge, x, x);
}

/* A gauge this near 1 is on the sphere: a norm is no more accurate. */
#define MIRROR_SPHERE_ROUNDING (16 * DBL_EPSILON)

/* out = factor * sign(v) |v / scale|^power, where 0 stays 0. `out` is not v. */
static inline void mirror_signed_power(const mirror_set *set, const double *v, double scale,
                                       double power, double factor, double *out) {
#pragma omp simd
  for (size_t j = 0; j < set->d; j++)
    out[j] = fabs(v[j]) / scale;
  mirror_pow(set->context, set->d, out, power, out);
#pragma omp simd
  for (size_t j = 0; j < set->d; j++)
    out[j] = factor * copysign(out[j], v[j]);
}

void mirror_ball_project(mirror_set *set, const mirror_prox *prox, const double *v, double *x);
void mirror_ball_face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                      mirror_face *face);
bool mirror_ball_norm_prox(mirror_set *set, const double *y, double step, const double *g,
                           double *x);

/* ---- ball_penalty.c ---- */

/* The proximal step; returns the multiplier. x may be v. */
double mirror_ball_penalised_step(mirror_ball_set *ball, const mirror_prox *prox, const double *v,
                                  double *x);
/* The same under the barrier map. */
void mirror_barrier_step(const mirror_ball_set *ball, const mirror_prox *prox, double *zeta,
                         double *z);
/* The multiplier of the radius. Leaves the sphere's normal in penalty.normal. */
double mirror_ball_multiplier(const mirror_ball_set *ball, const mirror_gap_query *query);
mirror_gap mirror_ball_tangent_gap(const mirror_ball_set *ball, const mirror_gap_query *query);

#endif
