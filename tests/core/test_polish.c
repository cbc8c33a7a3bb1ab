/* The Newton finish on the support, and the working sets of wide problems. */
#include "support/tables.h"

static void expect_same_face(const problem *p, const gsl_vector *x) {
  const gsl_vector *g = gradient_at(&p->f, p->xstar);
  /* On the simplex the free coordinates share the least entry of the gradient. */
  const double level = p->set.shape == SIMPLEX ? gsl_vector_min(g) : 0;
  size_t pinned = 0;
  for (size_t j = 0; j < x->size; j++) {
    if (fabs(g->data[j] - level) > 1e-6 * norm(g, INFINITY)) {
      EXPECT_NEAR(gsl_vector_get(x, j), p->xstar->data[j], 0);
      pinned++;
    }
  }
  EXPECT(pinned > 0);
}

TEST_EACH(bounds_are_met_exactly, METHODS, LOSSES, 3) {
  const method_kind method = method_row(&_i);
  const loss_kind kind = take(&_i, LOSSES);
  const convex_set cube = box(filled(15, 0.1), filled(15, 0.7));
  const problem p =
      easy_problem(kind, FACE, _i == 1 && can_plant(kind, &cube) ? cube : unit_simplex(15));
  const mirror_result *fit =
      solve(method, &p, NULL, options(_i == 2 ? "map=entropy polish=1" : ""));
  EXPECT_SOLVED(&p, fit);
  expect_same_face(&p, fit->x);
}

TEST_EACH(the_answer_is_the_same_without_it, LOSSES) {
  const problem p = easy_problem(_i, FACE, unit_simplex(25));
  const mirror_result *with = solve(AMD, &p, NULL, options("polish=1"));
  const mirror_result *without = solve(AMD, &p, NULL, options("polish=0"));
  EXPECT_SOLVED(&p, with);
  EXPECT_SOLVED(&p, without);
  EXPECT_CLOSE(with->x, without->x, 1e-4);
  EXPECT_AT_MOST(with->iterations, without->iterations);
}

TEST_EACH(collinear_problems_finish_soon_and_near_rounding, 3, PATTERNS) {
  const loss_kind kind = (const loss_kind[]){LEAST_SQUARES, QUADRATIC, MIXTURE}[take(&_i, 3)];
  const problem p = plant((problem_spec){kind, FACE, _i, 40, 0}, unit_simplex(199));
  const mirror_result *fit = solve(AMD, &p, NULL, options("tol=1e-11"));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT(!find_violation(&p, fit, 1e-11));
  EXPECT_AT_MOST(fit->iterations, 500);
}

/* The first coordinates to look good are not the ones that the minimiser uses. */
TEST_EACH(the_gap_of_a_wide_problem_covers_all_coordinates, 3, 2) {
  const loss_form form = take(&_i, 2) ? CSC : DENSE;
  enum { WIDE = 3000 };
  const convex_set sets[] = {unit_simplex(WIDE), box(filled(WIDE, 0), filled(WIDE, 1)),
                             ball(WIDE, 1, 1)};
  gsl_matrix *A = normal_matrix(20, WIDE);
  gsl_matrix_add_constant(A, 2);
  const loss f = {LEAST_SQUARES, A, scaled(8, normal_vector(20))};
  const mirror_result *fit =
      MADE(mirror_amd(objective_of(&f, form), NULL, domain_of(&sets[_i]), NULL, &error));
  const problem p = {f, sets[_i], copy(fit->x)};
  EXPECT_SOLVED(&p, fit);
}

TEST_EACH(it_never_leaves_a_worse_point, LOSSES) {
  const problem p = plant((problem_spec){_i, FACE, DUPLICATED, 6, 0}, unit_simplex(20));
  /* md descends by itself, so a rise would be the polish's. */
  const gsl_vector *values = column(solve(MD, &p, NULL, options("polish=1 history=1")), "value");
  for (size_t k = 1; k < values->size; k++) {
    EXPECT_AT_MOST(values->data[k], values->data[k - 1] + 1e-13 * fabs(values->data[0]));
  }
}
