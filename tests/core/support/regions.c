#include "regions.h"

#include <float.h>

const double ROW_ROUNDING = 1024 * DBL_EPSILON;

region *region_of(convex_set set) {
  region *r = zeroed(sizeof *r);
  *r = (region){.kind = BASIC_SET, .dimension = set.lower->size, .set = set};
  return r;
}

region *region_with_rows(const region *within, const gsl_matrix *A, const gsl_vector *lower,
                         const gsl_vector *upper) {
  region *r = zeroed(sizeof *r);
  *r = (region){.kind = LINEAR_ROWS,
                .dimension = A->size2,
                .A = A,
                .lower = lower,
                .upper = upper,
                .within = within};
  return r;
}

static int clip_to_box(const gsl_vector *zeta, gsl_vector *x, void *data) {
  const convex_set *set = data;
  for (size_t j = 0; j < x->size; j++) {
    gsl_vector_set(x, j,
                   fmin(fmax(gsl_vector_get(zeta, j), set->lower->data[j]), set->upper->data[j]));
  }
  return 0;
}

static int best_corner(const gsl_vector *g, gsl_vector *z, void *data) {
  const convex_set *set = data;
  for (size_t j = 0; j < z->size; j++) {
    gsl_vector_set(z, j, (gsl_vector_get(g, j) > 0 ? set->lower : set->upper)->data[j]);
  }
  return 0;
}

static const mirror_domain *try_rows(const region *r, mirror_error *error) {
  const bool alone = r->within->kind == BASIC_SET && r->within->set.shape == EUCLIDEAN;
  const mirror_domain *within = alone ? NULL : try_region(r->within, error);
  if (!within && !alone) {
    return NULL;
  }
  const gsl_vector *lower = shortest(r->lower);
  const gsl_vector *upper = shortest(r->upper);
  return KEEP(r->sparse ? mirror_domain_linear_sparse(sparse(r->A, GSL_SPMATRIX_CSC), lower, upper,
                                                      within, error)
                        : mirror_domain_linear(r->A, lower, upper, within, error));
}

static const mirror_domain *try_product(const region *r, mirror_error *error) {
  const size_t count = r->repeated ? 1 : r->count;
  const mirror_domain **parts = zeroed(count * sizeof(const mirror_domain *));
  for (size_t k = 0; k < count; k++) {
    parts[k] = try_region(r->parts[k], error);
    if (!parts[k]) {
      return NULL;
    }
  }
  return KEEP(mirror_domain_product(count, parts, r->dimension, r->blocks, error));
}

const mirror_domain *try_region(const region *r, mirror_error *error) {
  switch (r->kind) {
  case TOTAL_RANGE:
    return KEEP(mirror_domain_simplex_range(r->least, r->most, shortest(r->set.lower),
                                            shortest(r->set.upper), error));
  case CUSTOM_BOX:
    return KEEP(mirror_domain_custom(clip_to_box, clip_to_box, NULL, best_corner,
                                     (convex_set *)&r->set, error));
  case LINEAR_ROWS:
    return try_rows(r, error);
  case BLOCK_PRODUCT:
    return try_product(r, error);
  default:
    return try_domain(&r->set, error);
  }
}

static size_t most_constraints(const region *r) {
  size_t count = r->kind == LINEAR_ROWS ? r->A->size1 + most_constraints(r->within) : 1;
  for (size_t k = 0; k < r->count; k++) {
    count += most_constraints(r->parts[k]);
  }
  return count;
}

/* Entry j of c.a moves to the coordinate where[j]. */
static void append(constraints *all, const size_t *where, constraint c) {
  gsl_vector *a = filled(all->lower->size, 0);
  for (size_t j = 0; j < c.a->size; j++) {
    a->data[where[j]] = c.a->data[j];
  }
  c.a = a;
  all->list[all->count++] = c;
}

