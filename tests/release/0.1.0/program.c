/* A program of the first release. It is built on that release's header, which lies beside it
 * unchanged, and reads every struct that the library hands out. */
#include "mirroropt.h"

#include "../expect.h"

/* The projection of the first onto the simplex is the second, at half a squared distance of 0.54.
 */
static const gsl_vector *const outside = VECTOR(0.6, 0.8, -1), *const answer = VECTOR(0.4, 0.6, 0);

static int keep_state(const mirror_state *state, void *data) {
  EXPECT(state->x->size == 3 && state->time >= 0);
  *(mirror_state *)data = *state;
  return 0;
}

static void one_problem(const mirror_objective *objective, const mirror_domain *simplex) {
  mirror_state last = {0};
  mirror_options *options = mirror_options_alloc(&error);
  EXPECT(mirror_options_set(options, "history", 1, &error) == MIRROR_OK);
  mirror_options_set_monitor(options, keep_state, &last);
  mirror_result *fit = mirror_amd(objective, NULL, simplex, options, &error);
  EXPECT(fit && fit->converged && fit->status == MIRROR_CONVERGED && *fit->message);
  EXPECT(near(fit->x->data, answer) && fit->zeta->size == 3);
  EXPECT(fabs(fit->value - 0.54) < 1e-7 && fit->gap < 1e-7 && fit->elapsed >= 0);
  EXPECT(strcmp(fit->method, "amd") == 0 && *fit->map && fit->evaluations > 0);
  EXPECT(last.iteration == fit->iterations && fabs(last.value - 0.54) < 1e-7);
  const gsl_vector values = mirror_history_column(&fit->history, "value").vector;
  EXPECT(values.size == fit->history.rows && strcmp(fit->history.names[0], "iteration") == 0);
  EXPECT(fabs(values.data[(values.size - 1) * values.stride] - 0.54) < 1e-7);
  mirror_result_free(fit);

  mirror_options_set(options, "step", 0.01, &error);
  mirror_options_set(options, "maxit", 3, &error);
  fit = mirror_md(objective, NULL, simplex, options, &error);
  EXPECT(fit && fit->status == MIRROR_MAXIT && fit->iterations == 3 && fit->step == 0.01);
  EXPECT(fit->warning_count == 1 && strcmp(fit->warnings[0].id, "maxit") == 0 && last.step == 0.01);
  mirror_result *resumed = mirror_resume("amdr", objective, fit, simplex, NULL, &error);
  EXPECT(resumed && near(resumed->x->data, answer));
  mirror_result_free(resumed);
  mirror_result_free(fit);
  mirror_options_free(options);
}

/* `outcomes` is an array, so its entries must keep their size. */
static void many_problems(const mirror_domain *simplex) {
  const gsl_matrix B = {
      .size1 = 3, .size2 = 2, .tda = 2, .data = (double[]){3, 0.6, 0, 0.8, 0, -1}};
  mirror_objective *objective = mirror_objective_least_squares_many(&identity, &B, &error);
  mirror_result *fit = mirror_amd(objective, NULL, simplex, NULL, &error);
  EXPECT(fit && fit->problems == 2 && fit->zetas->size1 == 2);
  EXPECT(near(fit->xs->data, VECTOR(1, 0, 0)) && near(fit->xs->data + fit->xs->tda, answer));
  EXPECT(fabs(fit->outcomes[0].value - 2) < 1e-7 && fabs(fit->outcomes[1].value - 0.54) < 1e-7);
  EXPECT(fit->outcomes[1].status == MIRROR_CONVERGED && fit->outcomes[1].gap < 1e-7);
  mirror_result_free(fit);
  mirror_objective_free(objective);
}

static mirror_evaluation distance(const gsl_vector *x, double *value, gsl_vector *gradient,
                                  void *data) {
  (void)data;
  *value = 0;
  for (size_t j = 0; j < 3; j++) {
    const double miss = gsl_vector_get(x, j) - outside->data[j];
    *value += miss * miss / 2;
    if (gradient)
      gsl_vector_set(gradient, j, miss);
  }
  return MIRROR_EVALUATED;
}

static void own_loop(const mirror_objective *objective, const mirror_domain *simplex) {
  mirror_solver *solver = mirror_solver_alloc("amd", 0, objective, simplex, NULL, &error);
  EXPECT(solver && mirror_solver_set(solver, NULL, &error) == MIRROR_OK);
  while (mirror_solver_status(solver) == MIRROR_RUNNING)
    EXPECT(mirror_solver_iterate(solver, &error) == MIRROR_OK);
  EXPECT(near(mirror_solver_state(solver, &error)->x->data, answer));
  mirror_solver_free(solver);
}

/* The library writes into these two structs of the caller's, and must not write past them. */
static void callers_structs(const mirror_objective *objective, const mirror_domain *simplex) {
  struct {
    mirror_gradient_check check;
    double after_check;
    mirror_error error;
    double after_error;
  } own = {.after_check = 7, .after_error = 7};
  EXPECT(mirror_check_gradient(objective, answer, simplex, &own.check, &error) == MIRROR_OK);
  EXPECT(own.check.ok && own.check.coordinate < 3 && own.check.error < 1e-5);
  EXPECT(!mirror_domain_ball(2, -1, &own.error) && own.error.code == MIRROR_EINVAL);
  EXPECT(strstr(own.error.message, "radius") && own.after_check == 7 && own.after_error == 7);
}

static void theory(void) {
  mirror_example *toy = mirror_example_problem("toy", NULL, &error);
  EXPECT(toy && toy->x0->size == toy->xstar->size && !toy->Q && !toy->truth);
  mirror_trajectory *flow =
      mirror_flow(toy->objective, toy->x0, toy->domain, VECTOR(0, 1, 9), NULL, &error);
  EXPECT(flow && flow->t->data[2] == 9 && flow->zeta->size1 == 3 && !flow->lyapunov);
  EXPECT(near(flow->x->data, toy->x0) && flow->value->data[2] < flow->value->data[0]);
  mirror_trajectory_free(flow);
  mirror_example_free(toy);
}

int main(void) {
  mirror_domain *simplex = mirror_domain_simplex(1, NULL, NULL, &error);
  mirror_objective *builtin = mirror_objective_least_squares(&identity, outside, &error);
  mirror_objective *function = mirror_objective_function(3, distance, NULL, &error);
  EXPECT(simplex && builtin && function);
  one_problem(builtin, simplex);
  one_problem(function, simplex);
  many_problems(simplex);
  own_loop(builtin, simplex);
  callers_structs(function, simplex);
  theory();
  mirror_objective_free(function);
  mirror_objective_free(builtin);
  mirror_domain_free(simplex);
  printf("%d passed, 0 failed\n", passed);
  return EXIT_SUCCESS;
}
