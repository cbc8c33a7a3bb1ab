/* Sums of terms with a planted minimiser. */
#include "families.h"

static bool has_penalty(const sum_shape *shape, term_kind kind) {
  return (shape->penalties > 0 && shape->penalty_kinds[0] == kind) ||
         (shape->penalties > 1 && shape->penalty_kinds[1] == kind);
}

domain_needs needs_of(const sum_shape *shape) {
  domain_needs needs = {.unit = chance(0.85) ? 1 : exp2(round(uniform(-30, 30)))};
  for (size_t k = 0; k < shape->losses; k++) {
    needs.nonnegative |= shape->loss_kinds[k] >= MIXTURE;
  }
  if (has_penalty(shape, LOG_TERM) || has_penalty(shape, ROOT_TERM)) {
    needs.least_size = ONE_OF(1e-2, 1e-2, 1e-6, 1e-12);
  } else if (has_penalty(shape, ENTROPY_TERM)) {
    needs.least_size = ONE_OF(1e-2, 1e-2, 1e-12, 1e-280);
  } else if (needs.nonnegative) {
    needs.least_size = 1e-2;
  }
  /* These two scale with 1/x, so that tiny weights would need absurd data. */
  for (size_t k = 0; k < shape->losses; k++) {
    if (needs.least_size > 0 &&
        (shape->loss_kinds[k] == LOGISTIC || shape->loss_kinds[k] == DESIGN)) {
      needs.least_size = fmax(needs.least_size, 1e-6);
    }
  }
  return needs;
}

/* The same for all coordinates, or not; `zeros` is the share of those that are left alone. */
static gsl_vector *draw_lambda(size_t d, double size, double zeros) {
  gsl_vector *lambda = filled(d, size * power_of_ten(-3, 1));
  const bool varies = chance(0.4);
  for (size_t j = 0; varies && j < d; j++) {
    lambda->data[j] *= chance(zeros) ? 0 : uniform(0.2, 2);
  }
  return lambda;
}

/* Chooses the subgradient at each tie, takes it from g, and notes the ties that it makes strict. */
static void add_l1(test_case *t, const gsl_vector *x, gsl_vector *g, double unit) {
  const size_t d = x->size;
  const gsl_vector *lambda = draw_lambda(d, 1 / unit, 0.1);
  gsl_vector *centre = chance(0.5) ? scaled(unit, normal_vector(d)) : NULL;
  gsl_vector *ties = filled(d, NAN);
  for (size_t j = 0; j < d; j++) {
    if (centre && chance(0.5)) {
      centre->data[j] = x->data[j];
    }
    const double offset = x->data[j] - (centre ? centre->data[j] : 0);
    const double share = offset != 0 ? copysign(1, offset) : chance(0.1) ? 1 : uniform(-1, 1);
    g->data[j] -= share * lambda->data[j];
    if ((1 - fabs(share)) * lambda->data[j] * unit > 1e-2) {
      ties->data[j] = x->data[j];
    }
  }
  add_penalty(&t->m.f, L1_TERM, lambda, centre);
  t->ties = t->ties ? t->ties : ties;
}

static void add_smooth_penalty(term_sum *sum, term_kind kind, const gsl_vector *x, double unit) {
  const size_t d = x->size;
  const double power = kind == RIDGE_TERM                            ? 2
                       : kind == LINEAR_TERM || kind == ENTROPY_TERM ? 1
                                                                     : (kind == ROOT_TERM) / 2.0;
  gsl_vector *lambda = draw_lambda(d, pow(unit, -power), kind == ENTROPY_TERM ? 0 : 0.1);
  gsl_vector *centre = NULL;
  if (kind == LINEAR_TERM) {
    gsl_vector_mul(lambda, normal_vector(d));
  } else if (kind == RIDGE_TERM && chance(0.5)) {
    centre = scaled(unit, normal_vector(d));
  } else if (kind == ENTROPY_TERM && (unit != 1 || chance(0.5))) {
    centre = scaled(unit / (double)d, spread_vector(d, 1));
  } else if (kind == UPPER_LOG_TERM) {
    centre = filled(d, unit);
  }
  /* A tiny weight under a logarithm comes from a tiny lambda, or else from a huge slope. */
  const bool tiny_lambda = kind == LOG_TERM && (gsl_vector_min(x) < 1e-6 * unit || chance(0.3));
  for (size_t j = 0; tiny_lambda && j < d; j++) {
    lambda->data[j] *= fmin(1, 100 * x->data[j] / unit);
  }
  add_penalty(sum, kind, lambda, centre);
}

