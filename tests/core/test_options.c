#include "support/tables.h"

/* An option may be refused when it is set, or when it meets its method. */
static mirror_result *try_options(method_kind method, const char *words) {
  const problem p = easy_problem(LEAST_SQUARES, FACE, unit_simplex(3));
  mirror_options *settings = options("");
  return set_options(settings, words, &error) ? NULL : try_solve(method, &p, NULL, settings);
}

TEST(the_table_lists_the_documented_options_once) {
  const char *listed = "";
  size_t count = 0;
  for (; mirror_option_name(count); count++) {
    EXPECT(!strstr(listed, text(" %s ", mirror_option_name(count))));
    listed = text("%s %s ", listed, mirror_option_name(count));
  }
  EXPECT_MENTION(listed,
                 "step maxit maxtime tol abstol map restart polish r momentum gamma epsilon "
                 "regularizer zeta0 history xstar monitor verbose threads");
  EXPECT(!mirror_option_name(count + 1000));
}

TEST(a_misspelt_name_gets_the_nearest_one) {
  EXPECT_INVALID(try_options(AMD, "maxitt=3"), "maxitt maxit");
  EXPECT_INVALID(try_options(AMD, "toll=3"), "toll tol");
  EXPECT_INVALID(try_options(AMDR, "regulariser=entropy"), "regulariser regularizer");
  EXPECT_INVALID(mirror_options_set_vector(options(""), "x_star", VECTOR(1), &error), "xstar");
  EXPECT_INVALID(mirror_options_set(options(""), "", 1, &error), "");
  EXPECT_INVALID(mirror_options_set(options(""), NULL, 1, &error), "");
  EXPECT_INVALID(mirror_options_set(NULL, "tol", 1, &error), "options");
  EXPECT_INVALID(mirror_options_set_text(options(""), "map", NULL, &error), "map");
  enum { LONG = 5000 };
  char *name = memset(zeroed(LONG + 1), 'a', LONG);
  EXPECT_INVALID(mirror_options_set(options(""), name, 1, &error), "");
}

TEST(values_out_of_range_are_refused) {
  static const char *const cases[] = {
      "step=0",       "step=-1",     "step=inf",      "step=nan",    "step=big",    "maxit=-1",
      "maxit=2.5",    "maxit=nan",   "maxtime=-1",    "maxtime=nan", "tol=-1",      "tol=nan",
      "abstol=-1e-9", "map=softmin", "map=1",         "restart=2",   "restart=nan", "polish=often",
      "r=0",          "r=-2",        "r=inf",         "gamma=0",     "epsilon=0",   "epsilon=inf",
      "history=-1",   "history=1.5", "regularizer=l", "threads=-1",  "threads=1.5", "monitor=1"};
  for (size_t k = 0; k < COUNT(cases); k++) {
    EXPECT_INVALID(try_options(AMDR, cases[k]),
                   text("%.*s", (int)strcspn(cases[k], "="), cases[k]));
  }
  EXPECT_INVALID(try_options(AMD, "map=softmin"), "entropy projection");
  EXPECT_INVALID(mirror_options_set_vector(options(""), "tol", VECTOR(1, 2), &error), "tol");
}

TEST(an_option_of_another_method_is_refused) {
  EXPECT_INVALID(try_options(AMD, "gamma=1"), "gamma");
  EXPECT_INVALID(try_options(AMD, "epsilon=0.3"), "epsilon");
  EXPECT_INVALID(try_options(MD, "regularizer=euclidean"), "regularizer");
  EXPECT_INVALID(try_options(MD, "r=3"), "r");
  EXPECT_INVALID(try_options(AMD, "seed=3"), "seed");
}

static mirror_result *try_vector(method_kind method, const char *words, const char *name,
                                 const gsl_vector *value) {
  const problem p = easy_problem(LEAST_SQUARES, FACE, unit_simplex(3));
  mirror_options *settings = options(words);
  return mirror_options_set_vector(settings, name, value, &error)
             ? NULL
             : try_solve(method, &p, NULL, settings);
}

TEST(vectors_are_checked) {
  const char *fixed = "step=0.01 tol=0 maxit=3";
  EXPECT(try_vector(AMD, fixed, "momentum", VECTOR(1, 1.5, 2)));
  EXPECT_INVALID(try_vector(AMD, fixed, "momentum", VECTOR(1, 1.5)), "momentum");
  EXPECT_INVALID(try_vector(AMD, fixed, "momentum", VECTOR(2, 2, 2)), "momentum");
  EXPECT_INVALID(try_vector(AMD, fixed, "momentum", VECTOR(1, 0.5, 2)), "momentum");
  EXPECT_INVALID(try_vector(AMD, text("%s r=3", fixed), "momentum", VECTOR(1, 2, 3)), "momentum r");
  EXPECT_INVALID(try_vector(AMDR, fixed, "momentum", VECTOR(1, 2, 3)), "momentum");
  EXPECT_INVALID(try_vector(AMD, fixed, "zeta0", VECTOR(1, 2)), "zeta0");
  EXPECT_INVALID(try_vector(AMD, fixed, "zeta0", VECTOR(1, NAN, 2)), "zeta0 2");
  EXPECT_INVALID(try_vector(AMD, "history=1", "xstar", VECTOR(1, 0)), "xstar");
  EXPECT_INVALID(try_vector(AMD, "history=1", "xstar", VECTOR(2, 3, -4)), "xstar");
}

TEST(a_later_value_replaces_an_earlier_one_and_a_refused_one_does_not) {
  const problem p = easy_problem(LEAST_SQUARES, INTERIOR, unit_simplex(3));
  mirror_options *settings = options("step=0.01 tol=0 maxit=9 maxit=4");
  EXPECT_INVALID(mirror_options_set(settings, "maxit", -1, &error), "maxit");
  gsl_vector *zeta0 = VECTOR(1, 2, 3);
  with_vector(with_vector(settings, "zeta0", VECTOR(0, 0)), "zeta0", zeta0);
  const mirror_result *first = solve(AMD, &p, NULL, settings);
  EXPECT(first->iterations == 4);
  gsl_vector_set_zero(zeta0); /* The options hold a copy. */
  EXPECT_CLOSE(solve(AMD, &p, NULL, settings)->x, first->x, 0);
}

TEST_EACH(spelt_out_defaults_change_nothing, METHODS) {
  const problem p = easy_problem(LOGISTIC, FACE, unit_simplex(9));
  const mirror_options *settings =
      OPTIONS("maxit=100000 tol=1e-8 abstol=0 map=auto polish=auto history=0 verbose=0 %s",
              _i == AMDR ? "r=3 regularizer=auto restart=auto" : "");
  EXPECT_CLOSE(solve(_i, &p, NULL, settings)->x, solve(_i, &p, NULL, NULL)->x, 0);
}
