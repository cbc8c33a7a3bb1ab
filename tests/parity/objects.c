#include "objects.h"
#include <gsl/gsl_blas.h>
#include <math.h>
#include <stdio.h>

static gsl_spmatrix *sparse(const gsl_matrix *dense) {
  gsl_spmatrix *triplets = gsl_spmatrix_alloc(dense->size1, dense->size2);
  gsl_spmatrix_d2sp(triplets, dense);
  gsl_spmatrix *columns = gsl_spmatrix_compress(triplets, GSL_SPMATRIX_CSC);
  gsl_spmatrix_free(triplets);
  return columns;
}

bool read_data(const char *path, problem_data *p) {
  static const double x0[D] = {0.125, 0.25, 0.25, 0.375}, c[D] = {-0.125, -0.25, -0.25, -0.375};
  gsl_matrix table = gsl_matrix_view_array(p->table[0], ROWS, D + 2).matrix;
  FILE *file = fopen(path, "r");
  if (!file)
    return false;
  const int failed = gsl_matrix_fscanf(file, &table);
  fclose(file);
  if (failed)
    return false;
  p->W = gsl_matrix_submatrix(&table, 0, 0, ROWS, 2).matrix;
  p->A = gsl_matrix_submatrix(&table, 0, 0, ROWS, D).matrix;
  p->B = gsl_matrix_submatrix(&table, 0, D, ROWS, 2).matrix;
  p->b = gsl_matrix_column(&table, D).vector;
  p->y = gsl_matrix_column(&table, D + 1).vector;
  p->Q = gsl_matrix_view_array(p->q[0], D, D).matrix;
  gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, &p->A, &p->A, 0, &p->Q);
  p->X = gsl_matrix_view_array(p->x[0], D, 2).matrix;
  p->C = gsl_matrix_submatrix(&table, 0, 0, 2, D).matrix;
  gsl_matrix_transpose_memcpy(&p->X, &p->C);
  p->x0 = gsl_vector_const_view_array(x0, D).vector;
  p->c = gsl_vector_const_view_array(c, D).vector;
  p->sparse_A = sparse(&p->A);
  p->sparse_Q = sparse(&p->Q);
  p->sparse_C = sparse(&p->C);
  return true;
}

void free_data(problem_data *p) {
  gsl_spmatrix_free(p->sparse_A);
  gsl_spmatrix_free(p->sparse_Q);
  gsl_spmatrix_free(p->sparse_C);
}

void free_objects(problem_data *p) {
  while (p->objective_count)
    mirror_objective_free(p->objectives[--p->objective_count]);
  while (p->domain_count)
    mirror_domain_free(p->domains[--p->domain_count]);
}

static mirror_evaluation quartic(const gsl_vector *x, double *value, gsl_vector *gradient,
                                 void *centre) {
  *value = 0;
  for (size_t i = 0; i < x->size; i++) {
    const double offset = gsl_vector_get(x, i) - gsl_vector_get(centre, i);
    *value += pow(offset, 4) / 4;
    if (gradient)
      gsl_vector_set(gradient, i, pow(offset, 3));
  }
  return MIRROR_EVALUATED;
}

static int softmax(const gsl_vector *zeta, gsl_vector *x, void *unused) {
  (void)unused;
  for (size_t i = 0; i < x->size; i++)
    gsl_vector_set(x, i, exp(gsl_vector_get(zeta, i) - gsl_vector_max(zeta)));
  return gsl_vector_scale(x, 1 / gsl_blas_dasum(x));
}

static int logarithm(const gsl_vector *x, gsl_vector *zeta, void *unused) {
  (void)unused;
  for (size_t i = 0; i < x->size; i++)
    gsl_vector_set(zeta, i, log(gsl_vector_get(x, i)));
  return 0;
}

static mirror_objective *sparse_objective(const char *name, problem_data *p, mirror_error *e) {
  const gsl_spmatrix *A = p->sparse_A;
  return is(name, "quadratic")       ? mirror_objective_quadratic_sparse(p->sparse_Q, &p->c, e)
         : is(name, "least_squares") ? mirror_objective_least_squares_sparse(A, &p->b, e)
         : is(name, "logistic")      ? mirror_objective_logistic_sparse(A, &p->y, e)
         : is(name, "mixture")       ? mirror_objective_mixture_sparse(A, &p->b, e)
         : is(name, "poisson")       ? mirror_objective_poisson_sparse(A, &p->b, e)
         : is(name, "many")          ? mirror_objective_least_squares_many_sparse(A, &p->B, e)
         : is(name, "weighted")
             ? mirror_objective_least_squares_weighted_sparse(A, &p->y, &p->b, true, e)
         : is(name, "weighted_logistic")
             ? mirror_objective_logistic_weighted_sparse(A, &p->y, &p->b, true, e)
         : is(name, "weighted_many")
             ? mirror_objective_least_squares_weighted_many_sparse(A, &p->B, &p->W, true, e)
             : NULL;
}

/* The sum of two named objectives, for a name such as "logistic_plus_l1". */
static mirror_objective *sum(const char *name, const char *plus, problem_data *p, mirror_error *e) {
  static const double weights[] = {1, 0.5};
  static const gsl_vector view = {.size = 2, .stride = 1, .data = (double *)weights};
  char first[64];
  snprintf(first, sizeof first, "%.*s", (int)(plus - name), name);
  const mirror_objective *terms[2];
  terms[0] = objective_named(first, p, e);
  terms[1] = objective_named(plus + strlen("_plus_"), p, e);
  return mirror_objective_sum(2, terms, &view, e);
}

