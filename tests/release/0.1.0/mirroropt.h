/* mirroropt: smooth convex minimisation over simplices, boxes and lp balls by mirror descent.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * A function that can fail returns NULL or a nonzero mirror_code and fills in `error`, which may
 * be NULL. Every free function accepts NULL. Objectives, domains and options are only read by a
 * solver, so threads may share them. See mirroropt(7). */
#ifndef MIRROROPT_H
#define MIRROROPT_H

#include <gsl/gsl_matrix_double.h>
#include <gsl/gsl_spmatrix.h>
#include <gsl/gsl_vector_double.h>
#include <stdbool.h>
#include <stddef.h>

#ifndef MIRROR_API
#define MIRROR_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The library ---- */

#define MIRROR_VERSION "0.1.0"

MIRROR_API const char *mirror_version(void);
/* The vector kernels in use: "avx512", "avx2" or "portable". */
MIRROR_API const char *mirror_kernels_name(void);

/* ---- Errors: the call was refused or cut short. How a run ended is a mirror_status. ---- */

typedef enum {
  MIRROR_OK = 0,
  MIRROR_EINVAL,    /* bad input */
  MIRROR_ENOMEM,    /* out of memory */
  MIRROR_ELIMIT,    /* larger than the library can index */
  MIRROR_ECALLBACK, /* a callback reported a failure */
  MIRROR_EINTERRUPT /* the interrupt hook returned true */
} mirror_code;

typedef struct {
  mirror_code code;
  char message[508]; /* names the argument; positions count from 1 */
} mirror_error;

/* ---- Objectives. Vectors are copied; a matrix stays the caller's and must outlive them. ---- */

typedef struct mirror_objective mirror_objective;

typedef enum {
  MIRROR_EVALUATED = 0,
  MIRROR_VALUE_ONLY, /* the function has no gradient: use finite differences */
  MIRROR_FAILED      /* end the call with MIRROR_ECALLBACK */
} mirror_evaluation;

/* A NULL `gradient` asks for the value alone. */
typedef mirror_evaluation mirror_function(const gsl_vector *x, double *value, gsl_vector *gradient,
                                          void *data);

/* A `dimension` of 0 leaves it to x0 or the domain. */
MIRROR_API mirror_objective *mirror_objective_function(size_t dimension, mirror_function *function,
                                                       void *data, mirror_error *error);

/* x'Qx/2 + c'x. `c` may be NULL, or have one entry for all coordinates. */
MIRROR_API mirror_objective *mirror_objective_quadratic(const gsl_matrix *Q, const gsl_vector *c,
                                                        mirror_error *error);
MIRROR_API mirror_objective *
mirror_objective_quadratic_sparse(const gsl_spmatrix *Q, const gsl_vector *c, mirror_error *error);

/* |Ax - b|^2/2. The `many` forms hold one problem for each column of B. */
MIRROR_API mirror_objective *
mirror_objective_least_squares(const gsl_matrix *A, const gsl_vector *b, mirror_error *error);
MIRROR_API mirror_objective *mirror_objective_least_squares_sparse(const gsl_spmatrix *A,
                                                                   const gsl_vector *b,
                                                                   mirror_error *error);
MIRROR_API mirror_objective *
mirror_objective_least_squares_many(const gsl_matrix *A, const gsl_matrix *B, mirror_error *error);
MIRROR_API mirror_objective *mirror_objective_least_squares_many_sparse(const gsl_spmatrix *A,
                                                                        const gsl_matrix *B,
                                                                        mirror_error *error);

/* The mean of log(1 + exp(-y_i <X_i, x>)), with labels -1/1 or 0/1. */
MIRROR_API mirror_objective *mirror_objective_logistic(const gsl_matrix *X, const gsl_vector *y,
                                                       mirror_error *error);
MIRROR_API mirror_objective *
mirror_objective_logistic_sparse(const gsl_spmatrix *X, const gsl_vector *y, mirror_error *error);

