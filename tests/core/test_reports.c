/* What a run tells its caller: statuses, warnings, history, monitor and printed text. */
#include "support/tables.h"

static problem slow_problem(size_t d) {
  return plant((problem_spec){QUADRATIC, FACE, GENERIC, d, 0}, unit_simplex(d));
}

static const char *const modes[] = {"step=0.001", "polish=0", ""};

TEST(statuses_have_their_names) {
  static const char *const names[] = {"converged", "maxit",   "maxtime",
                                      "stopped",   "stalled", "diverged"};
  for (size_t k = 0; k < COUNT(names); k++) {
    EXPECT_TEXT(mirror_status_name((mirror_status)(MIRROR_CONVERGED + k)), names[k]);
  }
  EXPECT(mirror_status_name((mirror_status)99));
}

TEST_EACH(a_result_is_complete, METHODS) {
  const problem p = slow_problem(6);
  const mirror_result *fit = solve(_i, &p, NULL, NULL);
  EXPECT_SOLVED(&p, fit);
  EXPECT(*fit->message && *fit->map && fit->warning_count == 0 && fit->history.rows == 0);
  EXPECT_TEXT(fit->method, method_names[_i]);
  EXPECT(fit->iterations > 0 && fit->evaluations >= fit->iterations);
  EXPECT(fit->step > 0 && isfinite(fit->step) && fit->elapsed > 0 && fit->zeta->size == 6);
  EXPECT(fit->problems == 1 && fit->xs->size1 == 1 && fit->outcomes[0].gap == fit->gap);
  EXPECT_CLOSE(row_of(fit->xs, 0), fit->x, 0);
  EXPECT_CLOSE(row_of(fit->zetas, 0), fit->zeta, 0);
  EXPECT(!mirror_history_column(&fit->history, "value").vector.data);
}

TEST_EACH(maxit_warns_only_if_a_tolerance_was_asked_for, METHODS, COUNT(modes)) {
  const method_kind method = method_row(&_i);
  const problem p = easy_problem(LOGISTIC, FACE, unit_simplex(30));
  for (size_t maxit = 0; maxit < 3; maxit++) {
    const mirror_result *fit = solve(method, &p, NULL, OPTIONS("%s maxit=%zu", modes[_i], maxit));
    EXPECT_STATUS(fit, MIRROR_MAXIT);
    EXPECT(fit->iterations == maxit && !find_violation(&p, fit, 0));
    EXPECT_MENTION(warning_of(fit, "maxit"), "maxit");
  }
  /* Far more than it takes to reach rounding, so nothing else may end the run. */
  const mirror_result *fit = solve(method, &p, NULL, OPTIONS("%s tol=0 maxit=1500", modes[_i]));
  EXPECT_STATUS(fit, MIRROR_MAXIT);
  EXPECT(fit->iterations == 1500 && fit->warning_count == 0 && !find_violation(&p, fit, 0));
}

TEST_EACH(maxtime_ends_a_run, METHODS) {
  const problem p = slow_problem(6);
  const mirror_result *fit = solve(_i, &p, NULL, options("step=1e-9 maxit=1e15 maxtime=0.02"));
  EXPECT_STATUS(fit, MIRROR_MAXTIME);
  EXPECT(fit->elapsed >= 0.02 && !find_violation(&p, fit, 0));
  EXPECT_MENTION(warning_of(fit, "maxtime"), "maxtime");
}

TEST_EACH(too_long_a_step_diverges_at_a_finite_point, METHODS) {
  const problem p = easy_problem(QUADRATIC, INTERIOR, whole_space(4));
  const mirror_result *fit = solve(_i, &p, NULL, options("step=10"));
  EXPECT_STATUS(fit, MIRROR_DIVERGED);
  EXPECT(contains(&p.set, fit->x));
  EXPECT_MENTION(warning_of(fit, "diverged"), "step");
}

TEST_EACH(on_an_unbounded_domain_only_a_built_in_loss_has_a_bound, METHODS) {
  const problem p = easy_problem(LOGISTIC, INTERIOR, whole_space(4));
  const mirror_result *fit = solve(_i, &p, NULL, NULL);
  EXPECT_SOLVED(&p, fit);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND && fit->gap <= 1e-8 * fit->value);
  fit = MADE(solvers[_i](objective_of(&p.f, FUNCTION), NULL, NULL, NULL, &error));
  EXPECT_SOLVED(&p, fit);
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_NONE && isinf(fit->gap));
  EXPECT_MENTION(fit->message, "unbounded");
}

