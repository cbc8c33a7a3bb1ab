#include "polytopes.h"

#include "regions.h"

#include <string.h>

static const double DEFAULT_TOLERANCE = 1e-8;
/* The planted coordinates are at most this. */
static const double REACH = 4;
/* A coordinate beyond this has drifted, and earns a row no more rounding. */
static const double DRIFTED = 1e6;

/* ---- Planting ---- */

static double positive(const polytope_spec *how) {
  return how->grain * (double)(1 + pick((size_t)(REACH / how->grain)));
}

static double either_sign(const polytope_spec *how) {
  return chance(0.5) ? positive(how) : -positive(how);
}

/* Some limits hold with no force. */
static double force(const polytope_spec *how) {
  return chance(0.2) ? 0 : positive(how);
}

/* No row or column is drawn empty. */
static gsl_matrix *draw_matrix(const polytope_spec *how, size_t rows) {
  const size_t d = how->dimension;
  gsl_matrix *A = zeros(rows, d);
  for (size_t k = 0; k < rows * d; k++) {
    A->data[k] = chance(how->sparse ? fmin(0.3, 2 / (double)d) : 0.9) ? either_sign(how) : 0;
  }
  for (size_t i = 0; i < rows; i++) {
    gsl_matrix_set(A, i, pick(d), either_sign(how));
  }
  for (size_t j = 0; j < d; j++) {
    gsl_matrix_set(A, pick(rows), j, either_sign(how));
  }
  return A;
}

/* Up to three entries of size 1, of which that at `pivot` is 1. */
static gsl_vector *draw_ray(size_t d, size_t pivot) {
  gsl_vector *ray = filled(d, 0);
  for (size_t k = 0; k < 2; k++) {
    ray->data[pick(d)] = chance(0.5) ? 1 : -1;
  }
  ray->data[pivot] = 1;
  return ray;
}

static void turn_across(gsl_matrix *A, size_t i, const gsl_vector *ray, size_t pivot) {
  *gsl_matrix_ptr(A, i, pivot) -= dot(row_of(A, i), ray);
}

/* Sets limits around `at` that let a ray with this slope pass, and gives their multiplier. */
static double plant_limits(const polytope_spec *how, double at, double slope, double active,
                           double *lower, double *upper) {
  *lower = slope < 0 || chance(0.5) ? -INFINITY : at - positive(how);
  *upper = slope > 0 || chance(0.5) ? INFINITY : at + positive(how);
  const bool from_below = slope != 0 ? slope > 0 : chance(0.5);
  double *limit = from_below ? lower : upper;
  if (!chance(active)) {
    *limit = from_below ? at - positive(how) : at + positive(how);
    return 0;
  }
  *limit = at;
  if (slope == 0 && chance(0.4)) {
    *lower = *upper = at;
  }
  return slope != 0 ? 0 : from_below ? -force(how) : force(how);
}

/* Draws coordinate j of the minimiser with its bounds, and gives their multiplier. */
static double plant_coordinate(polytope_problem *p, size_t j, double slope) {
  const polytope_spec *how = &p->how;
  const bound_kind kind = how->bounds == MIXED ? (bound_kind)pick(MIXED) : how->bounds;
  const bool on_bound = kind != FREE && chance(0.3);
  const bool at_top = on_bound && kind == BOXED && chance(0.5);
  const bool at_bottom = on_bound && !at_top;
  double x = chance(0.1) ? 0 : either_sign(how);
  if (kind == ORTHANT) {
    x = on_bound ? 0 : positive(how);
  }
  p->xstar->data[j] = x;
  if (kind != FREE && slope >= 0) {
    p->least->data[j] = kind == ORTHANT ? 0 : at_bottom ? x : x - positive(how);
  }
  if (kind == BOXED && slope <= 0) {
    p->most->data[j] = at_top ? x : x + positive(how);
  }
  return slope != 0 || !on_bound ? 0 : at_top ? force(how) : -force(how);
}

