#include "terms.h"

#include <float.h>

const char *const term_names[TERM_KINDS] = {"loss",    "linear", "ridge", "l1",
                                            "entropy", "log",    "root",  "upper log"};

term *add_loss(term_sum *sum, loss f, loss_form form) {
  sum->terms[sum->count] = (term){.kind = LOSS_TERM, .weight = 1, .form = form, .f = f};
  return &sum->terms[sum->count++];
}

term *add_penalty(term_sum *sum, term_kind kind, const gsl_vector *lambda,
                  const gsl_vector *centre) {
  sum->terms[sum->count] = (term){.kind = kind, .weight = 1, .lambda = lambda, .centre = centre};
  return &sum->terms[sum->count++];
}

const term *find_term(const term_sum *sum, term_kind kind) {
  for (const term *t = sum->terms; t < sum->terms + sum->count; t++) {
    if (t->kind == kind) {
      return t;
    }
  }
  return NULL;
}

bool has_function(const term_sum *sum) {
  bool found = false;
  for (size_t k = 0; k < sum->count; k++) {
    found |= sum->terms[k].form == FUNCTION;
  }
  return found;
}

bool has_value_only_term(const term_sum *sum) {
  bool found = false;
  for (size_t k = 0; k < sum->count; k++) {
    found |= sum->terms[k].value_only;
  }
  return found;
}

/* One coordinate's part of a penalty with lambda = 1, and the sizes at which it is rounded. */
typedef struct {
  double value, value_size, slope, slope_size;
} penalty_part;

static penalty_part entropy_part(double x, double prior, log_guard guard) {
  const double log_x = log(guard == GUARDED ? fmax(x, 1e-300) : x);
  const double slope = log_x - log(prior);
  const double slope_size = fabs(log_x) + fabs(log(prior)) + 1;
  if (x < 0 || (x == 0 && guard == LIMIT_AT_ZERO)) {
    return (penalty_part){x < 0 ? INFINITY : prior, prior, slope, slope_size};
  }
  return (penalty_part){x * slope - x + prior, x * slope_size + prior, slope, slope_size};
}

static penalty_part penalty_at(term_kind kind, double x, double centre, log_guard guard) {
  const double offset = x - centre;
  const double size = fabs(x) + fabs(centre);
  switch (kind) {
  case LINEAR_TERM:
    return (penalty_part){x, fabs(x), 1, 1};
  case RIDGE_TERM:
    return (penalty_part){offset * offset / 2, (fabs(offset) + DBL_EPSILON * size) * size, offset,
                          size};
  case L1_TERM:
    return (penalty_part){fabs(offset), size, 0, 1};
  case ENTROPY_TERM:
    return entropy_part(x, centre, guard);
  case LOG_TERM:
    return (penalty_part){x > 0 ? -log(x) : INFINITY, fabs(log(x)) + 1, -1 / x, 1 / x};
  case ROOT_TERM:
    return (penalty_part){-sqrt(x), sqrt(x), -1 / (2 * sqrt(x)), 1 / sqrt(x)};
  default:
    return (penalty_part){offset < 0 ? -log(-offset) : INFINITY, fabs(log(-offset)) - size / offset,
                          -1 / offset, size / offset / offset};
  }
}

static evaluation evaluate_penalty(const term *t, log_guard guard, bool in_double,
                                   const gsl_vector *x, gsl_vector *gradient,
                                   gsl_vector *gradient_size) {
  long double value = 0;
  long double size = 0;
  for (size_t j = 0; j < x->size; j++) {
    const double lambda = t->lambda->data[j];
    const double centre = t->centre ? t->centre->data[j] : t->kind == ENTROPY_TERM;
    const penalty_part part =
        lambda == 0 ? (penalty_part){0} : penalty_at(t->kind, gsl_vector_get(x, j), centre, guard);
    value += lambda * part.value;
    value = in_double ? (double)value : value;
    size += fabs(lambda) * part.value_size;
    if (gradient) {
      gradient->data[j] = lambda * part.slope;
    }
    if (gradient_size) {
      gradient_size->data[j] = fabs(lambda) * part.slope_size;
    }
  }
  return (evaluation){(double)value, (double)size, gradient, gradient_size};
}

static evaluation evaluate_terms(const term_sum *sum, bool as_user, const gsl_vector *x,
                                 gsl_vector *gradient, gsl_vector *gradient_size) {
  double entries[2][x->size];
  gsl_vector_view g = gsl_vector_view_array(entries[0], x->size);
  gsl_vector_view g_size = gsl_vector_view_array(entries[1], x->size);
  gsl_vector *part = gradient ? &g.vector : NULL;
  gsl_vector *part_size = gradient_size ? &g_size.vector : NULL;
  const bool in_double = as_user && sum->in_double;
  evaluation all = {sum->constant, fabs(sum->constant), gradient, gradient_size};
  for (const term *t = sum->terms; t < sum->terms + sum->count; t++) {
    const loss_settings how = {
        t->row_weights, t->intercept ? best_intercept(&t->f, t->row_weights, x) : 0, in_double};
    const evaluation at = t->kind == LOSS_TERM
                              ? evaluate_with(&t->f, how, x, part, part_size)
                              : evaluate_penalty(t, as_user ? sum->guard : LIMIT_AT_ZERO, in_double,
                                                 x, part, part_size);
    all.value += t->weight * at.value;
    all.value_size += t->weight * at.value_size;
    for (size_t j = 0; j < x->size; j++) {
      if (gradient) {
        *gsl_vector_ptr(gradient, j) += t->weight * entries[0][j];
      }
      if (gradient_size) {
        gradient_size->data[j] += t->weight * entries[1][j];
      }
    }
  }
  return all;
}

evaluation evaluate_sum(const term_sum *sum, const gsl_vector *x) {
  return evaluate_terms(sum, false, x, filled(x->size, 0), filled(x->size, 0));
}

double call_sum(const term_sum *sum, const gsl_vector *x, gsl_vector *gradient) {
  if (gradient) {
    gsl_vector_set_zero(gradient);
  }
  return evaluate_terms(sum, true, x, gradient, NULL).value;
}

double l1_subgradient(const term_sum *sum, size_t j, double entry, int side) {
  double slope = 0;
  for (const term *t = sum->terms; t < sum->terms + sum->count; t++) {
    if (t->kind == L1_TERM) {
      const double offset = entry - (t->centre ? t->centre->data[j] : 0);
      slope += copysign(t->weight * t->lambda->data[j], offset != 0 ? offset : side);
    }
  }
  return slope;
}
