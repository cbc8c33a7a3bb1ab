/* Regressions as people have them: ill-conditioned, far from the origin, weighted or exact. Most
 * have no planted minimiser, and are solved in quadruple precision. */
#include "families.h"

#include <gsl/gsl_linalg.h>

static const double WORST_CONDITION = 1e12;

typedef enum { GAUSSIAN, GRADED, POLYNOMIAL, TIMESTAMPS, HILBERT, SHIFTED, DESIGNS } design_kind;
static const char *const design_names[DESIGNS] = {"gaussian",   "graded",  "polynomial",
                                                  "timestamps", "hilbert", "shifted"};

static gsl_vector *column_lengths(const gsl_matrix *A) {
  const gsl_matrix *columns = transposed(A);
  gsl_vector *lengths = filled(A->size2, 0);
  for (size_t j = 0; j < A->size2; j++) {
    lengths->data[j] = norm(row_of(columns, j), 2);
  }
  return lengths;
}

static gsl_vector *quotient(const gsl_vector *u, const gsl_vector *v) {
  gsl_vector *result = copy(u);
  gsl_vector_div(result, v);
  return result;
}

/* With the columns scaled to length 1. */
static double condition_number(const gsl_matrix *A) {
  const size_t d = A->size2;
  gsl_matrix *U = matrix_of(A->size1, d, A->data);
  gsl_vector *singular = filled(d, 0);
  gsl_matrix_scale_columns(U, quotient(filled(d, 1), column_lengths(A)));
  gsl_linalg_SV_decomp(U, zeros(d, d), singular, filled(d, 0));
  return singular->data[0] / singular->data[d - 1];
}

/* Singular values that fall evenly, or all at the end, under a random reflection. */
static gsl_matrix *graded_matrix(size_t n, size_t d) {
  const double condition = power_of_ten(2, 12);
  const double bend = ONE_OF(1, 1, 8);
  const gsl_vector *v = normal_vector(d);
  gsl_matrix *mixer = zeros(d, d);
  for (size_t j = 0; j < d; j++) {
    const double singular = pow(condition, -pow((double)j / fmax(1, (double)d - 1), bend));
    for (size_t k = 0; k < d; k++) {
      gsl_matrix_set(mixer, j, k, singular * ((j == k) - 2 * v->data[j] * v->data[k] / dot(v, v)));
    }
  }
  return product(normal_matrix(n, d), mixer);
}

static gsl_matrix *raw_design(design_kind kind, size_t n, size_t d) {
  gsl_matrix *A = kind == GRADED ? graded_matrix(n, d) : normal_matrix(n, d);
  const double origin = kind == POLYNOMIAL ? ONE_OF(0, 0, 1, -9, 1990) : power_of_ten(3, 12.3);
  const double spacing = kind == POLYNOMIAL ? ONE_OF(1, 6, 30) / (double)n : ONE_OF(1, 60, 86400);
  for (size_t j = 0; j < d; j++) {
    const double mean = power_of_ten(0, 9);
    for (size_t i = 0; i < n; i++) {
      double *entry = gsl_matrix_ptr(A, i, j);
      if (kind == POLYNOMIAL || (kind == TIMESTAMPS && j < 2)) {
        *entry = pow(origin + spacing * (double)(i + 1), (double)j);
      } else if (kind == HILBERT) {
        *entry = 1 / (double)(i + j + 1);
      } else if (kind == SHIFTED) {
        *entry += mean;
      }
    }
  }
  return A;
}

typedef struct {
  gsl_matrix *A;
  const char *name;
} design;

/* Drops the last columns until the condition number is within bounds. */
static design draw_design(design_kind kind, size_t n, size_t d) {
  gsl_matrix *A = raw_design(kind, n, d);
  double condition = condition_number(A);
  while (!(condition <= WORST_CONDITION)) {
    A = transposed(matrix_of(--d, n, transposed(A)->data));
    condition = condition_number(A);
  }
  const double spread = kind == GRADED || kind == GAUSSIAN ? ONE_OF(0, 0, 2, 6) : 0;
  gsl_matrix_scale_columns(A, spread_vector(d, spread));
  return (design){
      A, text("%s, condition %.1e, columns 1e+-%g", design_names[kind], condition, spread)};
}

