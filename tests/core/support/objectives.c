/* Hands a sum of terms to the library. */
#include "terms.h"

/* A trial point is not cleaned up as a result is, so its rounding errors add up. */
static const double CALL_ROUNDINGS = 16;

typedef struct {
  term_sum sum;
  call_log *log;
} user_data;

static mirror_evaluation user_function(const gsl_vector *x, double *value, gsl_vector *gradient,
                                       void *data) {
  const user_data *user = data;
  const bool value_only = user->sum.terms[0].value_only;
  if (!user->log->outside) {
    user->log->outside = find_infeasibility(user->log->domain, x, CALL_ROUNDINGS);
  }
  *value = call_sum(&user->sum, x, value_only ? NULL : gradient);
  return value_only ? MIRROR_VALUE_ONLY : MIRROR_EVALUATED;
}

static const mirror_objective *try_function(const term_sum *sum, call_log *log,
                                            mirror_error *error) {
  user_data *user = zeroed(sizeof *user);
  *user = (user_data){*sum, log};
  return KEEP(mirror_objective_function(log->domain->lower->size, user_function, user, error));
}

static const mirror_objective *try_weighted(const term *t, mirror_error *error) {
  const gsl_vector *w = t->row_weights ? shortest(t->row_weights) : NULL;
  const bool logistic = t->f.kind == LOGISTIC;
  if (t->form == DENSE) {
    return KEEP((logistic ? mirror_objective_logistic_weighted
                          : mirror_objective_least_squares_weighted)(t->f.A, t->f.b, w,
                                                                     t->intercept, error));
  }
  return KEEP((logistic ? mirror_objective_logistic_weighted_sparse
                        : mirror_objective_least_squares_weighted_sparse)(
      stored_as(t->f.A, t->form), t->f.b, w, t->intercept, error));
}

/* With `sized`, a penalty's lambda has an entry for each coordinate even if they are equal. */
static const mirror_objective *try_built_in(const term *t, bool sized, mirror_error *error) {
  if (t->kind == LOSS_TERM) {
    return t->row_weights || t->intercept ? try_weighted(t, error)
                                          : try_objective(&t->f, t->form, error);
  }
  const gsl_vector *lambda = sized ? t->lambda : shortest(t->lambda);
  const gsl_vector *centre = t->centre ? shortest(t->centre) : NULL;
  switch (t->kind) {
  case LINEAR_TERM:
    return KEEP(mirror_penalty_linear(lambda, error));
  case RIDGE_TERM:
    return KEEP(mirror_penalty_ridge(lambda, centre, error));
  case L1_TERM:
    return KEEP(mirror_penalty_l1(lambda, centre, error));
  case ENTROPY_TERM:
    return KEEP(mirror_penalty_entropy(lambda, centre, error));
  default:
    return KEEP(mirror_penalty_log(lambda, error));
  }
}

const mirror_objective *try_sum(const term_sum *sum, call_log *log, mirror_error *error) {
  if (sum->merged) {
    return try_function(sum, log, error);
  }
  const mirror_objective **parts = zeroed(sum->count * sizeof(const mirror_objective *));
  gsl_vector *weights = filled(sum->count, 1);
  for (size_t k = 0; k < sum->count; k++) {
    term_sum alone = *sum;
    alone.count = 1;
    alone.terms[0] = sum->terms[k];
    alone.terms[0].weight = 1;
    weights->data[k] = sum->terms[k].weight;
    parts[k] = sum->terms[k].form == FUNCTION
                   ? try_function(&alone, log, error)
                   : try_built_in(&sum->terms[k], !find_term(sum, LOSS_TERM) && k == 0, error);
    if (!parts[k]) {
      return NULL;
    }
  }
  return sum->count == 1 && weights->data[0] == 1
             ? parts[0]
             : KEEP(mirror_objective_sum(sum->count, parts, shortest(weights), error));
}

const mirror_objective *try_many(const term *t, const gsl_matrix *B, mirror_error *error) {
  const gsl_spmatrix *A = t->form == DENSE ? NULL : stored_as(t->f.A, t->form);
  if (!t->row_weights && !t->intercept) {
    return KEEP(A ? mirror_objective_least_squares_many_sparse(A, B, error)
                  : mirror_objective_least_squares_many(t->f.A, B, error));
  }
  /* An even number of right-hand sides share their weights. Otherwise the first has its own. */
  gsl_matrix *W = t->row_weights ? zeros(B->size1, B->size2 % 2 ? B->size2 : 1) : NULL;
  for (size_t k = 0; W && k < W->size2; k++) {
    gsl_matrix_set_col(W, k, k + 1 < W->size2 && k == 0 ? filled(B->size1, 1) : t->row_weights);
  }
  return KEEP(A ? mirror_objective_least_squares_weighted_many_sparse(A, B, W, t->intercept, error)
                : mirror_objective_least_squares_weighted_many(t->f.A, B, W, t->intercept, error));
}
