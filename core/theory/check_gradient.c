/* An objective's gradient beside its finite differences. */
#include "driver/problem.h"
#include "objectives/differences.h"

/* Entries agree within this share of their size, or this many times the estimated error. */
static const double agreement = 1e-5, error_margin = 10;

typedef struct {
  mirror_null_basis *basis;
  const double *g;
  double *estimate, *errors;
} comparison;

/* The gradient's slope along the basis's direction, and the size of its terms. */
static double own_slope(const comparison *c, double *size) {
  double slope = 0;
  *size = 0;
  for (size_t a = 0; a < c->basis->count; a++) {
    const double term = c->basis->entry[a] * c->g[c->basis->index[a]];
    slope += term;
    *size += fabs(term);
  }
  return slope;
}

/* Leaves in `estimate` by how much the differences exceed the gradient along each direction, and in
 * `errors` by how much they may. */
static void find_discrepancies(const comparison *c) {
  for (size_t j = 0; j < c->basis->set->d; j++) {
    double size = 0;
    if (mirror_null_basis_choose(c->basis, j))
      c->estimate[j] -= own_slope(c, &size);
    c->errors[j] = error_margin * c->errors[j] + agreement * size + DBL_MIN;
  }
}

/* A wrong entry of a basic coordinate shows in every direction that moves it. So it is the suspect
 * if changing it alone mends more than one direction and spoils none. */
static bool explains_all(const comparison *c, size_t basic, double change) {
  size_t mended = 0;
  for (size_t j = 0; j < c->basis->set->d; j++) {
    double rest = c->estimate[j];
    mirror_null_basis_choose(c->basis, j);
    for (size_t a = 0; a < c->basis->count; a++)
      rest -= c->basis->index[a] == basic ? c->basis->entry[a] * change : 0;
    if (fabs(rest) > c->errors[j] + agreement * fabs(c->estimate[j]))
      return false;
    mended += fabs(c->estimate[j]) > c->errors[j];
  }
  return mended > 1;
}

static mirror_gradient_check compare(const comparison *c) {
  const size_t d = c->basis->set->d;
  size_t worst = 0;
  find_discrepancies(c);
  for (size_t j = 0; j < d; j++)
    if (!(fabs(c->estimate[j]) / c->errors[j] <= fabs(c->estimate[worst]) / c->errors[worst]))
      worst = j;
  const bool ok = fabs(c->estimate[worst]) <= c->errors[worst];
  size_t suspect = worst;
  double change = c->estimate[worst];
  for (size_t a = 1; !ok && mirror_null_basis_choose(c->basis, worst) && a < c->basis->count; a++) {
    const size_t basic = c->basis->index[a];
    const double needed = c->estimate[worst] / c->basis->entry[a];
    if (explains_all(c, basic, needed)) {
      suspect = basic;
      change = needed;
    }
  }
  const double estimate = c->g[suspect] + change;
  const double size = mirror_max(mirror_max(mirror_max_norm(d, c->g), fabs(estimate)), DBL_MIN);
  return (mirror_gradient_check){suspect, c->g[suspect], estimate, fabs(change) / size, ok};
}

mirror_code mirror_check_gradient(const mirror_objective *objective, const gsl_vector *x,
                                  const mirror_domain *domain, mirror_gradient_check *check,
                                  mirror_error *error) {
  MIRROR_SCOPED(mirror_problem_free) mirror_problem problem = {0};
  mirror_error *own = &problem.context.error;
  const mirror_point point = mirror_problem_at(&problem, objective, x, domain, 0, true);
  if (point.x && mirror_is_differenced(problem.evaluator))
    mirror_report(own, MIRROR_EINVAL, "`objective` returns no gradient to check");
  if (!point.x || own->code || !MIRROR_GIVEN(check, "check", own))
    return mirror_forward(own, error);
  mirror_differences differences;
  mirror_differences_init(&differences, problem.evaluator, problem.set, &problem.pool);
  const comparison c = {&differences.line.basis, point.gradient,
                        mirror_pool_doubles(&problem.pool, problem.set->d),
                        mirror_pool_doubles(&problem.pool, problem.set->d)};
  if (mirror_check_pool(&problem.pool, own))
    mirror_differentiate(&differences, &point, c.estimate, c.errors);
  if (!own->code)
    *check = compare(&c);
  return mirror_forward(own, error);
}
