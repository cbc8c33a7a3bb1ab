#include "planting.h"

const char *const place_names[PLACES] = {"interior", "face", "vertex", "stationary"};
const char *const pattern_names[PATTERNS] = {"generic", "collinear", "duplicated", "sparse"};

static double between(double low, double high) {
  const double share = uniform(0.15, 0.85);
  if (isfinite(low) && isfinite(high)) {
    return low + share * (high - low);
  }
  return isfinite(low) ? low + 2 * share : isfinite(high) ? high - 2 * share : 4 * share - 2;
}

/* Moves the coordinates that are strictly between their bounds, each by the same share of its
 * room, until the sum is right. False if there is not room enough. */
static bool meet_total(const convex_set *set, gsl_vector *x) {
  const double missing = set->total - dot(x, filled(x->size, 1));
  const gsl_vector *bound = missing > 0 ? set->upper : set->lower;
  gsl_vector *room = filled(x->size, 0);
  for (size_t j = 0; j < x->size; j++) {
    if (x->data[j] > set->lower->data[j] && x->data[j] < set->upper->data[j]) {
      room->data[j] = fmin(fabs(bound->data[j] - x->data[j]), 2 * fabs(missing));
    }
  }
  const double all = gsl_vector_sum(room);
  if (missing == 0 || all <= fabs(missing)) {
    return missing == 0;
  }
  gsl_vector_axpby(missing / all, room, 1, x);
  return true;
}

static gsl_vector *ball_point(const convex_set *set, place where) {
  const size_t d = set->lower->size;
  gsl_vector *x = normal_vector(d);
  const size_t survivor = pick(d);
  for (size_t j = 0; j < d; j++) {
    const bool cornered = where == VERTEX || (where != INTERIOR && chance(0.4));
    if (isinf(set->p)) {
      x->data[j] = cornered ? copysign(1, x->data[j]) : tanh(x->data[j]);
    } else if (cornered && j != survivor) {
      x->data[j] = 0;
    }
  }
  const double length = norm(x, set->p);
  gsl_vector_div(x, filled(d, length));
  return scaled(where == INTERIOR ? set->radius * uniform(0.2, 0.8) : set->radius, x);
}

gsl_vector *inner_point(const convex_set *set) {
  if (set->shape == BALL) {
    return ball_point(set, INTERIOR);
  }
  if (set->shape == SIMPLEX && set->lower->size == 1) {
    return filled(1, set->total);
  }
  gsl_vector *x = filled(set->lower->size, 0);
  for (size_t j = 0; j < x->size; j++) {
    x->data[j] = between(set->lower->data[j], set->upper->data[j]);
  }
  return set->shape != SIMPLEX || meet_total(set, x) ? x : project(set, x);
}

/* Sends coordinates to a bound one by one, as long as the others can make up the sum. */
static gsl_vector *bounded_point(const convex_set *set, place where) {
  gsl_vector *x = inner_point(set);
  const size_t *order = shuffled_indices(x->size);
  const double share = where == VERTEX ? 1 : where == INTERIOR ? 0 : uniform(0.3, 0.9);
  for (size_t k = 0; k < x->size; k++) {
    const size_t j = order[k];
    const bool up = isinf(set->lower->data[j]) || (isfinite(set->upper->data[j]) && chance(0.4));
    gsl_vector *moved = copy(x);
    moved->data[j] = (up ? set->upper : set->lower)->data[j];
    if (chance(share) && isfinite(moved->data[j]) &&
        (set->shape != SIMPLEX || meet_total(set, moved))) {
      x = moved;
    }
  }
  return x;
}

gsl_vector *point_at(const convex_set *set, place where) {
  return set->shape == BALL ? ball_point(set, where) : bounded_point(set, where);
}

gsl_vector *optimal_gradient(const convex_set *set, const gsl_vector *x, const gsl_vector *sizes,
                             place where) {
  gsl_vector *g = filled(x->size, 0);
  if (where == STATIONARY || (where == INTERIOR && set->shape == BALL)) {
    return g;
  }
  const double common = gsl_vector_min(sizes) * uniform(0.05, 1);
  const double sign = chance(0.5) ? 1 : -1;
  const double largest = norm(x, INFINITY);
  for (size_t j = 0; j < x->size; j++) {
    const double entry = x->data[j];
    const double slack = chance(0.1) ? 0 : uniform(0.01, 1);
    if (set->shape != BALL) {
      const int side = (entry == set->lower->data[j]) - (entry == set->upper->data[j]);
      g->data[j] = side * slack * sizes->data[j] + (set->shape == SIMPLEX ? sign * common : 0);
    } else if (isinf(set->p)) {
      g->data[j] = fabs(entry) == largest ? -copysign(slack * sizes->data[j], entry) : 0;
    } else if (entry != 0) {
      g->data[j] = -copysign(common * pow(fabs(entry) / largest, set->p - 1), entry);
    } else if (set->p == 1) {
      g->data[j] = sign * common * (1 - slack);
    }
  }
  return g;
}

