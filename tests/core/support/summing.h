/* Sums of objectives, written as lists. */
#ifndef TESTS_SUMMING_H
#define TESTS_SUMMING_H

#include "harness.h"

#define PLUS(...)                                                                                  \
  MADE(mirror_objective_sum(COUNT(((const mirror_objective *[]){__VA_ARGS__})),                    \
                            (const mirror_objective *[]){__VA_ARGS__}, NULL, &error))
#define LINEAR(c) MADE(mirror_penalty_linear(c, &error))
#define RIDGE(lambda, centre) MADE(mirror_penalty_ridge(lambda, centre, &error))
#define L1(lambda, centre) MADE(mirror_penalty_l1(lambda, centre, &error))
#define ENTROPY(lambda, prior) MADE(mirror_penalty_entropy(lambda, prior, &error))
#define LOG(lambda) MADE(mirror_penalty_log(lambda, &error))
/* |x - centre|^2 / 2, as a loss */
#define DISTANCE_TO(centre)                                                                        \
  MADE(mirror_objective_least_squares(diagonal(filled((centre)->size, 1)), centre, &error))

#endif
