/* Tests that register themselves, a suite for each file, and the assertions that they share. */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include "certificate.h"

#include <check.h>
#include <string.h>

void register_test(const char *file, const TTest *test, const size_t *rows, size_t tables);

/* Crosses tables with the given numbers of rows: runs for each _i below their product, in a process
 * of its own and with the random seed _i + 1. */
#define TEST_EACH(name, ...)                                                                       \
  static void name##_body(size_t _i);                                                              \
  START_TEST(name) {                                                                               \
    seed_random((unsigned long)_i + 1);                                                            \
    name##_body((size_t)_i);                                                                       \
    context = "";                                                                                  \
    release_all();                                                                                 \
  }                                                                                                \
  __attribute__((constructor)) static void name##_register(void) {                                 \
    const size_t rows[] = {__VA_ARGS__};                                                           \
    register_test(__FILE__, name, rows, COUNT(rows));                                              \
  }                                                                                                \
  static void name##_body(__attribute__((unused)) size_t _i)
#define TEST(name) TEST_EACH(name, 1)

/* Splits the index of a test that crosses tables: each call takes the row of one table. */
size_t take(size_t *index, size_t rows);

/* Says which case a failure belongs to. */
extern const char *context;
/* Every call in the tests reports here. */
extern mirror_error error;

_Noreturn void fail_at(const char *file, int line, const char *message);
void expect_near(const char *file, int line, const char *what, double actual, double expected,
                 double tolerance);
void expect_close(const char *file, int line, const char *what, const gsl_vector *actual,
                  const gsl_vector *expected, double tolerance);
void expect_mention(const char *file, int line, const char *message, const char *words);
void expect_error(const char *file, int line, bool failed, mirror_code code, const char *words);

/* Unlike ck_assert, these cost nothing when they hold, so they can stand in inner loops. */
#define EXPECT_THAT(condition, ...)                                                                \
  ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, text(__VA_ARGS__)))
#define EXPECT(condition) EXPECT_THAT(condition, "%s is false", #condition)
#define EXPECT_AT_MOST(a, b)                                                                       \
  EXPECT_THAT((a) <= (b), "%s = %.17g > %.17g", #a, (double)(a), (double)(b))
#define EXPECT_NEAR(actual, expected, tolerance)                                                   \
  expect_near(__FILE__, __LINE__, #actual, (double)(actual), (double)(expected), tolerance)
#define EXPECT_RELATIVE(actual, expected, tolerance)                                               \
  EXPECT_NEAR(actual, expected, (tolerance)*fabs((double)(expected)))
#define EXPECT_CLOSE(actual, expected, tolerance)                                                  \
  expect_close(__FILE__, __LINE__, #actual, actual, expected, tolerance)
#define EXPECT_TEXT(actual, expected)                                                              \
  EXPECT_THAT(strcmp(actual, expected) == 0, "%s is \"%s\", not \"%s\"", #actual, actual, expected)
/* Each of the space-separated `words` stands in the message as a whole word. */
#define EXPECT_MENTION(message, words) expect_mention(__FILE__, __LINE__, message, words)
#define EXPECT_STATUS(fit, wanted)                                                                 \
  EXPECT_THAT((fit)->status == (wanted), "%s after %zu iterations: %s",                            \
              mirror_status_name((fit)->status), (fit)->iterations, (fit)->message)
#define EXPECT_OK(call) EXPECT_THAT((call) == MIRROR_OK, "%s: %s", #call, error.message)
/* The call gives NULL or a code, and `error` has that code and mentions the words. */
#define EXPECT_ERROR(call, code, words)                                                            \
  expect_error(__FILE__, __LINE__,                                                                 \
               _Generic((call), mirror_code                                                        \
                        : true, default                                                            \
                        : false) == !!(call),                                                      \
               code, words)
#define EXPECT_INVALID(call, words) EXPECT_ERROR(call, MIRROR_EINVAL, words)
/* The result meets the contract, and has converged at the default tolerance. */
#define EXPECT_SOLVED(p, fit) expect_solved(__FILE__, __LINE__, p, fit)
void expect_solved(const char *file, int line, const problem *p, const mirror_result *fit);

/* Keeps what a call returned, which must not be NULL. */
#define MADE(call) ((__typeof__(call))made(__FILE__, __LINE__, KEEP(call)))
void *made(const char *file, int line, void *object);

mirror_objective *objective_of(const loss *f, loss_form form);
mirror_domain *domain_of(const convex_set *set);
mirror_result *solve(method_kind method, const problem *p, const gsl_vector *x0,
                     const mirror_options *settings);
/* The same, but NULL after an error. */
mirror_result *try_solve(method_kind method, const problem *p, const gsl_vector *x0,
                         const mirror_options *settings);
/* The text of the warning `id`, or NULL. */
const char *warning_of(const mirror_result *fit, const char *id);
/* A column that the history must have. */
gsl_vector *column(const mirror_result *fit, const char *name);

#endif