/* The last row is a sum of up to three others and a bound, and asks for more than they allow. */
static void contradict(polytope_problem *p) {
  const size_t last = p->A->size1 - 1;
  const size_t *order = shuffled_indices(last);
  gsl_vector *row = filled(p->A->size2, 0);
  double allowed = 0;
  for (size_t k = 0, count = 1 + pick(3); k < count && k < last; k++) {
    const size_t i = order[k];
    const double weight = (double)(1 + pick(3)) * (isfinite(p->upper->data[i]) ? 1 : -1);
    row = combine(1, row, weight, row_of(p->A, i));
    allowed += weight * (weight > 0 ? p->upper : p->lower)->data[i];
  }
  const size_t j = pick(row->size);
  if (isfinite(p->least->data[j])) {
    row->data[j] -= 1;
    allowed -= p->least->data[j];
  }
  gsl_matrix_set_row(p->A, last, row);
  p->lower->data[last] = allowed + positive(&p->how);
  p->upper->data[last] = INFINITY;
}

/* Gives the objective this gradient at the minimiser, and no curvature along the ray. */
static void plant_cost(polytope_problem *p, const gsl_vector *gradient, const gsl_vector *ray,
                       size_t pivot) {
  const polytope_spec *how = &p->how;
  const size_t d = how->dimension;
  const size_t n = 2 + pick(2 * d);
  p->B = how->cost == LINEAR_COST ? zeros(1, d) : draw_matrix(how, n);
  p->b = filled(p->B->size1, 0);
  for (size_t i = 0; i < p->B->size1; i++) {
    turn_across(p->B, i, ray, pivot);
  }
  if (how->cost != SQUARES_COST) {
    p->c = combine(1, gradient, -1, times(transposed(p->B), times(p->B, p->xstar)));
    return;
  }
  /* The last row makes up what the residuals of the others leave of the gradient. */
  gsl_vector *residual = filled(n, 0);
  for (size_t i = 0; i + 1 < n; i++) {
    residual->data[i] = either_sign(how);
  }
  const gsl_vector *rest = combine(1, gradient, -1, times(transposed(p->B), residual));
  residual->data[n - 1] = exp2(ceil(log2(fmax(1, norm(rest, INFINITY) / REACH))));
  gsl_matrix_set_row(p->B, n - 1, scaled(1 / residual->data[n - 1], rest));
  p->b = combine(1, times(p->B, p->xstar), -1, residual);
  p->c = filled(d, 0);
}

polytope_problem plant_polytope(polytope_spec how) {
  const size_t d = how.dimension;
  const size_t m = how.rows + how.empty;
  polytope_problem p = {.how = how,
                        .A = draw_matrix(&how, m),
                        .lower = filled(m, 0),
                        .upper = filled(m, 0),
                        .least = filled(d, -INFINITY),
                        .most = filled(d, INFINITY),
                        .xstar = filled(d, 0),
                        .multipliers = filled(m, 0)};
  const size_t pivot = pick(d);
  const gsl_vector *ray = how.ray == NO_RAY ? filled(d, 0) : draw_ray(d, pivot);
  gsl_vector *pull = filled(d, 0);
  for (size_t j = 0; j < d; j++) {
    pull->data[j] = plant_coordinate(&p, j, ray->data[j]);
  }
  /* At times more limits meet at the minimiser than there are coordinates. */
  const double active = fmin(0.7, uniform(0.2, 1) * (double)d / (double)m);
  for (size_t i = 0; i < how.rows; i++) {
    if (chance(0.7)) {
      turn_across(p.A, i, ray, pivot);
    }
    const gsl_vector *row = row_of(p.A, i);
    p.multipliers->data[i] = plant_limits(&how, dot(row, p.xstar), dot(row, ray), active,
                                          &p.lower->data[i], &p.upper->data[i]);
  }
  /* Where the bounds alone bear the cost, every ray of the other coordinates is level. */
  if (chance(0.3)) {
    gsl_vector_set_zero(p.multipliers);
  }
  plant_cost(&p, combine(-1, pull, -1, times(transposed(p.A), p.multipliers)), ray, pivot);
  if (how.ray == FALLING_RAY) {
    p.c->data[pivot] -= positive(&how);
  }
  if (how.empty) {
    contradict(&p);
  }
  return p;
}

