/* What the releases' programs share. Each includes its own mirroropt.h first. */
#ifndef TESTS_RELEASE_EXPECT_H
#define TESTS_RELEASE_EXPECT_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int passed;
static mirror_error error;

static void expect(bool holds, const char *what) {
  if (!holds) {
    printf("FAILED: %s (%s)\n", what, error.message);
    exit(EXIT_FAILURE);
  }
  passed++;
}

#define EXPECT(condition) expect(condition, #condition)
#define VECTOR(...) (&(const gsl_vector){.size = 3, .stride = 1, .data = (double[]){__VA_ARGS__}})

static bool near(const double *x, const gsl_vector *expected) {
  for (size_t j = 0; j < expected->size; j++)
    if (!(fabs(x[j] - expected->data[j]) < 1e-6))
      return false;
  return true;
}

static const gsl_matrix identity = {
    .size1 = 3, .size2 = 3, .tda = 3, .data = (double[]){1, 0, 0, 0, 1, 0, 0, 0, 1}};

#endif
