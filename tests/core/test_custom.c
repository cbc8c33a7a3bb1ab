/* A domain given by the user's mirror map. */
#include "support/paper.h"

enum { D = 5 };

typedef struct {
  geometry space;
  int calls_left; /* until one fails; 0 for never */
} user_domain;

static int answer(user_domain *user, gsl_vector *out, const gsl_vector *value) {
  gsl_vector_memcpy(out, value);
  return --user->calls_left == 0;
}

static int user_map(const gsl_vector *zeta, gsl_vector *x, void *user) {
  return answer(user, x, chi(&((user_domain *)user)->space, zeta));
}

static int user_inverse(const gsl_vector *x, gsl_vector *zeta, void *user) {
  return answer(user, zeta, grad_phi(&((user_domain *)user)->space, x));
}

static int user_divergence(const gsl_vector *x, const gsl_vector *z, double *out, void *data) {
  user_domain *user = data;
  *out = bregman(&user->space, x, z);
  return --user->calls_left == 0;
}

static int best_vertex(const gsl_vector *g, gsl_vector *z, void *user) {
  gsl_vector *vertex = filled(g->size, 0);
  vertex->data[gsl_vector_min_index(g)] = 1;
  return answer(user, z, vertex);
}

enum { INVERSE = 1, DIVERGENCE = 2, MINIMIZER = 4, ALL = 7 };

static mirror_domain *custom(user_domain *user, size_t parts) {
  return MADE(mirror_domain_custom(user_map, parts & INVERSE ? user_inverse : NULL,
                                   parts & DIVERGENCE ? user_divergence : NULL,
                                   parts & MINIMIZER ? best_vertex : NULL, user, &error));
}

static user_domain softmax(void) {
  return (user_domain){{unit_simplex(D), false}, 0};
}

TEST_EACH(a_written_out_map_gives_the_built_in_iterates, 2, PAPER_MAPS) {
  const method_kind method = take(&_i, 2) ? AMD : MD;
  user_domain user = {geometry_row(_i, D), 0};
  const problem p = easy_problem(LOGISTIC, FACE, user.space.set);
  const mirror_objective *objective = objective_of(&p.f, DENSE);
  const gsl_vector *x0 = inner_point(&p.set);
  mirror_options *settings = options("step=0.1 tol=0 maxit=30");
  const mirror_result *built_in = solve(method, &p, x0, settings);
  EXPECT_CLOSE(MADE(solvers[method](objective, x0, custom(&user, INVERSE), settings, &error))->x,
               built_in->x, 1e-10);
  with_vector(settings, "zeta0", grad_phi(&user.space, x0));
  EXPECT_CLOSE(MADE(solvers[method](objective, NULL, custom(&user, 0), settings, &error))->x,
               built_in->x, 1e-10);
}

TEST_EACH(the_adaptive_mode_works_with_whatever_parts_there_are, 2, (ALL + 1), 2) {
  const method_kind method = take(&_i, 2) ? AMD : MD;
  const size_t parts = take(&_i, ALL + 1);
  context = text("%s, parts %zu", method_names[method], parts);
  user_domain user = softmax();
  const problem p = easy_problem(LEAST_SQUARES, _i ? FACE : INTERIOR, user.space.set);
  const mirror_result *fit = MADE(solvers[method](
      objective_of(&p.f, DENSE), NULL, custom(&user, parts), options("tol=1e-6"), &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_RELATIVE(fit->value, value_at(&p.f, p.xstar), parts & MINIMIZER ? 1e-6 : 1e-4);
  const double gap = linear_gap(&p.set, gradient_at(&p.f, fit->x), fit->x);
  EXPECT_NEAR(fit->gap, parts & MINIMIZER ? gap : INFINITY, 1e-12);
}

TEST(the_geometry_and_the_history_use_the_users_functions) {
  user_domain user = softmax();
  const mirror_domain *domain = custom(&user, ALL);
  const problem p = easy_problem(QUADRATIC, FACE, user.space.set);
  const gsl_vector *x = inner_point(&p.set);
  gsl_vector *out = filled(D, 0);
  double number = 0;
  EXPECT_OK(mirror_inverse(domain, NULL, x, out, &error));
  EXPECT_OK(mirror_map(domain, NULL, out, out, &error));
  EXPECT_CLOSE(out, x, 1e-14);
  EXPECT_OK(mirror_bregman(domain, NULL, p.xstar, x, &number, &error));
  EXPECT_NEAR(number, bregman(&user.space, p.xstar, x), 0);

  const mirror_objective *objective = objective_of(&p.f, DENSE);
  const mirror_options *settings =
      with_vector(options("step=0.02 tol=0 maxit=20 history=1"), "xstar", p.xstar);
  EXPECT_CLOSE(column(MADE(mirror_amd(objective, x, domain, settings, &error)), "lyapunov"),
               column(solve(AMD, &p, x, settings), "lyapunov"), 1e-11);
  EXPECT_CLOSE(
      row_of(MADE(mirror_flow(objective, x, domain, VECTOR(1), NULL, &error))->x, 0),
      row_of(MADE(mirror_flow(objective, x, domain_of(&p.set), VECTOR(1), NULL, &error))->x, 0),
      1e-6);
}

TEST(a_missing_part_is_named) {
  user_domain user = softmax();
  const mirror_domain *bare = custom(&user, 0);
  const problem p = easy_problem(QUADRATIC, FACE, user.space.set);
  const mirror_objective *objective = objective_of(&p.f, DENSE);
  const gsl_vector *x = inner_point(&p.set);
  double number = 0;
  EXPECT_INVALID(mirror_domain_custom(NULL, NULL, NULL, NULL, NULL, &error), "map");
  EXPECT_INVALID(mirror_inverse(bare, NULL, x, filled(D, 0), &error), "inverse");
  EXPECT_INVALID(mirror_bregman(bare, NULL, x, x, &number, &error), "divergence");
  EXPECT_INVALID(mirror_domain_project(bare, x, filled(D, 0), &error), "custom");
  EXPECT_MENTION(warning_of(MADE(mirror_md(objective, x, bare, options("maxit=1"), &error)), "x0"),
                 "inverse");
  EXPECT_INVALID(mirror_amdr(objective, NULL, bare, NULL, &error), "amdr");
  EXPECT_INVALID(mirror_amd(objective, NULL, bare, options("map=projection"), &error), "map");
}

TEST(a_failure_of_any_call_ends_the_run_at_once) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(D));
  const mirror_objective *objective = objective_of(&p.f, DENSE);
  const mirror_options *settings = with_vector(options("history=1"), "xstar", p.xstar);
  for (int call = 1; call < 40; call++) {
    user_domain user = {{p.set, false}, call};
    EXPECT_ERROR(mirror_amd(objective, inner_point(&p.set), custom(&user, ALL), settings, &error),
                 MIRROR_ECALLBACK, "");
    EXPECT(user.calls_left == 0);
  }
}
