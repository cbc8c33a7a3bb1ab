/* The Karush-Kuhn-Tucker conditions, as closely as a converged point can meet them. */
#include "contract.h"

/* Multipliers are estimated from the gradient at x, whose errors the constraints may amplify by
 * this factor. A wrong sign, scale or order is off by far more. */
static const double AMPLIFICATION = 100;
/* Relative to its terms, stationarity is not asked for beyond this. */
static const double STATIONARITY = 1e-6;
/* A limit counts as slack at this share of the size of x. */
static const double CLEARLY_SLACK = 1e-3;

typedef struct {
  double value_error; /* that a converged answer may have */
  double size;        /* of a large coordinate */
  bool polished;
} leeway;

/* `length` is the l1 norm of the constraint's row. */
static const char *check_sign(const leeway *l, double multiplier, double value, double lower,
                              double upper, double length) {
  const double slack = multiplier > 0 ? upper - value : value - lower;
  const double beyond_rounding = slack - ROW_ROUNDING * length * l->size;
  if (multiplier == 0 ||
      (fabs(multiplier) * beyond_rounding <= AMPLIFICATION * l->value_error &&
       isfinite(multiplier) && (!l->polished || slack <= CLEARLY_SLACK * length * l->size))) {
    return NULL;
  }
  return text("the multiplier %.6g at %.17g in [%.17g, %.17g]", multiplier, value, lower, upper);
}

/* What is left of the gradient of the Lagrangian once the l1 terms take their best subgradient. */
static double residual(const model *m, const answer *a, const leeway *l, size_t j, double slope) {
  const double x = gsl_vector_get(a->x, j);
  const double near = ROW_ROUNDING * l->size;
  const double left = fmax(slope + l1_subgradient(&m->f, j, x - near, -1), 0) +
                      fmin(slope + l1_subgradient(&m->f, j, x + near, 1), 0);
  /* A coordinate that is all but at its bound may be either side of "0 when slack". */
  const double slack = left > 0 ? x - m->limits.lower->data[j] : m->limits.upper->data[j] - x;
  const bool steep = find_term(&m->f, ENTROPY_TERM) || find_term(&m->f, LOG_TERM);
  const bool negligible = steep && fabs(x) <= STATIONARITY * l->size;
  return negligible || (slack > 0 && fabs(left) * slack <= AMPLIFICATION * l->value_error) ? 0
                                                                                           : left;
}

static const char *check_stationarity(const model *m, const answer *a, const leeway *l,
                                      const double *multipliers) {
  const constraints *all = &m->limits;
  const evaluation at = evaluate_sum(&m->f, a->x);
  const gsl_vector *exact = evaluate_sum(&m->f, m->xstar).gradient;
  gsl_vector *left = filled(a->x->size, 0);
  double allowed = 0;
  for (size_t j = 0; j < left->size; j++) {
    double slope = at.gradient->data[j] + (a->bounds ? a->bounds->data[j] : 0);
    double size = fabs(at.gradient->data[j]);
    for (size_t k = 0; k < all->count; k++) {
      const double part = multipliers[k] * all->list[k].a->data[j];
      slope += all->list[k].kind == NORM_LIMIT ? 0 : part;
      size += fabs(part);
    }
    left->data[j] = residual(m, a, l, j, slope);
    const double error = fabs(at.gradient->data[j] - exact->data[j]) +
                         ROUNDING * at.gradient_size->data[j] + l->value_error / l->size;
    allowed = fmax(allowed, AMPLIFICATION * error + STATIONARITY * size);
  }
  for (size_t k = 0; k < all->count; k++) {
    constraint dual = all->list[k];
    if (dual.kind == NORM_LIMIT) {
      dual.p = conjugate_exponent(dual.p);
      const double length = constraint_value(&dual, left);
      if (fabs(length - multipliers[k]) > allowed * (double)left->size &&
          !find_term(&m->f, L1_TERM)) {
        return text("the multiplier of a radius is %.6g, not %.6g", multipliers[k], length);
      }
      gsl_vector_mul(left, combine(1, filled(left->size, 1), -1, dual.a));
    }
  }
  return norm(left, INFINITY) <= allowed
             ? NULL
             : text("the multipliers leave a gradient of %.6g; allowed %.3g", norm(left, INFINITY),
                    allowed);
}

const char *check_multipliers(const model *m, const answer *a, double tol, bool polished) {
  static const char *const names[LIMIT_KINDS] = {"total", "radius", "linear"};
  const constraints *all = &m->limits;
  const leeway l = {tol * fabs(a->value) + find_optimum(m, a->x).rounding,
                    fmax(norm(a->x, INFINITY), all->unit), polished};
  double *multipliers = zeroed((all->count + 1) * sizeof *multipliers);
  size_t used[LIMIT_KINDS] = {0};
  for (size_t k = 0; k < all->count; k++) {
    const constraint *c = &all->list[k];
    const gsl_vector *given = a->multipliers[c->kind];
    if (!given || used[c->kind] == given->size) {
      return text("too few multipliers in `%s`", names[c->kind]);
    }
    multipliers[k] = given->data[used[c->kind]++];
    const char *wrong = check_sign(&l, multipliers[k], constraint_value(c, a->x), c->lower,
                                   c->upper, norm(c->a, 1));
    if (wrong) {
      return text("`%s` %zu has %s", names[c->kind], used[c->kind], wrong);
    }
  }
  for (size_t j = 0; a->bounds && j < a->x->size; j++) {
    /* The entropy brings the bound x >= 0 with it. */
    const double lower = fmax(all->lower->data[j], find_term(&m->f, ENTROPY_TERM) ? 0 : -INFINITY);
    const char *wrong =
        check_sign(&l, a->bounds->data[j], gsl_vector_get(a->x, j), lower, all->upper->data[j], 1);
    if (wrong) {
      return text("`bounds` %zu has %s", j + 1, wrong);
    }
  }
  return polished ? check_stationarity(m, a, &l, multipliers) : NULL;
}
