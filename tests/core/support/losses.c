#include "losses.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

const char *const loss_names[LOSSES] = {"quadratic", "least_squares", "logistic",
                                        "mixture",   "poisson",       "design"};
const char *const form_names[FORMS] = {"dense", "csc", "csr", "coo", "function"};

static mirror_objective *dense_objective(const loss *f, mirror_error *error) {
  switch (f->kind) {
  case QUADRATIC:
    return mirror_objective_quadratic(f->A, f->b, error);
  case LEAST_SQUARES:
    return mirror_objective_least_squares(f->A, f->b, error);
  case LOGISTIC:
    return mirror_objective_logistic(f->A, f->b, error);
  case MIXTURE:
    return mirror_objective_mixture(f->A, f->b, false, error);
  case POISSON:
    return mirror_objective_poisson(f->A, f->b, error);
  default:
    return mirror_objective_design(f->A, error);
  }
}

gsl_spmatrix *stored_as(const gsl_matrix *A, loss_form form) {
  static const int storages[] = {
      [CSC] = GSL_SPMATRIX_CSC, [CSR] = GSL_SPMATRIX_CSR, [COO] = GSL_SPMATRIX_COO};
  return sparse(A, storages[form]);
}

mirror_objective *try_objective(const loss *f, loss_form form, mirror_error *error) {
  if (form == FUNCTION) {
    loss *data = zeroed(sizeof *data);
    *data = *f;
    return KEEP(mirror_objective_function(dimension(f), loss_function, data, error));
  }
  if (form == DENSE || f->kind == DESIGN) {
    return KEEP(dense_objective(f, error));
  }
  static mirror_objective *(*const constructors[])(const gsl_spmatrix *, const gsl_vector *,
                                                   mirror_error *) = {
      mirror_objective_quadratic_sparse, mirror_objective_least_squares_sparse,
      mirror_objective_logistic_sparse, mirror_objective_mixture_sparse,
      mirror_objective_poisson_sparse};
  return KEEP(constructors[f->kind](stored_as(f->A, form), f->b, error));
}

size_t dimension(const loss *f) {
  return f->kind == DESIGN ? f->A->size1 : f->A->size2;
}

/* A value with its size, and the same for each entry of the gradient. */
typedef struct {
  long double sum, size;
} total;

static void add(total *to, long double term, long double size) {
  to->sum += term;
  to->size += size;
}

static void round_if(bool in_double, total *t) {
  t->sum = in_double ? (double)t->sum : t->sum;
}

static total row_times(const gsl_matrix *A, size_t i, const gsl_vector *x, bool in_double) {
  total u = {0, 0};
  for (size_t j = 0; j < A->size2; j++) {
    const long double term = (long double)A->data[i * A->tda + j] * x->data[j * x->stride];
    add(&u, term, fabsl(term));
    round_if(in_double, &u);
  }
  return u;
}

static total quadratic(const loss *f, bool in_double, const gsl_vector *x, total *gradient) {
  total value = {0, 0};
  for (size_t j = 0; j < x->size; j++) {
    const double c = f->b ? gsl_vector_get(f->b, j) : 0;
    const double entry = gsl_vector_get(x, j);
    gradient[j] = row_times(f->A, j, x, in_double);
    add(&value, entry * (gradient[j].sum / 2 + c), fabs(entry) * (gradient[j].size + fabs(c)));
    add(&gradient[j], c, fabs(c));
  }
  return value;
}

static row_derivatives unweighted_loss(loss_kind kind, long double u, double b, double mass,
                                       bool in_double) {
  if (kind == LEAST_SQUARES) {
    return (row_derivatives){(u - b) * (u - b) / 2, u - b, 1};
  }
  if (kind == LOGISTIC) {
    const double label = b > 0 ? 1 : -1;
    const long double margin = label * u;
    const long double small = in_double ? exp(-fabs((double)margin)) : expl(-fabsl(margin));
    const long double softplus = in_double ? log1p((double)small) : log1pl(small);
    return (row_derivatives){(softplus + fmaxl(-margin, 0)) / mass,
                             -label * (margin > 0 ? small : 1) / (1 + small) / mass,
                             small / (1 + small) / (1 + small) / mass};
  }
  const row_derivatives linear =
      kind == POISSON ? (row_derivatives){u, 1, 0} : (row_derivatives){0, 0, 0};
  const long double weight = kind == POISSON ? b : (long double)b / mass;
  if (weight == 0) {
    return linear;
  }
  const long double log_u = in_double ? log((double)u) : logl(u);
  return (row_derivatives){u > 0 ? linear.value - weight * log_u : INFINITY,
                           linear.slope - weight / u, weight / u / u};
}

double total_weight(const loss *f, const gsl_vector *weights) {
  const gsl_vector *summed = f->kind == MIXTURE ? f->b : weights;
  return summed ? gsl_vector_sum(summed) : (double)f->A->size1;
}

row_derivatives row_loss(const loss *f, loss_settings how, double mass, size_t i, long double u) {
  const row_derivatives t =
      unweighted_loss(f->kind, u, f->b ? gsl_vector_get(f->b, i) : 1, mass, how.in_double);
  const double weight = how.weights ? how.weights->data[i] : 1;
  return (row_derivatives){weight * t.value, weight * t.slope, weight * t.curvature};
}

