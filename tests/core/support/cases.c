/* Seeded draws of objective x domain x scale x method x map. An expression holds one draw at
 * most, so that a seed means the same case with every compiler. */
#include "certificate.h"

#define ONE_OF(...) (NUMBERS(__VA_ARGS__)[pick(COUNT(NUMBERS(__VA_ARGS__)))])

typedef struct {
  convex_set set;
  const char *name;
  bool has_paper_map;
} named_set;

static named_set draw_simplex(size_t d, bool nonnegative) {
  const double even = 1 / (double)d;
  convex_set set = unit_simplex(d);
  switch (pick(nonnegative ? 5 : 7)) {
  case 3:
    set.upper = filled(d, even * uniform(1.1, 3));
    return (named_set){set, "capped simplex", true};
  case 4:
    set.lower = uniform_vector(d, 0, 0.8 * even);
    set.upper = uniform_vector(d, 1.2 * even, 4 * even);
    return (named_set){set, "simplex with vector bounds", true};
  case 5:
    set.total = ONE_OF(1, 0);
    set.lower = filled(d, -uniform(0.1, 1));
    set.upper = filled(d, chance(0.5) ? INFINITY : 1.5);
    return (named_set){set, "long-short simplex", true};
  case 6:
    set.lower = filled(d, -INFINITY);
    set.upper = filled(d, chance(0.5) ? INFINITY : 2 * even);
    return (named_set){set, "simplex without lower bounds", false};
  default:
    return (named_set){set, "simplex", true};
  }
}

static named_set draw_box(size_t d, bool nonnegative) {
  convex_set set = box(filled(d, 0), filled(d, 1));
  const size_t variant = pick(5);
  if (variant == 0) {
    return (named_set){set, "unit box", true};
  }
  if (variant == 1) {
    return (named_set){box(set.lower, filled(d, INFINITY)), "orthant", false};
  }
  set.lower = uniform_vector(d, nonnegative ? 0 : -2, 1);
  set.upper = combine(1, set.lower, 1, uniform_vector(d, 0.1, 3));
  for (size_t j = 0; variant == 2 && j < d; j++) {
    set.upper->data[j] =
        ONE_OF(set.upper->data[j], set.upper->data[j], set.lower->data[j], INFINITY);
    set.lower->data[j] = !nonnegative && chance(0.2) ? -INFINITY : set.lower->data[j];
  }
  return (named_set){set, variant == 2 ? "box with infinite and equal bounds" : "box", variant > 2};
}

static named_set draw_set(loss_kind kind, size_t d) {
  if (kind == DESIGN) {
    return (named_set){unit_simplex(d), "simplex", true};
  }
  const bool nonnegative = kind == MIXTURE || kind == POISSON;
  const double share = kind == MIXTURE ? 0 : uniform(0, nonnegative ? 0.65 : 1);
  if (share < 0.4) {
    return draw_simplex(d, nonnegative);
  }
  if (share < 0.65) {
    return draw_box(d, nonnegative);
  }
  if (share < 0.93) {
    const double p = ONE_OF(1, 1, 1.001, 1.05, 1.3, 1.5, 1.5, 2, 2, 3, 10, 100, 1e4, INFINITY);
    return (named_set){ball(d, p, uniform(0.3, 5)), text("l%g ball", p), p > 1 && p <= 2};
  }
  return (named_set){whole_space(d), "euclidean", false};
}

