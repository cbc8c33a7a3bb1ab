/* A program in the units and the shape that the interior-point method works in:
 *
 *   minimise x'(Q + diagonal)x/2 + c'x + sum_j entropy_j x_j (log x_j - 1) + |Bx - b|^2/2
 *
 * and the terms of a list of limits. M is the rows of A above those of B. The activities are x and
 * then Mx, and a vector "by activity" has n + m entries. */
#ifndef MIRROR_STANDARD_FORM_H
#define MIRROR_STANDARD_FORM_H

#include "interior/basis.h"
#include "interior/program.h"

/* sign * (activity - value) >= 0, which may be missed at `price` a unit. So a bound has an infinite
 * price, and an l1 term is a linear one plus a limit. */
typedef struct {
  size_t activity;
  double sign, value, price;
  double barrier; /* the weight of a term -log(activity - value) */
} mirror_limit;

static inline bool mirror_limit_has_price(const mirror_limit *limit) {
  return limit->price < INFINITY;
}

typedef struct {
  size_t n, m, limited;   /* the last counts the rows of A */
  mirror_matrix Q, M, Mt; /* sparse; Q has no diagonal, and Mt is the transpose of M */
  mirror_matrix given_M;  /* as it was before the change of basis, if there is one */
  double *diagonal, *c;
  double *entropy; /* or NULL */
  double *fixed;   /* by activity: the value of an equality, or b; NaN for the others */
  mirror_limit *limits;
  size_t limit_count;

  /* Powers of 2: the program's activities and objective are these times ours. */
  double *units, cost_unit;
  mirror_basis basis; /* the program's x is this times ours, after the units */
} mirror_standard_form;

/* False if the pool fails. */
bool mirror_standard_form_init(mirror_standard_form *form, const mirror_program *program,
                               const mirror_context *context, mirror_pool *pool);

/* A limit that also keeps a logarithm's argument positive, so that x may never pass it. */
static inline bool mirror_limit_is_steep(const mirror_standard_form *form,
                                         const mirror_limit *limit) {
  return limit->barrier > 0 ||
         (form->entropy && limit->activity < form->n && form->entropy[limit->activity] > 0 &&
          limit->sign > 0 && isinf(limit->price));
}

/* scaling.c: chooses the units for a form that is still in the program's. False if memory runs out.
 */
bool mirror_choose_units(mirror_standard_form *form);

#endif
