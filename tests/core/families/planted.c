/* One loss with a planted minimiser: objective x domain x scale x method x map. */
#include "families.h"

/* Rescales the problem, and the start with it, and says how. */
static const char *draw_scale(problem *p, gsl_vector *x0, double spread) {
  const size_t d = p->xstar->size;
  const double power = ONE_OF(8, 100);
  const double exponent = round(power * uniform(-1, 1));
  const size_t variant = spread > 10 ? 0 : pick(6);
  if (variant < 3) {
    return "unscaled";
  }
  if (variant == 3) {
    scale_data(p, pow(10, exponent));
    return text("data x 1e%g", exponent);
  }
  const bool apart = variant == 5 && (p->set.shape == BOX || p->set.shape == EUCLIDEAN);
  gsl_vector *factors = apart ? uniform_vector(d, -power, power) : filled(d, exponent);
  for (size_t j = 0; j < d; j++) {
    /* Powers of 2 keep the points on their faces exactly. */
    factors->data[j] = exp2(round(factors->data[j] * log2(10)));
  }
  change_units(p, factors);
  if (x0) {
    gsl_vector_mul(x0, factors);
  }
  return apart ? text("units 1e+-%g", power) : text("x in units of 1e%g", exponent);
}

test_case draw_planted(void) {
  problem_spec how = {.kind = (loss_kind)ONE_OF(QUADRATIC, QUADRATIC, LEAST_SQUARES, LEAST_SQUARES,
                                                LEAST_SQUARES, LOGISTIC, MIXTURE, POISSON, DESIGN)};
  const size_t d = 1 + pick((size_t)ONE_OF(4, 12, 12, 12, 40));
  how.rows = 2 + (chance(0.35) ? pick(1 + d / 3) : d + pick(d + 8));
  how.where = (place)pick(PLACES);
  how.columns = chance(0.4) ? GENERIC : (pattern)(1 + pick(PATTERNS - 1));
  how.spread = chance(0.75) ? 0 : ONE_OF(1, 1, 3, 3, 8, 100);
  const named_set where = draw_set(how.kind, d);

  problem p = plant(how, where.set);
  const loss_form form = draw_form(true);
  test_case t = {0};
  /* A user's function has to be finite at its start, which it need not be at a corner. */
  const bool has_poles = how.kind >= MIXTURE && form == FUNCTION;
  enum { CENTRE, INSIDE, CORNER };
  const int start = has_poles ? INSIDE : (int)ONE_OF(CENTRE, CENTRE, CENTRE, INSIDE, CORNER);
  if (start != CENTRE) {
    t.x0 = start == INSIDE ? inner_point(&p.set) : project(&p.set, scaled(5, normal_vector(d)));
  }
  const char *scale = draw_scale(&p, t.x0, how.spread);
  draw_method(&t, paper_map_of(&where), start != CORNER && d > 1);
  t.m = model_of(&p, form);
  if (chance(0.2)) {
    const size_t *order = shuffled_indices(d);
    const problem reordered = reorder_problem(&p, order);
    test_case *twin = zeroed(sizeof *twin);
    *twin = t;
    twin->m = model_of(&reordered, form);
    twin->x0 = t.x0 ? reorder(t.x0, order) : NULL;
    t.twin = twin;
  }
  t.description = text(
      "%s %s %zux%zu %s, columns 1e+-%g, %s; %s; optimum %s; start %s", loss_names[how.kind],
      form_names[form], p.f.A->size1, p.f.A->size2, pattern_names[how.columns], how.spread, scale,
      where.name, place_names[how.where], (const char *[]){"centre", "inside", "corner"}[start]);
  return t;
}