/* A box or a simplex near the coefficients x, which it may or may not hold. */
static named_set set_around(const gsl_vector *x) {
  const size_t d = x->size;
  convex_set set = box(filled(d, -INFINITY), filled(d, INFINITY));
  const size_t variant = pick(8);
  const double loose = power_of_ten(1, 12) * norm(x, INFINITY);
  for (size_t j = 0; j < d; j++) {
    const double size = fabs(x->data[j]);
    if (variant == 2 || (variant == 3 && chance(0.5))) {
      set.lower->data[j] = 0;
    } else if (variant == 4) {
      set.lower->data[j] = -(set.upper->data[j] = loose);
    } else if (variant == 5) {
      set.lower->data[j] = x->data[j] + size * uniform(-2, 0.5);
      set.upper->data[j] = set.lower->data[j] + size * uniform(0.5, 3);
    }
  }
  if (variant >= 6) {
    set = simplex(norm(x, 1), filled(d, variant == 6 ? 0 : -INFINITY), set.upper);
  }
  static const char *const names[] = {"euclidean", "euclidean", "orthant", "some non-negative",
                                      "loose box", "box",       "simplex", "hyperplane"};
  return (named_set){variant < 2 ? whole_space(d) : set, names[variant],
                     variant >= 4 && variant < 7};
}

/* The first rows come again with the other label, so that no direction separates the two. */
static loss draw_labels(const gsl_matrix *X, const gsl_vector *scores) {
  const size_t n = X->size1;
  gsl_matrix *both = zeros(2 * n, X->size2);
  gsl_vector *y = filled(2 * n, 0);
  for (size_t i = 0; i < 2 * n; i++) {
    const size_t row = i < n ? i : i - n;
    gsl_matrix_set_row(both, i, row_of(X, row));
    const bool repeated = i >= n && i % ((n + 1) / (X->size2 + 1)) == 0;
    y->data[i] = repeated ? 1 - y->data[i - n] : chance(1 / (1 + exp(-scores->data[row])));
  }
  return (loss){LOGISTIC, both, y};
}

static gsl_vector *standardised(const gsl_vector *v) {
  gsl_vector *centred = copy(v);
  gsl_vector_add_constant(centred, -gsl_vector_sum(v) / (double)v->size);
  return scaled(2 / fmax(norm(centred, INFINITY), 1e-300), centred);
}

/* A response from coefficients that matter alike, or a smooth curve that needs huge ones. */
static test_case natural_case(design X, loss_kind kind, double noise, double offset) {
  const size_t n = X.A->size1;
  gsl_vector *x = quotient(normal_vector(X.A->size2), column_lengths(X.A));
  gsl_vector_scale(x, sqrt((double)n));
  const bool curve = noise > 0 && chance(0.4);
  gsl_vector *b = times(X.A, x);
  for (size_t i = 0; i < n; i++) {
    b->data[i] = curve ? 2 + sin(3 * (double)i / (double)n) : b->data[i];
    b->data[i] += offset + noise * normal();
  }
  const named_set where = set_around(x);
  const problem p = {kind == LOGISTIC ? draw_labels(X.A, standardised(b)) : (loss){kind, X.A, b},
                     where.set, project(&where.set, x)};
  test_case t = {.m = model_of(&p, draw_form(false))};
  t.m.unsolved = true;
  draw_method(&t, paper_map_of(&where), x->size > 1);
  t.description = text("%s, noise %.1e, offset %.1e%s; %s", X.name, noise, offset,
                       curve ? ", curve" : "", where.name);
  return t;
}

/* A residual of any size, on any basic set. With `weighted` and an intercept, the columns also get
 * large means. */
static test_case planted_case(design X, double noise, const gsl_vector *weights, bool intercept) {
  const size_t n = X.A->size1;
  const named_set where = draw_set(LEAST_SQUARES, X.A->size2);
  const place at = noise > 0 ? (place)pick(PLACES) : STATIONARY;
  gsl_vector *x = point_at(&where.set, at);
  const gsl_vector *lengths = column_lengths(X.A);
  const double size = noise * gsl_vector_max(lengths) / sqrt((double)n);
  gsl_vector *residual = scaled(size, normal_vector(n));
  const gsl_vector *w = weights ? weights : filled(n, 1);
  gsl_vector_add_constant(residual, intercept ? -dot(w, residual) / gsl_vector_sum(w) : 0);
  const double steepness =
      size * gsl_vector_min(w) + size * power_of_ten(-8, 0) * gsl_vector_sum(w) / (double)n;
  const gsl_vector *g = optimal_gradient(&where.set, x, scaled(steepness, lengths), at);
  const problem p = {noise > 0 ? plant_residual(X.A, x, g, residual, weights)
                               : (loss){LEAST_SQUARES, X.A, times(X.A, x)},
                     where.set, x};
  gsl_vector_add_constant(p.f.b, intercept ? size * power_of_ten(-1, 6) : 0);
  test_case t = {.m = model_of(&p, draw_form(false))};
  draw_method(&t, paper_map_of(&where), x->size > 1);
  t.description =
      text("%s, noise %.1e; %s; optimum %s", X.name, noise, where.name, place_names[at]);
  return t;
}

