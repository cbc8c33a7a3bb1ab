/* The lp ball for finite p. */
#include "domains/ball.h"

void mirror_signed_power(const mirror_geometry *geometry, const double *v, double scale,
                         double power, double factor, double *out) {
  const size_t d = geometry->d;
#pragma omp simd
  for (size_t j = 0; j < d; j++)
    out[j] = fabs(v[j]) / scale;
  mirror_pow(geometry->context, d, out, power, out);
#pragma omp simd
  for (size_t j = 0; j < d; j++)
    out[j] = factor * copysign(out[j], v[j]);
}

static bool bind(mirror_geometry *geometry) {
  const double p = geometry->domain->p, radius = geometry->domain->radius;
  geometry->bounded = true;
  geometry->radius = radius;
  geometry->reach = 2 * radius;
  if (p > 1 && p <= 2)
    geometry->paper_map = &mirror_barrier_map;
  geometry->paper_lipschitz = radius * radius / (p * (p - 1));
  geometry->paper_norm = p;
  geometry->paper_unit = 1;
  return true;
}

static void centre(mirror_geometry *geometry, bool positive, double *x) {
  const double corner = geometry->radius / pow((double)geometry->d, 1 / geometry->domain->p);
  mirror_fill(geometry->d, positive ? corner / 2 : 0, x);
}

static void adopt(mirror_geometry *geometry, double *x) {
  const double fullness = mirror_ball_fullness(geometry, x);
  if (fullness > 1)
    mirror_scale(geometry->d, 1 / fullness, x, x);
}

static double dual_norm(mirror_geometry *geometry, const double *g) {
  return mirror_norm(geometry->context, geometry->d, g, mirror_conjugate(geometry->domain->p),
                     geometry->work[0]);
}

static mirror_measure measure(mirror_geometry *geometry, const double *x, const double *g) {
  const double gap = mirror_dot(geometry->d, g, x) + geometry->radius * dual_norm(geometry, g);
  return (mirror_measure){.closed = mirror_max(0, gap)};
}

static void balance(mirror_geometry *geometry, const double *x, const double *g,
                    const double *noise, double *out) {
  for (size_t j = 0; j < geometry->d; j++)
    out[j] = mirror_max(fabs(g[j]) - (noise ? noise[j] : 0), 0);
  const double multiplier = dual_norm(geometry, out);
  mirror_signed_power(geometry, x, geometry->radius, geometry->domain->p - 1, -multiplier, out);
}

/* Within one orthant the l1 ball is a simplex. A zero takes the sign in which f falls. */
static void orthant(mirror_geometry *geometry, const double *x, const double *g, mirror_face *out) {
  double *sign = out->space[0], *lower = out->space[1], *upper = out->space[2];
  for (size_t j = 0; j < geometry->d; j++) {
    sign[j] = copysign(1, x[j] != 0 ? x[j] : -g[j]);
    lower[j] = sign[j] > 0 ? 0 : -INFINITY;
    upper[j] = sign[j] > 0 ? INFINITY : 0;
  }
  out->lower = lower;
  out->upper = upper;
}

/* Raises the curvature to the normal's rate of change from x to `place`, where it is `there`. */
static void take_secant(const mirror_geometry *geometry, const double *x, const double *place,
                        const double *there, double multiplier, const mirror_face *out) {
  const double p = geometry->domain->p, *normal = out->normal;
  double *curvature = out->space[1];
  for (size_t j = 0; j < geometry->d; j++) {
    const bool apart = fabs(place[j] - x[j]) * mirror_max(p, 2) > 0.01 * fabs(x[j]);
    const double rate =
        apart ? (there[j] - normal[j]) / (place[j] - x[j]) : (p - 1) * normal[j] / x[j];
    curvature[j] =
        mirror_max(multiplier * mirror_min(fabs(rate), 1e30 / geometry->radius), curvature[j]);
  }
}

/* The normal's rate of change is 0 or infinite at x_j = 0, so it is taken as a secant: from x_j to
 * where the sphere alone would balance g_j. The secant to where the objective's own curvature
 * would stop x_j counts instead if it is steeper, as it is for a stiff coordinate near 0. */
static void sphere_curvature(mirror_geometry *geometry, const double *x, const double *g,
                             double multiplier, mirror_face *out) {
  const double p = geometry->domain->p, radius = geometry->radius;
  double *there = out->space[2], *place = out->space[3];
  mirror_fill(geometry->d, 0, out->space[1]);
  for (size_t j = 0; j < geometry->d; j++)
    there[j] = mirror_clamp(-g[j] / multiplier, -1, 1);
  mirror_signed_power(geometry, there, 1, 1 / (p - 1), radius, place);
  take_secant(geometry, x, place, there, multiplier, out);
  for (size_t j = 0; j < geometry->d; j++) {
    const double most = geometry->softness[j] * fabs(g[j] + multiplier * out->normal[j]);
    place[j] = mirror_clamp(place[j], x[j] - most, x[j] + most);
  }
  mirror_signed_power(geometry, place, radius, p - 1, 1, there);
  take_secant(geometry, x, place, there, multiplier, out);
  out->curvature = out->space[1];
}

static void face(mirror_geometry *geometry, const double *x, const double *g, mirror_face *out) {
  const double p = geometry->domain->p, fullness = mirror_ball_fullness(geometry, x);
  if (p > 1 && fullness == 0)
    return;
  out->normal = out->space[0];
  out->inequality = true;
  out->slack = fullness < 1 - 16 * DBL_EPSILON ? geometry->radius * (1 - fullness) : 0;
  if (p == 1) {
    orthant(geometry, x, g, out);
    return;
  }
  mirror_signed_power(geometry, x, fullness * geometry->radius, p - 1, 1, out->space[0]);
  /* Fitted in the metric, since the stiff coordinates' slopes say least about it. */
  double *soft = out->space[1];
  mirror_multiply(geometry->d, geometry->softness, out->normal, soft);
  const double multiplier =
      -mirror_dot(geometry->d, soft, g) / mirror_dot(geometry->d, soft, out->normal);
  if (fullness > 0.99 && multiplier > 0)
    sphere_curvature(geometry, x, g, multiplier, out);
}

static const mirror_domain_type ball_type = {bind,    centre, mirror_ball_project, adopt, measure,
                                             balance, face};

mirror_domain *mirror_domain_ball(double p, double radius, mirror_error *error) {
  if (!(p >= 1)) {
    mirror_report(error, MIRROR_EINVAL, "`p` must be at least 1, or the ball is not convex");
    return NULL;
  }
  if (!(radius >= 0 && radius < MIRROR_HUGE)) {
    mirror_report(error, MIRROR_EINVAL, "`radius` must be a finite number from 0 to 1e150");
    return NULL;
  }
  /* From this p on, the ball and the cube are the same set to rounding. */
  const bool cube = p >= 1e17 || radius == 0;
  mirror_domain *domain = mirror_domain_new(cube ? &mirror_cube_type : &ball_type, error);
  const double ends[2] = {0 - radius, radius};
  const gsl_vector lower = mirror_view(ends, 1), upper = mirror_view(ends + 1, 1);
  if (!domain || !mirror_domain_set_bounds(domain, &lower, &upper, error)) {
    mirror_domain_free(domain);
    return NULL;
  }
  domain->p = p;
  domain->radius = radius;
  return domain;
}
