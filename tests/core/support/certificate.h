/* What every result promises, checked against a known minimiser, and seeded trials of it. */
#ifndef TESTS_CERTIFICATE_H
#define TESTS_CERTIFICATE_H

#include "planted.h"

/* NULL if the result keeps its promises, or else the first that it breaks. */
const char *broken_promise(const problem *p, const mirror_result *fit, double tol);

typedef struct {
  problem p;
  loss_form form;
  method_kind method;
  const char *options; /* empty for the defaults */
  double tol;
  gsl_vector *x0;
  const size_t *order; /* if not NULL, the problem is also solved with its columns in this order */
  const char *description;
} trial;

trial draw_trial(unsigned long seed);

typedef struct {
  const mirror_result *fit; /* NULL after an error */
  const char *violation;    /* NULL if there is none */
} verdict;

/* `settings` stands in for the trial's options. */
verdict run_trial(const trial *t, const mirror_options *settings);

#endif
