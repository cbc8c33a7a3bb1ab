/* The solver: one method on one problem, with everything that watches and ends its run. */
#ifndef MIRROR_SOLVER_H
#define MIRROR_SOLVER_H

#include "driver/display.h"
#include "driver/history.h"
#include "driver/start.h"
#include "driver/stopping.h"
#include "methods/step.h"
#include "polish/polish.h"

/* Why a run ended as it did, where the status leaves that open. */
typedef enum {
  MIRROR_PLAINLY,
  MIRROR_AT_FLOOR,     /* the gap is rounding noise */
  MIRROR_NOT_FINITE,   /* no finite step could be found */
  MIRROR_CONTRADICTED, /* a lower value was seen than the gap allows */
  MIRROR_SEPARABLE
} mirror_reason;

/* What one run keeps track of. */
typedef struct {
  mirror_status status;
  mirror_reason reason;
  size_t iterations;
  double began;
  bool start_given;
  double start_value, start_size, start_error, least_value;
  mirror_reading final;

  mirror_reading best; /* of the solver's best point */
  double restart_error, refresh_error, checked_error, noted_error, noted_value;
  size_t refreshed_at, next_check, progress_at;
  double zeroed_at; /* the value when small coordinates were last tried at 0 */

  bool polishing, polish_helped;
  double polish_error; /* the least of this attempt */
  size_t stale_rounds;

  double epoch_distance, epoch_value; /* D(x*, z) at the last restart, and f(x) a step later */
} mirror_run;

struct mirror_solver {
  mirror_problem problem;
  const mirror_options *options;
  mirror_iterates it;
  mirror_stopping rule;
  mirror_polish polish;
  bool restarts, polishes, alone;
  double maxit;
  const mirror_map_type *first_map;
  size_t setup_warnings;

  mirror_run run;
  bool is_set;
  mirror_point best, candidate, probe, xstar;
  double *noise;

  mirror_recorder recorder;
  mirror_display display;
  mirror_state state;
  gsl_vector state_x;
};

/* `alone` is for one of many solvers: it has no threads, hooks or output of its own. */
mirror_solver *mirror_solver_new(const char *method, size_t dimension,
                                 const mirror_objective *objective, const mirror_domain *domain,
                                 const mirror_options *options, bool alone, mirror_error *error);

/* For MIRROR_SCOPED. */
void mirror_solver_release(mirror_solver *const *solver);

/* Both leave any error in the problem's context. A warm start may bring its zeta. */
bool mirror_solver_start(mirror_solver *solver, const gsl_vector *x0, bool warm,
                         const gsl_vector *zeta);
bool mirror_solver_advance(mirror_solver *solver);

/* Whether the solver has been set and has met no error since. */
mirror_code mirror_solver_check(const mirror_solver *solver, mirror_error *error);

/* Ends the run with this status: x becomes the answer, with `final` its reading. */
void mirror_solver_end(mirror_solver *solver, mirror_status status);

/* The gap to report: Inf where the reading is only an estimate of it. */
double mirror_solver_gap(const mirror_solver *solver, mirror_reading reading);

/* ---- Between the files of the driver ---- */

/* control.c: the start of a run's bookkeeping, and one iteration with the decisions after it. */
void mirror_control_start(mirror_solver *solver);
void mirror_control_iterate(mirror_solver *solver);

/* observe.c: history, monitor and display. True if the monitor asks to stop. */
bool mirror_observe(mirror_solver *solver);
void mirror_observe_end(mirror_solver *solver);
void mirror_observe_epoch(mirror_solver *solver);
void mirror_observe_first_step(mirror_solver *solver);

#endif
