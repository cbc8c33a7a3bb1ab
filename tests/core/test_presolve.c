/* Rows with one entry, which become bounds and keep their multipliers. */
#include "support/tables.h"

#include "domains/linear.h"
#include "domains/presolve.h"

#define INF INFINITY

enum { BY_ROWS, BY_COLUMNS, TRIPLETS, COMPRESSED, LAYOUTS };

static mirror_domain *of_matrix(mirror_matrix A, const gsl_vector *lower, const gsl_vector *upper,
                                const mirror_domain *within) {
  const mirror_namer none = {0};
  return MADE(mirror_domain_linear_matrix(&A, lower, upper, within, none, none, &error));
}

static mirror_domain *rows(size_t layout, const gsl_matrix *A, const gsl_vector *lower,
                           const gsl_vector *upper, const mirror_domain *within) {
  if (layout == BY_ROWS) {
    return MADE(mirror_domain_linear(A, lower, upper, within, &error));
  }
  if (layout == BY_COLUMNS) {
    return of_matrix(mirror_matrix_by_columns(transposed(A)->data, A->size1, A->size2), lower,
                     upper, within);
  }
  return MADE(mirror_domain_linear_sparse(
      sparse(A, layout == TRIPLETS ? GSL_SPMATRIX_COO : GSL_SPMATRIX_CSC), lower, upper, within,
      &error));
}

static mirror_domain *box_of(const gsl_vector *lower, const gsl_vector *upper) {
  return MADE(mirror_domain_box(lower, upper, &error));
}

static mirror_domain *weights(void) {
  return MADE(mirror_domain_simplex(1, NULL, NULL, &error));
}

/* |x - target|^2 / 2, whose multipliers add up to target - x. */
static mirror_objective *distance_to(const gsl_vector *target) {
  return MADE(mirror_penalty_ridge(VECTOR(1), target, &error));
}

