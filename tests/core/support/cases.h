/* Seeded cases in named families, each solved and held to the contract. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include "contract.h"

typedef struct test_case {
  model m;
  method_kind method;
  const char *options; /* empty for the defaults */
  double tol;
  gsl_vector *x0;
  const char *description;

  const gsl_matrix *B; /* if not NULL, right-hand sides of which the model's is number `column` */
  size_t column;
  const struct test_case *twin; /* the same problem with its columns reordered, or NULL */
  const gsl_vector *ties;       /* where a polished x must be exactly; NaN for anywhere */
  bool has_multipliers;         /* they are checked */
  bool may_be_refused;
  bool is_empty;           /* the domain has no point, so a refusal is the right result */
  bool warm;               /* the run resumes one on the domain without its outermost rows */
  const gsl_vector *probe; /* if not NULL, it is projected, and the gap is asked for there */
} test_case;

typedef struct {
  const char *name, *summary;
  test_case (*draw)(void);
} case_family;

enum { FAMILIES = 15 };
extern const case_family case_families[FAMILIES];

test_case draw_case(const case_family *family, unsigned long seed);

typedef struct {
  const mirror_result *fit; /* NULL after a refusal */
  answer a;
  const char *refusal;   /* the message of an error that the case allows */
  const char *violation; /* NULL if there is none */
} case_result;

/* Converged; or, without a minimum, ended before a limit did it. */
bool ends_rightly(const test_case *t, const answer *a);

/* `settings` stands in for the case's options. */
case_result solve_case(const test_case *t, const mirror_options *settings);

#endif