/* -sum w_i log (Lx)_i with the weights scaled to sum to 1. NULL `weights` are equal. */
MIRROR_API mirror_objective *mirror_objective_mixture(const gsl_matrix *L,
                                                      const gsl_vector *weights, bool logarithms,
                                                      mirror_error *error);
MIRROR_API mirror_objective *mirror_objective_mixture_sparse(const gsl_spmatrix *L,
                                                             const gsl_vector *weights,
                                                             mirror_error *error);

/* sum (Ax)_i - b_i log (Ax)_i. */
MIRROR_API mirror_objective *mirror_objective_poisson(const gsl_matrix *A, const gsl_vector *b,
                                                      mirror_error *error);
MIRROR_API mirror_objective *
mirror_objective_poisson_sparse(const gsl_spmatrix *A, const gsl_vector *b, mirror_error *error);

/* -log det(X' diag(x) X), with one weight for each row of X. */
MIRROR_API mirror_objective *mirror_objective_design(const gsl_matrix *X, mirror_error *error);

MIRROR_API size_t mirror_objective_dimension(const mirror_objective *objective);
MIRROR_API void mirror_objective_free(mirror_objective *objective);

/* ---- Domains. Bounds are copied: NULL for the default, one entry, or one per coordinate. ---- */

typedef struct mirror_domain mirror_domain;

MIRROR_API mirror_domain *mirror_domain_euclidean(mirror_error *error);
/* The bounds default to 0 and infinity. */
MIRROR_API mirror_domain *mirror_domain_simplex(double total, const gsl_vector *lower,
                                                const gsl_vector *upper, mirror_error *error);
/* The bounds default to minus and plus infinity. */
MIRROR_API mirror_domain *mirror_domain_box(const gsl_vector *lower, const gsl_vector *upper,
                                            mirror_error *error);
MIRROR_API mirror_domain *mirror_domain_ball(double p, double radius, mirror_error *error);

/* The functions of a custom domain return 0, or nonzero to end the call with MIRROR_ECALLBACK. */
typedef int mirror_transform(const gsl_vector *in, gsl_vector *out, void *data);
typedef int mirror_divergence(const gsl_vector *x, const gsl_vector *z, double *out, void *data);

/* `map` takes zeta to a point of the domain. The rest may be NULL: `inverse` takes a point to its
 * zeta, and `minimizer` takes g to a point z of the domain with the least <g, z>. */
MIRROR_API mirror_domain *mirror_domain_custom(mirror_transform *map, mirror_transform *inverse,
                                               mirror_divergence *divergence,
                                               mirror_transform *minimizer, void *data,
                                               mirror_error *error);
MIRROR_API void mirror_domain_free(mirror_domain *domain);

/* ---- Options, set by name. A NULL mirror_options stands for the defaults. ---- */

typedef struct mirror_options mirror_options;

typedef struct {
  size_t iteration;
  const gsl_vector *x;
  double value, gap, step, time;
} mirror_state;

/* Returns 0 to go on, a positive number to stop the run, a negative one for MIRROR_ECALLBACK. */
typedef int mirror_monitor(const mirror_state *state, void *data);
/* Receives the iteration table and the progress line; the library itself never prints. */
typedef void mirror_printer(const char *text, void *data);
/* Asked many times a second, on the calling thread; true ends the call with MIRROR_EINTERRUPT. */
typedef bool mirror_interrupt(void *data);

MIRROR_API mirror_options *mirror_options_alloc(mirror_error *error);
MIRROR_API void mirror_options_free(mirror_options *options);
/* Numbers, and switches as 0 or 1. */
MIRROR_API mirror_code mirror_options_set(mirror_options *options, const char *name, double value,
                                          mirror_error *error);
MIRROR_API mirror_code mirror_options_set_text(mirror_options *options, const char *name,
                                               const char *value, mirror_error *error);
/* The vector is copied. */
MIRROR_API mirror_code mirror_options_set_vector(mirror_options *options, const char *name,
                                                 const gsl_vector *value, mirror_error *error);
MIRROR_API void mirror_options_set_monitor(mirror_options *options, mirror_monitor *monitor,
                                           void *data);
