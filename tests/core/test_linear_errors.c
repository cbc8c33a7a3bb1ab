/* What domain_linear and domain_product refuse, and what they say of an empty set. */
#include "support/tables.h"

#include "domains/linear.h"

static mirror_domain *weights(void) {
  return MADE(mirror_domain_simplex(1, NULL, NULL, &error));
}

static int unused_map(const gsl_vector *in, gsl_vector *out, void *data) {
  (void)data;
  return gsl_vector_memcpy(out, in);
}

static mirror_domain *custom(void) {
  return MADE(mirror_domain_custom(unused_map, NULL, NULL, NULL, NULL, &error));
}

TEST(bad_rows_are_refused) {
  const gsl_matrix *A = MATRIX(2, 3, 1, 2, 3, 0, 0, 0);
  EXPECT_INVALID(mirror_domain_linear(NULL, NULL, NULL, NULL, &error), "A missing");
  EXPECT_INVALID(mirror_domain_linear_sparse(NULL, NULL, NULL, NULL, &error), "A missing");
  EXPECT_INVALID(mirror_domain_linear(MATRIX(1, 2, 1, NAN), NULL, NULL, NULL, &error), "A NaN 2");
  EXPECT_INVALID(mirror_domain_linear(MATRIX(1, 2, 1e200, 1), NULL, NULL, NULL, &error), "rescale");
  EXPECT_INVALID(mirror_domain_linear(MATRIX(1, 2, 1e-200, 0), NULL, NULL, NULL, &error),
                 "rescale");
  EXPECT_INVALID(mirror_domain_linear(A, VECTOR(0, 0, 0), NULL, NULL, &error), "lower 3 2 rows");
  EXPECT_INVALID(mirror_domain_linear(A, NULL, VECTOR(1, NAN), NULL, &error), "upper NaN 2");
  EXPECT_INVALID(mirror_domain_linear(A, VECTOR(INFINITY), NULL, NULL, &error), "lower empty");
  EXPECT_INVALID(mirror_domain_linear(A, VECTOR(2, 0), VECTOR(1), NULL, &error), "empty row 1");
  EXPECT_INVALID(mirror_domain_linear(A, VECTOR(0.5), NULL, NULL, &error), "empty row 2 0.5");
  EXPECT_INVALID(mirror_domain_linear(A, NULL, NULL, custom(), &error), "within custom");
  const mirror_domain *plane = MADE(mirror_domain_box(VECTOR(0, 0), NULL, &error));
  EXPECT_INVALID(mirror_domain_linear(A, NULL, NULL, plane, &error), "3 columns within 2");
}

TEST(bad_blocks_are_refused) {
  const mirror_domain *parts[] = {weights(), MADE(mirror_domain_box(VECTOR(0, 0), NULL, &error))};
  const mirror_domain *own = custom();
  EXPECT_INVALID(mirror_domain_product(1, NULL, 1, (size_t[]){0}, &error), "domains missing");
  EXPECT_INVALID(mirror_domain_product(1, parts, 1, NULL, &error), "blocks missing");
  EXPECT_INVALID(mirror_domain_product(0, parts, 1, (size_t[]){0}, &error), "domains");
  EXPECT_INVALID(mirror_domain_product(1, parts, 0, (size_t[]){0}, &error), "blocks");
  EXPECT_INVALID(mirror_domain_product(2, parts, 3, (size_t[]){0, 1, 2}, &error), "blocks 3 2");
  EXPECT_INVALID(mirror_domain_product(1, parts, 2, (size_t[]){0, (size_t)-1}, &error), "blocks");
  EXPECT_INVALID(mirror_domain_product(1, parts, 3, (size_t[]){0, 2, 2}, &error), "block 2 no");
  EXPECT_INVALID(mirror_domain_product(2, parts, 2, (size_t[]){0, 1}, &error), "block dimension 2");
  EXPECT_INVALID(mirror_domain_product(1, &own, 1, (size_t[]){0}, &error), "domains custom");
}

