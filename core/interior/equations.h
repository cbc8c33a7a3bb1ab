/* The two sides of a standard form's optimality conditions, at a point that is x and then the rows'
 * multipliers y. */
#ifndef MIRROR_EQUATIONS_H
#define MIRROR_EQUATIONS_H

#include "interior/standard_form.h"

typedef struct {
  const mirror_standard_form *form;
  /* By activity: the slopes of the Lagrangian without the limits on x, and then Mx. */
  double *values;
  double *sizes; /* of the terms of each */
  double primal_size,
      slope_size; /* the largest x, and the largest terms of the objective's slope */
} mirror_equations;

/* A failure shows in the pool. */
mirror_equations mirror_equations_alloc(const mirror_standard_form *form, mirror_pool *pool);

void mirror_equations_evaluate(mirror_equations *equations, const double *point);

static inline double mirror_activity(const mirror_equations *equations, const double *point,
                                     size_t k) {
  return k < equations->form->n ? point[k] : equations->values[k];
}

/* Of the rows of A. */
static inline double mirror_largest_multiplier(const mirror_standard_form *form,
                                               const double *point) {
  return mirror_max_norm(form->limited, point + form->n);
}

/* The second derivative of the objective along x_j, apart from B's. */
static inline double mirror_curvature_at(const mirror_standard_form *form, const double *point,
                                         size_t j) {
  return form->diagonal[j] +
         (form->entropy ? form->entropy[j] / mirror_max(point[j], MIRROR_LEAST_WEIGHT) : 0);
}

#endif