static void collect_set(constraints *all, const region *r, const size_t *where) {
  const convex_set *set = &r->set;
  const gsl_vector *ones = filled(r->dimension, 1);
  for (size_t j = 0; j < r->dimension; j++) {
    /* The library does not know the bounds of a custom domain, so they hold only to rounding. */
    const double slack =
        r->kind != CUSTOM_BOX ? 0 : ROW_ROUNDING * fmax(-set->lower->data[j], set->upper->data[j]);
    all->lower->data[where[j]] = set->lower->data[j] - slack;
    all->upper->data[where[j]] = set->upper->data[j] + slack;
  }
  if (r->kind == TOTAL_RANGE) {
    append(all, where, (constraint){SUM_LIMIT, ones, r->least, r->most, 0});
  } else if (set->shape == SIMPLEX) {
    append(all, where, (constraint){SUM_LIMIT, ones, set->total, set->total, 0});
  } else if (set->shape == BALL) {
    append(all, where, (constraint){NORM_LIMIT, ones, -INFINITY, set->radius, set->p});
  }
}

static void collect(constraints *all, const region *r, const size_t *where) {
  if (r->kind == LINEAR_ROWS) {
    all->has_rows = true;
    collect(all, r->within, where);
    for (size_t i = 0; i < r->A->size1; i++) {
      append(all, where,
             (constraint){ROW_LIMIT, row_of(r->A, i), r->lower->data[i], r->upper->data[i], 0});
    }
  } else if (r->kind == BLOCK_PRODUCT) {
    size_t *members = zeroed(r->dimension * sizeof *members);
    for (size_t k = 0; k < r->count; k++) {
      for (size_t j = 0, found = 0; j < r->dimension; j++) {
        if (r->blocks[j] == k) {
          members[found++] = where[j];
        }
      }
      collect(all, r->parts[k], members);
    }
  } else {
    collect_set(all, r, where);
  }
}

constraints constraints_of(const region *r, double unit) {
  constraints all = {.lower = filled(r->dimension, 0),
                     .upper = filled(r->dimension, 0),
                     .list = zeroed(most_constraints(r) * sizeof(constraint)),
                     .unit = unit};
  size_t *where = zeroed(r->dimension * sizeof *where);
  for (size_t j = 0; j < r->dimension; j++) {
    where[j] = j;
  }
  collect(&all, r, where);
  return all;
}

double constraint_value(const constraint *c, const gsl_vector *x) {
  if (c->kind != NORM_LIMIT) {
    return dot(c->a, x);
  }
  double entries[c->a->size];
  for (size_t j = 0; j < c->a->size; j++) {
    entries[j] = c->a->data[j] != 0 ? gsl_vector_get(x, j) : 0;
  }
  gsl_vector_const_view block = gsl_vector_const_view_array(entries, c->a->size);
  return norm(&block.vector, c->p);
}

double constraint_rounding(const constraints *all, const constraint *c, const gsl_vector *x) {
  /* Rows tie the coordinates together, so each is rounded at the size of the largest. */
  const double largest = all->has_rows ? fmax(norm(x, INFINITY), all->unit) : 0;
  double size = 0;
  double members = 0;
  for (size_t j = 0; j < x->size; j++) {
    /* A coordinate that is computed from its bound is rounded at the size of that bound. */
    const double bound = isfinite(all->lower->data[j]) ? fabs(all->lower->data[j]) : 0;
    size += fabs(c->a->data[j]) * fmax(largest, fabs(gsl_vector_get(x, j)) + bound);
    members += c->a->data[j] != 0;
  }
  return (all->has_rows ? ROW_ROUNDING : 4 * fmax(members + 1, 8) * DBL_EPSILON) *
         (c->kind == NORM_LIMIT ? fmax(c->upper, largest) : size);
}

const char *find_infeasibility(const constraints *all, const gsl_vector *x, double roundings) {
  static const char *const names[LIMIT_KINDS] = {"a sum", "a norm", "a row"};
  for (size_t j = 0; j < x->size; j++) {
    const double entry = gsl_vector_get(x, j);
    if (!isfinite(entry) || entry < all->lower->data[j] || entry > all->upper->data[j]) {
      return text("x(%zu) = %.17g is not in [%.17g, %.17g]", j + 1, entry, all->lower->data[j],
                  all->upper->data[j]);
    }
  }
  for (const constraint *c = all->list; c < all->list + all->count; c++) {
    const double value = constraint_value(c, x);
    const double excess = fmax(c->lower - value, value - c->upper);
    const double rounding = excess > 0 ? roundings * constraint_rounding(all, c, x) : 0;
    if (excess > rounding) {
      return text("%s (constraint %zu) is off by %.3g; rounding %.3g", names[c->kind],
                  (size_t)(c - all->list) + 1, excess, rounding);
    }
  }
  return NULL;
}
