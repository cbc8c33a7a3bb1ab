/* The first cases of the soak, and tests of its judge. One case by itself: soak FAMILY 1 SEED. */
#include "support/cases.h"
#include "support/reference.h"
#include "support/tables.h"

enum { BATCHES = 30, BATCH = 20 };

static void expect_case(const case_family *family, unsigned long seed) {
  const test_case t = draw_case(family, seed);
  context = text("soak %s 1 %lu: %s", family->name, seed, t.description);
  const case_result result = solve_case(&t, options(t.options));
  EXPECT_THAT(!result.violation, "%s", result.violation);
  EXPECT_THAT(*t.options || result.refusal || ends_rightly(&t, &result.a), "%s",
              result.fit->message);
}

static void expect_batch(const case_family *family, size_t batch) {
  for (unsigned long seed = batch * BATCH + 1; seed <= (batch + 1) * BATCH; seed++)
    expect_case(family, seed);
}

TEST_EACH(results_meet_the_contract, BATCHES) {
  expect_batch(case_families, _i);
}

TEST_EACH(so_do_those_of_the_other_families, 2, FAMILIES - 1) {
  const size_t batch = take(&_i, 2);
  expect_batch(&case_families[1 + _i], batch);
}

static const struct {
  const char *family;
  unsigned long seed;
} rare_cases[] = {
    {"unbounded", 1992},    /* so far out that the value is rounding, and positive */
    {"unbounded", 6282},    /* the same, with rows */
    {"empty", 3541},        /* rounding would excuse the missed row far out */
    {"products", 5483},     /* a total that binds at 0, in a block that is 0 */
    {"products", 2252},     /* a block's slopes change while its x stays */
    {"totals", 1980},       /* finite differences on a total whose range is 1e-9 */
    {"linear", 3425},       /* one point of the domain suits the entropy, on its boundary */
    {"linear", 4216},       /* finite differences at a degenerate vertex */
    {"linear", 1579},       /* a single point, at a corner of a ball near l1 */
    {"linear", 13277},      /* dependent equalities that meet only to rounding */
    {"linear", 8005140},    /* dependent rows beside ill-conditioned least squares */
    {"empty", 3900},        /* a certificate whose slopes are equal only to rounding */
    {"penalties", 8000562}, /* a tie that must not break the sum, in an uneven metric */
};

TEST_EACH(so_do_rare_cases, sizeof rare_cases / sizeof *rare_cases) {
  const case_family *family = case_families;
  while (strcmp(family->name, rare_cases[_i].family) != 0)
    family++;
  expect_case(family, rare_cases[_i].seed);
}

/* The cases prove little unless their minimisers are right. */
TEST(the_planted_points_are_optimal) {
  for (unsigned long seed = 1; seed <= (unsigned long)BATCHES * BATCH; seed++) {
    const test_case t = draw_case(case_families, seed);
    context = text("seed %lu: %s", seed, t.description);
    const convex_set *set = &t.m.domain->set;
    const evaluation at = evaluate_sum(&t.m.f, t.m.xstar);
    EXPECT(contains(set, t.m.xstar) && isfinite(at.value));
    if (is_bounded(set)) {
      EXPECT_NEAR(linear_gap(set, at.gradient, t.m.xstar), 0, gap_rounding(&t.m, &at, t.m.xstar));
    }
  }
}

TEST_EACH(every_family_knows_a_feasible_point, FAMILIES) {
  for (unsigned long seed = 1; seed <= 100; seed++) {
    const test_case t = draw_case(&case_families[_i], seed);
    context = text("soak %s 1 %lu: %s", case_families[_i].name, seed, t.description);
    const char *outside = find_infeasibility(&t.m.limits, t.m.xstar, 1);
    EXPECT_THAT(!outside == !t.is_empty, "%s", outside ? outside : "the domain is not empty");
    EXPECT(isfinite(evaluate_sum(&t.m.f, t.m.xstar).value_size));
  }
}

TEST_EACH(the_reference_solver_finds_planted_minimisers, DESIGN - LEAST_SQUARES, SETS) {
  const loss_kind kind = LEAST_SQUARES + take(&_i, DESIGN - LEAST_SQUARES);
  const convex_set set = set_row(_i, 8);
  /* Rounding lets the labels of duplicated columns be separated, very far away. */
  const pattern patterns = kind == LOGISTIC && !is_bounded(&set) ? DUPLICATED : PATTERNS;
  for (pattern columns = 0; columns < patterns; columns++) {
    if (set.shape != BALL && can_plant(kind, &set)) {
      const problem p = plant((problem_spec){kind, FACE, columns, 24, 2}, set);
      const model m = model_of(&p, DENSE);
      const reference_solution found = solve_in_quad(m.f.terms, &set, inner_point(&set));
      const optimum best = find_optimum(&m, found.x);
      EXPECT(found.converged && contains(&set, found.x));
      EXPECT_NEAR(best.excess, 0, best.rounding);
    }
  }
}

TEST(false_claims_are_caught) {
  const problem p = easy_problem(LEAST_SQUARES, FACE, unit_simplex(5));
  const mirror_result *honest = solve(AMD, &p, NULL, options("step=0.01 maxit=3"));
  EXPECT(!find_violation(&p, honest, 1e-8));
  mirror_result claims[] = {*honest, *honest, *honest, *honest, *honest};
  claims[0].x = scaled(1 + 1e-12, honest->x);
  claims[1].value *= 1 + 1e-11;
  claims[2].gap = (honest->value - value_at(&p.f, p.xstar)) * (1 - 1e-9);
  claims[3].gap = linear_gap(&p.set, gradient_at(&p.f, honest->x), honest->x) * (1 + 1e-9);
  claims[4].status = MIRROR_CONVERGED;
  claims[4].converged = true;
  for (size_t k = 0; k < COUNT(claims); k++) {
    EXPECT(find_violation(&p, &claims[k], 1e-8));
  }
}
