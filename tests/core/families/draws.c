/* The draws that the families share. */
#include "families.h"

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

named_set draw_set(loss_kind kind, size_t d) {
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

const char *paper_map_of(const named_set *where) {
  return !where->has_paper_map ? NULL : where->set.shape == BALL ? "barrier" : "entropy";
}

void draw_method(test_case *t, const char *paper_map, bool inside) {
  t->method = AMD;
  t->options = "";
  t->tol = 1e-8;
  if (chance(0.5)) {
    return;
  }
  t->method = (method_kind)pick(METHODS);
  t->tol = ONE_OF(1e-2, 1e-5, 1e-8, 1e-8, 1e-13);
  const char *map = chance(0.5) && paper_map ? paper_map : chance(0.5) ? "projection" : "auto";
  t->options = text("maxit=%g tol=%g map=%s", ONE_OF(3, 30, 150), t->tol, map);
  if (inside && chance(0.2)) {
    t->options = text("%s step=%.2g", t->options, pow(10, uniform(-3, 0)));
    return;
  }
  const char *polish = chance(0.4) ? " polish=0" : "";
  const char *restart = t->method != MD && chance(0.2) ? " restart=0" : "";
  t->options = text("%s%s%s", t->options, polish, restart);
}

double power_of_ten(double least, double most) {
  return pow(10, uniform(least, most));
}

double random_sign(void) {
  return chance(0.5) ? 1 : -1;
}

double student(int degrees) {
  const gsl_vector *sample = normal_vector((size_t)degrees);
  return normal() / sqrt(dot(sample, sample) / degrees);
}

loss_form draw_form(bool allow_function) {
  return chance(0.6) ? DENSE : (loss_form)pick(allow_function ? FORMS : FUNCTION);
}

problem_spec draw_spec(loss_kind kind, size_t d) {
  problem_spec how = {.kind = kind};
  how.rows = 3 + (chance(0.25) ? pick(1 + d / 2) : d + pick(d + 8));
  how.where = (place)pick(PLACES);
  how.columns = chance(0.6) ? GENERIC : (pattern)(1 + pick(PATTERNS - 1));
  return how;
}

void draw_more_columns(test_case *t) {
  const term *only = t->m.f.terms;
  if (t->m.f.count > 1 || only->kind != LOSS_TERM || only->f.kind != LEAST_SQUARES ||
      only->form == FUNCTION || only->weight != 1 || !chance(0.2)) {
    return;
  }
  const gsl_vector *b = only->f.b;
  gsl_matrix *B = zeros(b->size, (size_t)ONE_OF(2, 3, 4, 9));
  t->column = 1 + pick(B->size2 - 1);
  for (size_t k = 0; k < B->size2; k++) {
    const double change = k == t->column ? 0 : 0.1 * norm(b, INFINITY);
    gsl_matrix_set_col(B, k, combine(1, b, change, normal_vector(b->size)));
  }
  t->B = B;
  t->description = text("%s; column %zu of %zu", t->description, t->column + 1, B->size2);
}

const char *describe_sum(const term_sum *sum) {
  const char *words = "";
  for (const term *t = sum->terms; t < sum->terms + sum->count; t++) {
    const char *name = term_names[t->kind];
    if (t->kind == LOSS_TERM) {
      name = text("%s%s %zux%zu%s", t->row_weights ? "weighted " : "", loss_names[t->f.kind],
                  t->f.A->size1, t->f.A->size2, t->intercept ? " with intercept" : "");
    }
    words = text("%s%s%s%s%s", words, *words ? " + " : "",
                 t->weight == 1 ? "" : text("%.3g ", t->weight), name,
                 t->form == DENSE || sum->merged ? ""
                 : t->value_only                 ? " (values)"
                                                 : text(" (%s)", form_names[t->form]));
  }
  words = sum->constant == 0 ? words : text("%s + %.3g", words, sum->constant);
  return sum->merged ? text("%s{%s}", sum->terms->value_only ? "values" : "function", words)
                     : words;
}
