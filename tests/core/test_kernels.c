/* Each set of vector kernels gives the same runs, at lengths on both sides of its widths. */
#include "kernels/dense.h"
#include "kernels/products.h"
#include "kernels/threads.h"
#include "support/paper.h"

#include <stdint.h>
#include <stdlib.h>

static const size_t lengths[] = {1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 64, 67, 300};

static void choose_kernels(const char *name) {
  EXPECT((name ? setenv("MIRROROPT_KERNELS", name, 1) : unsetenv("MIRROROPT_KERNELS")) == 0);
}

TEST(the_environment_lowers_the_choice) {
  choose_kernels(NULL);
  const char *best = mirror_kernels_name();
  EXPECT_MENTION("avx512 avx2 portable", best);
  choose_kernels("avx2");
  EXPECT_TEXT(mirror_kernels_name(), strcmp(best, "portable") == 0 ? "portable" : "avx2");
  choose_kernels("portable");
  EXPECT_TEXT(mirror_kernels_name(), "portable");
  choose_kernels("avx512");
  EXPECT_TEXT(mirror_kernels_name(), best);
}

static const char *const choices[] = {"portable", "avx2", NULL};

TEST_EACH(maps_are_right_with_each_set, COUNT(choices), PAPER_MAPS) {
  choose_kernels(choices[take(&_i, COUNT(choices))]);
  for (size_t k = 1; k < COUNT(lengths); k++) {
    context = text("%s, d = %zu", mirror_kernels_name(), lengths[k]);
    const geometry space = geometry_row(_i, lengths[k]);
    /* The larger size takes exp past overflow and through the subnormal numbers. */
    const gsl_vector *zeta = scaled(k % 2 ? 3 : 400, normal_vector(lengths[k]));
    gsl_vector *x = filled(lengths[k], NAN);
    EXPECT_OK(mirror_map(domain_of(&space.set), NULL, zeta, x, &error));
    EXPECT_CLOSE(x, chi(&space, zeta), 1e-11);
  }
}

TEST_EACH(runs_agree_across_the_sets, METHODS, LOSSES) {
  const method_kind method = method_row(&_i);
  for (size_t k = 0; k < COUNT(lengths); k++) {
    const size_t d = lengths[k];
    const convex_set sets[] = {unit_simplex(d), box(filled(d, 0), filled(d, 1)), ball(d, 1.5, 1)};
    const convex_set *set = &sets[can_plant(_i, &sets[k % 3]) ? k % 3 : 0];
    const problem p = plant((problem_spec){_i, FACE, GENERIC, d % 70 + 2, 0}, *set);
    const mirror_options *settings = OPTIONS("step=%g tol=0 maxit=15", 0.01 / (double)d);
    choose_kernels("portable");
    const mirror_result *portable = solve(method, &p, NULL, settings);
    for (size_t choice = 1; choice < COUNT(choices); choice++) {
      choose_kernels(choices[choice]);
      const mirror_result *fit = solve(method, &p, NULL, settings);
      EXPECT_CLOSE(fit->x, portable->x, 1e-12);
      EXPECT(!find_violation(&p, fit, 0) && !find_violation(&p, portable, 0));
    }
  }
}

TEST(a_million_equal_weights_sum_to_1_within_a_few_roundings) {
  enum { D = 1000003 };
  const convex_set set = unit_simplex(D);
  gsl_vector *x = filled(D, 0.3);
  EXPECT_OK(mirror_domain_project(domain_of(&set), x, x, &error));
  EXPECT_NEAR(gsl_vector_max(x) * D, 1, 3e-14);
  EXPECT_NEAR(gsl_vector_min(x) * D, 1, 3e-14);
}

/* Orders on both sides of a tile's extents, and enough for a second thread. */
static const size_t orders[] = {1, 5, 6, 7, 16, 17, 49, 170};

static mirror_context two_threads(void) {
  mirror_context threaded;
  mirror_context_init(&threaded);
  mirror_choose_threads(&threaded, 2, (mirror_workload){.dimension = SIZE_MAX});
  return threaded;
}

TEST_EACH(our_rank_update_is_the_definition, COUNT(choices), 2, COUNT(orders)) {
  choose_kernels(choices[take(&_i, COUNT(choices))]);
  const bool by_rows = take(&_i, 2);
  const size_t n = orders[_i], depth = 3 * n, stride = n + 3;
  const mirror_context threaded = two_threads();
  const mirror_matrix B = by_rows
                              ? mirror_matrix_of_gsl(normal_matrix(n, depth))
                              : mirror_matrix_by_columns(normal_vector(n * depth)->data, n, depth);
  double *C = filled(n * stride, 7)->data;
  mirror_own_rank_update(&threaded, 3, B, false, C, stride);
  mirror_own_rank_update(NULL, -1, B, true, C, stride);
  for (size_t j = 0; j < n; j++) {
    for (size_t i = 0; i < stride; i++) {
      double expected = i <= j ? 0 : 7;
      for (size_t k = 0; i <= j && k < depth; k++) {
        expected += 2 * mirror_matrix_dense_at(&B, i, k) * mirror_matrix_dense_at(&B, j, k);
      }
      EXPECT_NEAR(C[i + j * stride], expected, 1e-10);
    }
  }
}

/* The matrix of min(i, j) + 1 has the factor whose triangle is all ones; rows and columns are then
 * scaled. */
TEST_EACH(our_cholesky_factor_is_the_closed_form, COUNT(choices), 2, COUNT(orders)) {
  choose_kernels(choices[take(&_i, COUNT(choices))]);
  const mirror_triangle triangle = take(&_i, 2) ? MIRROR_UPPER : MIRROR_LOWER;
  const size_t n = orders[_i], stride = n + 3;
  const size_t down = triangle == MIRROR_LOWER ? 1 : stride, across = stride + 1 - down;
  const mirror_context threaded = two_threads();
  const double *scales = uniform_vector(n, 0.5, 2)->data;
  gsl_vector *A = filled(n * stride, 7), *expected = copy(A);
  for (size_t j = 0; j < n; j++) {
    for (size_t i = j; i < n; i++) {
      A->data[i * down + j * across] = (double)(j + 1) * scales[i] * scales[j];
      expected->data[i * down + j * across] = scales[i];
    }
  }
  gsl_vector *indefinite = copy(A);
  indefinite->data[(n - 1) * (stride + 1)] -= 1.01 * scales[n - 1] * scales[n - 1];
  EXPECT(!mirror_own_cholesky(&threaded, triangle, n, indefinite->data, stride));
  EXPECT(mirror_own_cholesky(&threaded, triangle, n, A->data, stride));
  EXPECT_CLOSE(A, expected, 1e-10);
}

TEST(threads_without_work_space_share_the_rows_of_a_product) {
  enum { N = 1003, D = 250 };
  const mirror_context threaded = two_threads();
  const gsl_matrix *columns = normal_matrix(D, N);
  const mirror_matrix A = mirror_matrix_by_columns(columns->data, N, D);
  const gsl_vector *x = normal_vector(D);
  gsl_vector *out = filled(N, NAN);
  mirror_product(&threaded, &A, x->data, out->data, NULL);
  for (size_t i = 0; i < N; i++) {
    double expected = 0;
    for (size_t j = 0; j < D; j++) {
      expected += mirror_matrix_dense_at(&A, i, j) * x->data[j];
    }
    EXPECT_NEAR(out->data[i], expected, 1e-11);
  }
}
