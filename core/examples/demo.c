/* Synthetic control: the mix of eight donor series that best follows a treated one.
 * The treated series is built from three of them, with weights 0.5, 0.3 and 0.2.
 *
 *   cc demo.c $(pkg-config --cflags --libs mirroropt) -o demo */
#include <math.h>
#include <mirroropt.h>
#include <stdio.h>
#include <stdlib.h>

enum { PERIODS = 30, DONORS = 8 };

static void print_result(const mirror_result *fit) {
  printf("%s after %zu iterations, in %.2g s\n", mirror_status_name(fit->status), fit->iterations,
         fit->elapsed);
  printf("value %.3g, gap %.3g\n", fit->value, fit->gap);
  for (size_t j = 0; j < fit->x->size; j++)
    if (gsl_vector_get(fit->x, j) >= 5e-5)
      printf("donor %zu: %.4f\n", j + 1, gsl_vector_get(fit->x, j));
}

int main(void) {
  double donors[PERIODS][DONORS], treated[PERIODS];
  for (int t = 0; t < PERIODS; t++) {
    for (int j = 0; j < DONORS; j++)
      donors[t][j] = 100 + 2 * j - 0.1 * j * t + 5 * sin(0.3 * (j + 1) * t);
    treated[t] = 0.5 * donors[t][1] + 0.3 * donors[t][4] + 0.2 * donors[t][6];
  }
  gsl_matrix_view A = gsl_matrix_view_array(&donors[0][0], PERIODS, DONORS);
  gsl_vector_view b = gsl_vector_view_array(treated, PERIODS);

  mirror_error error;
  mirror_objective *objective = mirror_objective_least_squares(&A.matrix, &b.vector, &error);
  mirror_domain *simplex = objective ? mirror_domain_simplex(1, NULL, NULL, &error) : NULL;
  mirror_result *fit = simplex ? mirror_amd(objective, NULL, simplex, NULL, &error) : NULL;

  const bool converged = fit && fit->converged;
  if (fit)
    print_result(fit);
  else
    fprintf(stderr, "demo: %s\n", error.message);
  mirror_result_free(fit);
  mirror_domain_free(simplex);
  mirror_objective_free(objective);
  return converged ? EXIT_SUCCESS : EXIT_FAILURE;
}
