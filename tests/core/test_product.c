/* Products of domains, against their blocks one by one. */
#include "support/tables.h"

enum { BLOCKS = 4, SIZE = 3, D = BLOCKS * SIZE };

static gsl_vector *block_of(const gsl_vector *v, const size_t *blocks, size_t k) {
  gsl_vector *part = filled(SIZE, 0);
  for (size_t j = 0, i = 0; j < D; j++) {
    if (blocks[j] == k) {
      part->data[i++] = v->data[j];
    }
  }
  return part;
}

static const size_t *draw_blocks(bool shuffled) {
  size_t *blocks = shuffled_indices(D);
  for (size_t j = 0; j < D; j++) {
    blocks[j] = (shuffled ? blocks[j] : j) / SIZE;
  }
  return blocks;
}

static const mirror_domain **draw_parts(const char *map) {
  const mirror_domain **parts = zeroed(BLOCKS * sizeof(mirror_domain *));
  for (size_t k = 0; k < BLOCKS; k++) {
    parts[k] = MADE(mirror_domain_ball(1.2 + 0.2 * (double)k, 1 + (double)k, &error));
  }
  if (strcmp(map, "barrier") != 0) {
    parts[0] = MADE(mirror_domain_simplex(2, NULL, VECTOR(0.9), &error));
    parts[1] = MADE(mirror_domain_box(VECTOR(-1), VECTOR(0.5, 1, 2), &error));
    parts[2] =
        MADE(mirror_domain_linear(MATRIX(1, 3, 1, 2, 3), VECTOR(4.2), NULL, parts[0], &error));
  }
  if (strcmp(map, "entropy") == 0) {
    parts[3] = MADE(mirror_domain_simplex(3, VECTOR(1), NULL, &error)); /* a single point */
  }
  return parts;
}

TEST_EACH(the_map_acts_block_by_block, 3, 2) {
  const char *map = (const char *[]){"projection", "entropy", "barrier"}[take(&_i, 3)];
  const size_t *blocks = draw_blocks(_i);
  const mirror_domain **parts = draw_parts(map);
  const mirror_domain *all = MADE(mirror_domain_product(BLOCKS, parts, D, blocks, &error));
  const gsl_vector *zeta = normal_vector(D);
  gsl_vector *x = filled(D, NAN);
  gsl_vector *z = filled(D, NAN);
  double divergence = NAN;
  EXPECT_OK(mirror_map(all, map, zeta, x, &error));
  EXPECT_OK(mirror_map(all, map, normal_vector(D), z, &error));
  EXPECT_OK(mirror_bregman(all, map, x, z, &divergence, &error));
  for (size_t k = 0; k < BLOCKS; k++) {
    gsl_vector *own = filled(SIZE, NAN);
    double part = NAN;
    EXPECT_OK(mirror_map(parts[k], map, block_of(zeta, blocks, k), own, &error));
    EXPECT_CLOSE(block_of(x, blocks, k), own, 1e-15);
    EXPECT_OK(mirror_bregman(parts[k], map, own, block_of(z, blocks, k), &part, &error));
    divergence -= part;
  }
  EXPECT_NEAR(divergence, 0, 1e-12);
}

static mirror_result *nearest(method_kind method, const gsl_vector *v, const mirror_domain *set) {
  const mirror_objective *f =
      MADE(mirror_objective_least_squares(diagonal(filled(v->size, 1)), v, &error));
  return MADE(solvers[method](f, NULL, set, options("tol=1e-12"), &error));
}

TEST_EACH(a_separable_problem_has_the_blocks_answers, METHODS, 2) {
  const method_kind method = take(&_i, METHODS);
  const size_t *blocks = draw_blocks(_i);
  const mirror_domain **parts = draw_parts("projection");
  const gsl_vector *v = scaled(5, normal_vector(D));
  const mirror_result *fit =
      nearest(method, v, MADE(mirror_domain_product(BLOCKS, parts, D, blocks, &error)));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  const mirror_multipliers *all = fit->multipliers;
  EXPECT(all->total->size2 == 2 && all->radius->size2 == 1 && all->linear->size2 == 1);
  for (size_t k = 0; k < BLOCKS; k++) {
    const mirror_result *own = nearest(AMD, block_of(v, blocks, k), parts[k]);
    EXPECT_CLOSE(block_of(fit->x, blocks, k), own->x, 1e-5);
    EXPECT_CLOSE(block_of(row_of(all->bounds, 0), blocks, k), row_of(own->multipliers->bounds, 0),
                 1e-4);
    if (k == 2) {
      EXPECT_NEAR(all->total->data[1], own->multipliers->total->data[0], 1e-4);
      EXPECT_NEAR(all->linear->data[0], own->multipliers->linear->data[0], 1e-4);
    }
  }
}

TEST(rows_can_join_the_blocks) {
  const mirror_domain *simplex = MADE(mirror_domain_simplex(1, NULL, NULL, &error));
  const mirror_domain *parts[] = {
      simplex, MADE(mirror_domain_linear(MATRIX(1, 2, 1, 0), NULL, VECTOR(0.2), simplex, &error))};
  const mirror_domain *both =
      MADE(mirror_domain_product(2, parts, 4, (size_t[]){1, 0, 0, 1}, &error));
  const mirror_domain *joined =
      MADE(mirror_domain_linear(MATRIX(1, 4, 1, 1, 0, 0), VECTOR(0.9), NULL, both, &error));
  const mirror_result *fit = nearest(AMD, filled(4, 0), joined);
  EXPECT_CLOSE(fit->x, VECTOR(0.2, 0.7, 0.3, 0.8), 1e-12);
  EXPECT_CLOSE(row_of(fit->multipliers->linear, 0), VECTOR(1, -0.4), 1e-10);
  EXPECT_CLOSE(row_of(fit->multipliers->total, 0), VECTOR(-0.3, -0.8), 1e-10);
}

/* In each block x1 + x2 = 1, and (x1 - t)^2 + (2 x2)^2 is least at x1 = (t + 4)/5. */
TEST_EACH(many_small_blocks_are_solved, 2) {
  const size_t count = _i ? 6000 : 100000;
  const size_t d = 2 * count;
  size_t *blocks = zeroed(d * sizeof *blocks);
  gsl_spmatrix *A = KEEP(gsl_spmatrix_alloc_nzmax(d, d, d, GSL_SPMATRIX_CSC));
  gsl_vector *b = filled(d, 0);
  gsl_vector *expected = filled(d, 0);
  for (size_t j = 0; j < d; j++) {
    blocks[j] = j % count;
    A->p[j] = A->i[j] = (int)j;
    A->data[j] = j < count ? 1 : 2;
    b->data[j] = j < count ? uniform(-6, 3) : 0;
    expected->data[j] =
        j < count ? fmin(1, fmax(0, (b->data[j] + 4) / 5)) : 1 - expected->data[j - count];
  }
  A->p[d] = (int)(A->nz = d);
  const mirror_domain *orthant = MADE(mirror_domain_box(VECTOR(0), NULL, &error));
  const mirror_domain *part =
      MADE(_i ? mirror_domain_linear(MATRIX(1, 2, 1, 1), VECTOR(1), VECTOR(1), orthant, &error)
              : mirror_domain_simplex(1, NULL, NULL, &error));
  const mirror_result *fit =
      MADE(mirror_amd(MADE(mirror_objective_least_squares_sparse(A, b, &error)), NULL,
                      MADE(mirror_domain_product(1, &part, d, blocks, &error)), NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, expected, 1e-4);
}