TEST(certificates_have_their_names) {
  EXPECT_TEXT(mirror_certificate_name(MIRROR_CERTIFICATE_BOUND), "bound");
  EXPECT_TEXT(mirror_certificate_name(MIRROR_CERTIFICATE_ESTIMATE), "estimate");
  EXPECT_TEXT(mirror_certificate_name(MIRROR_CERTIFICATE_NONE), "none");
  EXPECT(mirror_certificate_name((mirror_certificate)99));
}

TEST_EACH(the_history_has_the_first_iterate_each_stride_and_the_last, METHODS, 3) {
  const method_kind method = method_row(&_i);
  const size_t stride = (const size_t[]){1, 7, 1000}[_i];
  const problem p = slow_problem(3);
  const char *words = "step=0.01 tol=0";
  const mirror_result *fit =
      solve(method, &p, NULL, OPTIONS("%s maxit=30 history=%zu", words, stride));
  EXPECT(fit->history.rows == 1 + (30 + stride - 1) / stride && fit->history.columns == 9);
  const gsl_vector *time = column(fit, "time");
  for (size_t row = 0; row < fit->history.rows; row++) {
    const size_t k = row * stride < 30 ? row * stride : 30;
    const gsl_vector *x = solve(method, &p, NULL, OPTIONS("%s maxit=%zu", words, k))->x;
    EXPECT_NEAR(column(fit, "iteration")->data[row], k, 0);
    EXPECT_NEAR(column(fit, "value")->data[row], value_at(&p.f, x), 1e-13);
    EXPECT_NEAR(column(fit, "gap")->data[row], linear_gap(&p.set, gradient_at(&p.f, x), x), 1e-13);
    EXPECT_NEAR(column(fit, "step")->data[row], 0.01, 0);
    for (size_t j = 0; j < 3; j++) {
      EXPECT_NEAR(column(fit, text("x%zu", j + 1))->data[row], gsl_vector_get(x, j), 1e-14);
    }
    EXPECT(time->data[row] >= (row ? time->data[row - 1] : 0) && time->data[row] <= fit->elapsed);
  }
}

TEST_EACH(the_history_ends_with_the_result, METHODS, COUNT(modes)) {
  const method_kind method = method_row(&_i);
  const problem p = slow_problem(20);
  const mirror_result *fit = solve(method, &p, NULL, OPTIONS("%s maxit=5000 history=1", modes[_i]));
  static const char *const names[] = {"iteration", "value", "gap", "step", "time", "phase"};
  EXPECT(fit->history.columns == COUNT(names) && fit->history.rows == fit->iterations + 1);
  for (size_t k = 0; k < COUNT(names); k++) {
    EXPECT_TEXT(fit->history.names[k], names[k]);
  }
  const double *last = fit->history.data + fit->iterations * fit->history.columns;
  EXPECT_CLOSE(vector_of(3, last), VECTOR((double)fit->iterations, fit->value, fit->gap), 0);
}

typedef struct {
  const problem *p;
  size_t calls, stop_at, last;
  int answer;
  gsl_vector *x;
} watcher;

static int watch(const mirror_state *state, void *data) {
  watcher *w = data;
  EXPECT(w->calls++ == 0 ? state->iteration <= 1 : state->iteration == w->last + 1);
  EXPECT(contains(&w->p->set, state->x) && state->step > 0 && state->time >= 0);
  EXPECT_NEAR(state->value, value_at(&w->p->f, state->x), 1e-11);
  EXPECT_NEAR(state->gap, linear_gap(&w->p->set, gradient_at(&w->p->f, state->x), state->x), 1e-10);
  w->last = state->iteration;
  w->x = copy(state->x);
  return state->iteration == w->stop_at ? w->answer : 0;
}

static mirror_options *watched(const char *words, watcher *w) {
  mirror_options *settings = options(words);
  mirror_options_set_monitor(settings, watch, w);
  return settings;
}

