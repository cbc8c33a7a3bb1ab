/* Declared in the public header, and refused until the core defines them. */
#include "base/error.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define PENDING(type, name, ...)                                                                   \
  __attribute__((weak)) type *name(__VA_ARGS__, mirror_error *error) {                             \
    mirror_report(error, MIRROR_EINVAL, #name " is not available yet");                            \
    return NULL;                                                                                   \
  }
typedef const gsl_vector *vector;

PENDING(mirror_objective, mirror_penalty_linear, vector a)
PENDING(mirror_objective, mirror_penalty_ridge, vector a, vector b)
PENDING(mirror_objective, mirror_penalty_l1, vector a, vector b)
PENDING(mirror_objective, mirror_penalty_entropy, vector a, vector b)
PENDING(mirror_objective, mirror_penalty_log, vector a)
PENDING(mirror_objective, mirror_objective_sum, size_t n, const mirror_objective *const *t,
        vector w)
PENDING(mirror_objective, mirror_objective_function_hessian, size_t d, mirror_function *f,
        mirror_hessian *h, void *data)
PENDING(mirror_domain, mirror_domain_product, size_t n, const mirror_domain *const *t, size_t d,
        const size_t *b)