/* With `interactive`, long runs show a progress line unless the option verbose is 0. */
MIRROR_API void mirror_options_set_printer(mirror_options *options, mirror_printer *printer,
                                           bool interactive, void *data);
MIRROR_API void mirror_options_set_interrupt(mirror_options *options, mirror_interrupt *interrupt,
                                             void *data);
/* The name of the solvers' option number `index`, or NULL past the last. */
MIRROR_API const char *mirror_option_name(size_t index);

/* ---- Results. The library allocates these structs, so they can grow at the end. ---- */

typedef enum {
  MIRROR_RUNNING = 0,
  MIRROR_CONVERGED,
  MIRROR_MAXIT,
  MIRROR_MAXTIME,
  MIRROR_STOPPED,
  MIRROR_STALLED,
  MIRROR_DIVERGED
} mirror_status;

MIRROR_API const char *mirror_status_name(mirror_status status);

typedef struct {
  const char *id; /* one word, such as "maxit" or "x0" */
  const char *text;
} mirror_warning;

typedef struct {
  size_t rows, columns;
  const char *const *names; /* of the columns: "iteration", "value", ... */
  const double *data;       /* row by row */
} mirror_history;

typedef struct {
  double value, gap, step;
  size_t iterations, evaluations;
  mirror_status status;
} mirror_outcome;

/* With many right-hand sides, `x`, `zeta`, `value` and `step` are the first problem's, `gap` is
 * the largest, the counts are sums, and `status` is that of the first that did not converge. */
typedef struct {
  const gsl_vector *x, *zeta;
  double value, gap;
  mirror_status status;
  bool converged;
  const char *message;
  size_t iterations, evaluations;
  double step;
  const char *method, *map;
  double elapsed;
  mirror_history history; /* no rows unless asked for */
  size_t warning_count;
  const mirror_warning *warnings;
  size_t problems;                /* 1, or the number of right-hand sides */
  const gsl_matrix *xs, *zetas;   /* a row for each problem */
  const mirror_outcome *outcomes; /* an entry for each problem */
} mirror_result;

MIRROR_API void mirror_result_free(mirror_result *result);
/* The history's column `name`, as a strided view to read; its data is NULL if there is none. */
MIRROR_API gsl_vector_view mirror_history_column(const mirror_history *history, const char *name);

/* ---- Solving in one call. NULL `x0` is the domain's centre, NULL `domain` all of R^d. ---- */

MIRROR_API mirror_result *mirror_amd(const mirror_objective *objective, const gsl_vector *x0,
                                     const mirror_domain *domain, const mirror_options *options,
                                     mirror_error *error);
MIRROR_API mirror_result *mirror_amdr(const mirror_objective *objective, const gsl_vector *x0,
                                      const mirror_domain *domain, const mirror_options *options,
                                      mirror_error *error);
MIRROR_API mirror_result *mirror_md(const mirror_objective *objective, const gsl_vector *x0,
                                    const mirror_domain *domain, const mirror_options *options,
                                    mirror_error *error);
/* The same by name ("amd", "amdr" or "md"), from the points of an earlier result. */
MIRROR_API mirror_result *mirror_resume(const char *method, const mirror_objective *objective,
                                        const mirror_result *earlier, const mirror_domain *domain,
                                        const mirror_options *options, mirror_error *error);

/* ---- Driving the loop. The objective, domain and options must outlive the solver. ---- */

typedef struct mirror_solver mirror_solver;

/* A `dimension` of 0 leaves it to the objective or the domain. */
MIRROR_API mirror_solver *mirror_solver_alloc(const char *method, size_t dimension,
                                              const mirror_objective *objective,
                                              const mirror_domain *domain,
                                              const mirror_options *options, mirror_error *error);
MIRROR_API mirror_code mirror_solver_set(mirror_solver *solver, const gsl_vector *x0,
                                         mirror_error *error);
