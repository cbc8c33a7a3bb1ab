/* Domains with a point, and a gradient that their multipliers balance there. */
#include "families.h"

void scale_set(convex_set *set, double factor) {
  set->lower = scaled(factor, set->lower);
  set->upper = scaled(factor, set->upper);
  set->total *= factor;
  set->radius *= factor;
}

/* The part of the set where x is at least a drawn floor; false if that is empty. */
static bool raise_floor(convex_set *set, double least_size) {
  const size_t d = set->lower->size;
  set->lower = copy(set->lower);
  for (size_t j = 0; j < d; j++) {
    const double floor = pow(least_size, uniform(0.1, 1)) / (double)(4 * d);
    set->lower->data[j] = set->lower->data[j] > 0 ? set->lower->data[j] : floor;
    if (set->lower->data[j] > set->upper->data[j]) {
      return false;
    }
  }
  return set->shape != SIMPLEX || gsl_vector_sum(set->lower) < set->total;
}

static gsl_vector *positive_point(const convex_set *set, place where, double least_size) {
  convex_set part = *set;
  if (!raise_floor(&part, least_size)) {
    return NULL;
  }
  if (set->shape != BALL) {
    return point_at(&part, where);
  }
  gsl_vector *x = point_at(set, where);
  const double length = norm(x, set->p);
  for (size_t j = 0; j < x->size; j++) {
    x->data[j] = x->data[j] != 0 ? fabs(x->data[j]) : part.lower->data[j];
  }
  return isinf(set->p) ? x : scaled(length / norm(x, set->p), x);
}

/* Its domain is NULL if the set has no point that meets the needs. */
static planted_domain plant_on(named_set where, domain_needs needs) {
  const size_t d = where.set.lower->size;
  const place at = (place)pick(PLACES);
  gsl_vector *x = needs.least_size > 0 ? positive_point(&where.set, at, needs.least_size)
                                       : point_at(&where.set, at);
  if (!x) {
    return (planted_domain){0};
  }
  const gsl_vector *g = optimal_gradient(&where.set, x, filled(d, 1), at);
  scale_set(&where.set, needs.unit);
  return (planted_domain){.domain = region_of(where.set),
                          .x = scaled(needs.unit, x),
                          .g = scaled(1 / needs.unit, g),
                          .name = where.name,
                          .paper_map = paper_map_of(&where),
                          .has_ball = where.set.shape == BALL};
}

planted_domain draw_basic_domain(size_t d, domain_needs needs) {
  planted_domain drawn = {0};
  while (!drawn.domain) {
    drawn = plant_on(draw_set(needs.nonnegative ? POISSON : QUADRATIC, d), needs);
  }
  return drawn;
}

/* The sum of x is at the least total (side -1), at the greatest (1), or between them (0). */
static planted_domain with_range(planted_domain drawn, int side, double least, double most,
                                 double unit) {
  region *r = drawn.domain;
  const convex_set bounds = box(r->set.lower, r->set.upper);
  drawn.g = optimal_gradient(&bounds, drawn.x, filled(r->dimension, 1 / unit), FACE);
  gsl_vector_add_constant(drawn.g, chance(0.1) ? 0 : -side * uniform(0.05, 1) / unit);
  r->kind = TOTAL_RANGE;
  r->least = least;
  r->most = most;
  drawn.name = text("%s, total in [%.3g, %.3g] at side %d", drawn.name, least, most, side);
  drawn.paper_map = NULL;
  return drawn;
}

planted_domain draw_total_range(size_t d, domain_needs needs) {
  planted_domain drawn = {0};
  while (!drawn.domain) {
    const named_set where = draw_set(needs.nonnegative ? MIXTURE : QUADRATIC, d);
    drawn = where.set.shape == SIMPLEX ? plant_on(where, needs) : drawn;
  }
  const double total = drawn.domain->set.total;
  const int side = (int)ONE_OF(-1, 0, 1, 1);
  const double below = side < 0 ? 0 : ONE_OF(1e-9, 0.3, 1, 1, INFINITY) * needs.unit;
  const double above = side > 0 ? 0 : ONE_OF(1e-9, 0.3, 1, 1, INFINITY) * needs.unit;
  return with_range(drawn, side, total - below, total + above, needs.unit);
}

/* The same set for any number of coordinates. */
static planted_domain draw_repeated_block(size_t d, domain_needs needs, size_t variant) {
  const named_set sets[] = {{unit_simplex(d), "simplex", true},
                            {box(filled(d, 0), filled(d, 1)), "unit box", true},
                            {unit_simplex(d), "simplex", true},
                            {ball(d, 2, 1), "l2 ball", false},
                            {ball(d, 1, 1), "l1 ball", false}};
  planted_domain drawn = {0};
  while (!drawn.domain) {
    drawn = plant_on(sets[variant], needs);
  }
  return variant == 2 ? with_range(drawn, 1, 0, needs.unit, needs.unit) : drawn;
}

static planted_domain draw_block(size_t d, domain_needs needs) {
  const size_t variant = pick(10);
  if (variant == 0 && d > 2) {
    return draw_product(d, needs);
  }
  const planted_domain drawn =
      variant == 1 ? draw_total_range(d, needs) : draw_basic_domain(d, needs);
  return variant == 2 ? draw_rows(drawn, needs.unit) : drawn;
}

