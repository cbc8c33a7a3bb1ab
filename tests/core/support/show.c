#include "show.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static void print_text(const char *line, void *data) {
  (void)data;
  printf("%s", line);
}

static void print_vector(const char *name, const gsl_vector *v) {
  if (v) {
    printf("%s = [", name);
    for (size_t j = 0; j < v->size; j++) {
      printf(" %.17g", gsl_vector_get(v, j));
    }
    printf(" ]\n");
  }
}

static void print_term(const term *t) {
  printf("%% term: %s, weight %.17g\n",
         t->kind == LOSS_TERM ? loss_names[t->f.kind] : term_names[t->kind], t->weight);
  for (size_t i = 0; t->f.A && i < t->f.A->size1; i++) {
    print_vector(text("A(%zu, :)", i + 1), row_of(t->f.A, i));
  }
  print_vector("b", t->f.b);
  print_vector("weights", t->row_weights);
  print_vector("lambda", t->lambda);
  print_vector("centre", t->centre);
}

void show_case(const test_case *t, mirror_options *settings) {
  const model *m = &t->m;
  printf("%% %s\n", t->description);
  for (size_t k = 0; k < m->f.count; k++) {
    print_term(&m->f.terms[k]);
  }
  print_vector("lower", m->limits.lower);
  print_vector("upper", m->limits.upper);
  for (size_t k = 0; k < m->limits.count; k++) {
    const constraint *c = &m->limits.list[k];
    print_vector(text("C(%zu, :)", k + 1), c->a);
    printf("%% %s in [%.17g, %.17g]\n", c->kind == NORM_LIMIT ? text("l%g norm", c->p) : "product",
           c->lower, c->upper);
  }
  print_vector("x0", t->x0);
  const gsl_vector *xstar = find_optimum(m, m->xstar).x;
  print_vector("xstar", xstar);
  printf("optimum = %.17g\n", evaluate_sum(&m->f, xstar).value);
  set_options(settings, "verbose=1", NULL);
  mirror_options_set_printer(settings, print_text, false, NULL);
}

void show_result(const test_case *t, const case_result *result) {
  const answer *a = &result->a;
  if (!result->fit) {
    printf("%s\n", result->refusal ? result->refusal : result->violation);
    return;
  }
  print_vector("x", a->x);
  print_vector("gradient", evaluate_sum(&t->m.f, a->x).gradient);
  print_vector("bounds", a->bounds);
  print_vector("total", a->multipliers[SUM_LIMIT]);
  print_vector("radius", a->multipliers[NORM_LIMIT]);
  print_vector("linear", a->multipliers[ROW_LIMIT]);
  printf("value = %.17g, gap = %g\n%s\n", a->value, a->gap, result->fit->message);
}

static char last_words[64];
static int last_length;

static void say_last_words(int number) {
  if (write(STDERR_FILENO, last_words, (unsigned)last_length) > 0) {
    (void)signal(number, SIG_DFL);
    (void)raise(number);
  }
  _exit(1);
}

void name_on_crash(const char *name) {
  static const int signals[] = {SIGSEGV, SIGABRT, SIGFPE, SIGTERM};
  for (size_t k = 0; !last_length && k < COUNT(signals); k++) {
    (void)signal(signals[k], say_last_words);
  }
  last_length = snprintf(last_words, sizeof last_words, "ENDED in %.50s\n", name);
}