static const char *emptiness(const mirror_domain *domain, size_t d) {
  const mirror_objective *f =
      MADE(mirror_objective_quadratic(diagonal(filled(d, 1)), NULL, &error));
  for (size_t method = 0; method < METHODS; method++) {
    EXPECT_INVALID(solvers[method](f, NULL, domain, NULL, &error), "empty");
    EXPECT_INVALID(solvers[method](f, filled(d, 1), domain, NULL, &error), "empty");
  }
  EXPECT(mirror_domain_project(domain, filled(d, 0), filled(d, 0), &error) == MIRROR_EINVAL);
  return error.message;
}

TEST(one_row_is_given_its_range) {
  const mirror_domain *capped = MADE(mirror_domain_simplex(1, NULL, VECTOR(0.5), &error));
  const gsl_matrix *A = MATRIX(2, 3, 1, 0, 0, 1, 2, 4);
  const mirror_domain *set = MADE(mirror_domain_linear(A, VECTOR(0, 3.5), NULL, capped, &error));
  EXPECT_TEXT(emptiness(set, 3), "the domain is empty: row 2 must be >= 3.5, but over `within` it "
                                 "only ranges from 1.5 to 3");
}

static const char *letter(const void *data, size_t index) {
  return ((const char *const *)data)[index];
}

TEST(a_conflict_is_reduced_and_named) {
  static const char *const rows[] = {"loose", "banks", "slack", "mines"};
  static const char *const coordinates[] = {"a", "b", "c", "d", "e"};
  const mirror_matrix A = mirror_matrix_of_gsl(
      MATRIX(4, 5, 1, 2, 3, 4, 5, 1, 1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 1, 0));
  const mirror_domain *set = MADE(mirror_domain_linear_matrix(
      &A, VECTOR(1.5, 0.6, 0.7, 0.5), NULL, weights(), (mirror_namer){letter, rows},
      (mirror_namer){letter, coordinates}, &error));
  EXPECT_TEXT(emptiness(set, 5),
              "the domain is empty, since these cannot all hold: row 2 (\"banks\") >= 0.6, row 4 "
              "(\"mines\") >= 0.5, the `total` of the simplex, \"e\" >= 0");
}

TEST(dependent_equalities_conflict_without_bounds) {
  const gsl_matrix *A = MATRIX(4, 3, 1, 1, 0, 5, 1, 7, 0, 1, 1, 1, 2, 1);
  const gsl_vector *b = VECTOR(1, 3, 1, 2 + 1e-7);
  EXPECT_TEXT(emptiness(MADE(mirror_domain_linear(A, b, b, NULL, &error)), 3),
              "the domain is empty, since these cannot all hold: row 1 = 1, row 3 = 1, row 4 = "
              "2.0000001");
}

TEST(a_ball_takes_part_by_its_radius) {
  const mirror_domain *ball = MADE(mirror_domain_ball(2, 1, &error));
  const gsl_matrix *A = MATRIX(2, 2, 1, 0, 0, 1);
  EXPECT_MENTION(emptiness(MADE(mirror_domain_linear(A, VECTOR(0.8), NULL, ball, &error)), 2),
                 "row 1 2 radius");
}

TEST(an_empty_block_is_numbered) {
  const mirror_domain *parts[] = {
      weights(),
      MADE(mirror_domain_linear(MATRIX(1, 2, 1, 2), VECTOR(3), NULL, weights(), &error))};
  const size_t blocks[] = {1, 0, 1};
  EXPECT_MENTION(emptiness(MADE(mirror_domain_product(2, parts, 3, blocks, &error)), 3),
                 "ranges block 2");
  parts[1] = MADE(mirror_domain_simplex(1, NULL, VECTOR(0.4), &error));
  EXPECT_MENTION(emptiness(MADE(mirror_domain_product(2, parts, 3, blocks, &error)), 3),
                 "upper total block 2");
}
