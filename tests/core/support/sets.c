#include "sets.h"

#include <float.h>

convex_set whole_space(size_t d) {
  return (convex_set){
      .shape = EUCLIDEAN, .lower = filled(d, -INFINITY), .upper = filled(d, INFINITY)};
}

convex_set simplex(double total, gsl_vector *lower, gsl_vector *upper) {
  return (convex_set){.shape = SIMPLEX, .lower = lower, .upper = upper, .total = total};
}

convex_set unit_simplex(size_t d) {
  return simplex(1, filled(d, 0), filled(d, INFINITY));
}

convex_set box(gsl_vector *lower, gsl_vector *upper) {
  return (convex_set){.shape = BOX, .lower = lower, .upper = upper};
}

convex_set ball(size_t d, double p, double radius) {
  convex_set set = whole_space(d);
  set.shape = BALL;
  set.p = p;
  set.radius = radius;
  return set;
}

const gsl_vector *shortest(const gsl_vector *bound) {
  return gsl_vector_min(bound) == gsl_vector_max(bound) ? filled(1, bound->data[0]) : bound;
}

mirror_domain *try_domain(const convex_set *set, mirror_error *error) {
  const gsl_vector *lower = shortest(set->lower);
  const gsl_vector *upper = shortest(set->upper);
  switch (set->shape) {
  case SIMPLEX:
    return KEEP(mirror_domain_simplex(set->total, lower, upper, error));
  case BOX:
    return KEEP(mirror_domain_box(lower, upper, error));
  case BALL:
    return KEEP(mirror_domain_ball(set->p, set->radius, error));
  default:
    return KEEP(mirror_domain_euclidean(error));
  }
}

double conjugate_exponent(double p) {
  return isinf(p) ? 1 : p / (p - 1);
}

static double sum_without(const gsl_vector *v, size_t left_out) {
  double sum = 0;
  for (size_t j = 0; j < v->size; j++) {
    sum += j == left_out ? 0 : v->data[j];
  }
  return sum;
}

gsl_vector *extent(const convex_set *set) {
  gsl_vector *reach = filled(set->lower->size, set->radius);
  for (size_t j = 0; set->shape != BALL && j < reach->size; j++) {
    double low = set->lower->data[j];
    double high = set->upper->data[j];
    if (set->shape == SIMPLEX) {
      low = fmax(low, set->total - sum_without(set->upper, j));
      high = fmin(high, set->total - sum_without(set->lower, j));
    }
    reach->data[j] = fmax(fabs(low), fabs(high));
  }
  return reach;
}

bool is_bounded(const convex_set *set) {
  return isfinite(gsl_vector_max(extent(set)));
}

static double finite_size(const gsl_vector *bound) {
  double sum = 0;
  for (size_t j = 0; j < bound->size; j++) {
    sum += isfinite(bound->data[j]) ? fabs(bound->data[j]) : 0;
  }
  return sum;
}

bool contains(const convex_set *set, const gsl_vector *x) {
  const double slack = 4 * (double)(x->size + 1) * DBL_EPSILON;
  for (size_t j = 0; j < x->size; j++) {
    const double entry = gsl_vector_get(x, j);
    if (!isfinite(entry) || entry < set->lower->data[j] || entry > set->upper->data[j]) {
      return false;
    }
  }
  if (set->shape == SIMPLEX) {
    /* A coordinate that is computed from its bound is rounded at the size of that bound. */
    const double size = norm(x, 1) + finite_size(set->lower);
    return fabs(dot(x, filled(x->size, 1)) - set->total) <= slack * size;
  }
  return set->shape != BALL || norm(x, set->p) <= set->radius * (1 + slack);
}

