/* Building results. */
#ifndef MIRROR_RESULT_H
#define MIRROR_RESULT_H

#include "driver/solver.h"

/* A result with the memory behind it. */
typedef struct {
  mirror_result result;
  mirror_pool pool;
  gsl_vector x, zeta, intercepts;
  gsl_matrix xs, zetas, bounds, total, radius, linear;
  mirror_multipliers multipliers;
  mirror_outcome *outcomes;
  mirror_certificate *certificates;
  size_t (*phases)[2]; /* each problem's restarts and polish steps */
  mirror_warnings warnings;
  const char *history_names[MIRROR_MOST_COLUMNS];
} mirror_result_storage;

mirror_result_storage *mirror_result_new(size_t problems, const mirror_problem *problem,
                                         mirror_error *error);

/* For MIRROR_SCOPED. */
void mirror_result_release(mirror_result_storage *const *storage);

/* Stores a finished run as problem number `index`. */
void mirror_result_store(mirror_result_storage *storage, size_t index, mirror_solver *solver);

/* Fills in the summary fields once every problem is stored, and takes the result from its holder.
 */
mirror_result *mirror_result_finish(mirror_result_storage **holder, const mirror_solver *solver,
                                    double began, mirror_error *error);

#endif
