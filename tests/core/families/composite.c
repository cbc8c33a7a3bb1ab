/* Sums and penalties crossed with domains that have ranges, rows and blocks. */
#include "families.h"

#include <string.h>

static size_t draw_dimension(void) {
  return 1 + pick((size_t)ONE_OF(4, 12, 12, 12, 30));
}

static sum_shape draw_shape(size_t losses, size_t penalties) {
  sum_shape shape = {.losses = losses, .penalties = penalties, .functions = true};
  for (size_t k = 0; k < losses; k++) {
    shape.loss_kinds[k] = (loss_kind)ONE_OF(
        QUADRATIC, QUADRATIC, QUADRATIC, LEAST_SQUARES, LEAST_SQUARES, LEAST_SQUARES, LEAST_SQUARES,
        LEAST_SQUARES, LOGISTIC, LOGISTIC, MIXTURE, POISSON, DESIGN);
  }
  for (size_t k = 0; k < penalties; k++) {
    shape.penalty_kinds[k] =
        (term_kind)ONE_OF(LINEAR_TERM, RIDGE_TERM, RIDGE_TERM, L1_TERM, L1_TERM, L1_TERM,
                          ENTROPY_TERM, ENTROPY_TERM, LOG_TERM);
  }
  /* The l1 terms of a sum share their centre, and two are not drawn with the same. */
  if (penalties > 1 && shape.penalty_kinds[0] == L1_TERM && shape.penalty_kinds[1] == L1_TERM) {
    shape.penalty_kinds[1] = RIDGE_TERM;
  }
  return shape;
}

/* Mostly one loss, so that the domain is what is tested. */
static sum_shape draw_plain_shape(void) {
  return chance(0.65) ? draw_shape(1, 0) : draw_shape(chance(0.75), 1);
}

static test_case finish(const sum_shape *shape, const planted_domain *where, double unit) {
  test_case t = plant_sum(shape, where, unit);
  const size_t d = where->x->size;
  const bool custom = where->domain->kind == CUSTOM_BOX;
  t.has_multipliers = !custom;
  /* A row or a sum may fix the last free coordinate, which is then only right to rounding. */
  t.ties = t.m.limits.count > 0 ? NULL : t.ties;
  /* Penalties with one entry each leave the dimension to the start. */
  if ((!custom && chance(0.2)) || (d == 1 && shape->losses == 0)) {
    t.x0 = combine(1, where->x, unit * power_of_ten(-4, 1), normal_vector(d));
  }
  do { /* A custom domain has one map, and neither amdr nor the polish of the defaults. */
    draw_method(&t, where->paper_map, !t.x0 && d > 1);
  } while (custom && (!*t.options || t.method == AMDR || !strstr(t.options, "map=auto")));
  t.may_be_refused = (find_term(&t.m.f, L1_TERM) && (custom || (where->has_ball && *t.options))) ||
                     (custom && has_value_only_term(&t.m.f));
  t.description = text("%s; d = %zu, unit %.0e, %s; start %s", describe_sum(&t.m.f), d, unit,
                       where->name, t.x0 ? "anywhere" : "centre");
  draw_more_columns(&t);
  if (!custom && chance(0.3)) {
    t.probe = combine(1, where->x, unit * power_of_ten(-6, 2), normal_vector(d));
  }
  /* A function would be called outside the rows, and a fixed step needs a start inside. */
  t.warm = where->domain->kind == LINEAR_ROWS && !has_function(&t.m.f) &&
           !strstr(t.options, "step") && chance(0.15);
  t.description =
      t.warm ? text("%s; resumed from a run without the rows", t.description) : t.description;
  return t;
}

static test_case on_basic_domain(const sum_shape *shape) {
  const domain_needs needs = needs_of(shape);
  planted_domain where = draw_basic_domain(draw_dimension(), needs);
  region *r = where.domain;
  if (r->set.shape == BOX && is_bounded(&r->set) && needs.least_size == 0 && chance(0.15)) {
    r->kind = CUSTOM_BOX;
    where.name = "custom box";
  }
  return finish(shape, &where, needs.unit);
}

test_case draw_sums(void) {
  const sum_shape shape = draw_shape(2, 0);
  return on_basic_domain(&shape);
}

/* The lasso and the elastic net: most coordinates of a free x are 0. */
static test_case sparse_regression(void) {
  sum_shape shape = {.losses = 1, .penalty_kinds = {L1_TERM, RIDGE_TERM}};
  shape.penalties = 1 + chance(0.3);
  shape.loss_kinds[0] = chance(0.7) ? LEAST_SQUARES : LOGISTIC;
  const size_t d = draw_dimension();
  const planted_domain where = {
      region_of(whole_space(d)), normal_vector(d), filled(d, 0), 0, "euclidean", NULL, false};
  for (size_t j = 0; j < d; j++) {
    where.x->data[j] = chance(0.6) ? 0 : where.x->data[j];
  }
  return finish(&shape, &where, 1);
}

test_case draw_penalties(void) {
  if (chance(0.15)) {
    return sparse_regression();
  }
  const size_t losses = (size_t)ONE_OF(0, 1, 1, 1, 2);
  const sum_shape shape = draw_shape(losses, 1 + chance(0.3));
  return on_basic_domain(&shape);
}

test_case draw_totals(void) {
  const sum_shape shape = draw_plain_shape();
  const domain_needs needs = needs_of(&shape);
  const planted_domain where = draw_total_range(draw_dimension(), needs);
  return finish(&shape, &where, needs.unit);
}

static planted_domain draw_any_domain(size_t d, domain_needs needs) {
  const size_t variant = pick(12);
  const planted_domain drawn = variant == 0   ? draw_total_range(d, needs)
                               : variant == 1 ? draw_product(d, needs)
                                              : draw_basic_domain(d, needs);
  return variant == 2 ? draw_rows(drawn, needs.unit) : drawn;
}

test_case draw_linear(void) {
  const sum_shape shape = draw_plain_shape();
  const domain_needs needs = needs_of(&shape);
  const planted_domain where = draw_rows(draw_any_domain(draw_dimension(), needs), needs.unit);
  return finish(&shape, &where, needs.unit);
}

test_case draw_products(void) {
  const sum_shape shape = draw_plain_shape();
  const domain_needs needs = needs_of(&shape);
  const planted_domain where = draw_product(draw_dimension(), needs);
  return finish(&shape, &where, needs.unit);
}

/* x has the least <g, z> in the domain, so a row that asks for less leaves nothing (Farkas). */
test_case draw_empty(void) {
  const sum_shape shape = {.losses = 1, .loss_kinds = {QUADRATIC}, .functions = true};
  const domain_needs needs = needs_of(&shape);
  const size_t d = draw_dimension();
  planted_domain where = draw_any_domain(d, needs);
  where = chance(0.7) ? draw_rows(where, needs.unit) : where;
  const double size =
      (norm(where.g, 1) + where.sensitivity) * fmax(norm(where.x, INFINITY), needs.unit);
  const double margin = power_of_ten(-7, 0);
  const double limit = dot(where.g, where.x) - margin * fmax(size, 1);
  where.domain = region_with_rows(where.domain, matrix_of(1, d, where.g->data),
                                  filled(1, chance(0.3) ? limit : -INFINITY), filled(1, limit));
  where.name = text("a row that misses by %.0e, and %s", margin, where.name);
  test_case t = finish(&shape, &where, needs.unit);
  t.is_empty = true;
  t.probe = NULL;
  return t;
}
