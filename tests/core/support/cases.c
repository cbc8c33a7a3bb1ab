#include "../families/families.h"

/* Fitting data to a minimiser can cancel, so the minimiser is less exact than an evaluation. */
static const double PLANTING_ROUNDINGS = 64;

/* In squares of the size of the points. */
static const double PROJECTION_ACCURACY = 1e-9;

const case_family case_families[FAMILIES] = {
    {"planted", "each loss, storage and basic domain, at scales from 1e-100 to 1e100",
     draw_planted},
    {"conditioning", "regressions with condition numbers up to 1e12", draw_conditioning},
    {"offsets", "large residuals, offsets and constants, and loose boxes", draw_offsets},
    {"exact", "exact fits, tall and wide", draw_exact},
    {"likelihoods", "mixtures and Poisson with heavy tails and tiny weights", draw_likelihoods},
    {"values", "functions without a gradient, at scales from 1e-12 to 1e12", draw_values},
    {"steep", "functions with an infinite slope at the boundary", draw_steep},
    {"weights", "row weights and intercepts", draw_weights},
    {"sums", "sums of losses and users' functions", draw_sums},
    {"penalties", "the five penalties, alone and in sums", draw_penalties},
    {"totals", "simplices with a range for the total", draw_totals},
    {"linear", "linear constraints, degenerate ones too", draw_linear},
    {"products", "products of domains", draw_products},
    {"empty", "empty domains, which must be refused", draw_empty},
    {"unbounded", "objectives without a minimum, which must not converge", draw_unbounded}};

test_case draw_case(const case_family *family, unsigned long seed) {
  seed_random(seed);
  test_case t = family->draw();
  t.description = text("%s(%s) %s", method_names[t.method], t.options, t.description);
  return t;
}

bool ends_rightly(const test_case *t, const answer *a) {
  return t->m.ray ? a->status == MIRROR_DIVERGED || a->status == MIRROR_STALLED
                  : a->status == MIRROR_CONVERGED;
}

static const char *check_ties(const test_case *t, const answer *a) {
  for (size_t j = 0; j < a->x->size; j++) {
    const double offset = gsl_vector_get(a->x, j) - t->ties->data[j];
    if (fabs(offset) > 0 && fabs(offset) < 1e-6 * t->m.limits.unit) {
      return text("x(%zu) is %.3g from the centre of the l1 term, not on it", j + 1, offset);
    }
  }
  return NULL;
}

static const char *check_case(const test_case *t, const answer *a) {
  if (t->is_empty) {
    const char *outside = find_infeasibility(&t->m.limits, a->x, 1);
    return outside ? text("the empty domain was not refused: %s", outside) : NULL;
  }
  const char *violation = check_answer(&t->m, a, t->tol);
  if (violation || a->status != MIRROR_CONVERGED || t->m.unsolved || t->m.ray) {
    return violation;
  }
  const optimum best = find_optimum(&t->m, a->x);
  if (best.excess < -PLANTING_ROUNDINGS * best.rounding) {
    return text("the value is %.6g below the planted optimum; rounding %.3g", -best.excess,
                best.rounding);
  }
  const bool polished = !*t->options && !has_value_only_term(&t->m.f);
  if (t->has_multipliers && !has_value_only_term(&t->m.f)) {
    violation = check_multipliers(&t->m, a, t->tol, polished);
  }
  return !violation && polished && t->ties ? check_ties(t, a) : violation;
}

/* The nearest point is feasible, and at an obtuse angle to another that is. The gap there bounds.
 */
static const char *check_probe(const test_case *t, const mirror_objective *objective,
                               const mirror_domain *domain) {
  const model *m = &t->m;
  mirror_error error = {0};
  gsl_vector *z = copy(t->probe);
  if (mirror_domain_project(domain, t->probe, z, &error)) {
    return text("error in the projection: %s", error.message);
  }
  const double size = fmax(norm(t->probe, INFINITY), norm(m->xstar, INFINITY));
  constraints limits = m->limits;
  limits.unit = fmax(limits.unit, size);
  const char *outside = find_infeasibility(&limits, z, 1);
  if (outside) {
    return text("the projection is not feasible: %s", outside);
  }
  const double angle = dot(combine(1, t->probe, -1, z), combine(1, m->xstar, -1, z)) / size / size;
  if (angle > PROJECTION_ACCURACY) {
    return text("the projection is not the nearest point, by %.3g", angle);
  }
  double gap = INFINITY;
  /* A design that is singular but for rounding has a value without a correct digit. */
  const evaluation at = evaluate_sum(&m->f, z);
  const bool defined = isfinite(at.value) && ROUNDING * at.value_size <= fabs(at.value) / 100;
  if (t->B || has_value_only_term(&m->f) || !defined) {
    return NULL;
  }
  if (mirror_duality_gap(objective, z, domain, &gap, &error)) {
    return text("error in the duality gap: %s", error.message);
  }
  const optimum best = find_optimum(m, z);
  return exceeds_gap(&best, gap)
             ? text("value - optimum is %.6g, above the duality gap %.6g", best.excess, gap)
             : NULL;
}

static const mirror_result *run(const test_case *t, const mirror_objective *objective,
                                const mirror_domain *domain, const mirror_options *settings,
                                mirror_error *error) {
  if (!t->warm) {
    return KEEP(solvers[t->method](objective, t->x0, domain, settings, error));
  }
  const mirror_domain *wider = try_region(t->m.domain->within, error);
  const mirror_result *earlier =
      KEEP(mirror_amd(objective, t->x0, wider, options("maxit=3"), error));
  return earlier ? KEEP(mirror_resume(method_names[t->method], objective, earlier, domain, settings,
                                      error))
                 : NULL;
}

static case_result solve_once(const test_case *t, const mirror_options *settings) {
  mirror_error error = {0};
  call_log log = {&t->m.limits, NULL};
  const mirror_objective *objective =
      t->B ? try_many(t->m.f.terms, t->B, &error) : try_sum(&t->m.f, &log, &error);
  const mirror_domain *domain = objective ? try_region(t->m.domain, &error) : NULL;
  case_result result = {.fit = domain ? run(t, objective, domain, settings, &error) : NULL};
  if (!result.fit) {
    const bool allowed = (t->may_be_refused || t->is_empty) && error.code == MIRROR_EINVAL;
    *(allowed ? &result.refusal : &result.violation) = text("error: %s", error.message);
    return result;
  }
  result.a = answer_of(result.fit, t->column);
  result.violation = log.outside
                         ? text("the function was called outside the domain: %s", log.outside)
                     : result.fit->converged != (result.fit->status == MIRROR_CONVERGED)
                         ? "the status and the flag `converged` do not fit"
                         : check_case(t, &result.a);
  if (!result.violation && t->probe) {
    result.violation = check_probe(t, objective, domain);
  }
  return result;
}

case_result solve_case(const test_case *t, const mirror_options *settings) {
  case_result result = solve_once(t, settings);
  /* Both answers are held to the same optimum, so they agree to within their gaps. */
  const char *other = t->twin && !result.violation ? solve_once(t->twin, settings).violation : NULL;
  if (other) {
    result.violation = text("with the columns reordered: %s", other);
  }
  return result;
}
