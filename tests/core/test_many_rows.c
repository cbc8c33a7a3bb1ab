/* Polytopes with more rows than the dual Newton method takes, and the limits on them. */
#include "support/harness.h"

#include "kernels/sparse_factor.h"

#define HAS_CHOLMOD (mirror_sparse_factor_version() != NULL)

/* Row i has -1 and 1 in the columns i and i + 1, and ones in `extra` random others. */
static const gsl_spmatrix *differences(size_t d, size_t extra) {
  gsl_spmatrix *D = KEEP(gsl_spmatrix_alloc_nzmax(d - 1, d, (2 + extra) * d, GSL_SPMATRIX_CSR));
  for (size_t i = 0; i + 1 < d; i++) {
    D->p[i] = (int)D->nz;
    const size_t stride = 2 + pick((d - 2) / (extra + 1));
    for (size_t k = 0; k < 2 + extra; k++) {
      D->i[D->nz] = (int)((i + (k < 2 ? k : (k - 1) * stride)) % d);
      D->data[D->nz++] = k == 0 ? -1 : 1;
    }
  }
  D->p[d - 1] = (int)D->nz;
  return D;
}

static const mirror_domain *increasing(size_t d, const mirror_domain *within) {
  return MADE(mirror_domain_linear_sparse(differences(d, 0), VECTOR(0), NULL, within, &error));
}

/* Each pair of y = (1, 0, 3, 2, ...) is pooled to its mean, by a multiplier of 1/2. */
TEST_EACH(an_isotonic_fit_is_exact, 1 + HAS_CHOLMOD) {
  const size_t d = _i ? 6000 : 300;
  gsl_vector *y = filled(d, 0);
  for (size_t j = 0; j < d; j++) {
    y->data[j] = (double)(j ^ 1);
  }
  const mirror_objective *f = MADE(mirror_penalty_ridge(VECTOR(1), y, &error));
  const mirror_result *fit = MADE(mirror_amd(f, NULL, increasing(d, NULL), NULL, &error));
  EXPECT(fit->status == MIRROR_CONVERGED);
  EXPECT_NEAR(fit->value, (double)d / 8, 1e-8);
  for (size_t j = 0; j + 1 < d; j++) {
    EXPECT_NEAR(gsl_vector_get(fit->x, j), (double)(j - j % 2) + 0.5, 1e-11);
    EXPECT_NEAR(gsl_matrix_get(fit->multipliers->linear, 0, j), j % 2 ? 0 : -0.5, 1e-11);
  }
}

TEST_EACH(without_cholmod_the_error_names_the_remedy, !HAS_CHOLMOD) {
  EXPECT_ERROR(
      mirror_domain_project(increasing(5002, NULL), filled(5002, 1), filled(5002, 0), &error),
      MIRROR_ELIMIT, "A 5001 5000 libsuitesparse-dev");
  const mirror_domain *nested = increasing(3001, increasing(3001, NULL));
  EXPECT_ERROR(mirror_domain_project(nested, filled(3001, 1), filled(3001, 0), &error),
               MIRROR_ELIMIT, "6000 5000");
}

TEST(a_round_ball_takes_few_rows) {
  const mirror_domain *domain = increasing(5002, MADE(mirror_domain_ball(2, 1, &error)));
  EXPECT_ERROR(mirror_domain_project(domain, filled(5002, 1), filled(5002, 0), &error),
               MIRROR_ELIMIT, "A 5001 5000 ball");
}

TEST_EACH(so_does_the_entropy_map, HAS_CHOLMOD) {
  const mirror_domain *weights = MADE(mirror_domain_simplex(1, NULL, NULL, &error));
  const mirror_objective *f = MADE(mirror_penalty_ridge(VECTOR(1), normal_vector(5002), &error));
  EXPECT_ERROR(mirror_amd(f, NULL, increasing(5002, weights), options("map=entropy"), &error),
               MIRROR_ELIMIT, "A 5001 5000 map");
}

/* Random rows make an expander, whose factor is dense on a fixed share of the columns. */
TEST_EACH(a_factor_past_the_limit_is_refused, HAS_CHOLMOD) {
  enum { D = 60000 };
  const mirror_domain *domain =
      MADE(mirror_domain_linear_sparse(differences(D, 4), VECTOR(1), NULL, NULL, &error));
  const mirror_objective *f = MADE(mirror_penalty_ridge(VECTOR(1), NULL, &error));
  EXPECT_ERROR(mirror_amd(f, NULL, domain, NULL, &error), MIRROR_ELIMIT, "A factor limit");
}
