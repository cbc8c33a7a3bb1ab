/* The sum is piecewise linear in tau, so Newton's method ends after a few passes. Bisection over
 * the bits of tau bounds their number whatever d is. */
#include "domains/knapsack.h"
#include "domains/constrained_step.h"

/* Newton's method needs a few passes. After that every second one bisects, 64 of which suffice. */
enum { TRUSTED_PASSES = 16, MOST_PASSES = 200 };
/* Taking tau into v gives the search 16 fresh digits, and this many rounds span all doubles. */
enum { MOST_ROUNDS = 40 };

typedef struct {
  double excess, slope, size;
} pass;

static pass evaluate(const mirror_knapsack *problem, double tau, double *x) {
  const double *v = problem->v, *scaling = problem->scaling;
  const double *lower = problem->lower, *upper = problem->upper;
  double slope = 0, size = 0;
#pragma omp simd reduction(+ : slope, size)
  for (size_t j = 0; j < problem->d; j++) {
    const double own = scaling[j], moved = v[j] - tau * own;
    x[j] = mirror_clamp(moved, lower[j], upper[j]);
    slope += x[j] == moved ? own : 0;
    size += fabs(x[j]);
  }
  const double sum = mirror_sum(problem->d, x);
  return (pass){sum - mirror_limit_for(problem->total, tau, sum), slope, size};
}

/* With every coordinate on a bound: Newton's step from where the first comes off it. */
static double leave_bounds(const mirror_knapsack *problem, const double *x, double excess) {
  double nearest = INFINITY, next = NAN;
  for (size_t j = 0; j < problem->d; j++) {
    const double tau = (problem->v[j] - x[j]) / problem->scaling[j];
    const bool movable = excess > 0 ? x[j] > problem->lower[j] : x[j] < problem->upper[j];
    if (movable && (excess > 0 ? tau : -tau) < nearest) {
      nearest = excess > 0 ? tau : -tau;
      next = tau + excess / problem->scaling[j];
    }
  }
  return next;
}

/* True once the sum is right; false when tau has no digits left to get it so. */
static bool search(const mirror_knapsack *problem, double *tau, double *x) {
  const double tolerance = mirror_total_rounding(problem->d);
  double low = -INFINITY, high = INFINITY;
  for (int i = 0; i < MOST_PASSES; i++) {
    const pass at = evaluate(problem, *tau, x);
    if (fabs(at.excess) <= tolerance * at.size && isfinite(at.excess))
      return true;
    *(at.excess > 0 ? &low : &high) = *tau;
    double next = at.slope > 0 ? *tau + at.excess / at.slope : leave_bounds(problem, x, at.excess);
    if (isnan(next) && *tau != 0 && problem->total.lower < problem->total.upper)
      next = 0;
    next = mirror_stop_at_slack(problem->total, *tau, next);
    if (next == *tau)
      return false;
    if (!(low < next && next < high) || (i > TRUSTED_PASSES && i % 2))
      next = mirror_middle(low, high);
    if (!(low < next && next < high))
      return false;
    *tau = next;
  }
  return false;
}

double mirror_knapsack_solve(const mirror_knapsack *problem, double guess, double *x) {
  mirror_knapsack rest = *problem;
  double done = 0, tau = isfinite(guess + mirror_limit_for(rest.total, guess, 0)) ? guess : 0;
  for (int round = 0; round < MOST_ROUNDS && !search(&rest, &tau, x) && tau != 0; round++) {
    mirror_add(rest.d, rest.v, -tau, rest.scaling, rest.v);
    rest.total.lower = rest.total.upper = mirror_limit_for(rest.total, tau, 0);
    done += tau;
    tau = 0;
  }
  return done + tau;
}
