#include "contract.h"

#include "reference.h"

#include <float.h>

const double ROUNDING = 32 * DBL_EPSILON;

/* A gap that is tight is itself computed, through a factorisation, and only to this share. */
static const double GAP_ACCURACY = 1e-10;

model model_of(const problem *p, loss_form form) {
  model m = {.domain = region_of(p->set), .xstar = p->xstar};
  m.limits = constraints_of(m.domain, 0);
  add_loss(&m.f, p->f, form);
  return m;
}

static const gsl_vector *row_if_any(const gsl_matrix *A, size_t i) {
  return A ? row_of(A, i) : NULL;
}

answer answer_of(const mirror_result *fit, size_t column) {
  answer a = {.x = fit->x, .value = fit->value, .gap = fit->gap, .status = fit->status};
  if (column > 0) {
    const mirror_outcome *outcome = &fit->outcomes[column];
    a = (answer){.x = row_of(fit->xs, column),
                 .value = outcome->value,
                 .gap = outcome->gap,
                 .status = outcome->status};
  }
  a.certificate = column > 0 ? fit->certificates[column] : fit->certificate;
  a.intercept =
      column > 0 && fit->intercepts ? gsl_vector_get(fit->intercepts, column) : fit->intercept;
  if (fit->multipliers) {
    a.bounds = row_if_any(fit->multipliers->bounds, column);
    a.multipliers[SUM_LIMIT] = row_if_any(fit->multipliers->total, column);
    a.multipliers[NORM_LIMIT] = row_if_any(fit->multipliers->radius, column);
    a.multipliers[ROW_LIMIT] = row_if_any(fit->multipliers->linear, column);
  }
  return a;
}

/* On an unbounded set, the points that matter are x and the minimiser. */
double gap_rounding(const model *m, const evaluation *at, const gsl_vector *x) {
  const convex_set *set = &m->domain->set;
  if (set->shape == BALL) {
    return ROUNDING * 2 * set->radius * norm(at->gradient_size, conjugate_exponent(set->p));
  }
  gsl_vector *bound = extent(set);
  for (size_t j = 0; j < x->size; j++) {
    const double far = isfinite(bound->data[j]) ? bound->data[j] : fabs(m->xstar->data[j]);
    bound->data[j] = far + fabs(gsl_vector_get(x, j));
  }
  return ROUNDING * (set->shape == SIMPLEX
                         ? gsl_vector_max(at->gradient_size) * gsl_vector_sum(bound)
                         : dot(at->gradient_size, bound));
}

/* What x gains from missing its total by a rounding. The sizes of the terms cover that, except at
 * an exact fit whose steepest column has no weight. */
static double gain_from_total(const model *m, const evaluation *at, const gsl_vector *x) {
  const convex_set *set = &m->domain->set;
  if (set->shape != SIMPLEX || m->domain->kind != BASIC_SET || m->f.count > 1 ||
      m->f.terms->f.kind != LEAST_SQUARES) {
    return 0;
  }
  return DBL_EPSILON * norm(x, 1) * norm(at->gradient, INFINITY);
}

static optimum compare(const model *m, const evaluation *at, const gsl_vector *found,
                       const gsl_vector *x) {
  const evaluation best = evaluate_sum(&m->f, x);
  const double largest = fmax(fmax(norm(found, INFINITY), norm(x, INFINITY)), m->limits.unit);
  return (optimum){x, at->value - best.value,
                   ROUNDING * (at->value_size + best.value_size) +
                       ROW_ROUNDING * m->sensitivity * largest + gain_from_total(m, at, x) +
                       DBL_MIN};
}

static optimum better(optimum a, optimum b) {
  return b.excess - b.rounding > a.excess - a.rounding ? b : a;
}

static optimum optimum_from(const model *m, const evaluation *at, const gsl_vector *found) {
  enum { FARTHEST_POWER = 40 };
  optimum best = compare(m, at, found, m->xstar);
  for (int power = 0; m->ray && power < FARTHEST_POWER; power++) {
    best = better(best, compare(m, at, found, combine(1, found, pow(10, power), m->ray)));
  }
  const gsl_vector *starts[] = {found, m->xstar};
  bool solved = !m->unsolved;
  for (size_t k = 0; k < COUNT(starts) && !solved; k++) {
    const reference_solution refined = solve_in_quad(m->f.terms, &m->domain->set, starts[k]);
    if (!find_infeasibility(&m->limits, refined.x, 1)) {
      best = better(best, compare(m, at, found, refined.x));
      solved = refined.converged;
    }
  }
  return best;
}

optimum find_optimum(const model *m, const gsl_vector *found) {
  const evaluation at = evaluate_sum(&m->f, found);
  return optimum_from(m, &at, found);
}

bool exceeds_gap(const optimum *best, double gap) {
  return !(best->excess <= gap * (1 + GAP_ACCURACY) + best->rounding);
}

static bool is_differentiable_on_a_bounded_set(const model *m) {
  bool losses = true;
  for (size_t k = 0; k < m->f.count; k++) {
    losses &= m->f.terms[k].kind <= LINEAR_TERM;
  }
  return losses && m->domain->kind == BASIC_SET && is_bounded(&m->domain->set);
}

static bool has_positive_penalty(const term_sum *f, term_kind kind) {
  const term *t = find_term(f, kind);
  return t && t->form != FUNCTION && !f->merged && gsl_vector_ispos(t->lambda);
}