static test_case finish(test_case t) {
  t.description = text("%s %s", describe_sum(&t.m.f), t.description);
  draw_more_columns(&t);
  return t;
}

static design tall_design(design_kind kind) {
  const size_t d = 2 + pick((size_t)ONE_OF(3, 6, 10));
  return draw_design(kind, 2 * d + 2 + pick(30), d);
}

test_case draw_conditioning(void) {
  const design X =
      tall_design((design_kind)ONE_OF(GRADED, GRADED, POLYNOMIAL, TIMESTAMPS, HILBERT));
  const double noise = power_of_ten(-8, 0);
  if (chance(0.35)) {
    return finish(planted_case(X, noise, NULL, false));
  }
  return finish(natural_case(X, chance(0.2) ? LOGISTIC : LEAST_SQUARES, noise, 0));
}

test_case draw_offsets(void) {
  const design X = tall_design((design_kind)ONE_OF(GAUSSIAN, GAUSSIAN, SHIFTED, TIMESTAMPS));
  const double noise = power_of_ten(-3, 8);
  const double offset = chance(0.5) ? power_of_ten(0, 10) : 0;
  test_case t = chance(0.35) ? planted_case(X, noise, NULL, false)
                             : natural_case(X, LEAST_SQUARES, noise, offset);
  if (condition_number(t.m.f.terms->f.A) < 1e3 && chance(0.5)) {
    const double value = evaluate_sum(&t.m.f, t.m.xstar).value;
    t.m.f.terms->form = FUNCTION;
    t.m.f.merged = t.m.f.in_double = true;
    t.m.f.constant = value * power_of_ten(0, 10);
    t.m.f.constant *= random_sign();
  }
  return finish(t);
}

test_case draw_exact(void) {
  if (chance(0.4)) {
    return finish(planted_case(tall_design((design_kind)pick(DESIGNS)), 0, NULL, false));
  }
  const size_t d = 2 + pick((size_t)ONE_OF(10, 60));
  const design X = {normal_matrix(1 + pick(d + 2), d), "gaussian"};
  test_case t = planted_case(X, 0, NULL, false);
  t.m.f.terms->form = chance(0.15) ? FUNCTION : t.m.f.terms->form;
  t.m.f.in_double = true;
  return finish(t);
}

static gsl_vector *draw_row_weights(size_t n, bool with_zeros) {
  const double common = chance(0.8) ? 1 : power_of_ten(-12, 12);
  gsl_vector *w = scaled(common, spread_vector(n, ONE_OF(0, 0.5, 0.5, 2, 6)));
  for (size_t i = 3; with_zeros && i < n; i++) {
    w->data[i] *= chance(0.7);
  }
  return w;
}

test_case draw_weights(void) {
  const bool intercept = chance(0.6);
  const design X = tall_design(chance(0.6) ? GAUSSIAN
                               : intercept ? SHIFTED
                                           : (design_kind)pick(DESIGNS));
  const loss_kind kind = chance(0.35) ? LOGISTIC : LEAST_SQUARES;
  const size_t n = X.A->size1 * (kind == LOGISTIC ? 2 : 1);
  const bool with_zeros = kind == LEAST_SQUARES && chance(0.3);
  gsl_vector *weights = !intercept || chance(0.6) ? draw_row_weights(n, with_zeros) : NULL;
  const double noise = power_of_ten(-3, 1);
  const double offset = intercept && chance(0.5) ? power_of_ten(0, 8) : 0;
  test_case t = kind == LEAST_SQUARES && chance(0.5) ? planted_case(X, noise, weights, intercept)
                                                     : natural_case(X, kind, noise, offset);
  t.m.f.terms->row_weights = weights;
  t.m.f.terms->intercept = intercept;
  return finish(t);
}
