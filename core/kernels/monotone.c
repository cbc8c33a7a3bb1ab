/* Bisection is over the bits of the unknown, so 64 steps suffice whatever its size. */
#include "kernels/monotone.h"
#include <math.h>
#include <stdint.h>
#include <string.h>

/* Newton's method needs a few steps. After that every second one bisects. */
enum { TRUSTED_STEPS = 16, MOST_STEPS = 200 };

double mirror_middle(double a, double b) {
  if (a < 0 && b > 0)
    return 0;
  const double sign = a < 0 ? -1 : 1, ends[2] = {fabs(a), fabs(b)};
  uint64_t bits[2];
  memcpy(bits, ends, sizeof bits);
  const uint64_t between = (bits[0] + bits[1]) / 2;
  double size = 0;
  memcpy(&size, &between, sizeof size);
  return sign * size;
}

double mirror_solve_monotone(mirror_equation *equation, double low, double high, double guess) {
  double t = low < guess && guess < high ? guess : mirror_middle(low, high);
  for (int i = 0;; i++) {
    double next = NAN;
    const double residual = equation->residual(equation, t, &next);
    if (residual == 0 || next == t || i == MOST_STEPS)
      return t;
    *(residual < 0 ? &low : &high) = t;
    if (!(low < next && next < high) || (i > TRUSTED_STEPS && i % 2))
      next = mirror_middle(low, high);
    if (!(low < next && next < high))
      return t;
    t = next;
  }
}