/* ---- Solving in other units ---- */

static gsl_vector *entrywise(const gsl_vector *v, const gsl_vector *units, bool divide) {
  gsl_vector *out = copy(v);
  (divide ? gsl_vector_div : gsl_vector_mul)(out, units);
  return out;
}

static gsl_matrix *in_units(const gsl_matrix *A, const gsl_vector *rows,
                            const gsl_vector *columns) {
  gsl_matrix *out = zeros(A->size1, A->size2);
  for (size_t i = 0; i < A->size1; i++) {
    for (size_t j = 0; j < A->size2; j++) {
      const double unit = rows->data[i] * columns->data[j];
      gsl_matrix_set(out, i, j, gsl_matrix_get(A, i, j) * unit);
    }
  }
  return out;
}

static const mirror_objective *try_cost(const polytope_problem *p, const gsl_vector *units,
                                        mirror_error *error) {
  const gsl_vector *c = entrywise(p->c, units, false);
  if (p->how.cost == LINEAR_COST) {
    return KEEP(mirror_penalty_linear(c, error));
  }
  if (p->how.cost == QUADRATIC_COST) {
    const gsl_matrix *Q = in_units(gram(p->B), units, units);
    return KEEP(p->how.sparse
                    ? mirror_objective_quadratic_sparse(sparse(Q, GSL_SPMATRIX_CSC), c, error)
                    : mirror_objective_quadratic(Q, c, error));
  }
  const gsl_matrix *B = in_units(p->B, filled(p->B->size1, 1), units);
  const mirror_objective *squares =
      KEEP(p->how.sparse
               ? mirror_objective_least_squares_sparse(sparse(B, GSL_SPMATRIX_CSC), p->b, error)
               : mirror_objective_least_squares(B, p->b, error));
  if (!squares || nonzeros(c) == 0) {
    return squares;
  }
  const mirror_objective *terms[] = {squares, KEEP(mirror_penalty_linear(c, error))};
  return KEEP(mirror_objective_sum(2, terms, NULL, error));
}

static const mirror_result *try_solving(const polytope_problem *p, polytope_units units,
                                        mirror_error *error) {
  const mirror_objective *objective = try_cost(p, units.columns, error);
  const mirror_domain *box = KEEP(mirror_domain_box(
      entrywise(p->least, units.columns, true), entrywise(p->most, units.columns, true), error));
  if (!objective || !box) {
    return NULL;
  }
  const mirror_domain *within = p->how.bounds == FREE ? NULL : box;
  const gsl_matrix *A = in_units(p->A, units.rows, units.columns);
  const gsl_vector *lower = entrywise(p->lower, units.rows, false);
  const gsl_vector *upper = entrywise(p->upper, units.rows, false);
  const mirror_domain *domain =
      KEEP(p->how.sparse ? mirror_domain_linear_sparse(sparse(A, GSL_SPMATRIX_CSC), lower, upper,
                                                       within, error)
                         : mirror_domain_linear(A, lower, upper, within, error));
  /* The limit is there only to end a run that has gone astray. */
  return domain ? KEEP(mirror_amd(objective, NULL, domain, options("maxtime=20"), error)) : NULL;
}

/* ---- Judging, in the planted units ---- */

typedef struct {
  long double sum;
  double size; /* of its terms, with no coordinate counted as larger than a cap */
} sum_of_terms;

static sum_of_terms row_times(const double *row, const gsl_vector *x, double cap) {
  sum_of_terms out = {0};
  for (size_t j = 0; j < x->size; j++) {
    out.sum += (long double)row[j] * x->data[j];
    out.size += fabs(row[j]) * fmin(fabs(x->data[j]), cap);
  }
  return out;
}

