/* Usage: solve DATA CALLS
 * Makes the calls of cases.txt through the C interface, with the objects of objects.txt,
 * and prints each answer as lines of "field values...". */
#include <gsl/gsl_blas.h>
#include <math.h>
#include <mirroropt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 8, D = 4, LINE = 512 };

typedef struct {
  double table[ROWS][D + 2], q[D][D], x[D][2];
  gsl_matrix A, B, Q, X;
  gsl_vector b, y, c, x0;
  gsl_spmatrix *sparse_A, *sparse_Q;
} problem_data;

static void die(const char *what) {
  fprintf(stderr, "solve: %s\n", what);
  exit(EXIT_FAILURE);
}

static bool is(const char *word, const char *name) {
  return strcmp(word, name) == 0;
}

static gsl_spmatrix *sparse(const gsl_matrix *dense) {
  gsl_spmatrix *triplets = gsl_spmatrix_alloc(dense->size1, dense->size2);
  gsl_spmatrix_d2sp(triplets, dense);
  gsl_spmatrix *columns = gsl_spmatrix_compress(triplets, GSL_SPMATRIX_CSC);
  gsl_spmatrix_free(triplets);
  return columns;
}

static void read_data(const char *path, problem_data *p) {
  static const double x0[D] = {0.125, 0.25, 0.25, 0.375}, c[D] = {-0.125, -0.25, -0.25, -0.375};
  gsl_matrix table = gsl_matrix_view_array(p->table[0], ROWS, D + 2).matrix;
  FILE *file = fopen(path, "r");
  if (!file || gsl_matrix_fscanf(file, &table) != 0)
    die("cannot read the data");
  fclose(file);
  p->A = gsl_matrix_submatrix(&table, 0, 0, ROWS, D).matrix;
  p->B = gsl_matrix_submatrix(&table, 0, D, ROWS, 2).matrix;
  p->b = gsl_matrix_column(&table, D).vector;
  p->y = gsl_matrix_column(&table, D + 1).vector;
  p->Q = gsl_matrix_view_array(p->q[0], D, D).matrix;
  gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, &p->A, &p->A, 0, &p->Q);
  p->X = gsl_matrix_view_array(p->x[0], D, 2).matrix;
  const gsl_matrix top = gsl_matrix_submatrix(&table, 0, 0, 2, D).matrix;
  gsl_matrix_transpose_memcpy(&p->X, &top);
  p->x0 = gsl_vector_const_view_array(x0, D).vector;
  p->c = gsl_vector_const_view_array(c, D).vector;
  p->sparse_A = sparse(&p->A);
  p->sparse_Q = sparse(&p->Q);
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
                                     : NULL;
}

static mirror_objective *objective_named(const char *name, problem_data *p, mirror_error *e) {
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
                                     : NULL;
}

static mirror_domain *bounded(bool simplex, double lower, double upper, mirror_error *e) {
  const gsl_vector low = gsl_vector_view_array(&lower, 1).vector;
  const gsl_vector high = gsl_vector_view_array(&upper, 1).vector;
  return simplex ? mirror_domain_simplex(1, &low, &high, e) : mirror_domain_box(&low, &high, e);
}

static mirror_domain *domain_named(const char *name, mirror_error *e) {
  return is(name, "euclidean") ? mirror_domain_euclidean(e)
         : is(name, "simplex") ? mirror_domain_simplex(1, NULL, NULL, e)
         : is(name, "capped")  ? bounded(true, 0.0625, 0.4375, e)
         : is(name, "box")     ? bounded(false, 0, 0.5, e)
         : is(name, "orthant") ? bounded(false, 0, INFINITY, e)
         : is(name, "ball1")   ? mirror_domain_ball(1, 1.125, e)
         : is(name, "ball15")  ? mirror_domain_ball(1.5, 1, e)
         : is(name, "ball2")   ? mirror_domain_ball(2, 0.75, e)
         : is(name, "ball3")   ? mirror_domain_ball(3, 0.5, e)
         : is(name, "cube")    ? mirror_domain_ball(INFINITY, 0.5, e)
         : is(name, "custom")  ? mirror_domain_custom(softmax, logarithm, NULL, NULL, NULL, e)
                               : NULL;
}

