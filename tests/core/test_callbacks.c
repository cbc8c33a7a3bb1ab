/* A user's function: without a gradient, with a wrong one, failing, or calling the library. */
#include "support/tables.h"

#include <gsl/gsl_errno.h>

enum { D = 6 };

typedef enum { HONEST, VALUE_ONLY, WRONG_SIGN, WRONG_ENTRY, FAILS, NAN_VALUE, NAN_GRADIENT } habit;

typedef struct {
  problem p;
  habit habit;
  size_t from; /* the call at which it starts to fail, or to give NaN */
  size_t calls, gradients;
} user;

/* Fails the test if it is called outside the domain. */
static mirror_evaluation user_function(const gsl_vector *x, double *value, gsl_vector *gradient,
                                       void *data) {
  user *u = data;
  EXPECT(contains(&u->p.set, x));
  u->gradients += gradient != NULL;
  const bool late = ++u->calls >= u->from;
  loss_function(x, value, u->habit == VALUE_ONLY ? NULL : gradient, &u->p.f);
  if (gradient && u->habit == WRONG_SIGN) {
    gsl_vector_scale(gradient, -1);
  }
  if (gradient && (u->habit == WRONG_ENTRY || (late && u->habit == NAN_GRADIENT))) {
    *gsl_vector_ptr(gradient, 2) += u->habit == WRONG_ENTRY ? 0.5 : NAN;
  }
  *value = late && u->habit == NAN_VALUE ? NAN : *value;
  if (late && u->habit == FAILS) {
    return MIRROR_FAILED;
  }
  return u->habit == VALUE_ONLY ? MIRROR_VALUE_ONLY : MIRROR_EVALUATED;
}

static mirror_objective *function_of(user *u) {
  return MADE(mirror_objective_function(u->p.xstar->size, user_function, u, &error));
}

static mirror_result *try_user(method_kind method, user *u, const char *words) {
  return KEEP(solvers[method](function_of(u), NULL, domain_of(&u->p.set), options(words), &error));
}

TEST_EACH(it_is_called_inside_the_domain_and_its_gradients_are_counted, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  user u = {.p = easy_problem(LOGISTIC, FACE, set_row(_i, D))};
  const mirror_result *fit =
      MADE(solvers[method](function_of(&u), NULL, domain_of(&u.p.set), NULL, &error));
  EXPECT_SOLVED(&u.p, fit);
  EXPECT_NEAR(fit->evaluations, u.gradients, 0);
}

TEST_EACH(finite_differences_stay_inside_and_say_so, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  const convex_set set = set_row(_i, D);
  const char *before = context;
  for (place where = INTERIOR; where <= VERTEX; where++) {
    context = text("%s, optimum %s", before, place_names[where]);
    user u = {.p = easy_problem(LEAST_SQUARES, where, set), .habit = VALUE_ONLY};
    const mirror_result *fit = made(__FILE__, __LINE__, try_user(method, &u, ""));
    EXPECT_STATUS(fit, MIRROR_CONVERGED);
    EXPECT_MENTION(fit->message, "estimate");
    EXPECT_RELATIVE(fit->value, value_at(&u.p.f, u.p.xstar), 1e-7);
    EXPECT_CLOSE(fit->x, u.p.xstar, 1e-3);
  }
}

TEST(finite_differences_follow_the_scale_of_x) {
  for (int exponent = -60; exponent <= 60; exponent += 20) {
    for (size_t row = 1; row <= 7; row += 3) {
      context = text("unit 2^%d", exponent);
      user u = {.p = easy_problem(LOGISTIC, FACE, set_row(row, D)), .habit = VALUE_ONLY};
      change_units(&u.p, filled(D, exp2(exponent)));
      const mirror_result *fit = made(__FILE__, __LINE__, try_user(AMD, &u, ""));
      EXPECT_RELATIVE(fit->value, value_at(&u.p.f, u.p.xstar), 1e-7);
    }
  }
}

static mirror_gradient_check check_at(user *u, const gsl_vector *x) {
  mirror_gradient_check check;
  EXPECT_OK(mirror_check_gradient(function_of(u), x, domain_of(&u->p.set), &check, &error));
  return check;
}

TEST_EACH(check_gradient_finds_the_wrong_entry, SETS, 2) {
  const bool on_boundary = take(&_i, 2);
  user u = {.p = easy_problem(LOGISTIC, on_boundary ? VERTEX : INTERIOR, set_row(_i, D))};
  mirror_gradient_check check = check_at(&u, on_boundary ? u.p.xstar : inner_point(&u.p.set));
  EXPECT_THAT(check.ok, "entry %zu: %g against %g", check.coordinate, check.gradient,
              check.estimate);

  u.habit = WRONG_ENTRY;
  const gsl_vector *x = on_boundary ? u.p.xstar : inner_point(&u.p.set);
  check = check_at(&u, x);
  EXPECT(!check.ok && check.coordinate == 2 && check.error > 0.05);
  EXPECT_NEAR(check.gradient, gradient_at(&u.p.f, x)->data[2] + 0.5, 1e-12);
  /* On a simplex, differences give the gradient only up to a constant. */
  EXPECT_NEAR(check.gradient - check.estimate, 0.5, u.p.set.shape == SIMPLEX ? 0.1 : 1e-4);
}

