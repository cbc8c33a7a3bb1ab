/* Each set of vector kernels gives the same runs, at lengths on both sides of its widths. */
#include "support/paper.h"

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