TEST_EACH(a_monitor_sees_each_iterate_and_may_stop_the_run, METHODS, COUNT(modes)) {
  const method_kind method = method_row(&_i);
  const problem p = easy_problem(LOGISTIC, FACE, unit_simplex(30));
  watcher w = {.p = &p, .stop_at = 2, .answer = 1};
  const mirror_result *fit = solve(method, &p, NULL, watched(modes[_i], &w));
  EXPECT_STATUS(fit, MIRROR_STOPPED);
  EXPECT(fit->iterations == 2 && fit->warning_count == 0 && !find_violation(&p, fit, 0));
  EXPECT_AT_MOST(fit->value, value_at(&p.f, w.x) + 1e-14);

  w = (watcher){.p = &p, .stop_at = 2, .answer = -1};
  EXPECT_ERROR(try_solve(method, &p, NULL, watched(modes[_i], &w)), MIRROR_ECALLBACK, "");
  EXPECT(w.last == 2);
}

TEST_EACH(looking_on_does_not_change_the_run, METHODS, COUNT(modes)) {
  const method_kind method = method_row(&_i);
  /* Uneven columns on a box, so that the monitor must see through any rescaling. */
  const problem p = plant((problem_spec){LOGISTIC, FACE, GENERIC, 40, 1}, set_row(5, 12));
  watcher w = {.p = &p};
  const char *words = text("%s maxit=200", modes[_i]);
  const mirror_result *plain = solve(method, &p, NULL, options(words));
  const mirror_result *fit = solve(method, &p, NULL, watched(text("%s history=1", words), &w));
  EXPECT(fit->iterations == plain->iterations && w.last == fit->iterations);
  EXPECT_CLOSE(fit->x, plain->x, 1e-12);
}

static void count_lines(const char *line, void *lines) {
  for (; *line; line++) {
    *(size_t *)lines += *line == '\n';
  }
}

static void keep_first(const char *line, void *first) {
  if (!*(const char **)first) {
    *(const char **)first = text("%s", line);
  }
}

TEST(only_verbose_prints_the_table) {
  const problem p = slow_problem(6);
  static const char *const cases[] = {"", "verbose=0", "verbose=1"};
  for (size_t k = 0; k < COUNT(cases); k++) {
    size_t lines = 0;
    mirror_options *settings = OPTIONS("step=0.01 tol=0 maxit=20 %s", cases[k]);
    mirror_options_set_printer(settings, count_lines, false, &lines);
    solve(AMD, &p, NULL, settings);
    EXPECT(k == 2 ? lines >= 3 : lines == 0);
  }
  const char *header = NULL;
  mirror_options *settings = options("verbose=1");
  EXPECT_SOLVED(&p, solve(AMD, &p, NULL, settings)); /* There is no printer yet. */
  mirror_options_set_printer(settings, keep_first, true, &header);
  solve(AMD, &p, NULL, settings);
  EXPECT_MENTION(header, "value gap");
}

static bool interrupt_when_told(void *countdown) {
  return --*(int *)countdown <= 0;
}

TEST_EACH(an_interrupt_ends_the_call, METHODS) {
  const problem p = slow_problem(6);
  int countdown = 3;
  mirror_options *settings = options("step=1e-9 maxit=1e15");
  mirror_options_set_interrupt(settings, interrupt_when_told, &countdown);
  EXPECT_ERROR(try_solve(_i, &p, NULL, settings), MIRROR_EINTERRUPT, "");
  EXPECT(countdown == 0);
  EXPECT_SOLVED(&p, solve(_i, &p, NULL, NULL));
}

TEST(an_interrupt_ends_a_flow_and_a_batch) {
  const problem p = easy_problem(QUADRATIC, INTERIOR, whole_space(3));
  int countdown = 2;
  mirror_options *settings = options("maxit=1e15");
  mirror_options_set_interrupt(settings, interrupt_when_told, &countdown);
  EXPECT_ERROR(mirror_flow(objective_of(&p.f, DENSE), NULL, NULL, VECTOR(1e12), settings, &error),
               MIRROR_EINTERRUPT, "");
  countdown = 2;
  EXPECT_OK(set_options(settings, "step=1e-12", &error));
  const mirror_objective *many =
      MADE(mirror_objective_least_squares_many(p.f.A, normal_matrix(3, 200), &error));
  EXPECT_ERROR(mirror_amd(many, NULL, NULL, settings, &error), MIRROR_EINTERRUPT, "");
}
