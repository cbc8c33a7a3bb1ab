/* Users' functions that have no gradient, or an infinite one at the boundary. */
#include "families.h"

static void merge_into_function(term_sum *sum, bool value_only) {
  sum->merged = sum->in_double = true;
  for (size_t k = 0; k < sum->count; k++) {
    sum->terms[k].form = FUNCTION;
    sum->terms[k].value_only = value_only;
  }
}

static gsl_vector *draw_units(const convex_set *set) {
  const size_t d = set->lower->size;
  const bool apart = (set->shape == BOX || set->shape == EUCLIDEAN) && chance(0.7);
  gsl_vector *units = apart ? uniform_vector(d, -40, 40) : filled(d, uniform(-40, 40));
  for (size_t j = 0; j < d; j++) {
    units->data[j] = exp2(round(units->data[j]));
  }
  return units;
}

test_case draw_values(void) {
  const loss_kind kind = (loss_kind)ONE_OF(QUADRATIC, LEAST_SQUARES, LEAST_SQUARES, LOGISTIC,
                                           MIXTURE, POISSON, POISSON);
  const size_t d = 1 + pick((size_t)ONE_OF(2, 4, 8));
  const problem_spec how = {.kind = kind, .where = (place)pick(PLACES), .rows = 2 * d + 4};
  named_set where = draw_set(kind, d);
  if (kind != MIXTURE && chance(0.4)) {
    where = kind == POISSON || chance(0.4)
                ? (named_set){box(filled(d, 0), filled(d, INFINITY)), "orthant", false}
                : (named_set){whole_space(d), "euclidean", false};
  }
  problem p = plant(how, where.set);
  gsl_vector *inside = inner_point(&p.set);
  const gsl_vector *units = chance(0.8) ? draw_units(&p.set) : filled(d, 1);
  change_units(&p, units);
  gsl_vector_mul(inside, units);
  const double factor = chance(0.3) ? power_of_ten(-6, 6) : 1;
  scale_data(&p, factor);

  /* Neither a start of ones nor the unit box tells the scale, as when a rate is 1e-7. */
  const bool open = p.set.shape != SIMPLEX && p.set.shape != BALL &&
                    contains(&p.set, filled(d, 1)) && isinf(gsl_vector_min(p.set.upper));
  enum { INSIDE, CENTRE, ONES, UNIT_BOX };
  int start = open && kind != LOGISTIC && chance(0.4) ? ONES : kind < MIXTURE && chance(0.5);
  if (start == ONES && gsl_vector_isnull(p.set.lower) && gsl_vector_max(p.xstar) < 1 &&
      chance(0.5)) {
    start = UNIT_BOX;
    p.set.upper = filled(d, 1);
  }
  test_case t = {.m = model_of(&p, FUNCTION)};
  t.x0 = start == INSIDE ? inside : start == ONES ? filled(d, 1) : NULL;
  merge_into_function(&t.m.f, true);
  t.m.f.constant = chance(0.2) ? value_at(&p.f, inside) * power_of_ten(0, 4) : 0;
  draw_method(&t, paper_map_of(&where), d > 1);
  t.description =
      text("%s, units %.0e to %.0e, data x %.0e; %s; optimum %s; start %s", describe_sum(&t.m.f),
           gsl_vector_min(units), gsl_vector_max(units), factor, where.name, place_names[how.where],
           (const char *[]){"inside", "centre", "ones", "middle of [0, 1]"}[start]);
  return t;
}

/* Sum p log p + rho |Mp - m|^2 / 2, where the rows of M are powers of a grid. Its minimiser is
 * proportional to exp(-M' theta), with theta = rho (Mp - m). */
static test_case moment_problem(size_t d) {
  const double half_width = uniform(1, 6);
  const double rho = power_of_ten(0, 3);
  gsl_vector *theta = normal_vector(1 + pick(3));
  gsl_vector_scale(theta, power_of_ten(-1, 0.7));
  gsl_matrix *M = zeros(theta->size, d);
  for (size_t k = 0; k < theta->size * d; k++) {
    const size_t power = k / d + 1;
    M->data[k] = pow(half_width * (2 * (double)(k % d) / (double)(d - 1) - 1), (double)power);
  }
  gsl_vector *x = times(transposed(M), theta);
  const double least = gsl_vector_min(x);
  for (size_t j = 0; j < d; j++) {
    x->data[j] = exp(least - x->data[j]);
  }
  gsl_vector_scale(x, 1 / dot(x, filled(d, 1)));
  const problem p = {
      {LEAST_SQUARES, M, combine(1, times(M, x), -1 / rho, theta)}, unit_simplex(d), x};
  test_case t = {.m = model_of(&p, FUNCTION), .description = "moments on a simplex"};
  t.m.f.terms->weight = rho;
  t.m.f.constant = 1 - (double)d;
  add_penalty(&t.m.f, ENTROPY_TERM, filled(d, 1), NULL);
  draw_method(&t, "entropy", true);
  return t;
}

/* A steep term and a smooth one, on a set whose lower bounds are 0. */
static test_case planted_steep_problem(size_t d) {
  sum_shape shape = {.losses = chance(0.6), .penalties = 1};
  shape.loss_kinds[0] = chance(0.5) ? QUADRATIC : LEAST_SQUARES;
  shape.penalty_kinds[0] = (term_kind)ONE_OF(ENTROPY_TERM, ENTROPY_TERM, ENTROPY_TERM, LOG_TERM,
                                             LOG_TERM, ROOT_TERM, UPPER_LOG_TERM);
  domain_needs needs = needs_of(&shape);
  needs.nonnegative = true;
  planted_domain where = draw_basic_domain(d, needs);
  if (shape.penalty_kinds[0] == UPPER_LOG_TERM) {
    where.domain = region_of(box(filled(d, 0), filled(d, needs.unit)));
    for (size_t j = 0; j < d; j++) {
      where.x->data[j] = needs.unit * (1 - power_of_ten(-6, -0.01));
    }
    where = (planted_domain){where.domain, where.x, filled(d, 0), 0, "box", "entropy", false};
  }
  test_case t = plant_sum(&shape, &where, needs.unit);
  if (!is_bounded(&where.domain->set) || chance(0.2)) {
    convex_set in_units = where.domain->set;
    scale_set(&in_units, 1 / needs.unit);
    t.x0 = scaled(needs.unit, inner_point(&in_units));
  }
  draw_method(&t, where.paper_map, true);
  t.description =
      text("%s, unit %.0e; start %s", where.name, needs.unit, t.x0 ? "inside" : "centre");
  return t;
}

test_case draw_steep(void) {
  const size_t d = 2 + pick((size_t)ONE_OF(4, 12, 40));
  test_case t = chance(0.25) ? moment_problem(d + 2) : planted_steep_problem(d);
  merge_into_function(&t.m.f, false);
  t.m.f.guard = (log_guard)pick(GUARDS);
  t.description = text("%s, %s at 0; least weight %.0e; %s", describe_sum(&t.m.f),
                       (const char *[]){"limit", "unguarded", "guarded"}[t.m.f.guard],
                       gsl_vector_min(t.m.xstar), t.description);
  return t;
}