/* The greatest <g - shift, x - z> over z between the bounds. */
static double box_gap(const convex_set *set, const gsl_vector *g, double shift,
                      const gsl_vector *x) {
  long double gap = 0;
  for (size_t j = 0; j < g->size; j++) {
    const long double slope = (long double)g->data[j] - shift;
    if (slope != 0) {
      gap += slope * (gsl_vector_get(x, j) - (slope > 0 ? set->lower : set->upper)->data[j]);
    }
  }
  return (double)gap;
}

double linear_gap(const convex_set *set, const gsl_vector *g, const gsl_vector *x) {
  if (set->shape == BALL) {
    return dot(g, x) + set->radius * norm(g, conjugate_exponent(set->p));
  }
  if (set->shape != SIMPLEX) {
    return box_gap(set, g, 0, x);
  }
  /* The dual of the linear programme is piecewise linear in the multiplier of the sum, with its
   * corners at the entries of g. */
  double gap = INFINITY;
  for (size_t j = 0; j < g->size; j++) {
    gap = fmin(gap, box_gap(set, g, g->data[j], x));
  }
  return gap;
}

/* A point that depends on a multiplier, which is then chosen to meet the set's one constraint. */
typedef struct {
  const convex_set *set;
  const gsl_vector *v;
  gsl_vector *x;
} family;

static gsl_vector *solve_family(double (*excess)(double, const void *), const convex_set *set,
                                const gsl_vector *v, double low, double high) {
  const family points = {set, v, copy(v)};
  excess(bisect(excess, &points, low, high), &points);
  return points.x;
}

static double shifted_excess(double shift, const void *data) {
  const family *f = data;
  for (size_t j = 0; j < f->v->size; j++) {
    f->x->data[j] =
        fmin(fmax(f->v->data[j] + shift, f->set->lower->data[j]), f->set->upper->data[j]);
  }
  return gsl_vector_sum(f->x) - f->set->total;
}

typedef struct {
  double target, multiplier, p;
} shrinkage;

static double shrinkage_excess(double t, const void *data) {
  const shrinkage *s = data;
  return t + s->multiplier * pow(t, s->p - 1) - s->target;
}

/* |x_j| + multiplier |x_j / radius|^(p - 1) = |v_j|. */
static double shrunk_room(double log_multiplier, const void *data) {
  const family *f = data;
  const double radius = f->set->radius;
  for (size_t j = 0; j < f->v->size; j++) {
    const shrinkage s = {fabs(f->v->data[j]) / radius, exp(log_multiplier), f->set->p};
    const double size = s.p == 1 ? fmax(s.target - s.multiplier, 0)
                                 : bisect(shrinkage_excess, &s, 0, fmin(s.target, 2));
    f->x->data[j] = copysign(radius * size, f->v->data[j]);
  }
  return radius - norm(f->x, f->set->p);
}

gsl_vector *project(const convex_set *set, const gsl_vector *v) {
  const gsl_vector *point = copy(v);
  if (set->shape == SIMPLEX) {
    const double reach =
        norm(point, 1) + fabs(set->total) + finite_size(set->lower) + finite_size(set->upper);
    return solve_family(shifted_excess, set, point, -reach, reach);
  }
  if (set->shape != BALL || isinf(set->p)) {
    const convex_set cube = box(filled(v->size, -set->radius), filled(v->size, set->radius));
    const family points = {set->shape == BALL ? &cube : set, point, copy(v)};
    shifted_excess(0, &points);
    return points.x;
  }
  return norm(v, set->p) <= set->radius ? copy(v) : solve_family(shrunk_room, set, point, -50, 50);
}

static bool is_euclidean(const geometry *space) {
  return space->projection || space->set.shape == EUCLIDEAN;
}

const char *map_name(const geometry *space) {
  if (space->projection) {
    return "projection";
  }
  return (const char *[]){"auto", "entropy", "entropy", "barrier"}[space->set.shape];
}

static double softmax_excess(double shift, const void *data) {
  const family *f = data;
  for (size_t j = 0; j < f->v->size; j++) {
    f->x->data[j] =
        fmin(f->set->lower->data[j] + exp(f->v->data[j] + shift), f->set->upper->data[j]);
  }
  return gsl_vector_sum(f->x) - f->set->total;
}

