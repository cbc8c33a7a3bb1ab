/* The solver: one method on one problem, with everything that watches and ends its run. */
#ifndef MIRROR_STATE_H
#define MIRROR_STATE_H

#include "driver/display.h"
#include "driver/history.h"
#include "driver/residuals.h"
#include "methods/step.h"
#include "polish/decrement.h"
#include "polish/dual_bound.h"

/* Why a run ended as it did, where the status leaves that open. */
typedef enum {
  MIRROR_PLAINLY,
  MIRROR_AT_FLOOR,     /* what is left is rounding */
  MIRROR_NOT_FINITE,   /* no finite step could be found */
  MIRROR_CONTRADICTED, /* a lower value was seen than the gap allows */
  MIRROR_SEPARABLE
} mirror_reason;

/* How a run ended. Only termination.c writes it. */
typedef struct {
  mirror_status status;
  mirror_reason reason;
  mirror_residuals residuals; /* of the answer */
  double gap;                 /* as reported, which a dual bound may make smaller than theirs */
  mirror_certificate certificate;
} mirror_ending;

/* What one run keeps track of. */
typedef struct {
  mirror_ending end;
  size_t iterations, restarts, polish_steps;
  mirror_phase phase; /* of the last iteration */
  bool restarted;     /* since the last mirror step */
  double began;

  struct {
    bool given, warm;
    double value, size;
    mirror_residuals residuals;
  } start;
  /* The gap far from the optimum: the larger of the start's and, once known, the centre's. */
  double far_gap, far_slope;
  bool centre_known;

  /* progress.c */
  mirror_residuals best; /* of the solver's best point */
  double least_value, noted_merit, noted_value, checked_merit;
  size_t progress_at, next_check;

  /* iteration.c and restart.c */
  double restart_merit, refresh_merit;
  size_t refreshed_at;
  struct {
    bool running, helped;
    double merit; /* the least of this attempt */
    size_t stale_rounds;
  } polish;

  /* estimate.c */
  struct {
    size_t next; /* the count of evaluations from which another may be made */
  } estimate;

  /* termination.c */
  struct {
    size_t attempts; /* of polish on a black box, since one of these fell */
    double value, merit;
  } vain;
  double zeroed_at;     /* the value when small coordinates were last tried at 0 */
  double refuted_merit; /* of the last point that looked optimal and was not shown to be */

  double epoch_distance, epoch_value; /* D(x*, z) at the last restart, and f(x) a step later */
} mirror_run;

struct mirror_solver {
  mirror_problem problem;
  const mirror_options *options;
  double tol, abstol, maxit;
  bool restarts, polishes, alone;
  const mirror_map_type *first_map;
  size_t setup_warnings;

  mirror_iterates it;
  mirror_meter meter;
  bool has_faces; /* so `polish` is set up, for dual bounds if not for polishing */
  mirror_polish polish;
  mirror_dual_bound dual;

  mirror_run run;
  bool is_set;
  mirror_point best, xstar;
  mirror_point candidate, centre, variant; /* termination's: an answer, and two beside it */
  struct {
    mirror_point probe;
    double *noise;
    mirror_decrement decrement;
  } estimate;

  mirror_recorder recorder;
  mirror_display display;
  mirror_point observed;
  mirror_state state;
  gsl_vector state_x;
};

static inline bool mirror_wants_accuracy(const mirror_solver *solver) {
  return solver->tol > 0 || solver->abstol > 0;
}

/* The gap that counts as converged at this value. */
static inline double mirror_threshold(const mirror_solver *solver, double value) {
  const double size = mirror_max(fabs(value), solver->problem.evaluator->negligible);
  return mirror_max(solver->tol * mirror_min(size, solver->run.far_gap), solver->abstol);
}

#endif
