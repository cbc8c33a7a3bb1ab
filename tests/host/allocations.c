/* Each command of the host layer, with each of its allocations failing in turn. The program is
 * linked with --wrap, and stands in for the interpreter. */
#include "host/host.h"

#include <check.h>
#include <stdlib.h>

static long until_failure, blocks;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
void *__real_realloc(void *old, size_t size), *__wrap_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size);
void __real_free(void *old), __wrap_free(void *old);

void *__wrap_malloc(size_t size) {
  return __wrap_realloc(NULL, size);
}

void *__wrap_realloc(void *old, size_t size) {
  void *memory = --until_failure == 0 ? NULL : __real_realloc(old, size);
  blocks += memory && !old;
  return memory;
}

void __wrap_free(void *old) {
  blocks -= old != NULL;
  __real_free(old);
}
// NOLINTEND(bugprone-reserved-identifier)

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ARRAY(type, ...) ((const type[]){__VA_ARGS__})
#define REALS(...)                                                                                 \
  { MIRROR_REAL, COUNT(ARRAY(double, __VA_ARGS__)), 1, .real = ARRAY(double, __VA_ARGS__) }
#define WORDS(...) ((const char *const[]){__VA_ARGS__})
#define TEXT(word)                                                                                 \
  { MIRROR_TEXT, 1, 1, .text = WORDS(word) }
#define LIST(keys, ...)                                                                            \
  {                                                                                                \
    MIRROR_LIST, COUNT(ARRAY(mirror_value, __VA_ARGS__)), 1,                                       \
        .items = ARRAY(mirror_value, __VA_ARGS__), .names = (keys)                                 \
  }

static const int64_t indices[] = {0, 1, 2}, both_rows[] = {0, 2};
static const double ones[] = {1, 1};

/* x1 + x2, whose gradient comes as a sparse column and so needs converting. */
static bool call(mirror_host *host, const mirror_value *function, mirror_call kind,
                 const mirror_value *arguments, size_t count, mirror_value results[2]) {
  static double value;
  (void)host, (void)function, (void)kind, (void)count;
  value = arguments->real[0] + arguments->real[1];
  results[0] = (mirror_value){MIRROR_REAL, 1, 1, .real = &value};
  results[1] = (mirror_value){MIRROR_SPARSE, 2, 1, .real = ones,
                              .sparse = {NULL, NULL, both_rows, indices, 2, 2}};
  return true;
}

static bool interrupted(mirror_host *host) {
  (void)host;
  return false;
}

static void fail_each_allocation(const char *command, mirror_value arguments) {
  mirror_host host = {.call = call, .interrupted = interrupted};
  for (long turn = 1;; turn++) {
    mirror_pool pool = {0};
    mirror_reply reply;
    mirror_error error = {0};
    const long before = blocks;
    until_failure = turn;
    const mirror_code code = mirror_host_run(&host, &pool, command, &arguments, &reply, &error);
    mirror_pool_free(&pool);
    const bool failed = until_failure <= 0;
    const long lost = blocks - before;
    until_failure = 0;
    ck_assert_msg(code == (failed ? MIRROR_ENOMEM : MIRROR_OK) && lost == 0,
                  "%s, allocation %ld: code %d, %ld blocks lost; %s", command, turn, code, lost,
                  error.message);
    if (!failed) {
      ck_assert_int_gt(turn, 1);
      return;
    }
  }
}

#define TRY(command, ...) fail_each_allocation(command, (mirror_value)LIST(NULL, __VA_ARGS__))

