/* The limited-memory BFGS direction on the face, for an objective without a Hessian. */
#ifndef MIRROR_QUASI_NEWTON_H
#define MIRROR_QUASI_NEWTON_H

#include "polish/direction.h"
#include "polish/secants.h"

typedef struct {
  mirror_direction direction;
  mirror_secants secants;
  bool started; /* the secants have a diagonal */
  mirror_tangent tangent;
  double *weights; /* of the tangent */
  double
      *scattered; /* the multipliers times patternless numbers, so that their rows cannot cancel */
} mirror_quasi_newton;

/* A failure shows in the pool. */
void mirror_quasi_newton_init(mirror_quasi_newton *qn, const mirror_model *model,
                              mirror_pool *pool);

/* Forgets all pairs, and starts again from this inverse diagonal times the factor. */
void mirror_quasi_newton_start(mirror_quasi_newton *qn, const double *scaling, double factor);

/* Coordinate j's weight if it is in the working set. */
static inline double mirror_quasi_newton_weight(const mirror_quasi_newton *qn,
                                                const mirror_model *model, size_t j) {
  const double scaling = qn->secants.scaling[j];
  return model->face.curvature ? scaling / (1 + scaling * model->face.curvature[j]) : scaling;
}

/* Makes the model's working set the tangent's. */
bool mirror_quasi_newton_take_face(mirror_quasi_newton *qn, const mirror_model *model);

/* Sets the tangent for the weights, and projects the model's reduced gradient on it. False if the
 * rows are so nearly dependent there that rounding has the last word. */
bool mirror_quasi_newton_reduce(mirror_quasi_newton *qn, mirror_model *model, double *work);

/* Learns from two points with their gradients, on the tangent as it was last set. */
void mirror_quasi_newton_learn(mirror_quasi_newton *qn, const mirror_point *from,
                               const mirror_point *to, double *work);

#endif
