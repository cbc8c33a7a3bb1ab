#include "tables.h"

static convex_set shifted_simplex(size_t d) {
  return simplex(2.5, uniform_vector(d, 0, 1 / (double)d), filled(d, INFINITY));
}

static convex_set long_short_simplex(size_t d) {
  return simplex(1, filled(d, -0.25), filled(d, INFINITY));
}

static convex_set capped_simplex(size_t d) {
  return simplex(1, filled(d, 0), uniform_vector(d, 1.2 / (double)d, 2.5 / (double)d));
}

static convex_set hyperplane(size_t d) {
  return simplex(1, filled(d, -INFINITY), filled(d, INFINITY));
}

static convex_set unit_box(size_t d) {
  return box(filled(d, 0), filled(d, 1));
}

static convex_set uneven_box(size_t d) {
  gsl_vector *lower = uniform_vector(d, -2, -0.1);
  return box(lower, uniform_vector(d, 0.1, 3));
}

static convex_set orthant(size_t d) {
  return box(filled(d, 0), filled(d, INFINITY));
}

static convex_set ragged_box(size_t d) {
  convex_set set = uneven_box(d);
  set.lower->data[d - 1] = set.upper->data[d - 1];
  set.lower->data[0] = -INFINITY;
  set.upper->data[d / 2] = INFINITY;
  return set;
}

static const struct {
  const char *name;
  convex_set (*make)(size_t d); /* NULL for a ball */
  double p, radius;
} sets[SETS] = {{"euclidean", whole_space, 0, 0},
                {"simplex", unit_simplex, 0, 0},
                {"shifted simplex", shifted_simplex, 0, 0},
                {"long-short simplex", long_short_simplex, 0, 0},
                {"unit box", unit_box, 0, 0},
                {"uneven box", uneven_box, 0, 0},
                {"l1.5 ball", NULL, 1.5, 2},
                {"l2 ball", NULL, 2, 0.7},
                {"l1.2 ball", NULL, 1.2, 1},
                {"capped simplex", capped_simplex, 0, 0},
                {"hyperplane", hyperplane, 0, 0},
                {"orthant", orthant, 0, 0},
                {"ragged box", ragged_box, 0, 0},
                {"l1 ball", NULL, 1, 1.5},
                {"l3 ball", NULL, 3, 1},
                {"l12 ball", NULL, 12, 0.8},
                {"maximum-norm ball", NULL, INFINITY, 0.6}};

convex_set set_row(size_t row, size_t d) {
  context = text("%s %s", context, sets[row].name);
  return sets[row].make ? sets[row].make(d) : ball(d, sets[row].p, sets[row].radius);
}

geometry geometry_row(size_t row, size_t d) {
  const bool projection = row >= PAPER_MAPS;
  const geometry space = {set_row(projection ? row - PAPER_MAPS : row, d), projection};
  context = text("%s, map %s", context, map_name(&space));
  return space;
}

method_kind method_row(size_t *index) {
  const method_kind method = (method_kind)take(index, METHODS);
  context = text("%s %s", context, method_names[method]);
  return method;
}

bool can_plant(loss_kind kind, const convex_set *set) {
  const bool nonnegative = gsl_vector_min(set->lower) >= 0;
  switch (kind) {
  case POISSON:
    return nonnegative;
  case MIXTURE:
    return nonnegative && set->shape == SIMPLEX;
  case DESIGN:
    return set->shape == SIMPLEX && gsl_vector_isnull(set->lower) &&
           isinf(gsl_vector_min(set->upper));
  default:
    return true;
  }
}

problem easy_problem(loss_kind kind, place where, convex_set set) {
  return plant((problem_spec){.kind = kind, .where = where, .rows = 3 * set.lower->size}, set);
}