static sum_of_terms cost_at(const polytope_problem *p, const gsl_vector *x) {
  sum_of_terms cost = row_times(p->c->data, x, DRIFTED);
  for (size_t i = 0; i < p->B->size1; i++) {
    const sum_of_terms image = row_times(gsl_matrix_const_ptr(p->B, i, 0), x, DRIFTED);
    const long double residual = image.sum - p->b->data[i];
    cost.sum += residual * residual / 2;
    cost.size += pow(image.size + fabs(p->b->data[i]), 2) / 2;
  }
  return cost;
}

static const char *check_bounds(const polytope_problem *p, const gsl_vector *raw,
                                const gsl_vector *units) {
  for (size_t j = 0; j < raw->size; j++) {
    const double x = raw->data[j];
    if (!isfinite(x) || x < p->least->data[j] / units->data[j] ||
        x > p->most->data[j] / units->data[j]) {
      return text("x(%zu) = %.17g is outside its bounds", j + 1, x);
    }
  }
  return NULL;
}

/* A row holds to the rounding of its own terms. Terms that are themselves no more than the rounding
 * of the planted problem have vanished, and that rounding stands in. */
static const char *check_rows(const polytope_problem *p, const gsl_vector *x, double cap) {
  for (size_t i = 0; i < p->A->size1; i++) {
    const gsl_vector *row = row_of(p->A, i);
    const sum_of_terms image = row_times(row->data, x, cap);
    const double excess =
        (double)fmaxl(p->lower->data[i] - image.sum, image.sum - p->upper->data[i]);
    const double vanishing = ROW_ROUNDING * norm(row, 1) * REACH;
    if (excess > (image.size > vanishing ? ROW_ROUNDING * image.size : vanishing)) {
      return text("row %zu is off by %.3g, with terms of %.3g", i + 1, excess, image.size);
    }
  }
  return NULL;
}

static const char *check_value(const polytope_problem *p, const mirror_result *fit,
                               const gsl_vector *x) {
  const sum_of_terms best = cost_at(p, p->xstar);
  const sum_of_terms found = cost_at(p, x);
  double size = 1 + best.size;
  for (size_t i = 0; i < p->A->size1; i++) {
    size += fabs(p->multipliers->data[i]) * norm(row_of(p->A, i), 1) * REACH;
  }
  const double rounding = ROW_ROUNDING * size;
  const double excess = (double)(found.sum - best.sum);
  if (!(fabs(excess) <= DEFAULT_TOLERANCE * fabs((double)best.sum) + rounding)) {
    return text("f(x) is %.3g from the optimum %.12g", excess, (double)best.sum);
  }
  if (!(fabs(fit->value - (double)found.sum) <= rounding + ROW_ROUNDING * found.size)) {
    return text("the value is %.17g, but f(x) is %.17g", fit->value, (double)found.sum);
  }
  return fit->certificate == MIRROR_CERTIFICATE_BOUND && !(excess <= fit->gap + rounding)
             ? text("f(x) is %.3g above the optimum, with a gap of %.3g", excess, fit->gap)
             : NULL;
}

const char *check_polytope(const polytope_problem *p, polytope_units units, double farthest) {
  mirror_error error = {0};
  const mirror_result *fit = try_solving(p, units, &error);
  if (!fit) {
    const bool right =
        p->how.empty && error.code == MIRROR_EINVAL && strstr(error.message, "domain is empty");
    return right ? NULL : text("refused: %s", error.message);
  }
  const char *status = mirror_status_name(fit->status);
  if (p->how.empty) {
    return text("%s on an empty set", status);
  }
  const bool falls = p->how.ray == FALLING_RAY;
  if (fit->status != (falls ? MIRROR_DIVERGED : MIRROR_CONVERGED)) {
    return text("%s, though there is %s minimum", status, falls ? "no" : "a");
  }
  const gsl_vector *x = entrywise(fit->x, units.columns, false);
  const char *wrong = check_bounds(p, copy(fit->x), units.columns);
  wrong = wrong ? wrong : check_rows(p, x, falls ? INFINITY : DRIFTED);
  if (wrong || falls) {
    return wrong;
  }
  return norm(x, INFINITY) > farthest ? text("x has drifted to %.3g", norm(x, INFINITY))
                                      : check_value(p, fit, x);
}
