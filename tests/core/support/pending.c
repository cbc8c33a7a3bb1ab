/* Stand-ins for what the header declares and the core does not define yet. */
#include <mirroropt.h>
#include <stdio.h>

// NOLINTBEGIN
#pragma GCC diagnostic ignored "-Wunused-parameter"
#define PENDING(type, name, ...)                                                                   \
  __attribute__((weak)) type *name(__VA_ARGS__, mirror_error *error) {                             \
    (void)snprintf(error->message, sizeof error->message, "PENDING %s", #name);                    \
    return NULL;                                                                                   \
  }
#define V const gsl_vector *
#define M const gsl_matrix *
#define S const gsl_spmatrix *
PENDING(mirror_objective, mirror_objective_least_squares_weighted, M A, V b, V w, bool i)
PENDING(mirror_objective, mirror_objective_least_squares_weighted_sparse, S A, V b, V w, bool i)
PENDING(mirror_objective, mirror_objective_least_squares_weighted_many, M A, M b, M w, bool i)
PENDING(mirror_objective, mirror_objective_least_squares_weighted_many_sparse, S A, M b, M w,
        bool i)
PENDING(mirror_objective, mirror_objective_logistic_weighted, M A, V b, V w, bool i)
PENDING(mirror_objective, mirror_objective_logistic_weighted_sparse, S A, V b, V w, bool i)
PENDING(mirror_objective, mirror_penalty_linear, V a)
PENDING(mirror_objective, mirror_penalty_log, V a)
PENDING(mirror_objective, mirror_penalty_ridge, V a, V b)
PENDING(mirror_objective, mirror_penalty_l1, V a, V b)
PENDING(mirror_objective, mirror_penalty_entropy, V a, V b)
PENDING(mirror_objective, mirror_objective_sum, size_t n, const mirror_objective *const *t, V w)
PENDING(mirror_domain, mirror_domain_simplex_range, double a, double b, V l, V u)
PENDING(mirror_domain, mirror_domain_linear, M A, V l, V u, const mirror_domain *w)
PENDING(mirror_domain, mirror_domain_linear_sparse, S A, V l, V u, const mirror_domain *w)
PENDING(mirror_domain, mirror_domain_product, size_t n, const mirror_domain *const *t, size_t d,
        const size_t *b)

// NOLINTEND
