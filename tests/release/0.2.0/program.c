/* A program of the second release. It is built on that release's header, which lies beside it
 * unchanged, and uses every function and field that the release added. */
#include "mirroropt.h"

#include "../expect.h"

#define NUMBER(value) (&(const gsl_vector){.size = 1, .stride = 1, .data = (double[]){value}})
#define MATRIX(rows, columns, ...)                                                                 \
  (&(const gsl_matrix){                                                                            \
      .size1 = (rows), .size2 = (columns), .tda = (columns), .data = (double[]){__VA_ARGS__}})

static const gsl_vector *const target = VECTOR(0.2, 0.3, 0.5);

static gsl_spmatrix *sparse(const gsl_matrix *A) {
  gsl_spmatrix *S = gsl_spmatrix_alloc(A->size1, A->size2);
  gsl_spmatrix_d2sp(S, A);
  return S;
}

/* Frees the objective. */
static mirror_result *solved(mirror_objective *objective, const mirror_domain *domain,
                             const gsl_vector *minimiser) {
  EXPECT(objective);
  mirror_result *fit = mirror_amd(objective, NULL, domain, NULL, &error);
  EXPECT(fit && fit->converged && near(fit->x->data, minimiser));
  EXPECT(fit->restarts + fit->polish_steps <= fit->iterations);
  mirror_objective_free(objective);
  return fit;
}

static void penalties(const mirror_domain *simplex) {
  mirror_result *fit =
      solved(mirror_penalty_linear(VECTOR(3, 1, 2), &error), simplex, VECTOR(0, 1, 0));
  EXPECT(fit->certificate == MIRROR_CERTIFICATE_BOUND && fit->certificates[0] == fit->certificate);
  EXPECT(near(fit->multipliers->bounds->data, VECTOR(-2, 0, -1)));
  EXPECT(near(fit->multipliers->total->data, NUMBER(-1)));
  EXPECT(!fit->multipliers->radius && !fit->multipliers->linear && fit->intercept == 0);
  mirror_result_free(fit);
  mirror_result_free(
      solved(mirror_penalty_entropy(NULL, VECTOR(2, 3, 5), &error), simplex, target));
  mirror_result_free(solved(mirror_penalty_log(VECTOR(2, 3, 5), &error), simplex, target));

  mirror_objective *ridge = mirror_penalty_ridge(NUMBER(1), VECTOR(2, -1.5, 0.2), &error);
  mirror_objective *l1 = mirror_penalty_l1(NUMBER(1), NULL, &error);
  const mirror_objective *terms[] = {ridge, l1, ridge};
  EXPECT(ridge && l1);
  mirror_result_free(
      solved(mirror_objective_sum(3, terms, VECTOR(3, 2, 1), &error), NULL, VECTOR(1.5, -1, 0)));
  mirror_objective_free(l1);
  mirror_objective_free(ridge);
}

/* The weighted means of b are 1 where the column is 0, and 3 where it is 1. */
static void least_squares(void) {
  const gsl_matrix *A = MATRIX(3, 1, 0, 1, 1);
  const gsl_vector *b = VECTOR(1, 0, 4), *weights = VECTOR(1, 1, 3);
  const gsl_matrix *B = MATRIX(3, 2, 1, 5, 0, 0, 4, 4), *W = MATRIX(3, 2, 1, 1, 1, 1, 3, 1);
  gsl_spmatrix *S = sparse(A);
  mirror_objective *objectives[] = {
      mirror_objective_least_squares_weighted(A, b, weights, true, &error),
      mirror_objective_least_squares_weighted_sparse(S, b, weights, true, &error),
      mirror_objective_least_squares_weighted_many(A, B, W, true, &error),
      mirror_objective_least_squares_weighted_many_sparse(S, B, W, true, &error)};
  for (size_t k = 0; k < 4; k++) {
    mirror_result *fit = solved(objectives[k], NULL, NUMBER(2));
    EXPECT(near(&fit->intercept, NUMBER(1)) && near(fit->intercepts->data, NUMBER(1)));
    if (k >= 2) {
      EXPECT(fit->problems == 2 && near(fit->xs->data + fit->xs->tda, NUMBER(-3)));
      EXPECT(near(fit->intercepts->data + fit->intercepts->stride, NUMBER(5)));
      EXPECT(fit->certificates[1] <= fit->certificate);
    }
    mirror_result_free(fit);
  }
  gsl_spmatrix_free(S);
}

/* The odds are 1 to 2 where the column is 0, and 3 to 1 where it is 1. */
static void logistic(void) {
  const gsl_matrix *X = MATRIX(4, 1, 0, 0, 1, 1);
  const gsl_vector y = {.size = 4, .stride = 1, .data = (double[]){1, 0, 1, 0}};
  const gsl_vector weights = {.size = 4, .stride = 1, .data = (double[]){1, 2, 3, 1}};
  gsl_spmatrix *S = sparse(X);
  mirror_objective *objectives[] = {
      mirror_objective_logistic_weighted(X, &y, &weights, true, &error),
      mirror_objective_logistic_weighted_sparse(S, &y, &weights, true, &error)};
  for (size_t k = 0; k < 2; k++) {
    mirror_result *fit = solved(objectives[k], NULL, NUMBER(log(6)));
    EXPECT(near(&fit->intercept, NUMBER(-log(2))));
    mirror_result_free(fit);
  }
  gsl_spmatrix_free(S);
}

