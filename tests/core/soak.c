/* The contract of support/contract.h on many drawn problems:
 *
 *   soak [FAMILY] [CASES [FIRST_SEED [OPTIONS]]]
 *
 * Without a family, the cases are shared among all. With one case it shows the data and the run.
 * OPTIONS, such as "polish=0", are added to each. */
#include "support/cases.h"
#include "support/show.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  size_t cases, violations, refused;
  size_t defaults, converged, bounded, iterations, longest; /* of amd with its defaults */
  size_t others, others_converged;
  double seconds;
} counts;

static void count_case(counts *sum, const test_case *t, const case_result *result) {
  sum->cases++;
  sum->violations += result->violation != NULL;
  sum->refused += result->refusal != NULL;
  if (!result->fit || t->is_empty || t->m.ray) {
    return;
  }
  const bool converged = result->a.status == MIRROR_CONVERGED;
  const size_t iterations = result->fit->outcomes[t->column].iterations;
  sum->seconds += result->fit->elapsed;
  if (*t->options) {
    sum->others++;
    sum->others_converged += converged;
    return;
  }
  sum->defaults++;
  sum->converged += converged;
  sum->bounded += result->a.certificate == MIRROR_CERTIFICATE_BOUND;
  sum->iterations += iterations;
  sum->longest = iterations > sum->longest ? iterations : sum->longest;
}

static void report(const char *name, const test_case *t, const case_result *result) {
  const answer *a = &result->a;
  if (result->violation) {
    printf("VIOLATION %s: %s | %s\n", name, result->violation, t->description);
  } else if (!*t->options && result->fit && !t->is_empty && !ends_rightly(t, a)) {
    const bool finite = isfinite(a->value);
    const optimum best = finite ? find_optimum(&t->m, a->x) : (optimum){.excess = INFINITY};
    const bool right = !t->m.ray && best.excess <= t->tol * fabs(a->value) + best.rounding;
    printf("UNCONVERGED %s: %s %s after %zu, value %.3g, excess %.2g, gap %.2g | %s\n", name,
           mirror_status_name(a->status), finite && right ? "at the optimum" : "short",
           result->fit->outcomes[t->column].iterations, a->value, best.excess, a->gap,
           t->description);
  }
  (void)fflush(stdout);
}

/* Adds to the family's counts and to the total's. */
static void run_case(const case_family *family, unsigned long seed, const char *more, bool show,
                     counts *sum, counts *total) {
  const char *name = text("%s 1 %lu", family->name, seed);
  name_on_crash(name);
  const test_case t = draw_case(family, seed);
  mirror_options *settings = OPTIONS("%s %s", t.options, more);
  if (show) {
    show_case(&t, settings);
  }
  const case_result result = solve_case(&t, settings);
  if (show) {
    show_result(&t, &result);
  }
  report(name, &t, &result);
  count_case(sum, &t, &result);
  count_case(total, &t, &result);
  release_all();
}

static double share(size_t part, size_t whole) {
  return whole ? (double)part / (double)whole : 0;
}

static void print_counts(const char *name, const counts *sum) {
  printf("%-12s %6zu %10zu %7zu | %6zu %8.3f%% %5.1f%% %6.1f %6zu | %8.1f%% | %6.1f\n", name,
         sum->cases, sum->violations, sum->refused, sum->defaults,
         100 * share(sum->converged, sum->defaults), 100 * share(sum->bounded, sum->defaults),
         share(sum->iterations, sum->defaults), sum->longest,
         100 * share(sum->others_converged, sum->others), sum->seconds);
}

static int usage(void) {
  (void)fprintf(stderr, "usage: soak [FAMILY] [CASES [FIRST_SEED [OPTIONS]]]\n");
  for (size_t k = 0; k < FAMILIES; k++) {
    (void)fprintf(stderr, "  %-13s %s\n", case_families[k].name, case_families[k].summary);
  }
  return 2;
}

int main(int argc, char **argv) {
  size_t first = 0;
  size_t families = FAMILIES;
  if (argc > 1 && !isdigit((unsigned char)*argv[1])) {
    while (first < FAMILIES && strcmp(case_families[first].name, argv[1]) != 0) {
      first++;
    }
    families = 1;
    argc--;
    argv++;
  }
  const unsigned long cases = argc > 1 ? strtoul(argv[1], NULL, 10) : 100000;
  const unsigned long first_seed = argc > 2 ? strtoul(argv[2], NULL, 10) : 1;
  if (first == FAMILIES || cases == 0 || argc > 4) {
    return usage();
  }
  counts sums[FAMILIES] = {0};
  counts total = {0};
  for (unsigned long k = 0; k < cases; k++) {
    const size_t family = first + k % families;
    run_case(&case_families[family], first_seed + k / families, argc > 3 ? argv[3] : "", cases == 1,
             &sums[family], &total);
  }
  printf("%38s | amd with its defaults      iterations |    others |\n", "");
  printf(
      "family        cases violations refused |  cases converged  bound   mean   most | converged "
      "| seconds\n");
  for (size_t k = first; k < first + families; k++) {
    print_counts(case_families[k].name, &sums[k]);
  }
  if (families > 1) {
    print_counts("all", &total);
  }
  /* The goal is no violation, and at least 99.9% converged with the defaults. */
  return total.violations > 0 || 1000 * (total.defaults - total.converged) > total.defaults;
}