static const mirror_result *nearest(const gsl_vector *target, const mirror_domain *domain) {
  const mirror_result *fit = MADE(mirror_amd(distance_to(target), NULL, domain, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  return fit;
}

#define EXPECT_MULTIPLIERS(fit, kind, ...)                                                         \
  EXPECT_CLOSE(row_of((fit)->multipliers->kind, 0), VECTOR(__VA_ARGS__), 1e-7)

static size_t removed_rows(const mirror_domain *domain) {
  mirror_pool pool = {0};
  mirror_presolve presolve;
  const bool same = mirror_presolve_domain(&presolve, domain, &pool) == domain;
  const size_t removed = presolve.removed;
  mirror_presolve_free(&presolve);
  mirror_pool_free(&pool);
  EXPECT(same == (removed == 0));
  return removed;
}

TEST_EACH(a_multiplier_goes_to_the_tightest_row, LAYOUTS, METHODS) {
  const size_t layout = take(&_i, LAYOUTS);
  const gsl_matrix *A =
      MATRIX(7, 3, 1, 0, 0, 2, 0, 0, 0, -4, 0, 0, 0, 0, 0, 0, 5, 4, 0, 0, 0, 1, 0);
  const mirror_domain *domain = rows(layout, A, VECTOR(-INF, -INF, -INF, -1, 10, 0, -INF),
                                     VECTOR(2, 2, 4, 1, 10, 4, INF), NULL);
  EXPECT(removed_rows(domain) == 7);
  const mirror_result *fit =
      MADE(solvers[_i](distance_to(VECTOR(3, -3, 1)), NULL, domain, NULL, &error));
  EXPECT_CLOSE(fit->x, VECTOR(1, -1, 2), 1e-8);
  EXPECT_MULTIPLIERS(fit, linear, 0, 1, 0.5, 0, -0.2, 0, 0);
  EXPECT_MULTIPLIERS(fit, bounds, 0, 0, 0);
}

TEST_EACH(general_rows_keep_their_places_and_within_wins_ties, LAYOUTS) {
  const gsl_matrix *A = MATRIX(4, 4, 2, 0, 0, 0, 0, 0, 1, 1, 0, 2, 0, 0, 1, 1, 1, 1);
  const mirror_domain *domain = rows(_i, A, NULL, VECTOR(2, 0, 1, 9), box_of(NULL, VECTOR(1)));
  EXPECT(removed_rows(domain) == 2);
  const mirror_result *fit = nearest(VECTOR(4, 4, 3, 2), domain);
  EXPECT_CLOSE(fit->x, VECTOR(1, 0.5, 0.5, -0.5), 1e-8);
  EXPECT_MULTIPLIERS(fit, linear, 0, 2.5, 1.75, 0);
  EXPECT_MULTIPLIERS(fit, bounds, 3, 0, 0, 0);
}

TEST_EACH(a_simplex_takes_bounds, 2) {
  const mirror_domain *simplex =
      MADE(mirror_domain_simplex_range(_i ? 0 : 1, 1, NULL, NULL, &error));
  const mirror_domain *domain = rows(BY_ROWS, MATRIX(1, 3, -2, 0, 0), VECTOR(-1), NULL, simplex);
  EXPECT(removed_rows(domain) == 1);
  const mirror_result *fit = nearest(VECTOR(3, 1, -1), domain);
  EXPECT_CLOSE(fit->x, VECTOR(0.5, 0.5, 0), 1e-8);
  EXPECT_MULTIPLIERS(fit, linear, -1);
  EXPECT_MULTIPLIERS(fit, total, 0.5);
  EXPECT_MULTIPLIERS(fit, bounds, 0, 0, -1.5);
}

TEST(bounds_may_leave_one_point_of_a_range) {
  const mirror_domain *simplex = MADE(mirror_domain_simplex_range(1, 2, NULL, NULL, &error));
  const mirror_result *fit = MADE(
      mirror_amd(MADE(mirror_penalty_linear(VECTOR(-3, -1), &error)), NULL,
                 rows(BY_ROWS, diagonal(VECTOR(2, 2)), NULL, VECTOR(1), simplex), NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_MULTIPLIERS(fit, linear, 1.5, 0.5);
  EXPECT_MULTIPLIERS(fit, total, 0);
}

TEST(a_cube_keeps_its_radius) {
  const mirror_domain *domain = rows(BY_ROWS, diagonal(VECTOR(2, 1, 1)), NULL, VECTOR(1),
                                     MADE(mirror_domain_ball(INF, 1, &error)));
  EXPECT(removed_rows(domain) == 3);
  const mirror_result *fit = nearest(VECTOR(3, 3, -4), domain);
  EXPECT_MULTIPLIERS(fit, linear, 1.25, 0, 0);
  EXPECT_MULTIPLIERS(fit, radius, 5);
  EXPECT_MULTIPLIERS(fit, bounds, 0, 0, 0);
}

/* The blocks are a ball on x2 and x5, rows on x1 and x4, and a row on x3 and x6. */
static mirror_domain *nested(size_t layout) {
  const mirror_domain *parts[] = {
      MADE(mirror_domain_ball(2, 10, &error)),
      rows(layout, MATRIX(2, 2, 0, 2, 1, 0), NULL, VECTOR(2, 5), NULL),
      rows(layout, MATRIX(1, 2, 1, 1), NULL, VECTOR(2), box_of(VECTOR(0), NULL))};
  const mirror_domain *blocks =
      MADE(mirror_domain_product(3, parts, 6, (size_t[]){1, 0, 2, 1, 0, 2}, &error));
  const gsl_matrix *A = MATRIX(3, 6, 0, 1, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0);
  return rows(layout, MATRIX(1, 6, 0, 0, 0, 1, 1, 0), NULL, VECTOR(9),
              rows(layout, A, NULL, VECTOR(1, 4, 0.5), blocks));
}

TEST_EACH(bounds_reach_nested_blocks_but_not_a_ball, LAYOUTS) {
  EXPECT(removed_rows(nested(_i)) == 4);
  const mirror_result *fit = nearest(VECTOR(2, 3, 6, 7, 1, 5), nested(_i));
  EXPECT_CLOSE(fit->x, VECTOR(1, 1, 0.5, 1, 1, 1.5), 1e-7);
  EXPECT_MULTIPLIERS(fit, linear, 3, 0, 3.5, 2, 0.25, 2, 0);
  EXPECT_MULTIPLIERS(fit, bounds, 0, 0, 0, 0, 0, 0);
}

TEST(one_domain_serves_every_block) {
  const mirror_domain *part = rows(BY_ROWS, MATRIX(1, 2, 0, 2), NULL, VECTOR(2), NULL);
  const mirror_result *fit = nearest(
      VECTOR(5, 5, 3, 7), MADE(mirror_domain_product(1, &part, 4, (size_t[]){1, 0, 0, 1}, &error)));
  EXPECT_CLOSE(fit->x, VECTOR(5, 5, 1, 1), 1e-8);
  EXPECT_MULTIPLIERS(fit, linear, 1, 3);
}

TEST(stored_zeros_and_duplicates_add_up) {
  /* The rows are (1 + 1, 0), (3 - 3, 4), and (1, 1) in three pieces. */
  const mirror_matrix A = {3,
                           2,
                           NUMBERS(1, 3, 0.5, 1, -3, 0.5, 0, 4, 1),
                           .start = (const int[]){0, 6, 9},
                           .row = (const int[]){0, 1, 2, 0, 1, 2, 0, 1, 2},
                           .capacity = 9};
  const mirror_domain *domain = of_matrix(A, NULL, VECTOR(2, 8, 9), NULL);
  EXPECT(removed_rows(domain) == 2);
  const mirror_result *fit = nearest(VECTOR(5, 4), domain);
  EXPECT_CLOSE(fit->x, VECTOR(1, 2), 1e-8);
  EXPECT_MULTIPLIERS(fit, linear, 2, 0.5, 0);
}

TEST_EACH(other_domains_are_not_copied, LAYOUTS) {
  const mirror_domain *ball = MADE(mirror_domain_ball(1, 1, &error));
  EXPECT(!removed_rows(rows(_i, MATRIX(3, 3, 1, 0, 1, 0, 0, 0, 0, 1, 1), NULL, VECTOR(1), NULL)));
  EXPECT(!removed_rows(rows(_i, MATRIX(2, 2, 1, 0, 0, 0), NULL, VECTOR(0.5), ball)));
  EXPECT(!removed_rows(rows(_i, MATRIX(1, 2, 1e-100, 0), NULL, VECTOR(1e100), NULL)));
}

TEST(bounds_that_cross_by_rounding_meet) {
  const double third = nextafter(1.0 / 3, 0);
  const mirror_domain *domains[] = {
      rows(BY_ROWS, MATRIX(1, 1, 3), VECTOR(1), NULL, box_of(NULL, VECTOR(third))),
      rows(BY_ROWS, MATRIX(2, 1, 3, 1), VECTOR(1, -INF), VECTOR(INF, third), NULL)};
  for (size_t k = 0; k < COUNT(domains); k++) {
    EXPECT(removed_rows(domains[k]) == k + 1);
    const mirror_result *fit = nearest(VECTOR(-1), domains[k]);
    EXPECT_NEAR(fit->x->data[0], third, 0);
    EXPECT_NEAR(fit->multipliers->linear->data[0], -4.0 / 9, 1e-12);
  }
}

TEST(so_do_bounds_that_only_rounding_parts) {
  const double third = nextafter(1.0 / 3, 0);
  const mirror_domain *domain =
      rows(BY_ROWS, MATRIX(1, 1, 3), NULL, VECTOR(1), box_of(VECTOR(third), NULL));
  EXPECT_NEAR(nearest(VECTOR(1), domain)->x->data[0], third, 0);
}

TEST(each_right_hand_side_has_its_multipliers) {
  enum { D = 3, PROBLEMS = 20 };
  const gsl_vector *entries = VECTOR(2, -0.5, 10);
  const gsl_matrix *B = normal_matrix(D, PROBLEMS);
  const mirror_objective *f =
      MADE(mirror_objective_least_squares_many(diagonal(filled(D, 1)), B, &error));
  const mirror_result *fit = MADE(mirror_amd(
      f, NULL, rows(TRIPLETS, diagonal(entries), VECTOR(0), NULL, NULL), options(""), &error));
  for (size_t k = 0; k < PROBLEMS; k++) {
    for (size_t j = 0; j < D; j++) {
      EXPECT_NEAR(gsl_matrix_get(fit->multipliers->linear, k, j),
                  fmin(gsl_matrix_get(B, j, k) / entries->data[j], 0), 1e-8);
    }
    EXPECT(nonzeros(row_of(fit->multipliers->bounds, k)) == 0);
  }
}

/* Rows 2j and 2j + 1 are 2 x_j and -x_j, and the last is the sum. */
static mirror_domain *many_rows(size_t d, double width, double least_sum) {
  int *start = zeroed((d + 1) * sizeof *start), *row = zeroed(3 * d * sizeof *row);
  gsl_vector *values = filled(3 * d, 1), *upper = filled(2 * d + 1, 0);
  for (size_t j = 0; j < d; j++) {
    start[j + 1] = 3 * (int)(j + 1);
    memcpy(row + 3 * j, (int[]){2 * (int)j, 2 * (int)j + 1, 2 * (int)d}, sizeof(int[3]));
    memcpy(values->data + 3 * j, NUMBERS(2, -1, -1), sizeof(double[3]));
    upper->data[2 * j] = 2 * width;
  }
  upper->data[2 * d] = -least_sum;
  const mirror_matrix A = {2 * d + 1,      d,          values->data,
                           .start = start, .row = row, .capacity = 3 * d};
  return of_matrix(A, NULL, upper, NULL);
}

TEST(many_rows_are_a_box) {
  enum { D = 20000 };
  const gsl_vector *target = normal_vector(D);
  const mirror_domain *domain = many_rows(D, 1, 0), *plain = box_of(VECTOR(0), VECTOR(1));
  const mirror_result *fit = nearest(target, domain), *expected = nearest(target, plain);
  EXPECT_CLOSE(fit->x, expected->x, 1e-8);
  for (size_t j = 0; j < D; j++) {
    const double *pair = fit->multipliers->linear->data + 2 * j;
    EXPECT_NEAR(2 * pair[0] - pair[1], expected->multipliers->bounds->data[j], 1e-7);
    EXPECT(pair[0] >= 0 && pair[1] >= 0);
  }
  gsl_vector *x = filled(D, 0);
  double gap = 1;
  EXPECT_OK(mirror_domain_project(domain, target, x, &error));
  EXPECT_CLOSE(x, expected->x, 1e-8);
  EXPECT_OK(mirror_duality_gap(distance_to(target), x, domain, &gap, &error));
  EXPECT_NEAR(gap, 0, 1e-8);
  EXPECT_INVALID(mirror_domain_project(many_rows(D, -1, 0), target, x, &error), "empty");
  EXPECT_INVALID(mirror_domain_project(many_rows(D, 1, 2 * D), target, x, &error), "empty");
}

/* A fixed step has no presolve, so its message is that of the domain as it was stated. */
TEST_EACH(an_empty_domain_is_explained_by_the_users_rows, LAYOUTS, 4) {
  const size_t layout = take(&_i, LAYOUTS);
  const gsl_matrix *A = MATRIX(4, 2, 2, 0, 0, 1, 1, 0, 1, 2);
  const mirror_domain *parts[] = {NULL,
                                  rows(layout, A, VECTOR(2, 1, 0, 0), VECTOR(9, 9, 9, 2), NULL)};
  const mirror_domain *domain = (const mirror_domain *[]){
      rows(layout, A, VECTOR(2, 0, 0, 0), VECTOR(9, 9, 0.5, 9), NULL),
      rows(layout, A, VECTOR(1.2, 0.6, 0, 0), NULL, weights()), parts[1],
      MADE(mirror_domain_product(2, parts, 3, (size_t[]){1, 0, 1}, &error))}[_i];
  gsl_vector *x = filled(domain->dimension, 1);
  const mirror_objective *f = distance_to(x);
  const char *words = (const char *[]){"row 1 3", "row 1 2 total", "row 1 2 4", "row 4 block"}[_i];
  double gap = 0;
  EXPECT_INVALID(mirror_amd(f, NULL, domain, options("step=1 map=projection"), &error), words);
  const char *stated = text("%s", error.message);
  EXPECT_INVALID(mirror_amd(f, NULL, domain, NULL, &error), "empty");
  EXPECT_TEXT(error.message, stated);
  EXPECT_INVALID(mirror_amd(f, x, domain, NULL, &error), words);
  EXPECT_INVALID(mirror_duality_gap(f, x, domain, &gap, &error), words);
  EXPECT_INVALID(mirror_domain_project(domain, x, x, &error), words);
}

/* Under a slack row the map is plain softmax. Under a lower bound it would not be. */
TEST(the_papers_maps_see_the_rows) {
  const mirror_domain *floored = rows(BY_ROWS, MATRIX(1, 2, 1, 0), VECTOR(0.1), NULL, weights());
  gsl_vector *x = filled(2, 0);
  EXPECT_OK(mirror_map(floored, NULL, VECTOR(0, log(3)), x, &error));
  EXPECT_CLOSE(x, VECTOR(0.25, 0.75), 1e-12);
  const mirror_objective *f = MADE(mirror_penalty_linear(VECTOR(log(3), 0), &error));
  const mirror_result *fit =
      MADE(mirror_md(f, VECTOR(0.5, 0.5), floored, options("step=1 maxit=1"), &error));
  EXPECT_CLOSE(fit->x, VECTOR(0.25, 0.75), 1e-12);
  const mirror_domain *square = rows(BY_ROWS, diagonal(VECTOR(1, 1)), VECTOR(0), VECTOR(1), NULL);
  EXPECT_INVALID(mirror_amd(f, NULL, square, options("map=entropy"), &error), "map entropy");
}
