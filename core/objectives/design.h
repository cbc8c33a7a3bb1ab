/* -log det M with M = X' diag(x) X, which is the image. X is replaced by an orthonormal basis of
 * its columns: that changes the value by a constant and keeps M well conditioned. */
#ifndef MIRROR_DESIGN_H
#define MIRROR_DESIGN_H

#include "objectives/objective.h"

/* A pivot under this share of its diagonal entry, or of the first pivot, is rounding error. */
#define MIRROR_SINGULAR 1e-13

typedef struct {
  mirror_objective objective;
  mirror_matrix basis;
  double offset;
} mirror_design;

mirror_bind_evaluator mirror_design_bind;

#endif
