#include "harness.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

const char *context = "";
mirror_error error;

static SRunner *runner;

/* The tests of one file register in a row. The suite of tests/core/test_flows.c is "flows". */
void register_test(const char *file, const TTest *test, const size_t *rows, size_t tables) {
  static const char *current_file = "";
  static TCase *current;
  static char names[64][32];
  static size_t suites;
  if (strcmp(file, current_file) != 0) {
    const char *slash = strrchr(file, '/');
    char *name = names[suites++ % COUNT(names)];
    (void)sscanf(slash ? slash + 1 : file, "test_%31[^.]", name);
    Suite *suite = suite_create(name);
    current_file = file;
    current = tcase_create(name);
    tcase_set_timeout(current, 60);
    suite_add_tcase(suite, current);
    runner = runner ? runner : srunner_create(NULL);
    srunner_add_suite(runner, suite);
  }
  size_t count = 1;
  while (tables-- > 0) {
    count *= rows[tables];
  }
  tcase_add_loop_test(current, test, 0, (int)count);
}

int main(void) {
  enum { SKIPPED = 77 }; /* as Automake reads it */
  srunner_run_all(runner, CK_ENV);
  const int run = srunner_ntests_run(runner);
  const int failed = srunner_ntests_failed(runner);
  srunner_free(runner);
  return run == 0 ? SKIPPED : failed > 0;
}

size_t take(size_t *index, size_t rows) {
  const size_t row = *index % rows;
  *index /= rows;
  return row;
}

void fail_at(const char *file, int line, const char *message) {
  _ck_assert_failed(file, line, "", "%s [%s]", message, context);
  abort();
}

void expect_near(const char *file, int line, const char *what, double actual, double expected,
                 double tolerance) {
  if (actual != expected && !(fabs(actual - expected) <= tolerance && isfinite(expected))) {
    fail_at(file, line, text("%s is %.17g, not %.17g +- %.2g", what, actual, expected, tolerance));
  }
}

void expect_close(const char *file, int line, const char *what, const gsl_vector *actual,
                  const gsl_vector *expected, double tolerance) {
  expect_near(file, line, "the length", (double)actual->size, (double)expected->size, 0);
  for (size_t j = 0; !(distance(actual, expected) <= tolerance) && j < actual->size; j++) {
    expect_near(file, line, text("entry %zu of %s", j + 1, what), gsl_vector_get(actual, j),
                gsl_vector_get(expected, j), tolerance);
  }
}

static bool has_word(const char *message, const char *word) {
  for (const char *at = strstr(message, word); at; at = strstr(at + 1, word)) {
    if ((at == message || !isalnum((unsigned char)at[-1])) &&
        !isalnum((unsigned char)at[strlen(word)])) {
      return true;
    }
  }
  return false;
}

void expect_mention(const char *file, int line, const char *message, const char *words) {
  char word[32];
  for (int length = 0; sscanf(words, "%31s%n", word, &length) == 1; words += length) {
    if (!message || !has_word(message, word)) {
      fail_at(file, line, text("\"%s\" is missing from: %s", word, message ? message : "nothing"));
    }
  }
}

void expect_error(const char *file, int line, bool failed, mirror_code code, const char *words) {
  if (!failed) {
    fail_at(file, line, text("no error about \"%s\"", words));
  }
  if (error.code != code || !*error.message) {
    fail_at(file, line, text("the code is %d, not %d: %s", error.code, code, error.message));
  }
  expect_mention(file, line, error.message, words);
  error = (mirror_error){0};
}

void expect_solved(const char *file, int line, const problem *p, const mirror_result *fit) {
  const char *violation = find_violation(p, fit, 1e-8);
  if (violation || !fit->converged) {
    fail_at(file, line, violation ? violation : fit->message);
  }
}

void *made(const char *file, int line, void *object) {
  if (!object) {
    fail_at(file, line, text("refused: %s", error.message));
  }
  return object;
}

mirror_objective *objective_of(const loss *f, loss_form form) {
  return made(__FILE__, __LINE__, try_objective(f, form, &error));
}

mirror_domain *domain_of(const convex_set *set) {
  return made(__FILE__, __LINE__, try_domain(set, &error));
}

mirror_result *try_solve(method_kind method, const problem *p, const gsl_vector *x0,
                         const mirror_options *settings) {
  const mirror_objective *objective = try_objective(&p->f, DENSE, &error);
  const mirror_domain *domain = objective ? try_domain(&p->set, &error) : NULL;
  return domain ? KEEP(solvers[method](objective, x0, domain, settings, &error)) : NULL;
}

mirror_result *solve(method_kind method, const problem *p, const gsl_vector *x0,
                     const mirror_options *settings) {
  return made(__FILE__, __LINE__, try_solve(method, p, x0, settings));
}

const char *warning_of(const mirror_result *fit, const char *id) {
  for (size_t k = 0; k < fit->warning_count; k++) {
    if (strcmp(fit->warnings[k].id, id) == 0) {
      return fit->warnings[k].text;
    }
  }
  return NULL;
}

gsl_vector *column(const mirror_result *fit, const char *name) {
  gsl_vector_view view = mirror_history_column(&fit->history, name);
  EXPECT_THAT(view.vector.data && view.vector.size == fit->history.rows, "no column %s", name);
  return copy(&view.vector);
}
