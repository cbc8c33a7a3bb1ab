/* The cost of a fixed-step iteration on the d = 1000 quadratic, beside one dsymv. */
#include "kernels/lapack.h"
#include <gsl/gsl_statistics_double.h>
#include <mirroropt.h>
#include <stdio.h>
#include <time.h>

enum { D = 1000, STEPS = 300, ROUNDS = 9, METHODS = 3 };

static double microseconds(void) {
  struct timespec now = {0};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e6 * (double)now.tv_sec + 1e-3 * (double)now.tv_nsec;
}

static double time_dsymv(const mirror_example *problem) {
  static double out[D];
  const double began = microseconds();
  for (int i = 0; i < STEPS; i++)
    dsymv_("L", MIRROR_INT(D), MIRROR_DOUBLE(1), problem->Q->data, MIRROR_INT(D), problem->x0->data,
           MIRROR_INT(1), MIRROR_DOUBLE(0), out, MIRROR_INT(1), 1);
  return (microseconds() - began) / STEPS;
}

/* Negative if the solver failed. */
static double time_method(const char *method, const mirror_example *problem,
                          const mirror_options *options) {
  mirror_solver *solver =
      mirror_solver_alloc(method, 0, problem->objective, problem->domain, options, NULL);
  mirror_code code = mirror_solver_set(solver, problem->x0, NULL);
  const double began = microseconds();
  for (int i = 0; i < STEPS && !code; i++)
    code = mirror_solver_iterate(solver, NULL);
  const double spent = (microseconds() - began) / STEPS;
  const bool ran = !code && mirror_solver_status(solver) == MIRROR_RUNNING;
  mirror_solver_free(solver);
  return ran ? spent : -1;
}

int main(void) {
  static const char *const methods[METHODS] = {"md", "amd", "amdr"};
  mirror_example *problem = mirror_example_problem("quadratic", NULL, NULL);
  mirror_options *options = mirror_options_alloc(NULL);
  if (!problem || mirror_options_set(options, "step", 1e-6, NULL) ||
      mirror_options_set(options, "tol", 0, NULL))
    return 1;
  double times[METHODS + 1][ROUNDS];
  for (int round = 0; round < ROUNDS; round++) {
    times[METHODS][round] = time_dsymv(problem);
    for (int m = 0; m < METHODS; m++)
      times[m][round] = time_method(methods[m], problem, options);
  }
  const double limit = gsl_stats_median(times[METHODS], 1, ROUNDS);
  printf("dsymv %7.1f us\n", limit);
  int status = 0;
  for (int m = 0; m < METHODS; m++) {
    const double median = gsl_stats_median(times[m], 1, ROUNDS);
    printf("%-5s %7.1f us an iteration, %.2f dsymv\n", methods[m], median, median / limit);
    status |= median < 0;
  }
  mirror_options_free(options);
  mirror_example_free(problem);
  return status;
}
