/* Building results. */
#ifndef MIRROR_RESULT_H
#define MIRROR_RESULT_H

#include "driver/solver.h"

/* A result with the memory behind it. */
typedef struct {
  mirror_result result;
  mirror_pool pool;
  gsl_vector x, zeta;
  gsl_matrix xs, zetas;
  mirror_outcome *outcomes;
  mirror_warnings warnings;
  const char *history_names[MIRROR_MOST_COLUMNS];
} mirror_sheet;

mirror_sheet *mirror_result_new(size_t problems, size_t d, mirror_error *error);

/* For MIRROR_SCOPED. */
void mirror_result_release(mirror_sheet *const *sheet);

/* Stores a finished run as problem number `index`. */
void mirror_result_store(mirror_sheet *sheet, size_t index, const mirror_solver *solver);

/* Fills in the summary fields once every problem is stored, and takes the sheet from its holder. */
mirror_result *mirror_result_finish(mirror_sheet **holder, const mirror_solver *solver,
                                    double began, mirror_error *error);

/* Whether a run that ends so has not done what was asked. */
bool mirror_falls_short(const mirror_solver *solver, mirror_status status);

/* messages.c: what to say of one run, or of many. NULL if memory ran out. */
const char *mirror_describe(const mirror_solver *solver, mirror_pool *pool);
const char *mirror_describe_many(const mirror_result *result, const mirror_solver *solver,
                                 mirror_pool *pool);

/* Where to start. With many right-hand sides, `starts` may have a row for each instead. */
typedef struct {
  const gsl_vector *x0, *zeta;
  const gsl_matrix *starts;
  bool warm;
} mirror_origin;

/* solve.c: any objective. */
mirror_result *mirror_solve(const char *method, const mirror_objective *objective,
                            mirror_origin origin, const mirror_domain *domain,
                            const mirror_options *options, mirror_error *error);

/* columns.c: one problem for each right-hand side. */
mirror_result *mirror_solve_columns(const char *method, const mirror_objective *objective,
                                    mirror_origin origin, const mirror_domain *domain,
                                    const mirror_options *options, mirror_error *error);

#endif