/* One iteration; nothing once the status is no longer MIRROR_RUNNING. */
MIRROR_API mirror_code mirror_solver_iterate(mirror_solver *solver, mirror_error *error);
MIRROR_API mirror_status mirror_solver_status(const mirror_solver *solver);
/* The current iterate with its value and gap, valid until the next call on the solver. */
MIRROR_API const mirror_state *mirror_solver_state(mirror_solver *solver, mirror_error *error);
/* Ends the run, as "stopped" if it was still running. */
MIRROR_API mirror_result *mirror_solver_result(mirror_solver *solver, mirror_error *error);
MIRROR_API void mirror_solver_free(mirror_solver *solver);

/* ---- The geometry. `map` is a value of the option map, or NULL for the paper's. ---- */

MIRROR_API mirror_code mirror_map(const mirror_domain *domain, const char *map,
                                  const gsl_vector *zeta, gsl_vector *x, mirror_error *error);
MIRROR_API mirror_code mirror_inverse(const mirror_domain *domain, const char *map,
                                      const gsl_vector *x, gsl_vector *zeta, mirror_error *error);
MIRROR_API mirror_code mirror_bregman(const mirror_domain *domain, const char *map,
                                      const gsl_vector *x, const gsl_vector *z, double *divergence,
                                      mirror_error *error);
MIRROR_API mirror_code mirror_domain_project(const mirror_domain *domain, const gsl_vector *x,
                                             gsl_vector *projection, mirror_error *error);
MIRROR_API mirror_code mirror_duality_gap(const mirror_objective *objective, const gsl_vector *x,
                                          const mirror_domain *domain, double *gap,
                                          mirror_error *error);

typedef struct {
  size_t coordinate; /* where the two differ most, from 0 */
  double gradient;   /* the objective's own entry there */
  double estimate;   /* the finite difference there */
  double error;      /* their distance, relative to the largest entry of either */
  bool ok;           /* they agree as well as finite differences can tell */
} mirror_gradient_check;

MIRROR_API mirror_code mirror_check_gradient(const mirror_objective *objective, const gsl_vector *x,
                                             const mirror_domain *domain,
                                             mirror_gradient_check *check, mirror_error *error);

/* ---- The paper's theory and experiments ---- */

/* Reads the options map, gamma, epsilon, regularizer, lipschitz and at. */
MIRROR_API mirror_code mirror_safe_step(const char *method, const mirror_objective *objective,
                                        const mirror_domain *domain, const mirror_options *options,
                                        double *step, mirror_error *error);

typedef struct {
  const gsl_vector *t;
  const gsl_matrix *x, *z, *zeta; /* a row for each time */
  const gsl_vector *value;
  const gsl_vector *lyapunov; /* NULL without the option xstar */
  size_t warning_count;
  const mirror_warning *warnings;
} mirror_trajectory;

/* Reads the options accelerated, r, form, xstar, map, zeta0, tol, abstol and maxit. */
MIRROR_API mirror_trajectory *mirror_flow(const mirror_objective *objective, const gsl_vector *x0,
                                          const mirror_domain *domain, const gsl_vector *times,
                                          const mirror_options *options, mirror_error *error);
MIRROR_API void mirror_trajectory_free(mirror_trajectory *trajectory);

/* It owns everything that it points to. What an example does not have is NULL. */
typedef struct {
  const mirror_objective *objective;
  const mirror_domain *domain;
  const gsl_vector *x0;
  const gsl_vector *xstar;     /* toy: the minimiser */
  const gsl_matrix *B, *Q;     /* quadratic: Q = B'B */
  const gsl_matrix *X;         /* logistic: the features, */
  const gsl_vector *y, *truth; /* the labels, and the coefficients that they were drawn from */
} mirror_example;

/* "toy" reads the options d and p; "quadratic" d and seed; "logistic" n, d, p, radius and seed. */
MIRROR_API mirror_example *mirror_example_problem(const char *name, const mirror_options *options,
                                                  mirror_error *error);
MIRROR_API void mirror_example_free(mirror_example *example);

#ifdef __cplusplus
}
#endif

#endif