/* Newton's method on the slope, inside a bracket that every step narrows. */
long double best_intercept(const loss *f, const gsl_vector *weights, const gsl_vector *x) {
  enum { MOST_STEPS = 200, LARGEST_LOG_ODDS = 100 };
  const size_t n = f->A->size1;
  const double mass = total_weight(f, weights);
  long double u[n];
  long double low = INFINITY;
  long double high = -INFINITY;
  for (size_t i = 0; i < n; i++) {
    u[i] = row_times(f->A, i, x, false).sum;
    const long double fitted = gsl_vector_get(f->b, i) - u[i];
    if (!weights || weights->data[i] > 0) {
      low = fminl(low, fitted - LARGEST_LOG_ODDS * (f->kind == LOGISTIC));
      high = fmaxl(high, fitted + LARGEST_LOG_ODDS * (f->kind == LOGISTIC));
    }
  }
  long double intercept = (low + high) / 2;
  for (int step = 0; step < MOST_STEPS; step++) {
    total slope = {0, 0};
    long double curvature = 0;
    for (size_t i = 0; i < n; i++) {
      const row_derivatives t =
          row_loss(f, (loss_settings){.weights = weights}, mass, i, u[i] + intercept);
      add(&slope, t.slope, fabsl(t.slope) + t.curvature * (fabsl(u[i]) + fabsl(intercept)));
      curvature += t.curvature;
    }
    if (!(fabsl(slope.sum) > 4 * LDBL_EPSILON * slope.size)) {
      break;
    }
    *(slope.sum < 0 ? &low : &high) = intercept;
    const long double next = intercept - slope.sum / curvature;
    intercept = next >= low && next <= high && step % 8 < 7 ? next : (low + high) / 2;
  }
  return intercept;
}

static total sum_of_rows(const loss *f, loss_settings how, const gsl_vector *x, total *gradient) {
  const gsl_matrix *A = f->A;
  const double mass = total_weight(f, how.weights);
  total value = {0, 0};
  for (size_t i = 0; i < A->size1; i++) {
    total u = row_times(A, i, x, how.in_double);
    add(&u, how.intercept, fabsl(how.intercept));
    const row_derivatives t = row_loss(f, how, mass, i, u.sum);
    const long double u_size =
        u.size + (f->kind == LEAST_SQUARES ? fabs(gsl_vector_get(f->b, i)) : 0);
    const long double slope_size = fabsl(t.slope) + t.curvature * u_size;
    add(&value, t.value,
        fabsl(t.value) + (fabsl(t.slope) + DBL_EPSILON * slope_size) * u_size +
            (f->kind == POISSON ? u_size : 0));
    round_if(how.in_double, &value);
    for (size_t j = 0; gradient && j < A->size2; j++) {
      const double entry = A->data[i * A->tda + j];
      add(&gradient[j], entry * t.slope, fabs(entry) * slope_size);
    }
  }
  return value;
}

/* Gram-Schmidt on the columns of X in the inner product that x weights: the determinant is the
 * product of the squared lengths, and the variance of a point is the squared length of its row. */
static total design(const loss *f, const gsl_vector *x, total *gradient) {
  const size_t n = f->A->size1;
  const size_t m = f->A->size2;
  long double *basis = calloc(n * m, sizeof *basis);
  if (!basis) {
    abort();
  }
  total value = {0, 0};
  long double conditioning = 0;
  for (size_t k = 0; k < m; k++) {
    long double *column = basis + k * n;
    long double before = 0;
    for (size_t i = 0; i < n; i++) {
      column[i] = gsl_matrix_get(f->A, i, k);
      before += gsl_vector_get(x, i) * column[i] * column[i];
    }
    long double inner = 0;
    for (size_t l = 0; l <= k; l++) {
      inner = 0;
      for (size_t i = 0; i < n; i++) {
        inner += gsl_vector_get(x, i) * column[i] * basis[l * n + i];
      }
      for (size_t i = 0; i < n; i++) {
        column[i] = l < k ? column[i] - inner * basis[l * n + i] : column[i] / sqrtl(inner);
      }
    }
    conditioning += before / inner;
    add(&value, inner > 0 ? -logl(inner) : INFINITY, fabsl(logl(inner)) + before / inner);
  }
  for (size_t i = 0; i < n * m; i++) {
    add(&gradient[i % n], -basis[i] * basis[i], basis[i] * basis[i] * conditioning);
  }
  free(basis);
  return value;
}

evaluation evaluate_with(const loss *f, loss_settings how, const gsl_vector *x,
                         gsl_vector *gradient, gsl_vector *gradient_size) {
  total sums[x->size];
  memset(sums, 0, sizeof sums);
  const total value = f->kind == QUADRATIC ? quadratic(f, how.in_double, x, sums)
                      : f->kind == DESIGN
                          ? design(f, x, sums)
                          : sum_of_rows(f, how, x, gradient || gradient_size ? sums : NULL);
  for (size_t j = 0; j < x->size; j++) {
    if (gradient) {
      gsl_vector_set(gradient, j, (double)sums[j].sum);
    }
    if (gradient_size) {
      gsl_vector_set(gradient_size, j, (double)sums[j].size);
    }
  }
  return (evaluation){(double)value.sum, (double)value.size, gradient, gradient_size};
}

mirror_evaluation loss_function(const gsl_vector *x, double *value, gsl_vector *gradient,
                                void *data) {
  *value = evaluate_with(data, (loss_settings){0}, x, gradient, NULL).value;
  return MIRROR_EVALUATED;
}

evaluation evaluate(const loss *f, const gsl_vector *x) {
  return evaluate_with(f, (loss_settings){0}, x, filled(x->size, 0), filled(x->size, 0));
}

double value_at(const loss *f, const gsl_vector *x) {
  return evaluate_with(f, (loss_settings){0}, x, NULL, NULL).value;
}

gsl_vector *gradient_at(const loss *f, const gsl_vector *x) {
  return evaluate_with(f, (loss_settings){0}, x, filled(x->size, 0), NULL).gradient;
}
