/* A solver's life: its settings, its start, its iterations and its end. */
#ifndef MIRROR_SOLVER_H
#define MIRROR_SOLVER_H

#include "driver/state.h"

/* `alone` is for one of many solvers: it has no threads, hooks or output of its own. */
mirror_solver *mirror_solver_new(const char *method, size_t dimension,
                                 const mirror_objective *objective, const mirror_domain *domain,
                                 const mirror_options *options, bool alone, mirror_error *error);

/* For MIRROR_SCOPED. */
void mirror_solver_release(mirror_solver *const *solver);

/* All three leave any error in the problem's context. A warm start may bring its zeta. */
bool mirror_solver_start(mirror_solver *solver, const gsl_vector *x0, bool warm,
                         const gsl_vector *zeta);
bool mirror_solver_advance(mirror_solver *solver);
void mirror_solver_stop(mirror_solver *solver);

/* Makes room for the result of a solver that will not run again, by freeing its trial points. */
void mirror_solver_retire(mirror_solver *solver);

/* Whether the solver has been set and has met no error since. */
mirror_code mirror_solver_check(const mirror_solver *solver, mirror_error *error);

#endif