/* Rescales the problem, and the start with it, and says how. */
static const char *draw_scale(test_case *t, double spread) {
  const size_t d = t->p.xstar->size;
  const double power = ONE_OF(8, 100);
  const double exponent = round(power * uniform(-1, 1));
  const size_t variant = spread > 10 ? 0 : pick(6);
  if (variant < 3) {
    return "unscaled";
  }
  if (variant == 3) {
    scale_data(&t->p, pow(10, exponent));
    return text("data x 1e%g", exponent);
  }
  const bool apart = variant == 5 && (t->p.set.shape == BOX || t->p.set.shape == EUCLIDEAN);
  gsl_vector *factors = apart ? uniform_vector(d, -power, power) : filled(d, exponent);
  for (size_t j = 0; j < d; j++) {
    /* Powers of 2 keep the points on their faces exactly. */
    factors->data[j] = exp2(round(factors->data[j] * log2(10)));
  }
  change_units(&t->p, factors);
  if (t->x0) {
    gsl_vector_mul(t->x0, factors);
  }
  return apart ? text("units 1e+-%g", power) : text("x in units of 1e%g", exponent);
}

/* Half the cases are amd with its defaults. The rest get few iterations: the contract holds
 * wherever they stop. */
static void draw_method(test_case *t, bool has_paper_map, bool inside) {
  t->method = AMD;
  t->options = "";
  t->tol = 1e-8;
  if (chance(0.5)) {
    return;
  }
  t->method = (method_kind)pick(METHODS);
  t->tol = ONE_OF(1e-2, 1e-5, 1e-8, 1e-8, 1e-13);
  const char *paper = t->p.set.shape == BALL ? "barrier" : "entropy";
  const char *map = chance(0.5) && has_paper_map ? paper : chance(0.5) ? "projection" : "auto";
  t->options = text("maxit=%g tol=%g map=%s", ONE_OF(3, 30, 150), t->tol, map);
  if (inside && chance(0.2)) {
    t->options = text("%s step=%.2g", t->options, pow(10, uniform(-3, 0)));
    return;
  }
  const char *polish = chance(0.4) ? " polish=0" : "";
  const char *restart = t->method != MD && chance(0.2) ? " restart=0" : "";
  t->options = text("%s%s%s", t->options, polish, restart);
}

test_case draw_case(unsigned long seed) {
  seed_random(seed);
  problem_spec how = {.kind = (loss_kind)ONE_OF(QUADRATIC, QUADRATIC, LEAST_SQUARES, LEAST_SQUARES,
                                                LEAST_SQUARES, LOGISTIC, MIXTURE, POISSON, DESIGN)};
  const size_t d = 1 + pick((size_t)ONE_OF(4, 12, 12, 12, 40));
  how.rows = 2 + (chance(0.35) ? pick(1 + d / 3) : d + pick(d + 8));
  how.where = (place)pick(PLACES);
  how.columns = chance(0.4) ? GENERIC : (pattern)(1 + pick(PATTERNS - 1));
  how.spread = chance(0.75) ? 0 : ONE_OF(1, 1, 3, 3, 8, 100);
  const named_set where = draw_set(how.kind, d);

  test_case t = {.p = plant(how, where.set)};
  t.form = chance(0.6) ? DENSE : (loss_form)pick(FORMS);
  /* A user's function has to be finite at its start, which it need not be at a corner. */
  const bool has_poles = how.kind >= MIXTURE && t.form == FUNCTION;
  enum { CENTRE, INSIDE, CORNER };
  const int start = has_poles ? INSIDE : (int)ONE_OF(CENTRE, CENTRE, CENTRE, INSIDE, CORNER);
  if (start != CENTRE) {
    t.x0 = start == INSIDE ? inner_point(&t.p.set) : project(&t.p.set, scaled(5, normal_vector(d)));
  }
  const char *scale = draw_scale(&t, how.spread);
  draw_method(&t, where.has_paper_map, start != CORNER && d > 1);
  t.order = chance(0.2) ? shuffled_indices(d) : NULL;
  t.description = text("%s(%s) %s %s %zux%zu %s, columns 1e+-%g, %s; %s; optimum %s; start %s",
                       method_names[t.method], t.options, loss_names[how.kind], form_names[t.form],
                       t.p.f.A->size1, t.p.f.A->size2, pattern_names[how.columns], how.spread,
                       scale, where.name, place_names[how.where],
                       (const char *[]){"centre", "inside", "corner"}[start]);
  return t;
}
