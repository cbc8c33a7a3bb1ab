/* Monotone equations in one unknown of any size, by Newton's method with a safeguard. */
#ifndef MIRROR_MONOTONE_H
#define MIRROR_MONOTONE_H

/* Each equation puts this first in a struct of its own. */
typedef struct mirror_equation mirror_equation;
struct mirror_equation {
  /* Rises with t, and is 0 once t is good enough. Proposes the next t, or NaN. */
  double (*residual)(mirror_equation *equation, double t, double *next);
};

/* The root between `low` and `high`, which may be infinite and are not tried. The last call of
 * `residual` was at the value returned. */
double mirror_solve_monotone(mirror_equation *equation, double low, double high, double guess);

/* The number with as many doubles between it and a as between it and b. */
double mirror_middle(double a, double b);

#endif