/* The lasso and anything with a ridge. */
static bool owes_a_finite_gap(const model *m) {
  const term *first = m->f.terms;
  const bool lasso = m->f.count == 2 && has_positive_penalty(&m->f, L1_TERM) &&
                     first->kind == LOSS_TERM && first->f.kind == LEAST_SQUARES &&
                     first->form != FUNCTION && m->domain->kind == BASIC_SET &&
                     m->domain->set.shape == EUCLIDEAN;
  return lasso || has_positive_penalty(&m->f, RIDGE_TERM);
}

static const char *check_certificate(const model *m, const answer *a) {
  const bool estimated = has_value_only_term(&m->f);
  const mirror_certificate owed = !isfinite(a->gap) ? MIRROR_CERTIFICATE_NONE
                                  : estimated       ? MIRROR_CERTIFICATE_ESTIMATE
                                                    : MIRROR_CERTIFICATE_BOUND;
  if (!(a->gap >= 0) || a->certificate != owed) {
    return text("the certificate is \"%s\", with the gap %.6g",
                mirror_certificate_name(a->certificate), a->gap);
  }
  if (isinf(a->gap) && !estimated && a->status == MIRROR_CONVERGED && owes_a_finite_gap(m)) {
    return "the gap is infinite, in spite of the penalty";
  }
  return NULL;
}

static const char *check_intercept(const model *m, const answer *a, double allowed) {
  for (const term *t = m->f.terms; t < m->f.terms + m->f.count; t++) {
    if (t->intercept && t->form != FUNCTION) {
      const loss_settings given = {t->row_weights, a->intercept, false};
      const loss_settings best = {t->row_weights, best_intercept(&t->f, t->row_weights, a->x),
                                  false};
      const double loss_of_value = evaluate_with(&t->f, given, a->x, NULL, NULL).value -
                                   evaluate_with(&t->f, best, a->x, NULL, NULL).value;
      return t->weight * loss_of_value <= allowed
                 ? NULL
                 : text("the intercept is %.17g, not %.17g", a->intercept, (double)best.intercept);
    }
  }
  return a->intercept == 0 ? NULL : "there is an intercept that was not asked for";
}

static const char *check_claims(const model *m, const answer *a, const evaluation *at, double tol) {
  const double gap = has_value_only_term(&m->f) ? INFINITY : a->gap;
  const double allowed = a->status == MIRROR_CONVERGED ? tol * fabs(a->value) : INFINITY;
  double proven = INFINITY;
  if (is_differentiable_on_a_bounded_set(m)) {
    proven = linear_gap(&m->domain->set, at->gradient, a->x);
    const double rounding = gap_rounding(m, at, a->x);
    if (!has_value_only_term(&m->f) && gap > proven + rounding) {
      return text("the gap is %.6g, looser than the linear gap %.6g +- %.2g", gap, proven,
                  rounding);
    }
  }
  if (m->unsolved &&
      proven <= fmin(gap, allowed) * (1 + GAP_ACCURACY) + ROUNDING * at->value_size) {
    return NULL;
  }
  const optimum best = optimum_from(m, at, a->x);
  if (best.excess > allowed + best.rounding) {
    return text("converged with value - optimum %.6g; tolerance %.3g, rounding %.3g", best.excess,
                allowed, best.rounding);
  }
  /* Far enough along the ray, rounding hides any fall. That is no excuse for having gone there. */
  if (m->ray && ROUNDING * at->value_size > fmax(allowed, sqrt(DBL_EPSILON) * fabs(a->value))) {
    return text("converged at %.6g, where rounding hides that there is no minimum", a->value);
  }
  if (exceeds_gap(&best, gap)) {
    return text("value - optimum is %.6g, above the gap %.6g; rounding %.3g", best.excess, gap,
                best.rounding);
  }
  return NULL;
}

const char *check_answer(const model *m, const answer *a, double tol) {
  if (a->x->size != m->domain->dimension || a->status == MIRROR_RUNNING) {
    return "x has the wrong length, or the run has no status";
  }
  const char *violation = find_infeasibility(&m->limits, a->x, 1);
  if (violation) {
    return text("x is not feasible: %s", violation);
  }
  const evaluation at = evaluate_sum(&m->f, a->x);
  if (!isfinite(at.value) || !isfinite(at.value_size)) {
    return a->status == MIRROR_DIVERGED ? NULL : "the value at x is not finite";
  }
  const double rounding = ROUNDING * at.value_size + DBL_MIN;
  if (!(fabs(a->value - at.value) <= rounding)) {
    return text("the value is %.17g, but f(x) is %.17g +- %.2g", a->value, at.value, rounding);
  }
  violation = check_certificate(m, a);
  violation = violation ? violation : check_intercept(m, a, rounding);
  return violation ? violation : check_claims(m, a, &at, tol);
}

const char *find_violation(const problem *p, const mirror_result *fit, double tol) {
  if (fit->converged != (fit->status == MIRROR_CONVERGED)) {
    return "the status and the flag `converged` do not fit";
  }
  const answer a = answer_of(fit, 0);
  model m = model_of(p, DENSE);
  m.f.terms[0].value_only = a.certificate == MIRROR_CERTIFICATE_ESTIMATE;
  return check_answer(&m, &a, tol);
}