/* Projects `point`, and frees the domain. */
static mirror_result *nearest(const gsl_vector *point, mirror_domain *domain,
                              const gsl_vector *answer) {
  EXPECT(domain);
  mirror_result *fit =
      solved(mirror_objective_least_squares(&identity, point, &error), domain, answer);
  mirror_domain_free(domain);
  return fit;
}

static void domains(const mirror_domain *simplex) {
  mirror_result *fit =
      nearest(VECTOR(1, 2, 3), mirror_domain_simplex_range(0.5, 2, NULL, NULL, &error),
              VECTOR(0, 0.5, 1.5));
  EXPECT(near(fit->multipliers->total->data, NUMBER(1.5)));
  mirror_result_free(fit);

  const gsl_matrix *rising = MATRIX(2, 3, -1, 1, 0, 0, -1, 1);
  fit = nearest(VECTOR(1, 3, 2), mirror_domain_linear(rising, NUMBER(0), NULL, NULL, &error),
                VECTOR(1, 2.5, 2.5));
  const gsl_matrix *linear = fit->multipliers->linear;
  EXPECT(linear->size1 == 1 && linear->size2 == 2 && near(linear->data + 1, NUMBER(-0.5)));
  mirror_result_free(fit);

  gsl_spmatrix *tied = sparse(MATRIX(1, 3, 1, -1, 0));
  fit = nearest(VECTOR(1, 0, -1),
                mirror_domain_linear_sparse(tied, NUMBER(0), NUMBER(0), simplex, &error),
                VECTOR(0.5, 0.5, 0));
  EXPECT(near(fit->multipliers->linear->data, NUMBER(0.5)));
  mirror_result_free(fit);
  gsl_spmatrix_free(tied);

  mirror_domain *ball = mirror_domain_ball(2, 1, &error);
  const mirror_domain *parts[] = {ball, simplex};
  fit = nearest(VECTOR(3, 7, 4), mirror_domain_product(2, parts, 3, (size_t[]){0, 1, 0}, &error),
                VECTOR(0.6, 1, 0.8));
  EXPECT(near(fit->multipliers->radius->data, NUMBER(4)));
  mirror_result_free(fit);
  mirror_domain_free(ball);
}

static mirror_evaluation distance(const gsl_vector *x, double *value, gsl_vector *gradient,
                                  void *data) {
  (void)data;
  *value = 0;
  for (size_t j = 0; j < 3; j++) {
    const double miss = gsl_vector_get(x, j) - target->data[j];
    *value += miss * miss / 2;
    if (gradient)
      gsl_vector_set(gradient, j, miss);
  }
  return MIRROR_EVALUATED;
}

static int curvature(const gsl_vector *x, gsl_matrix *hessian, void *calls) {
  EXPECT(x->size == 3 && hessian->size1 == 3 && hessian->size2 == 3);
  gsl_matrix_set_identity(hessian);
  ++*(size_t *)calls;
  return 0;
}

static int count_phase(const mirror_state *state, void *counts) {
  EXPECT(state->phase <= MIRROR_PHASE_POLISH);
  ((size_t *)counts)[state->phase]++;
  return 0;
}

static void function_with_hessian(const mirror_domain *simplex) {
  size_t calls = 0;
  size_t phases[3] = {0};
  mirror_objective *objective =
      mirror_objective_function_hessian(3, distance, curvature, &calls, &error);
  mirror_options *options = mirror_options_alloc(&error);
  EXPECT(objective && options);
  mirror_options_set_monitor(options, count_phase, phases);
  mirror_result *fit = mirror_amd(objective, NULL, simplex, options, &error);
  EXPECT(fit && fit->converged && near(fit->x->data, target) && calls > 0);
  EXPECT(phases[MIRROR_PHASE_POLISH] == fit->polish_steps &&
         phases[MIRROR_PHASE_RESTART] == fit->restarts);
  mirror_result_free(fit);
  mirror_options_free(options);
  mirror_objective_free(objective);
}

int main(void) {
  mirror_domain *simplex = mirror_domain_simplex(1, NULL, NULL, &error);
  EXPECT(simplex);
  penalties(simplex);
  least_squares();
  logistic();
  domains(simplex);
  function_with_hessian(simplex);
  EXPECT(strcmp(mirror_certificate_name(MIRROR_CERTIFICATE_BOUND), "bound") == 0);
  EXPECT(strcmp(mirror_certificate_name(MIRROR_CERTIFICATE_ESTIMATE), "estimate") == 0);
  EXPECT(strcmp(mirror_certificate_name(MIRROR_CERTIFICATE_NONE), "none") == 0);
  mirror_domain_free(simplex);
  printf("%d passed, 0 failed\n", passed);
  return EXIT_SUCCESS;
}