START_TEST(every_command_survives_each_failure) {
  const mirror_value none = {0}, function = {.kind = MIRROR_FUNCTION}, x = REALS(0.25, 0.75);
  const mirror_value identity = {MIRROR_SPARSE, 2, 2, .real = ones,
                                 .sparse = {NULL, NULL, indices, indices, 3, 2}};
  const mirror_value one = LIST(WORDS("type", "A", "b"), TEXT("least_squares"), identity, x);
  const mirror_value many = LIST(one.names, one.items[0], identity, identity);
  const mirror_value simplex = LIST(WORDS("type", "upper"), TEXT("simplex"), REALS(1, 1));
  const mirror_value fit =
      LIST(WORDS("x", "zeta", "value", "gap", "iterations"), x, x, REALS(1), REALS(0), REALS(3));
  const mirror_value small = LIST(WORDS("d"), REALS(3));

  /* A start off the domain adds a warning to the reply. */
  TRY("amd", one, REALS(2, 3), simplex, LIST(WORDS("history", "xstar"), REALS(1), x));
  TRY("amdr", many, none, simplex, LIST(WORDS("threads"), REALS(1)));
  TRY("md", function, fit, simplex);
  TRY("mirror_flow", one, x, simplex, REALS(0, 1), LIST(WORDS("xstar"), x));
  TRY("mirror_map", simplex, x);
  TRY("mirror_inverse", simplex, x);
  TRY("domain_project", none, identity);
  TRY("bregman", simplex, x, x);
  TRY("duality_gap", function, x, simplex);
  TRY("check_gradient", function, x, simplex);
  TRY("safe_step", one, simplex);
  TRY("example_problem", TEXT("toy"), small);
  TRY("example_problem", TEXT("quadratic"), small);
  TRY("example_problem", TEXT("logistic"), small);
  TRY("check_objective", LIST(WORDS("type", "X"), TEXT("design"), identity));
  TRY("check_domain", LIST(WORDS("type", "map"), TEXT("custom"), function));
  TRY("summary", fit);
  TRY("about", none);
}
END_TEST

START_TEST(composite_problems_survive_each_failure) {
  const mirror_value none = {0}, function = {.kind = MIRROR_FUNCTION}, x = REALS(0.25, 0.75);
  const mirror_value identity = {MIRROR_SPARSE, 2, 2, .real = ones,
                                 .sparse = {NULL, NULL, indices, indices, 3, 2}};
  const mirror_value dense = {MIRROR_REAL, 3, 2, .real = ARRAY(double, 1, 2, 4, 1, 0, 3)};
  const mirror_value yes = {MIRROR_LOGICAL, 1, 1, .real = ones};
  const char *const *fitted = WORDS("type", "A", "b", "weights", "intercept");
  const mirror_value squares =
      LIST(fitted, TEXT("least_squares"), dense, REALS(1, 0, 2), REALS(1, 2, 3), yes);
  const mirror_value logistic = LIST(WORDS("type", "X", "y", "weights", "intercept"),
                                     TEXT("logistic"), identity, REALS(0, 1), x, yes);
  const mirror_value l1 =
      LIST(WORDS("type", "lambda", "centre"), TEXT("penalty_l1"), REALS(0.1), x);
  const mirror_value entropy = LIST(WORDS("type", "prior"), TEXT("penalty_entropy"), x);
  const char *const *sum = WORDS("type", "terms");
  const mirror_value objectives[] = {
      squares, logistic, entropy, LIST(sum, TEXT("sum"), LIST(NULL, squares, l1)),
      LIST(sum, TEXT("sum"), LIST(NULL, function, logistic, entropy))};

  const mirror_value range = LIST(WORDS("type", "total"), TEXT("simplex"), REALS(0.5, 1));
  const mirror_value box = LIST(WORDS("type", "lower", "upper"), TEXT("box"), REALS(0), REALS(1));
  const char *const *linear = WORDS("type", "A", "upper", "within");
  const mirror_value product = LIST(WORDS("type", "domains", "blocks"), TEXT("product"),
                                    LIST(NULL, range, box), REALS(2, 1));
  const mirror_value domains[] = {range, product,
                                  LIST(linear, TEXT("linear"), dense, REALS(0.6, 1, 2), range),
                                  LIST(linear, TEXT("linear"), identity, REALS(0.6), product)};

  for (size_t i = 0; i < COUNT(objectives); i++) {
    TRY("describe", objectives[i]);
    for (size_t j = 0; j < COUNT(domains); j++)
      TRY("amd", objectives[i], none, domains[j], LIST(WORDS("maxit"), REALS(8)));
  }
  for (size_t j = 0; j < COUNT(domains); j++) {
    TRY("describe", domains[j]);
    TRY("domain_project", domains[j], REALS(2, 3));
    TRY("amd", LIST(WORDS("type", "A", "b"), TEXT("least_squares"), dense, dense), none, domains[j],
        LIST(WORDS("threads"), REALS(1)));
  }
}
END_TEST

int main(void) {
  Suite *suite = suite_create("host");
  TCase *tests = tcase_create("allocations");
  tcase_add_test(tests, every_command_survives_each_failure);
  tcase_add_test(tests, composite_problems_survive_each_failure);
  tcase_set_timeout(tests, 60);
  suite_add_tcase(suite, tests);
  SRunner *runner = srunner_create(suite);
  srunner_run_all(runner, CK_ENV);
  const int failures = srunner_ntests_failed(runner);
  srunner_free(runner);
  return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
