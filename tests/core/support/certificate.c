#include "certificate.h"

#include <float.h>

/* How many roundings of the terms' sizes a value or a gradient may be off by. */
static const double ROUNDING = 32 * DBL_EPSILON;

/* What rounding of the gradient, and of x itself, can add to the gap. On an unbounded set, the
 * points that matter are x and the minimiser. */
static double gap_size(const problem *p, const evaluation *at, const gsl_vector *x) {
  const convex_set *set = &p->set;
  if (set->shape == BALL) {
    return 2 * set->radius * norm(at->gradient_size, conjugate_exponent(set->p));
  }
  gsl_vector *bound = extent(set);
  for (size_t j = 0; j < x->size; j++) {
    const double far = isfinite(bound->data[j]) ? bound->data[j] : fabs(p->xstar->data[j]);
    bound->data[j] = far + fabs(gsl_vector_get(x, j));
  }
  return set->shape == SIMPLEX ? gsl_vector_max(at->gradient_size) * gsl_vector_sum(bound)
                               : dot(at->gradient_size, bound);
}

const char *find_violation(const problem *p, const mirror_result *fit, double tol) {
  if (fit->x->size != p->xstar->size || !contains(&p->set, fit->x)) {
    return "x is not feasible";
  }
  if (fit->converged != (fit->status == MIRROR_CONVERGED) || fit->status == MIRROR_RUNNING) {
    return "the status and the flag `converged` do not fit";
  }
  const evaluation at = evaluate(&p->f, fit->x);
  if (!isfinite(at.value) || !isfinite(at.value_size)) {
    return fit->status == MIRROR_DIVERGED ? NULL : "the value at x is not finite";
  }
  if (!(fabs(fit->value - at.value) <= ROUNDING * at.value_size + DBL_MIN)) {
    return text("the value is %.17g, but f(x) is %.17g", fit->value, at.value);
  }
  const double gap_noise = ROUNDING * gap_size(p, &at, fit->x);
  const bool bounded = is_bounded(&p->set);
  const double gap = linear_gap(&p->set, at.gradient, fit->x);
  if (!(fit->gap >= 0) || (bounded && fabs(fit->gap - gap) > gap_noise)) {
    return text("the gap is %.6g, but at x it is %.6g +- %.2g", fit->gap, gap, gap_noise);
  }
  const evaluation best = evaluate(&p->f, p->xstar);
  const double value_noise = ROUNDING * (at.value_size + best.value_size);
  const double excess = at.value - best.value;
  if (excess > fit->gap + gap_noise + value_noise) {
    return text("value - optimum is %.6g, above the gap %.6g", excess, fit->gap);
  }
  const double allowed = tol * fabs(fit->value);
  if (fit->converged && bounded && gap > allowed + gap_noise) {
    return text("converged with the gap %.6g; tolerance %.3g, rounding %.3g", gap, allowed,
                gap_noise);
  }
  if (fit->converged && excess > allowed + gap_noise + value_noise) {
    return text("converged with value - optimum %.6g; tolerance %.3g", excess, allowed);
  }
  return NULL;
}

static case_result solve_and_check(const test_case *t, const problem *p, const gsl_vector *x0,
                                   const mirror_options *settings) {
  mirror_error error = {0};
  const mirror_objective *objective = try_objective(&p->f, t->form, &error);
  const mirror_domain *domain = objective ? try_domain(&p->set, &error) : NULL;
  const mirror_result *fit =
      domain ? KEEP(solvers[t->method](objective, x0, domain, settings, &error)) : NULL;
  return (case_result){fit,
                       fit ? find_violation(p, fit, t->tol) : text("error: %s", error.message)};
}

case_result solve_case(const test_case *t, const mirror_options *settings) {
  case_result first = solve_and_check(t, &t->p, t->x0, settings);
  if (first.violation || !t->order) {
    return first;
  }
  /* Both answers are held to the same optimum, so they agree to within their gaps. */
  const problem twin = reorder_problem(&t->p, t->order);
  const case_result second =
      solve_and_check(t, &twin, t->x0 ? reorder(t->x0, t->order) : NULL, settings);
  if (second.violation) {
    first.violation = text("with the columns reordered: %s", second.violation);
  }
  return first;
}
