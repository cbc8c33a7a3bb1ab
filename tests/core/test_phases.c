/* The history, the monitor and the result agree on which kind of step each iteration took. */
#include "support/tables.h"

enum { PHASES = MIRROR_PHASE_POLISH + 1 };

static int count_phase(const mirror_state *state, void *counts) {
  ((size_t *)counts)[state->phase] += state->iteration > 0;
  return 0;
}

static const mirror_result *counted_run(method_kind method, const char *words) {
  const problem p = plant((problem_spec){QUADRATIC, FACE, GENERIC, 30, 0}, unit_simplex(30));
  size_t monitored[PHASES] = {0};
  size_t recorded[PHASES] = {0};
  mirror_options *settings = OPTIONS("history=1 maxit=3000 %s", words);
  mirror_options_set_monitor(settings, count_phase, monitored);
  const mirror_result *fit = solve(method, &p, NULL, settings);
  const gsl_vector *phase = column(fit, "phase");
  EXPECT_TEXT(fit->history.names[fit->history.columns - 1], "phase");
  EXPECT_NEAR(phase->data[0], MIRROR_PHASE_MIRROR, 0);
  for (size_t k = 1; k < phase->size; k++) {
    EXPECT(phase->data[k] == 0 || phase->data[k] == 1 || phase->data[k] == 2);
    recorded[(size_t)phase->data[k]]++;
  }
  EXPECT(memcmp(monitored, recorded, sizeof recorded) == 0);
  EXPECT_NEAR(fit->restarts, recorded[MIRROR_PHASE_RESTART], 0);
  EXPECT_NEAR(fit->polish_steps, recorded[MIRROR_PHASE_POLISH], 0);
  return fit;
}

TEST_EACH(the_default_mode_shows_its_polish_steps, METHODS) {
  EXPECT(counted_run(_i, "")->polish_steps > 0);
}

TEST_EACH(only_a_method_with_momentum_restarts, METHODS) {
  const mirror_result *fit = counted_run(_i, "polish=0");
  EXPECT(fit->polish_steps == 0 && (fit->restarts > 0) == (_i != MD));
}

TEST_EACH(the_plain_methods_take_only_mirror_steps, METHODS, 2) {
  const method_kind method = method_row(&_i);
  const mirror_result *fit = counted_run(method, _i             ? "step=0.01"
                                                 : method == MD ? "polish=0"
                                                                : "polish=0 restart=0");
  EXPECT(fit->iterations > 0 && fit->polish_steps == 0 && fit->restarts == 0);
}
