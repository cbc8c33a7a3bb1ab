/* Sums of losses and penalties, written out from their definitions. */
#ifndef TESTS_TERMS_H
#define TESTS_TERMS_H

#include "losses.h"
#include "regions.h"

/* The last two exist only as a user's function: -lambda sqrt(x), and -lambda log(centre - x). */
typedef enum {
  LOSS_TERM,
  LINEAR_TERM,
  RIDGE_TERM,
  L1_TERM,
  ENTROPY_TERM,
  LOG_TERM,
  ROOT_TERM,
  UPPER_LOG_TERM,
  TERM_KINDS
} term_kind;
extern const char *const term_names[TERM_KINDS];

typedef struct {
  term_kind kind;
  double weight;
  loss_form form;  /* FUNCTION, or how a built-in stores its matrix */
  bool value_only; /* a function without a gradient */

  loss f; /* LOSS_TERM */
  const gsl_vector *row_weights;
  bool intercept;

  const gsl_vector *lambda, *centre; /* a penalty; the entropy's prior is its centre */
} term;

/* What a user's function makes of x log x at 0: 0, NaN, or x log max(x, 1e-300). */
typedef enum { LIMIT_AT_ZERO, UNGUARDED, GUARDED, GUARDS } log_guard;

enum { MOST_TERMS = 6 };

typedef struct {
  size_t count;
  term terms[MOST_TERMS];
  /* For users' functions: */
  bool merged;     /* all terms and the constant are one function, in the form of the first */
  double constant; /* 0 unless merged */
  bool in_double;  /* they round as plain code does */
  log_guard guard;
} term_sum;

term *add_loss(term_sum *sum, loss f, loss_form form);
term *add_penalty(term_sum *sum, term_kind kind, const gsl_vector *lambda,
                  const gsl_vector *centre);
const term *find_term(const term_sum *sum, term_kind kind);
bool has_function(const term_sum *sum);
bool has_value_only_term(const term_sum *sum);

/* The gradient leaves out the l1 terms. An intercept takes its best value. */
evaluation evaluate_sum(const term_sum *sum, const gsl_vector *x);
/* The same as a user's function computes it; it allocates nothing, and `gradient` may be NULL. */
double call_sum(const term_sum *sum, const gsl_vector *x, gsl_vector *gradient);
/* The least (side -1) or greatest (side 1) subgradient of the l1 terms in coordinate j. */
double l1_subgradient(const term_sum *sum, size_t j, double entry, int side);

/* Holds users' functions to the domain. */
typedef struct {
  const constraints *domain;
  const char *outside; /* why the first point outside it is so, or NULL */
} call_log;

/* The library's objective, or NULL if it refuses. */
const mirror_objective *try_sum(const term_sum *sum, call_log *log, mirror_error *error);
/* Least squares with the matrix and weights of `t` and these right-hand sides. */
const mirror_objective *try_many(const term *t, const gsl_matrix *B, mirror_error *error);

#endif
