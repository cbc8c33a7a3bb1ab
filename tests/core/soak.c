/* The certificate on many drawn problems: soak [CASES [FIRST_SEED [OPTIONS]]].
 * With one case it shows the data and the run; OPTIONS, such as "polish=0", are added to each. */
#include "support/certificate.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
  size_t cases, violations, iterations, statuses[MIRROR_DIVERGED + 1];
  double seconds;
} counts;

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

static void show_problem(const test_case *t) {
  const problem *p = &t->p;
  printf("%s\n", t->description);
  for (size_t i = 0; i < p->f.A->size1; i++) {
    print_vector(text("A(%zu, :)", i + 1), row_of(p->f.A, i));
  }
  print_vector("b", p->f.b);
  print_vector("lower", p->set.lower);
  print_vector("upper", p->set.upper);
  printf("total = %.17g, p = %g, radius = %.17g\n", p->set.total, p->set.p, p->set.radius);
  print_vector("x0", t->x0);
  print_vector("xstar", p->xstar);
  printf("optimum = %.17g\n", value_at(&p->f, p->xstar));
}

static void show_result(const test_case *t, const mirror_result *fit) {
  print_vector("x", fit->x);
  print_vector("gradient", gradient_at(&t->p.f, fit->x));
  printf("value = %.17g, gap = %g\n%s\n", fit->value, fit->gap, fit->message);
}

/* by_method[METHODS] is for amd with its defaults. */
static void run_case(unsigned long seed, const char *more, bool show, counts *by_method) {
  const test_case t = draw_case(seed);
  mirror_options *settings = OPTIONS("%s %s %s", t.options, show ? "verbose=1" : "", more);
  if (show) {
    show_problem(&t);
    mirror_options_set_printer(settings, print_text, false, NULL);
  }
  const case_result v = solve_case(&t, settings);
  const bool defaults = !*t.options;
  counts *sum = &by_method[defaults ? METHODS : t.method];
  sum->cases++;
  if (v.fit) {
    sum->statuses[v.fit->status]++;
    sum->iterations += v.fit->iterations;
    sum->seconds += v.fit->elapsed;
  }
  if (show && v.fit) {
    show_result(&t, v.fit);
  }
  if (v.violation) {
    sum->violations++;
    printf("VIOLATION seed %lu: %s | %s\n", seed, v.violation, t.description);
  } else if (defaults && v.fit && !v.fit->converged) {
    printf("UNCONVERGED seed %lu: %s after %zu, value %.3g, gap %.3g | %s\n", seed,
           mirror_status_name(v.fit->status), v.fit->iterations, v.fit->value, v.fit->gap,
           t.description);
  }
  (void)fflush(stdout);
  release_all();
}

static void print_counts(const char *name, const counts *sum) {
  printf("%-13s %zu cases, %zu violations;", name, sum->cases, sum->violations);
  for (mirror_status status = MIRROR_CONVERGED; status <= MIRROR_DIVERGED; status++) {
    if (sum->statuses[status]) {
      printf(" %s %zu (%.3f%%),", mirror_status_name(status), sum->statuses[status],
             100.0 * (double)sum->statuses[status] / (double)sum->cases);
    }
  }
  printf(" %zu iterations, %.1f s\n", sum->iterations, sum->seconds);
}

int main(int argc, char **argv) {
  const unsigned long cases = argc > 1 ? strtoul(argv[1], NULL, 10) : 100000;
  const unsigned long first = argc > 2 ? strtoul(argv[2], NULL, 10) : 1;
  if (cases == 0 || argc > 4) {
    (void)fprintf(stderr, "usage: soak [CASES [FIRST_SEED [OPTIONS]]]\n");
    return 2;
  }
  counts by_method[METHODS + 1] = {0};
  for (unsigned long k = 0; k < cases; k++) {
    run_case(first + k, argc > 3 ? argv[3] : "", cases == 1, by_method);
  }
  size_t violations = 0;
  for (int m = 0; m <= METHODS; m++) {
    print_counts(m == METHODS ? "amd, defaults" : method_names[m], &by_method[m]);
    violations += by_method[m].violations;
  }
  /* The goal is no violation, and at least 99.9% converged with the defaults. */
  const counts *defaults = &by_method[METHODS];
  const size_t unconverged = defaults->cases - defaults->statuses[MIRROR_CONVERGED];
  return violations > 0 || 1000 * unconverged > defaults->cases;
}
