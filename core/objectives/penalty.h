/* Penalties. An objective is its smooth part f, which its evaluator computes, plus a list of
 * these. A problem adds them up into one separable part h. */
#ifndef MIRROR_PENALTY_H
#define MIRROR_PENALTY_H

#include "domains/bounds.h"
#include "objectives/objective.h"

typedef struct mirror_penalty_family mirror_penalty_family;

/* A sum lists copies of its terms' penalties, with `weight` and `term` changed. */
struct mirror_penalty {
  const mirror_penalty_family *family;
  mirror_bound lambda, centre; /* c and nothing for a linear one; the prior for an entropy */
  double weight;               /* not negative */
  size_t term;                 /* its place in the outermost sum, from 1; or 0 */
};

/* The sums that penalties are added to. An array is made on first use. */
typedef struct {
  size_t d, kink_count, kinks_used;
  double *linear, *ridge, *centre, *entropy, *log_prior, *barrier, *kinks, *weights;
  double constant;
  mirror_pool *pool;
} mirror_penalty_sums;

/* A kind of penalty, as C and the hosts build it. */
struct mirror_penalty_family {
  const char *name;                      /* "ridge" for penalty_ridge */
  const char *lambda_name, *centre_name; /* of its arguments; the second may be NULL */
  bool any_sign;                         /* of lambda */
  bool kinked;
  /* Where lambda is not 0, a coordinate must be: "non-negative", "positive" or NULL. */
  const char *needs;
  bool is_divergence; /* lambda defaults to 1, and the centre is positive and defaults to 1 */
  void (*add)(const mirror_penalty *penalty, mirror_penalty_sums *sums);
};

/* The family of this name, or NULL. */
const mirror_penalty_family *mirror_penalty_family_find(const char *name);

/* An argument that was not given is NULL. */
mirror_objective *mirror_penalty_build(const mirror_penalty_family *family,
                                       const gsl_vector *lambda, const gsl_vector *centre,
                                       mirror_error *error);

/* The evaluator of f = 0. An objective with this `bind` is its penalties alone. */
mirror_bind_evaluator mirror_bind_zero;

/* Adds up the objective's penalties in d dimensions. NULL if they are all 0, or after a failure
 * that shows in the pool. */
const mirror_separable *mirror_add_penalties(const mirror_objective *objective, size_t d,
                                             mirror_pool *pool);

#endif