/* Least squares, perhaps weighted and with an intercept. */
static void add_least_squares(term_sum *sum, gsl_matrix *A, const gsl_vector *x,
                              const gsl_vector *g) {
  const size_t n = A->size1;
  const gsl_vector *weights = chance(0.2) ? spread_vector(n, 1) : NULL;
  const gsl_vector *w = weights ? weights : filled(n, 1);
  const bool intercept = sum->count == 0 && chance(0.2);
  gsl_vector *residual = normal_vector(n);
  gsl_vector_add_constant(residual, intercept ? -dot(w, residual) / gsl_vector_sum(w) : 0);
  const loss f = plant_residual(A, x, g, residual, weights);
  gsl_vector_add_constant(f.b, intercept ? 10 * normal() : 0);
  term *added = add_loss(sum, f, DENSE);
  added->row_weights = weights;
  added->intercept = intercept;
}

/* Adds a loss, and says whether its gradient at x is g. */
static bool add_fitted_loss(term_sum *sum, loss_kind kind, const gsl_vector *x, const gsl_vector *g,
                            double unit) {
  const size_t d = x->size;
  const problem_spec how = draw_spec(kind, d);
  const gsl_vector *sizes = scaled(1 / unit, spread_vector(d, ONE_OF(0, 0, 0, 1)));
  gsl_matrix *A = draw_matrix(how, sizes, kind >= MIXTURE);
  if (kind == LEAST_SQUARES) {
    add_least_squares(sum, A, x, g);
  } else if (kind == QUADRATIC || kind == POISSON) {
    add_loss(sum, kind == POISSON ? plant_poisson(A, x, g, FACE) : plant_quadratic(A, x, g), DENSE);
  } else if (kind == LOGISTIC) {
    term *added = add_loss(sum, plant_logistic(A, x, g), DENSE);
    const double multiple = dot(gradient_at(&added->f, x), g) / dot(g, g);
    added->weight = multiple > 1e-3 && multiple < 1e3 ? 1 / multiple : 1;
    return added->weight != 1 || gsl_vector_isnull(g);
  } else if (kind == MIXTURE) {
    for (size_t i = 0; i < how.rows; i++) {
      *gsl_matrix_ptr(A, i, pick(d)) += 1 / unit;
    }
    add_loss(sum, (loss){MIXTURE, A, spread_vector(how.rows, 1)}, DENSE);
  } else {
    add_loss(sum, (loss){DESIGN, normal_matrix(d, 1 + pick((d + 1) / 2)), NULL}, DENSE);
  }
  return kind != MIXTURE && kind != DESIGN;
}

static gsl_vector *without(const gsl_vector *g, const term_sum *sum, const gsl_vector *x) {
  return combine(1, g, -1, evaluate_sum(sum, x).gradient);
}

static void append_terms(term_sum *sum, const term_sum *more) {
  for (size_t k = 0; k < more->count; k++) {
    sum->terms[sum->count++] = more->terms[k];
  }
}

test_case plant_sum(const sum_shape *shape, const planted_domain *where, double unit) {
  const gsl_vector *x = where->x;
  test_case t = {.m = {.domain = where->domain, .xstar = x, .sensitivity = where->sensitivity}};
  t.m.limits = constraints_of(where->domain, unit);
  gsl_vector *g = copy(where->g);
  for (size_t k = 0; k < shape->penalties; k++) {
    if (shape->penalty_kinds[k] == L1_TERM) {
      add_l1(&t, x, g, unit);
    } else {
      add_smooth_penalty(&t.m.f, shape->penalty_kinds[k], x, unit);
    }
  }
  g = without(g, &t.m.f, x);
  term_sum all = {.in_double = true};
  bool fitted = false;
  for (size_t k = 0; k < shape->losses; k++) {
    const gsl_vector *missing = without(g, &all, x);
    const bool last = k + 1 == shape->losses;
    const double weight = shape->losses > 1 && chance(0.5) ? power_of_ten(-3, 3) : 1;
    const gsl_vector *wanted =
        last ? scaled(1 / weight, missing) : scaled(1 / unit, normal_vector(x->size));
    fitted = add_fitted_loss(&all, shape->loss_kinds[k], x, wanted, unit);
    all.terms[k].weight *= weight;
    all.terms[k].form = draw_form(shape->functions && shape->loss_kinds[k] < MIXTURE);
    if (shape->functions && shape->loss_kinds[k] < MIXTURE && chance(0.15)) {
      all.terms[k].form = FUNCTION;
      all.terms[k].value_only = chance(0.3);
    }
  }
  if (!fitted) {
    add_penalty(&t.m.f, LINEAR_TERM, without(g, &all, x), NULL);
  }
  append_terms(&all, &t.m.f);
  t.m.f = all;
  t.m.sensitivity += t.m.limits.has_rows ? norm(where->g, 1) : 0;
  return t;
}
