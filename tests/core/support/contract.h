/* The contract of every result on a convex problem:
 *
 *   - x meets its bounds exactly and its other constraints to rounding, whatever the status;
 *   - `value` is f(x), and a user's function is called only in the domain;
 *   - the certificate "bound" means that value - optimum is at most `gap`, which is finite;
 *   - "converged" means that value - optimum is within the tolerance.
 *
 * The last two hold up to the rounding error of evaluating f at x and at the minimiser; noise in
 * the gradient is no excuse. A violation is shown by a feasible point with a lower value, so an
 * inexact reference can miss one but cannot invent one. */
#ifndef TESTS_CONTRACT_H
#define TESTS_CONTRACT_H

#include "certificate.h"
#include "terms.h"

/* How many roundings of the terms' sizes a value or a gradient may be off by. */
extern const double ROUNDING;

typedef struct {
  term_sum f;
  const region *domain;
  constraints limits;
  /* A minimiser; or, with `unsolved`, a start for solve_in_quad() on the first term. */
  const gsl_vector *xstar;
  bool unsolved;
  /* If not NULL, f falls without limit in this direction, and xstar is only a feasible point. */
  const gsl_vector *ray;
  /* How fast the optimum moves when each row moves by its own l1 norm. */
  double sensitivity;
} model;

model model_of(const problem *p, loss_form form);

/* One problem's part of a result. A multiplier that the result lacks is NULL. */
typedef struct {
  const gsl_vector *x;
  double value, gap, intercept;
  mirror_status status;
  mirror_certificate certificate;
  const gsl_vector *bounds, *multipliers[LIMIT_KINDS];
} answer;

answer answer_of(const mirror_result *fit, size_t column);

typedef struct {
  const gsl_vector *x;
  double excess;   /* f(answer) - f(x) */
  double rounding; /* of that difference */
} optimum;

/* The best point known, given the feasible point `found` with a finite value. */
optimum find_optimum(const model *m, const gsl_vector *found);

bool exceeds_gap(const optimum *best, double gap);

/* Each gives NULL, or the first violation. */
const char *check_answer(const model *m, const answer *a, double tol);
/* Signs, complementarity and stationarity at a converged answer of a planted problem. With
 * `polished` unset, only the first two, and the multiplier of a slack limit need only be small. */
const char *check_multipliers(const model *m, const answer *a, double tol, bool polished);

/* What rounding of the gradient, and of x itself, can add to the linear gap on a basic set. */
double gap_rounding(const model *m, const evaluation *at, const gsl_vector *x);

#endif