gsl_matrix *draw_matrix(problem_spec how, const gsl_vector *sizes, bool positive) {
  const size_t d = sizes->size;
  gsl_matrix *A = normal_matrix(how.rows, d);
  const double deviation = pow(10, -uniform(1, 7));
  for (size_t j = 0; j < d; j++) {
    const size_t twin = chance(0.5) ? pick(j + 1) : j;
    const double density = chance(0.15) ? 0 : 0.4;
    for (size_t i = 0; i < how.rows; i++) {
      double *entry = gsl_matrix_ptr(A, i, j);
      if (how.columns == COLLINEAR && j > 1) {
        *entry = gsl_matrix_get(A, i, j % 2) + deviation * *entry;
      } else if (how.columns == DUPLICATED) {
        *entry = gsl_matrix_get(A, i, twin);
      } else if (how.columns == SPARSE && !(positive && i < 2) && !chance(density)) {
        *entry = 0;
      }
    }
  }
  for (size_t k = 0; k < how.rows * d; k++) {
    A->data[k] = sizes->data[k % d] * (positive ? A->data[k] * A->data[k] : A->data[k]);
  }
  return A;
}

loss plant_quadratic(const gsl_matrix *B, const gsl_vector *x, const gsl_vector *g) {
  gsl_matrix *Q = gram(B);
  return (loss){QUADRATIC, Q, combine(1, g, -1, times(Q, x))};
}

/* A rank-one change gives A' W residual = g. */
loss plant_residual(gsl_matrix *A, const gsl_vector *x, const gsl_vector *g,
                    const gsl_vector *residual, const gsl_vector *weights) {
  gsl_vector *weighted = copy(residual);
  if (weights) {
    gsl_vector_mul(weighted, weights);
  }
  const gsl_vector *change = combine(1, g, -1, times(transposed(A), weighted));
  for (size_t i = 0; i < A->size1; i++) {
    const double share = residual->data[i] / dot(residual, weighted);
    gsl_matrix_set_row(A, i, combine(1, row_of(A, i), share, change));
  }
  return (loss){LEAST_SQUARES, A, combine(1, times(A, x), -1, residual)};
}

static loss plant_least_squares(gsl_matrix *A, const gsl_vector *x, const gsl_vector *g,
                                place where) {
  return where == STATIONARY ? (loss){LEAST_SQUARES, A, times(A, x)}
                             : plant_residual(A, x, g, normal_vector(A->size1), NULL);
}

static double balance_excess(double t, const void *slope) {
  return t / (1 + exp(-t * *(const double *)slope)) - 1;
}

/* The last row, -t v with the label 1, adds the missing part v of the summed gradient when
 * t sigmoid(t <v, x>) = 1. That has a root in [1, 2] once <v, x> >= 0, which right labels and a
 * smaller g bring about. */
loss plant_logistic(gsl_matrix *X, const gsl_vector *x, const gsl_vector *g) {
  const size_t last = X->size1 - 1;
  const double spread = norm(times(X, x), INFINITY);
  const double factor = spread > 0 ? uniform(1, 4) / spread : 1;
  gsl_matrix_scale(X, factor);
  gsl_matrix_set_row(X, last, filled(x->size, 0));
  const gsl_vector *scores = times(X, x);
  const loss f = {LOGISTIC, X, filled(X->size1, 1)};
  gsl_vector *v = NULL;
  for (int attempt = 0; attempt <= 40 && (!v || dot(v, x) < 0); attempt++) {
    for (size_t i = 0; i < last; i++) {
      f.b->data[i] = copysign(1, scores->data[i] + (attempt < 3 ? normal() : 0));
    }
    const double weight = attempt < 40 ? ldexp(factor, -attempt) : 0;
    v = combine(weight, g, -(double)X->size1, gradient_at(&f, x));
  }
  const double slope = dot(v, x);
  gsl_matrix_set_row(X, last, scaled(-bisect(balance_excess, &slope, 1, 2), v));
  return f;
}

/* With ratios r_i = w_i / (Lx)_i, the gradient is -L'r: columns are scaled to make it g plus a
 * constant, which the simplex does not see. */
