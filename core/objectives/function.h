/* A user's function. */
#ifndef MIRROR_FUNCTION_H
#define MIRROR_FUNCTION_H

#include "objectives/objective.h"

typedef struct {
  mirror_objective objective;
  mirror_function *function;
  mirror_hessian *hessian; /* or NULL */
  void *data;
  double lipschitz; /* of its gradient where that is known, or 0 */
} mirror_user_function;

#endif