TEST_EACH(check_gradient_passes_the_built_in_objectives, LOSSES) {
  const problem p = easy_problem(_i, FACE, unit_simplex(D));
  mirror_gradient_check check;
  EXPECT_OK(mirror_check_gradient(objective_of(&p.f, DENSE), inner_point(&p.set), domain_of(&p.set),
                                  &check, &error));
  EXPECT(check.ok && check.error < 1e-6);
}

TEST(check_gradient_needs_a_gradient) {
  user u = {.p = easy_problem(LOGISTIC, INTERIOR, whole_space(D)), .habit = VALUE_ONLY};
  mirror_gradient_check check;
  EXPECT_INVALID(mirror_check_gradient(function_of(&u), u.p.xstar, NULL, &check, &error),
                 "gradient");
}

TEST_EACH(a_gradient_of_the_wrong_sign_never_converges, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  user u = {.p = easy_problem(LEAST_SQUARES, FACE, set_row(_i, D)), .habit = WRONG_SIGN};
  const mirror_result *fit = made(__FILE__, __LINE__, try_user(method, &u, ""));
  EXPECT(!fit->converged && fit->warning_count > 0 && contains(&u.p.set, fit->x));
  EXPECT_MENTION(fit->message, "check_gradient");
  EXPECT_AT_MOST(fit->iterations, 1000);
}

TEST_EACH(a_failure_at_any_call_ends_the_run_at_once, METHODS, 2) {
  const method_kind method = method_row(&_i);
  const problem p = easy_problem(LOGISTIC, FACE, unit_simplex(D));
  const char *words = _i ? "step=0.1 maxit=20 history=1" : "maxit=20";
  user honest = {.p = p};
  EXPECT(try_user(method, &honest, words));
  for (size_t call = 1; call <= honest.calls; call++) {
    user u = {.p = p, .habit = FAILS, .from = call};
    EXPECT_ERROR(try_user(method, &u, words), MIRROR_ECALLBACK, "");
    EXPECT_NEAR(u.calls, call, 0);
  }
}

TEST_EACH(nan_is_an_error_at_the_start_and_a_status_later, METHODS, 2, 2) {
  const method_kind method = method_row(&_i);
  const habit bad = take(&_i, 2) ? NAN_VALUE : NAN_GRADIENT;
  const char *words = _i ? "step=0.1" : "";
  const problem p = easy_problem(LOGISTIC, FACE, unit_simplex(D));
  EXPECT_INVALID(try_user(method, &(user){.p = p, .habit = bad}, words), "x0");
  user honest = {.p = p};
  EXPECT(try_user(method, &honest, text("%s maxit=12", words)));
  for (size_t call = 3; call < 12 && call <= honest.calls; call++) {
    user u = {.p = p, .habit = bad, .from = call};
    const mirror_result *fit = made(__FILE__, __LINE__, try_user(method, &u, words));
    EXPECT_THAT(fit->status == MIRROR_DIVERGED || fit->status == MIRROR_STALLED, "%s",
                fit->message);
    EXPECT(contains(&p.set, fit->x) && fit->warning_count > 0 && u.calls < 5000);
  }
}

/* Half the squared distance to the simplex, which takes a solve of its own. */
static mirror_evaluation distance_to_simplex(const gsl_vector *x, double *value,
                                             gsl_vector *gradient, void *data) {
  const problem inner = {{LEAST_SQUARES, data, copy(x)}, unit_simplex(x->size), NULL};
  const mirror_result *nearest = solve(AMD, &inner, NULL, options("tol=1e-13"));
  *value = nearest->value;
  if (gradient) {
    gsl_vector_memcpy(gradient, combine(1, x, -1, nearest->x));
  }
  return MIRROR_EVALUATED;
}

TEST(it_may_call_the_solver_itself) {
  const mirror_objective *objective =
      MADE(mirror_objective_function(2, distance_to_simplex, diagonal(filled(2, 1)), &error));
  const convex_set square = box(VECTOR(1, 1.5), VECTOR(3, 3));
  const mirror_result *fit = MADE(mirror_amd(objective, NULL, domain_of(&square), NULL, &error));
  EXPECT_CLOSE(fit->x, VECTOR(1, 1.5), 1e-7);
  EXPECT_NEAR(fit->value, 0.75 * 0.75, 1e-9);
}

/* In every other test GSL's default handler is set, which aborts if it is reached. */
static void hosts_handler(const char *reason, const char *file, int line, int code) {
  fail_at(file, line, text("GSL's error handler was reached: %s (%d)", reason, code));
}

