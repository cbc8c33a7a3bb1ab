/* The first cases of the soak. One of them by itself: soak 1 SEED. */
#include "support/tables.h"

enum { BATCHES = 30, BATCH = 20 };

TEST_EACH(results_meet_the_contract, BATCHES) {
  for (unsigned long seed = _i * BATCH + 1; seed <= (_i + 1) * BATCH; seed++) {
    const test_case t = draw_case(seed);
    context = text("seed %lu: %s", seed, t.description);
    const case_result v = solve_case(&t, options(t.options));
    EXPECT_THAT(!v.violation, "%s", v.violation);
    EXPECT_THAT(*t.options || v.fit->converged, "%s", v.fit->message);
  }
}

/* The cases prove little unless their minimisers are right. */
TEST(the_planted_points_are_optimal) {
  for (unsigned long seed = 1; seed <= (unsigned long)BATCHES * BATCH; seed++) {
    const test_case t = draw_case(seed);
    context = text("seed %lu: %s", seed, t.description);
    const mirror_result planted = {.x = t.p.xstar,
                                   .value = value_at(&t.p.f, t.p.xstar),
                                   .status = MIRROR_CONVERGED,
                                   .converged = true};
    const char *violation = find_violation(&t.p, &planted, 0);
    EXPECT_THAT(!violation, "%s", violation);
  }
}

TEST(false_claims_are_caught) {
  const problem p = easy_problem(LEAST_SQUARES, FACE, unit_simplex(5));
  const mirror_result *honest = solve(AMD, &p, NULL, options("step=0.01 maxit=3"));
  EXPECT(!find_violation(&p, honest, 1e-8));
  mirror_result claims[] = {*honest, *honest, *honest, *honest};
  claims[0].x = scaled(1 + 1e-12, honest->x);
  claims[1].value *= 1 + 1e-11;
  claims[2].gap *= 1 - 1e-9;
  claims[3].status = MIRROR_CONVERGED;
  claims[3].converged = true;
  for (size_t k = 0; k < COUNT(claims); k++) {
    EXPECT(find_violation(&p, &claims[k], 1e-8));
  }
}