static loss plant_mixture(gsl_matrix *L, const gsl_vector *x, const gsl_vector *g) {
  const gsl_vector *ratios = uniform_vector(L->size1, 0.1, 1);
  gsl_vector *factors = scaled(-1, g);
  gsl_vector_add_constant(factors, gsl_vector_isnull(g) ? 1 : 1.5 * norm(g, INFINITY));
  gsl_vector_div(factors, times(transposed(L), ratios));
  gsl_matrix_scale_columns(L, factors);
  gsl_vector *weights = times(L, x);
  for (size_t i = 0; i < L->size1; i++) {
    if (weights->data[i] == 0) { /* The row has no weight, but must not be all zeros. */
      gsl_matrix_set_row(L, i, row_of(L, 0));
    }
  }
  gsl_vector_mul(weights, ratios);
  return (loss){MIXTURE, L, weights};
}

/* With b_i = (Ax)_i (1 - s_i), the gradient is A's. The first two rows have s = 1/2 and -1/2, so
 * that adding to one of them moves an entry of the gradient either way. */
loss plant_poisson(gsl_matrix *A, const gsl_vector *x, const gsl_vector *g, place where) {
  if (where == STATIONARY) {
    return (loss){POISSON, A, times(A, x)};
  }
  gsl_vector *s = uniform_vector(A->size1, -1.2, 1.2);
  for (size_t i = 0; i < s->size; i++) {
    s->data[i] = i < 2 ? 0.5 - (double)i : fmin(s->data[i], 1);
  }
  const gsl_vector *missing = combine(1, g, -1, times(transposed(A), s));
  for (size_t j = 0; j < x->size; j++) {
    *gsl_matrix_ptr(A, missing->data[j] < 0, j) += 2 * fabs(missing->data[j]);
  }
  gsl_vector *b = times(A, x);
  gsl_vector_mul(b, combine(1, filled(s->size, 1), -1, s));
  return (loss){POISSON, A, b};
}

/* Equal weights on the rows of orthogonal matrices make X'DX a multiple of I, so that all points
 * of length 1 have the same variance, and shorter ones less. A change of basis keeps that. */
static problem plant_design(problem_spec how, convex_set set) {
  const size_t d = set.lower->size;
  const size_t m = 1 + pick(d < 4 ? d : 4);
  const size_t support = how.where == INTERIOR ? d / m * m : m;
  gsl_matrix *X = zeros(d, m);
  gsl_vector *x = filled(d, 0);
  for (size_t i = 0; i < d; i++) {
    gsl_vector *point = normal_vector(m);
    for (size_t k = i - i % m; i < support && k < i; k++) {
      point = combine(1, point, -dot(point, row_of(X, k)), row_of(X, k));
    }
    const double length = i < support ? 1 : uniform(0.3, 0.999);
    gsl_matrix_set_row(X, i, scaled(length / norm(point, 2), point));
    x->data[i] = i < support ? set.total / (double)support : 0;
  }
  gsl_matrix *basis = normal_matrix(m, m);
  gsl_matrix_scale(basis, how.columns == COLLINEAR ? 0.003 : 0.2);
  gsl_matrix_add_diagonal(basis, how.columns == COLLINEAR ? 0.02 : 1);
  gsl_matrix_add_constant(basis, how.columns == COLLINEAR);
  for (size_t k = 0; k < m; k++) {
    gsl_vector_view column = gsl_matrix_column(basis, k);
    gsl_vector_scale(&column.vector, pow(10, how.spread * uniform(-1, 1)));
  }
  const problem p = {{DESIGN, product(X, basis), NULL}, set, x};
  return reorder_problem(&p, shuffled_indices(d));
}

gsl_vector *spread_vector(size_t size, double spread) {
  gsl_vector *v = filled(size, 0);
  for (size_t j = 0; j < size; j++) {
    v->data[j] = pow(10, spread * uniform(-1, 1));
  }
  return v;
}

problem plant(problem_spec how, convex_set set) {
  if (how.kind == DESIGN) {
    return plant_design(how, set);
  }
  const gsl_vector *sizes = spread_vector(set.lower->size, how.spread);
  gsl_vector *x = point_at(&set, how.where);
  const gsl_vector *g = optimal_gradient(&set, x, sizes, how.where);
  gsl_matrix *A = draw_matrix(how, sizes, how.kind == MIXTURE || how.kind == POISSON);
  switch (how.kind) {
  case QUADRATIC:
    return (problem){plant_quadratic(A, x, g), set, x};
  case LEAST_SQUARES:
    return (problem){plant_least_squares(A, x, g, how.where), set, x};
  case LOGISTIC:
    return (problem){plant_logistic(A, x, g), set, x};
  case MIXTURE:
    return (problem){plant_mixture(A, x, g), set, x};
  default:
    return (problem){plant_poisson(A, x, g, how.where), set, x};
  }
}
