#include "kernels/root.h"
#include "kernels/vector.h"
#include <gsl/gsl_roots.h>

/* Brent's method multiplies two values, which must not overflow. */
static const double largest_value = 1e150;
/* Several times the bisections that narrow an interval to rounding. */
enum { MOST_STEPS = 200 };

typedef struct {
  gsl_function function;
  double lower, upper, at_lower, at_upper;
} bracket;

/* GSL reports a value that is not finite, or ends of one sign, to its handler. It sees neither: the
 * ends give the values that were checked. */
static double finite_value(double x, void *data) {
  const bracket *b = data;
  const double value = x == b->lower   ? b->at_lower
                       : x == b->upper ? b->at_upper
                                       : GSL_FN_EVAL(&b->function, x);
  return isnan(value) ? 0 : mirror_clamp(value, -largest_value, largest_value);
}

double mirror_root(gsl_function function, double lower, double upper, double tolerance) {
  bracket b = {function, lower, upper, GSL_FN_EVAL(&function, lower), 0};
  if (!(b.at_lower < 0 && lower < upper))
    return lower;
  b.at_upper = GSL_FN_EVAL(&function, upper);
  if (!(b.at_upper > 0))
    return upper;

  double state[32];
  gsl_root_fsolver solver = {.type = gsl_root_fsolver_brent, .state = state};
  gsl_function guarded = {finite_value, &b};
  if (solver.type->size > sizeof state || gsl_root_fsolver_set(&solver, &guarded, lower, upper))
    return NAN;
  for (int i = 0; i < MOST_STEPS && gsl_root_fsolver_iterate(&solver) == 0; i++)
    if (solver.x_upper - solver.x_lower <= tolerance + 2 * DBL_EPSILON * fabs(solver.root))
      break;
  return solver.root;
}