static mirror_objective *new_objective(const char *name, problem_data *p, mirror_error *e) {
  const char *plus = strstr(name, "_plus_");
  if (plus)
    return sum(name, plus, p, e);
  if (strncmp(name, "sparse_", strlen("sparse_")) == 0)
    return sparse_objective(name + strlen("sparse_"), p, e);
  return is(name, "quadratic")       ? mirror_objective_quadratic(&p->Q, &p->c, e)
         : is(name, "least_squares") ? mirror_objective_least_squares(&p->A, &p->b, e)
         : is(name, "logistic")      ? mirror_objective_logistic(&p->A, &p->y, e)
         : is(name, "mixture")       ? mirror_objective_mixture(&p->A, &p->b, false, e)
         : is(name, "log_mixture")   ? mirror_objective_mixture(&p->A, NULL, true, e)
         : is(name, "poisson")       ? mirror_objective_poisson(&p->A, &p->b, e)
         : is(name, "design")        ? mirror_objective_design(&p->X, e)
         : is(name, "many")          ? mirror_objective_least_squares_many(&p->A, &p->B, e)
         : is(name, "quartic")       ? mirror_objective_function(0, quartic, &p->b, e)
         : is(name, "weighted")
             ? mirror_objective_least_squares_weighted(&p->A, &p->y, &p->b, true, e)
         : is(name, "weighted_logistic")
             ? mirror_objective_logistic_weighted(&p->A, &p->y, &p->b, true, e)
         : is(name, "weighted_many")
             ? mirror_objective_least_squares_weighted_many(&p->A, &p->B, &p->W, true, e)
         : is(name, "linear")  ? mirror_penalty_linear(&p->c, e)
         : is(name, "ridge")   ? mirror_penalty_ridge(&p->x0, &p->c, e)
         : is(name, "l1")      ? mirror_penalty_l1(&p->x0, &p->x0, e)
         : is(name, "entropy") ? mirror_penalty_entropy(NULL, &p->x0, e)
         : is(name, "barrier") ? mirror_penalty_log(&p->x0, e)
                               : NULL;
}

const mirror_objective *objective_named(const char *name, problem_data *p, mirror_error *e) {
  mirror_objective *objective = new_objective(name, p, e);
  return p->objectives[p->objective_count++] = objective;
}

static mirror_domain *bounded(bool simplex, double lower, double upper, mirror_error *e) {
  const gsl_vector low = gsl_vector_view_array(&lower, 1).vector;
  const gsl_vector high = gsl_vector_view_array(&upper, 1).vector;
  return simplex ? mirror_domain_simplex(1, &low, &high, e) : mirror_domain_box(&low, &high, e);
}

static mirror_domain *with_rows(bool sparse_rows, const char *within, problem_data *p,
                                mirror_error *e) {
  static const double limits[2][2] = {{0.71875, -INFINITY}, {0.71875, 0.5625}};
  const gsl_vector lower = gsl_vector_const_view_array(limits[0], 2).vector;
  const gsl_vector upper = gsl_vector_const_view_array(limits[1], 2).vector;
  const mirror_domain *inner = domain_named(within, p, e);
  return sparse_rows ? mirror_domain_linear_sparse(p->sparse_C, &lower, &upper, inner, e)
                     : mirror_domain_linear(&p->C, &lower, &upper, inner, e);
}

/* Without a `second`, both blocks have the first domain. */
static mirror_domain *product(const char *first, const char *second, problem_data *p,
                              mirror_error *e) {
  static const size_t blocks[D] = {1, 0, 0, 1};
  const mirror_domain *domains[2] = {domain_named(first, p, e)};
  if (second)
    domains[1] = domain_named(second, p, e);
  return mirror_domain_product(second ? 2 : 1, domains, D, blocks, e);
}

static mirror_domain *new_domain(const char *name, problem_data *p, mirror_error *e) {
  if (strncmp(name, "rows_in_", strlen("rows_in_")) == 0)
    return with_rows(false, name + strlen("rows_in_"), p, e);
  return is(name, "euclidean")     ? mirror_domain_euclidean(e)
         : is(name, "simplex")     ? mirror_domain_simplex(1, NULL, NULL, e)
         : is(name, "capped")      ? bounded(true, 0.0625, 0.40625, e)
         : is(name, "box")         ? bounded(false, 0, 0.5, e)
         : is(name, "orthant")     ? bounded(false, 0, INFINITY, e)
         : is(name, "ball1")       ? mirror_domain_ball(1, 1.125, e)
         : is(name, "ball15")      ? mirror_domain_ball(1.5, 1, e)
         : is(name, "ball2")       ? mirror_domain_ball(2, 0.75, e)
         : is(name, "ball3")       ? mirror_domain_ball(3, 0.5, e)
         : is(name, "cube")        ? mirror_domain_ball(INFINITY, 0.5, e)
         : is(name, "custom")      ? mirror_domain_custom(softmax, logarithm, NULL, NULL, NULL, e)
         : is(name, "range")       ? mirror_domain_simplex_range(0.5, 1.25, NULL, NULL, e)
         : is(name, "sparse_rows") ? with_rows(true, "simplex", p, e)
         : is(name, "simplices")   ? product("simplex", NULL, p, e)
         : is(name, "mixed")       ? product("simplex", "ball2", p, e)
                                   : NULL;
}

const mirror_domain *domain_named(const char *name, problem_data *p, mirror_error *e) {
  mirror_domain *domain = new_domain(name, p, e);
  return p->domains[p->domain_count++] = domain;
}