static mirror_evaluation sees_the_handler(const gsl_vector *x, double *value, gsl_vector *gradient,
                                          void *data) {
  EXPECT(gsl_set_error_handler(hosts_handler) == hosts_handler);
  return user_function(x, value, gradient, data);
}

TEST_EACH(gsls_error_handler_is_neither_replaced_nor_reached, GEOMETRIES) {
  const geometry space = geometry_row(_i, D);
  gsl_set_error_handler(hosts_handler);
  const mirror_domain *domain = domain_of(&space.set);
  for (habit h = FAILS; h <= NAN_GRADIENT; h++) {
    user u = {.p = easy_problem(QUADRATIC, FACE, space.set), .habit = h, .from = 9};
    const mirror_objective *objective =
        MADE(mirror_objective_function(D, sees_the_handler, &u, &error));
    const gsl_vector *x0 = inner_point(&space.set);
    const mirror_options *settings = OPTIONS("map=%s", map_name(&space));
    EXPECT(!KEEP(mirror_flow(objective, x0, domain, VECTOR(5), settings, &error)) ||
           h == NAN_VALUE);
    for (method_kind method = 0; method < METHODS; method++) {
      u.calls = 0;
      KEEP(solvers[method](objective, x0, domain, settings, &error));
      u.calls = 0;
      KEEP(solvers[method](objective, x0, domain, OPTIONS("map=%s step=1e307", map_name(&space)),
                           &error));
    }
  }
  EXPECT(gsl_set_error_handler(NULL) == hosts_handler);
}

/* First-order steps alone would need millions of iterations. */
TEST_EACH(polish_solves_it_when_ill_conditioned_and_stays_inside, SETS, 2) {
  const place where = take(&_i, 2) ? FACE : INTERIOR;
  user u = {.p = plant((problem_spec){LEAST_SQUARES, where, COLLINEAR, 18, 3}, set_row(_i, D))};
  const mirror_result *fit = made(__FILE__, __LINE__, try_user(AMD, &u, "maxit=500"));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(!find_violation(&u.p, fit, 1e-8));
}

TEST_EACH(a_coordinate_in_small_units_is_not_taken_for_solved, 2) {
  const loss f = {LEAST_SQUARES, MATRIX(3, 2, 1, 0, 0, 1e-30, 0, 0), VECTOR(1, 1, 1)};
  user u = {.p = {f, whole_space(2), VECTOR(1, 1e30)}};
  const mirror_result *fit = made(__FILE__, __LINE__, try_user(AMD, &u, _i ? "polish=0" : ""));
  EXPECT(fit->converged || _i);
  if (fit->converged) {
    EXPECT_RELATIVE(fit->value, 0.5, 1e-8);
  }
}

TEST(a_huge_value_at_the_start_loosens_nothing) {
  const loss f = {LEAST_SQUARES, MATRIX(3, 2, 1e40, 0, 0, 1, 0, 0), VECTOR(0, 0.9, 1)};
  user u = {.p = {f, box(filled(2, 0), filled(2, 1)), VECTOR(0, 0.9)}};
  EXPECT_SOLVED(&u.p, made(__FILE__, __LINE__, try_user(AMD, &u, "")));
}

TEST_EACH(an_optimum_of_0_with_zeros_in_x_converges_without_polish, 3) {
  const convex_set sets[] = {whole_space(4), box(filled(4, -1), filled(4, 1)), unit_simplex(4)};
  gsl_matrix *A = diagonal(VECTOR(1, 2, 3, 4));
  gsl_vector *xstar = VECTOR(0.3, 0, 0.7, 0);
  user u = {.p = {{LEAST_SQUARES, A, times(A, xstar)}, sets[_i], xstar}};
  const mirror_result *fit = MADE(mirror_amd(function_of(&u), filled(4, 0.25), domain_of(&u.p.set),
                                             options("polish=0 maxit=500"), &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, xstar, 1e-14);
}

/* sum exp(x) - 2x, least at log 2. */
static mirror_evaluation steep(const gsl_vector *x, double *value, gsl_vector *gradient,
                               void *data) {
  (void)data;
  *value = 0;
  for (size_t j = 0; j < x->size; j++) {
    *value += exp(x->data[j]) - 2 * x->data[j];
    if (gradient) {
      gradient->data[j] = exp(x->data[j]) - 2;
    }
  }
  return MIRROR_EVALUATED;
}

TEST_EACH(a_slope_at_the_origin_is_not_excused_by_a_steep_start, 2) {
  const mirror_objective *objective = MADE(mirror_objective_function(2, steep, NULL, &error));
  const mirror_domain *domain = _i ? MADE(mirror_domain_box(VECTOR(0), NULL, &error)) : NULL;
  const mirror_result *fit = MADE(mirror_amd(objective, VECTOR(100, 60), domain, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, filled(2, log(2)), 1e-6);
}
