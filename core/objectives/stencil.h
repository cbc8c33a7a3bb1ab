/* One second-order difference along a direction of a null basis. */
#ifndef MIRROR_STENCIL_H
#define MIRROR_STENCIL_H

#include "domains/null_basis.h"
#include "objectives/point.h"

/* Along the basis's chosen direction; without one, along the way to the inside of the set. */
typedef struct {
  mirror_evaluator *evaluator;
  mirror_null_basis basis;
  const mirror_point *point; /* with its value */
  mirror_point probe;
} mirror_stencil_line;

typedef struct {
  double step;  /* the one taken; 0 if there is no room, or with a slope that is not finite */
  double slope; /* along the direction plus `tilt` times the way to the inside */
  double tilt;
  double bend;     /* the second difference */
  double rounding; /* of the slope, if the values are right to the last place */
} mirror_stencil;

/* Central if there is room, and else one-sided. The step shrinks until the set holds the stencil
 * and f is finite on it. */
mirror_stencil mirror_take_stencil(mirror_stencil_line *line, double step);

#endif
