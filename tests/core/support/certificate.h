/* The contract of every result, checked against a known minimiser, and seeded cases of it. */
#ifndef TESTS_CERTIFICATE_H
#define TESTS_CERTIFICATE_H

#include "planted.h"

/* NULL if the result meets the contract, or else its first violation. */
const char *find_violation(const problem *p, const mirror_result *fit, double tol);

typedef struct {
  problem p;
  loss_form form;
  method_kind method;
  const char *options; /* empty for the defaults */
  double tol;
  gsl_vector *x0;
  const size_t *order; /* if not NULL, the problem is also solved with its columns in this order */
  const char *description;
} test_case;

test_case draw_case(unsigned long seed);

typedef struct {
  const mirror_result *fit; /* NULL after an error */
  const char *violation;    /* NULL if there is none */
} case_result;

/* `settings` stands in for the case's options. */
case_result solve_case(const test_case *t, const mirror_options *settings);

#endif