/* The first word of `call`, or with NULL the next one; "" past the last. */
static const char *word(char *call) {
  const char *next = strtok(call, "(), =\"\n");
  return next ? next : "";
}

static mirror_options *remaining_options(mirror_error *e) {
  mirror_options *options = mirror_options_alloc(e);
  for (const char *name = word(NULL); *name; name = word(NULL)) {
    const char *text = word(NULL);
    char *end;
    const double number = strtod(text, &end);
    if (*end ? mirror_options_set_text(options, name, text, e)
             : mirror_options_set(options, name, number, e))
      die(e->message);
  }
  return options;
}

/* The hosts store matrices by column, and give each problem a column where C gives it a row. */
static void print_matrix(const char *field, const gsl_matrix *m, bool by_row) {
  if (!m)
    return;
  printf("out.%s", field);
  for (size_t k = 0; k < m->size1 * m->size2; k++)
    printf(" %.17g", by_row ? gsl_matrix_get(m, k / m->size2, k % m->size2)
                            : gsl_matrix_get(m, k % m->size1, k / m->size1));
  putchar('\n');
}

static void print_vector(const char *field, const gsl_vector *v) {
  if (!v)
    return;
  const gsl_matrix column =
      gsl_matrix_const_view_array_with_tda(v->data, v->size, 1, v->stride).matrix;
  print_matrix(field, &column, true);
}

#define PRINT_OUTCOMES(fit, field)                                                                 \
  do {                                                                                             \
    printf("out." #field);                                                                         \
    for (size_t k = 0; k < (fit)->problems; k++)                                                   \
      printf(" %.17g", (double)(fit)->outcomes[k].field);                                          \
    putchar('\n');                                                                                 \
  } while (0)

static void solve(const char *method, problem_data *p, mirror_error *e) {
  mirror_objective *objective = objective_named(word(NULL), p, e);
  const gsl_vector *x0 = is(word(NULL), "x0") ? &p->x0 : NULL;
  mirror_domain *domain = domain_named(word(NULL), e);
  if (!objective || !domain)
    die(e->message);
  mirror_options *options = remaining_options(e);
  mirror_result *fit = (is(method, "amd")    ? mirror_amd
                        : is(method, "amdr") ? mirror_amdr
                                             : mirror_md)(objective, x0, domain, options, e);
  if (fit) {
    print_matrix("x", fit->xs, true);
    print_matrix("zeta", fit->zetas, true);
    PRINT_OUTCOMES(fit, value);
    PRINT_OUTCOMES(fit, gap);
    PRINT_OUTCOMES(fit, iterations);
    PRINT_OUTCOMES(fit, evaluations);
    printf("out.method %s\nout.map %s\nout.message %s\n", fit->method, fit->map, fit->message);
  } else {
    printf("error %s\n", e->message);
  }
  mirror_result_free(fit);
  mirror_options_free(options);
  mirror_domain_free(domain);
  mirror_objective_free(objective);
}

static void draw_example(mirror_error *e) {
  const char *name = word(NULL);
  mirror_options *options = remaining_options(e);
  mirror_example *example = mirror_example_problem(name, options, e);
  if (!example)
    die(e->message);
  print_vector("x0", example->x0);
  print_vector("xstar", example->xstar);
  print_matrix("B", example->B, false);
  print_matrix("Q", example->Q, false);
  print_matrix("X", example->X, false);
  print_vector("y", example->y);
  print_vector("truth", example->truth);
  mirror_example_free(example);
  mirror_options_free(options);
}

int main(int argc, char **argv) {
  FILE *calls = argc == 3 ? fopen(argv[2], "r") : NULL;
  if (!calls)
    die("usage: solve DATA CALLS");
  problem_data p = {0};
  read_data(argv[1], &p);
  char call[LINE];
  while (fgets(call, sizeof call, calls)) {
    mirror_error error = {.message = "a call names an unknown object"};
    printf("call %s", call);
    const char *function = word(call);
    if (is(function, "example_problem"))
      draw_example(&error);
    else
      solve(function, &p, &error);
  }
  gsl_spmatrix_free(p.sparse_A);
  gsl_spmatrix_free(p.sparse_Q);
  fclose(calls);
  return EXIT_SUCCESS;
}
