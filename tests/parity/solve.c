/* Usage: solve DATA CALLS
 * Makes the calls of cases.txt through the C interface, with the objects of objects.txt,
 * and prints each answer as lines of "field values...". */
#include "objects.h"
#include <stdio.h>
#include <stdlib.h>

enum { LINE = 512 };

static void die(const char *what) {
  fprintf(stderr, "solve: %s\n", what);
  exit(EXIT_FAILURE);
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
  const mirror_objective *objective = objective_named(word(NULL), p, e);
  const gsl_vector *x0 = is(word(NULL), "x0") ? &p->x0 : NULL;
  const mirror_domain *domain = domain_named(word(NULL), p, e);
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
    print_vector("intercept", fit->intercepts);
    printf("out.restarts %zu\nout.polish_steps %zu\nout.certificate", fit->restarts,
           fit->polish_steps);
    for (size_t k = 0; k < fit->problems; k++)
      printf(" %s", mirror_certificate_name(fit->certificates[k]));
    putchar('\n');
    if (fit->multipliers) {
      print_matrix("multipliers.bounds", fit->multipliers->bounds, true);
      print_matrix("multipliers.total", fit->multipliers->total, true);
      print_matrix("multipliers.radius", fit->multipliers->radius, true);
      print_matrix("multipliers.linear", fit->multipliers->linear, true);
    }
  } else {
    printf("error %s\n", e->message);
  }
  mirror_result_free(fit);
  mirror_options_free(options);
  free_objects(p);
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
  if (!read_data(argv[1], &p))
    die("cannot read the data");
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
  free_data(&p);
  fclose(calls);
  return EXIT_SUCCESS;
}