planted_domain draw_product(size_t d, domain_needs needs) {
  region *r = zeroed(sizeof *r);
  *r = (region){.kind = BLOCK_PRODUCT, .dimension = d, .count = 1 + pick(d < 6 ? d : 6)};
  r->repeated = chance(0.4);
  r->parts = zeroed(r->count * sizeof(const region *));
  size_t *blocks = zeroed(d * sizeof *blocks);
  size_t *sizes = zeroed(r->count * sizeof *sizes);
  const size_t *order = shuffled_indices(d);
  for (size_t j = 0; j < d; j++) {
    blocks[order[j]] = j < r->count ? j : pick(r->count);
    sizes[blocks[order[j]]]++;
  }
  r->blocks = blocks;
  const size_t variant = chance(0.5) ? 0 : pick(needs.nonnegative ? 3 : 5);
  planted_domain all = {r, filled(d, 0), filled(d, 0), 0, "", "entropy", false};
  for (size_t k = 0; k < r->count; k++) {
    const planted_domain part =
        r->repeated ? draw_repeated_block(sizes[k], needs, variant) : draw_block(sizes[k], needs);
    r->parts[k] = part.domain;
    for (size_t j = 0, member = 0; j < d; j++) {
      if (blocks[j] == k) {
        all.x->data[j] = part.x->data[member];
        all.g->data[j] = part.g->data[member++];
      }
    }
    all.sensitivity += part.sensitivity;
    all.has_ball |= part.has_ball;
    all.paper_map = part.paper_map && !part.has_ball ? all.paper_map : NULL;
    all.name = r->repeated ? text("%zu x %s", k + 1, part.name)
                           : text("%s%s%s", all.name, k ? " | " : "", part.name);
  }
  all.name = text("product(%s)", all.name);
  return all;
}

typedef enum { GENERAL, GROUP, SIMILAR, SINGLE, ONES, COPY, DEPENDENT, ZERO, ROW_KINDS } row_kind;

static gsl_vector *draw_row(const gsl_matrix *A, size_t i, row_kind kind) {
  const size_t d = A->size2;
  if (kind == COPY || kind == DEPENDENT) {
    const gsl_vector *first = row_of(A, pick(i + 1));
    const gsl_vector *second = row_of(A, pick(i + 1));
    const double share = kind == COPY ? 0 : ONE_OF(1, -1, 0.3);
    return combine(ONE_OF(1, -1, 2.5), first, share, second);
  }
  gsl_vector *a = normal_vector(d);
  const size_t chosen = pick(d);
  for (size_t j = 0; j < d && kind != GENERAL; j++) {
    a->data[j] = kind == GROUP     ? a->data[j] > 0.3
                 : kind == SIMILAR ? 1 + 0.02 * a->data[j]
                 : kind == SINGLE  ? j == chosen
                                   : kind == ONES;
  }
  return a;
}

/* Sets the limits of a row whose value is `at`, and returns a multiplier that suits them. */
static double draw_limits(double at, double width, double equalities, double *lower,
                          double *upper) {
  const double multiplier = chance(0.1) ? 0 : uniform(0.01, 1);
  if (chance(equalities)) {
    *lower = *upper = at;
    return random_sign() * multiplier;
  }
  const int side = (int)ONE_OF(-1, 0, 0, 1);
  *lower = side < 0 ? at : chance(0.5) ? -INFINITY : at - width * power_of_ten(-4, 0.5);
  *upper = side > 0 ? at : chance(0.5) ? INFINITY : at + width * power_of_ten(-4, 0.5);
  return side * multiplier;
}

planted_domain draw_rows(planted_domain within, double unit) {
  const size_t d = within.x->size;
  const size_t m = chance(0.2) ? d + pick(2 * d) : 1 + pick(1 + d / 2);
  const bool degenerate = chance(0.5);
  const double equalities = ONE_OF(0, 0.3, 0.3, 1);
  /* The first row may leave only the face on which x is optimal, as at the end of a frontier. */
  const bool exposing = !within.has_ball && within.sensitivity == 0 && chance(0.08);
  const gsl_vector *scales = spread_vector(m, ONE_OF(0, 0, 0, 2, 8));
  gsl_matrix *A = zeros(m, d);
  gsl_vector *lower = filled(m, -INFINITY);
  gsl_vector *upper = filled(m, INFINITY);
  planted_domain drawn = within;
  for (size_t i = 0; i < m; i++) {
    const bool exposes = exposing && i == 0;
    const row_kind kind = (row_kind)pick(degenerate ? ROW_KINDS : SINGLE);
    const gsl_vector *shape = exposes ? scaled(unit, within.g) : draw_row(A, i, kind);
    gsl_matrix_set_row(A, i, shape);
    const gsl_vector *a = scaled(scales->data[i], shape);
    const double multiplier =
        draw_limits(dot(a, within.x), scales->data[i] * unit, exposes ? 1 : equalities,
                    &lower->data[i], &upper->data[i]) /
        unit;
    drawn.g = combine(1, drawn.g, -multiplier, shape);
    drawn.sensitivity += fabs(multiplier) * norm(shape, 1);
  }
  gsl_matrix_scale_rows(A, scales);
  drawn.domain = region_with_rows(within.domain, A, lower, upper);
  drawn.domain->sparse = chance(0.25);
  drawn.paper_map = within.has_ball ? NULL : within.paper_map;
  drawn.name = text("%zu %s%s%srows(%g%% equal%s) in %s", m, degenerate ? "degenerate " : "",
                    exposing ? "exposing " : "", gsl_vector_max(scales) != 1 ? "scaled " : "",
                    100 * equalities, drawn.domain->sparse ? ", sparse" : "", within.name);
  return drawn;
}
