/* Time per iteration and peak memory at two sizes. Each case has a process of its own, started
 * afresh with its number, since a process cannot lower its peak and a forked one has no threads. */
#include <gsl/gsl_rng.h>
#include <mirroropt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

enum { COLUMNS = 500, PER_COLUMN = 20 };

static double peak_megabytes(void) {
  struct rusage usage;
  return getrusage(RUSAGE_SELF, &usage) ? 0 : (double)usage.ru_maxrss * 1024e-6;
}

static void draw(gsl_rng *random, size_t count, double *out) {
  for (size_t i = 0; i < count; i++)
    out[i] = 2 * gsl_rng_uniform(random) - 1;
}

static gsl_vector *draw_vector(gsl_rng *random, size_t size) {
  gsl_vector *v = gsl_vector_alloc(size);
  draw(random, size, v->data);
  return v;
}

/* `input` is the peak before the library's first call. Frees the objective and the domain. */
static int solve(const char *name, double input, mirror_objective *objective,
                 mirror_domain *domain) {
  mirror_result *fit = mirror_amd(objective, NULL, domain, NULL, NULL);
  const bool converged = fit && fit->converged;
  if (converged)
    printf("%-26s %8.2f ms for each of %3zu gradients; %6.0f MB before, %6.0f MB more\n", name,
           1e3 * fit->elapsed / (double)fit->evaluations, fit->evaluations, input,
           peak_megabytes() - input);
  mirror_result_free(fit);
  mirror_objective_free(objective);
  mirror_domain_free(domain);
  return !converged;
}

static mirror_domain *orthant(void) {
  const double zero = 0;
  const gsl_vector_const_view lower = gsl_vector_const_view_array(&zero, 1);
  return mirror_domain_box(&lower.vector, NULL, NULL);
}

static int dense(const char *name, gsl_rng *random, size_t rows) {
  gsl_matrix *A = gsl_matrix_alloc(rows, COLUMNS);
  draw(random, rows * COLUMNS, A->data);
  gsl_vector *b = draw_vector(random, rows);
  const double input = peak_megabytes();
  const int status = solve(name, input, mirror_objective_least_squares(A, b, NULL), orthant());
  gsl_matrix_free(A);
  gsl_vector_free(b);
  return status;
}

/* A column has one entry in each of PER_COLUMN bands of rows. */
static int sparse(const char *name, gsl_rng *random, size_t rows) {
  const size_t d = rows / 4, count = d * PER_COLUMN, band = rows / PER_COLUMN;
  gsl_spmatrix *A = gsl_spmatrix_alloc_nzmax(rows, d, count, GSL_SPMATRIX_CSC);
  A->nz = count;
  draw(random, count, A->data);
  for (size_t j = 0; j <= d; j++)
    A->p[j] = (int)(j * PER_COLUMN);
  for (size_t e = 0; e < count; e++)
    A->i[e] = (int)(e % PER_COLUMN * band + gsl_rng_uniform_int(random, band));
  gsl_vector *b = draw_vector(random, rows);
  const double input = peak_megabytes();
  const int status =
      solve(name, input, mirror_objective_least_squares_sparse(A, b, NULL), orthant());
  gsl_spmatrix_free(A);
  gsl_vector_free(b);
  return status;
}

/* sum_j w_j (d x_j - 1 - 2 c_j)^2 / 2, with w_j from 1 to 4. */
static mirror_evaluation distance(const gsl_vector *x, double *value, gsl_vector *gradient,
                                  void *data) {
  const gsl_vector *c = data;
  const double d = (double)x->size;
  long double sum = 0;
  for (size_t j = 0; j < x->size; j++) {
    const double weight = (double)(1 + j % 4), apart = d * x->data[j] - 1 - 2 * c->data[j];
    sum += weight * apart * apart / 2;
    if (gradient)
      gradient->data[j] = weight * apart * d;
  }
  *value = (double)sum;
  return MIRROR_EVALUATED;
}

static int function(const char *name, gsl_rng *random, size_t d) {
  gsl_vector *c = draw_vector(random, d);
  const double input = peak_megabytes();
  const int status = solve(name, input, mirror_objective_function(d, distance, c, NULL),
                           mirror_domain_simplex(1, NULL, NULL, NULL));
  gsl_vector_free(c);
  return status;
}

static const struct {
  const char *name;
  int (*run)(const char *name, gsl_rng *random, size_t size);
  size_t size;
} cases[] = {{"dense 2e4 x 500", dense, 20000},        {"dense 2e5 x 500", dense, 200000},
             {"sparse 2e5 x 5e4", sparse, 200000},     {"sparse 2e6 x 5e5", sparse, 2000000},
             {"function, d = 1e6", function, 1000000}, {"function, d = 1e7", function, 10000000}};

int main(int argc, char **argv) {
  const size_t chosen = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
  if (chosen < 1 || chosen > sizeof cases / sizeof *cases) {
    (void)fprintf(stderr, "usage: scale CASE, from 1 to %zu\n", sizeof cases / sizeof *cases);
    return 2;
  }
  gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
  const int status = cases[chosen - 1].run(cases[chosen - 1].name, random, cases[chosen - 1].size);
  gsl_rng_free(random);
  return status;
}