/* The u-equation: x_j = (u |zeta_j| / p)^(1 / (p - 1)) with u = r^p - |x|^p. */
static double barrier_excess(double log_u, const void *data) {
  const family *f = data;
  const double p = f->set->p;
  double excess = exp(log_u) - pow(f->set->radius, p);
  for (size_t j = 0; j < f->v->size; j++) {
    const double size = pow(exp(log_u) * fabs(f->v->data[j]) / p, 1 / (p - 1));
    f->x->data[j] = copysign(size, f->v->data[j]);
    excess += pow(size, p);
  }
  return excess;
}

gsl_vector *chi(const geometry *space, const gsl_vector *zeta) {
  const convex_set *set = &space->set;
  if (is_euclidean(space)) {
    return project(set, zeta);
  }
  gsl_vector *x = copy(zeta);
  if (set->shape == SIMPLEX) {
    gsl_vector_add_constant(x, -gsl_vector_max(x));
    return solve_family(softmax_excess, set, x, -50, 50 - gsl_vector_min(x));
  }
  if (set->shape == BALL) {
    return solve_family(barrier_excess, set, x, -700, set->p * log(set->radius));
  }
  for (size_t j = 0; j < x->size; j++) {
    const double width = set->upper->data[j] - set->lower->data[j];
    x->data[j] = fmin(set->lower->data[j] + width / (1 + exp(-x->data[j])), set->upper->data[j]);
  }
  return x;
}

static double barrier_room(const convex_set *set, const gsl_vector *x) {
  return pow(set->radius, set->p) - pow(norm(x, set->p), set->p);
}

static double x_log_x(double x) {
  return x > 0 ? x * log(x) : 0;
}

double phi(const geometry *space, const gsl_vector *x) {
  const convex_set *set = &space->set;
  if (is_euclidean(space)) {
    return dot(x, x) / 2;
  }
  if (set->shape == BALL) {
    return -log(barrier_room(set, x));
  }
  double sum = 0;
  for (size_t j = 0; j < x->size; j++) {
    sum += x_log_x(gsl_vector_get(x, j) - set->lower->data[j]);
    sum += set->shape == BOX ? x_log_x(set->upper->data[j] - gsl_vector_get(x, j)) : 0;
  }
  return sum;
}

gsl_vector *grad_phi(const geometry *space, const gsl_vector *x) {
  const convex_set *set = &space->set;
  gsl_vector *zeta = copy(x);
  for (size_t j = 0; !is_euclidean(space) && j < x->size; j++) {
    const double entry = zeta->data[j];
    const double above = entry - set->lower->data[j];
    if (set->shape == BALL) {
      zeta->data[j] = copysign(set->p * pow(fabs(entry), set->p - 1), entry) / barrier_room(set, x);
    } else {
      zeta->data[j] = log(above) + (set->shape == BOX ? -log(set->upper->data[j] - entry) : 1);
    }
  }
  return zeta;
}

double bregman(const geometry *space, const gsl_vector *x, const gsl_vector *z) {
  return phi(space, x) - phi(space, z) - dot(grad_phi(space, z), combine(1, x, -1, z));
}

double norm_exponent(const geometry *space) {
  if (is_euclidean(space) || space->set.shape == BOX) {
    return 2;
  }
  return space->set.shape == SIMPLEX ? 1 : space->set.p;
}

double chi_lipschitz(const geometry *space) {
  const convex_set *set = &space->set;
  if (is_euclidean(space)) {
    return 1;
  }
  if (set->shape == BALL) {
    return set->radius * set->radius / (set->p * (set->p - 1));
  }
  return set->shape == SIMPLEX ? set->total - gsl_vector_sum(set->lower)
                               : gsl_vector_max(combine(1, set->upper, -1, set->lower)) / 4;
}
