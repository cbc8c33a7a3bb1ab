/* Likelihoods whose rows span hundreds of decades. */
#include "support/harness.h"

#include <gsl/gsl_matrix.h>

enum { D = 40 };
static const double least_weights[] = {1, 1e-6, 1e-15, 1e-30};

/* Row i is all but blind to the other coordinates, so x_i is its weight: as a share for a mixture,
 * and over the row's own entry for Poisson. Starts at the centre or at a corner. */
TEST_EACH(every_row_gets_its_weight, COUNT(least_weights), 2, 2, 2) {
  const double least = least_weights[take(&_i, COUNT(least_weights))];
  const bool poisson = take(&_i, 2), as_sparse = take(&_i, 2);
  gsl_matrix *L = zeros(D, D);
  gsl_vector *w = filled(D, 0), *corner = filled(D, 0), *wanted = filled(D, 0);
  for (size_t i = 0; i < D; i++) {
    const double size = pow(10, uniform(-40, 40));
    gsl_matrix_set_row(L, i, filled(D, 1e-200 * size));
    gsl_matrix_set(L, i, i, size);
    w->data[i] = pow(least, (double)i / (D - 1));
    wanted->data[i] = w->data[i] / (poisson ? size : 1);
  }
  corner->data[D / 2] = 1;
  const gsl_spmatrix *S = sparse(L, GSL_SPMATRIX_CSC);
  const mirror_objective *f = poisson
                                  ? MADE(as_sparse ? mirror_objective_poisson_sparse(S, w, &error)
                                                   : mirror_objective_poisson(L, w, &error))
                                  : MADE(as_sparse ? mirror_objective_mixture_sparse(S, w, &error)
                                                   : mirror_objective_mixture(L, w, false, &error));
  const mirror_domain *domain = MADE(poisson ? mirror_domain_box(VECTOR(0), NULL, &error)
                                             : mirror_domain_simplex(1, NULL, NULL, &error));
  const mirror_result *fit =
      MADE(mirror_amd(f, _i ? corner : NULL, domain, options("maxit=1000"), &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND);
  for (size_t i = 0; i < D; i++) {
    const double share = fit->x->data[i] / wanted->data[i] * (poisson ? 1 : norm(w, 1));
    EXPECT_THAT(w->data[i] < 1e-4 ? share > 0.01 : fabs(share - 1) < 0.01,
                "row %zu has %g of its due", i, share);
  }
}

/* The second column is the cheaper one by a hair, at a scale that no step could reach. */
TEST(a_vanishing_column_does_not_hold_up_a_poisson_fit) {
  const gsl_matrix *A = MATRIX(2, 2, 1, 1e-250, 1e-11, 0);
  const mirror_result *fit =
      MADE(mirror_amd(MADE(mirror_objective_poisson(A, VECTOR(5, 0), &error)), NULL,
                      MADE(mirror_domain_box(VECTOR(0), NULL, &error)), NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_RELATIVE(fit->value, 5 - 5 * log(5), 1e-8);
  EXPECT_AT_MOST(fit->value - (5 - 5 * log(5)), fit->gap + 1e-14);
}
