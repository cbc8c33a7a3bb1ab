/* The other ways in which the paper writes AMD, each against the library's iterates. */
#include "support/paper.h"

enum { D = 5, STEPS = 30 };

static algorithm amd_on(size_t row, double r) {
  const geometry space = geometry_row(row, D);
  const problem p = easy_problem(LOGISTIC, FACE, space.set);
  algorithm a = paper_algorithm(AMD, &p.f, &space,
                                0.2 / (gradient_lipschitz(&p.f, &space) * chi_lipschitz(&space)));
  a.r = r;
  return a;
}

static void expect_iterate(const algorithm *a, const gsl_vector *x0, size_t k,
                           const gsl_vector *x) {
  EXPECT_CLOSE(library_run(a, x0, options_for(a, k))->x, x, 1e-10);
}

TEST_EACH(euclidean_amd_is_nesterovs_three_term_recursion, 2) {
  const algorithm a = amd_on(0, 3 * (double)_i);
  const gsl_vector *x0 = normal_vector(D);
  const gsl_vector *x = x0;
  const gsl_vector *y = x0;
  for (size_t k = 1; k <= STEPS; k++) {
    const gsl_vector *before = x;
    x = combine(1, y, -a.h, gradient_at(&a.f, y));
    const double beta = (gamma_k(&a, k - 1) - 1) / gamma_k(&a, k);
    y = combine(1, x, beta, combine(1, x, -1, before));
    expect_iterate(&a, x0, k, x);
  }
}

TEST_EACH(amd_is_its_primal_form, SMOOTH_MAPS) {
  const algorithm a = amd_on(_i, 0);
  const gsl_vector *x0 = inner_point(&a.space.set);
  const gsl_vector *x = x0;
  const gsl_vector *z = x0;
  for (size_t k = 0; k < STEPS; k++) {
    const double gamma = gamma_k(&a, k);
    const gsl_vector *y = combine(1, x, 1 / gamma, combine(1, z, -1, x));
    const gsl_vector *next =
        chi(&a.space, combine(1, grad_phi(&a.space, z), -gamma * a.h, gradient_at(&a.f, y)));
    x = combine(1, y, 1 / gamma, combine(1, next, -1, z));
    z = next;
    expect_iterate(&a, x0, k + 1, x);
  }
}

/* xi + delta (g1(first) + g2(second) + g3(third)) at the time t, where the system's right side is
 * split into g1 = (0, -r/t x), g2 = (0, r/t chi(zeta)) and g3 = (-t/r grad f(x), 0). */
static iterate stage(const algorithm *a, double t, iterate xi, const iterate *first,
                     const iterate *second, const iterate *third) {
  const double delta = sqrt(a->h);
  const gsl_vector *g12 = combine(-a->r / t, first->x, a->r / t, chi(&a->space, second->zeta));
  xi.x = combine(1, xi.x, delta, g12);
  if (third) {
    xi.zeta = combine(1, xi.zeta, -delta * t / a->r, gradient_at(&a->f, third->x));
  }
  return xi;
}

TEST_EACH(amd_is_an_additive_runge_kutta_method, PAPER_MAPS) {
  const algorithm a = amd_on(_i, 3);
  const gsl_vector *x0 = inner_point(&a.space.set);
  iterate xi = first_iterate(&a, x0);
  for (size_t k = 0; k < STEPS; k++) {
    const double t = a.r * sqrt(a.h) * gamma_k(&a, k);
    const iterate stage1 = xi;
    const iterate stage2 = stage(&a, t, xi, &stage1, &stage1, NULL);
    const iterate stage3 = stage(&a, t, xi, &stage1, &stage1, &stage2);
    xi = stage(&a, t, xi, &stage1, &stage3, &stage3);
    expect_iterate(&a, x0, k + 1, xi.x);
  }
}
