/* Sizes that the library cannot index are refused before anything is read or allocated. */
#include "support/tables.h"

#include <limits.h>
#include <stdint.h>

static const size_t beyond[] = {(size_t)INT_MAX + 1, SIZE_MAX / 8 + 1, SIZE_MAX};

/* These matrices claim far more than their one entry, so reading them would crash. */
TEST_EACH(matrices_beyond_the_indices_of_the_blas, LOSSES, COUNT(beyond)) {
  const loss_kind kind = take(&_i, LOSSES);
  const size_t huge = beyond[_i];
  double *entry = filled(1, 1)->data;
  gsl_matrix shapes[] = {{.size1 = huge, .size2 = huge, .tda = huge, .data = entry},
                         {.size1 = 1, .size2 = huge, .tda = huge, .data = entry},
                         {.size1 = huge, .size2 = 1, .tda = 1, .data = entry},
                         {.size1 = 2, .size2 = 2, .tda = huge, .data = entry}};
  for (size_t k = 0; k < COUNT(shapes); k++) {
    gsl_vector b = {.size = shapes[k].size1, .stride = 1, .data = entry};
    EXPECT_ERROR(try_objective(&(loss){kind, &shapes[k], &b}, DENSE, &error), MIRROR_ELIMIT, "");
  }
}

TEST_EACH(dimensions_beyond_the_limit, COUNT(beyond)) {
  const size_t huge = beyond[_i];
  loss f = {QUADRATIC, zeros(1, 1), NULL};
  const mirror_objective *sized = KEEP(mirror_objective_function(huge, loss_function, &f, &error));
  EXPECT_ERROR(sized ? mirror_amd(sized, NULL, NULL, NULL, &error) : NULL, MIRROR_ELIMIT, "");
  const mirror_objective *any = MADE(mirror_objective_function(0, loss_function, &f, &error));
  EXPECT_ERROR(mirror_solver_alloc("amd", huge, any, NULL, NULL, &error), MIRROR_ELIMIT, "");
  const gsl_vector claimed = {.size = huge, .stride = 1, .data = f.A->data};
  EXPECT_ERROR(mirror_amd(any, &claimed, NULL, NULL, &error), MIRROR_ELIMIT, "");
  EXPECT_ERROR(mirror_domain_box(&claimed, NULL, &error), MIRROR_ELIMIT, "");
}

TEST(an_example_beyond_the_limit) {
  mirror_options *settings = options("");
  EXPECT(set_options(settings, "d=3e9", &error) ||
         !mirror_example_problem("quadratic", settings, &error));
  EXPECT_MENTION(error.message, "d");
}
