/* The entropy maps' steps with a penalty. They are solved in x, where the kinks are, and zeta is
 * recovered afterwards. */
#include "domains/constrained_step.h"
#include "domains/entropy.h"

/* phi / step for one coordinate; `upper` is infinite on a simplex. */
typedef struct {
  mirror_potential potential;
  double lower, upper, step;
} entropy;

/* The distance from a bound, or the least that x can show. */
static double distance(double x, double bound) {
  return mirror_max(fabs(x - bound), DBL_EPSILON / 4 * fabs(bound) + MIRROR_LEAST_WEIGHT);
}

static double entropy_slope(const mirror_potential *potential, double x, double *curvature) {
  const entropy *own = (const entropy *)potential;
  const double below = distance(x, own->lower);
  const double above = isinf(own->upper) ? 1 : distance(x, own->upper);
  *curvature = (1 / below + (isinf(own->upper) ? 0 : 1 / above)) / own->step;
  return log(below / above) / own->step;
}

/* The point with phi' = zeta. */
static double image(const entropy *own, double zeta) {
  return own->lower +
         (isinf(own->upper) ? exp(zeta) : (own->upper - own->lower) / (1 + exp(-zeta)));
}

/* Solves phi'(x) + step h'(x) = zeta within the bounds. */
static double solve(const entropy *own, mirror_coordinate h, mirror_interval bounds, double zeta) {
  if (own->lower == 0 && isinf(own->upper)) {
    const double weight = h.entropy + 1 / own->step;
    h.log_prior = (h.entropy * h.log_prior + zeta / own->step) / weight;
    h.entropy = weight;
    return mirror_coordinate_minimiser(&h, bounds);
  }
  const double plain = mirror_clamp(image(own, zeta), bounds.lower, bounds.upper);
  const double guess = image(own, zeta - own->step * mirror_coordinate_slopes(&h, plain).upper);
  h.linear -= zeta / own->step;
  return mirror_coordinate_minimiser_with(
      &h, &own->potential, bounds, bounds.lower < guess && guess < bounds.upper ? guess : plain);
}

/* phi'(x) at that solution. Near a bound x has lost the digits, and the equation has not. */
static double dual_of(const entropy *own, const mirror_coordinate *h, double x, double zeta) {
  static const double resolved = 1e-10; /* this near a bound, the distance has six digits left */
  const double below = x - own->lower, above = isinf(own->upper) ? 1 : own->upper - x;
  const bool low = below <= resolved * fabs(own->lower);
  if (!low && (isinf(own->upper) || above > resolved * fabs(own->upper)))
    return log(below / above);
  const mirror_interval slopes = mirror_coordinate_slopes(h, x);
  const double dual = zeta - own->step * (low ? slopes.upper : slopes.lower);
  if (x != 0 || !low)
    return dual;
  /* The entropy's slope was taken at the least weight, and goes on falling with the dual. */
  const double least = log(MIRROR_LEAST_WEIGHT) - (isinf(own->upper) ? 0 : log(own->upper));
  return least + (dual - least) / (1 + own->step * h->entropy);
}

void mirror_logistic_step(const mirror_set *set, const mirror_prox *prox, double *zeta, double *z) {
  for (size_t j = 0; j < set->d; j++) {
    const entropy own = {{entropy_slope}, set->lower[j], set->upper[j], prox->step};
    const mirror_coordinate h = mirror_separable_at(prox->penalty, j);
    const bool moves = own.lower < own.upper;
    z[j] = moves ? solve(&own, h, (mirror_interval){own.lower, own.upper}, zeta[j]) : own.lower;
    if (prox->greedy && moves)
      zeta[j] = dual_of(&own, &h, z[j], zeta[j]);
  }
}

typedef struct {
  mirror_constrained_step step;
  const mirror_softmax_problem *problem;
} softmax_step;

static entropy entropy_at(const mirror_softmax_problem *problem, size_t j) {
  return (entropy){
      {entropy_slope}, problem->set->lower[j] - problem->offset, INFINITY, problem->step};
}

static mirror_level take(mirror_constrained_step *step, double shift, double *x) {
  const mirror_softmax_problem *problem = ((softmax_step *)step)->problem;
  const mirror_set *set = problem->set;
  double *rates = problem->work;
  for (size_t j = 0; j < set->d; j++) {
    const entropy own = entropy_at(problem, j);
    const mirror_coordinate h = mirror_separable_at(problem->penalty, j);
    const mirror_interval bounds = {set->lower[j], set->upper[j]};
    x[j] = solve(&own, h, bounds, problem->zeta[j] - 1 - shift);
    rates[j] = bounds.lower < x[j] && x[j] < bounds.upper
                   ? mirror_coordinate_rate(&h, x[j], x[j] - own.lower, own.step)
                   : 0;
  }
  return mirror_sum_level(set->d, x, rates);
}

double mirror_softmax_step(const mirror_softmax_problem *problem, double guess, double *z) {
  mirror_set *set = problem->set;
  const size_t d = set->d;
  softmax_step own = {{.take = take,
                       .d = d,
                       .limits = problem->total,
                       .asymptote = mirror_sum(d, set->lower),
                       .x = z,
                       .other = problem->work + d},
                      problem};
  const double shift = mirror_constrained_step_solve(&own.step, guess);
  if (own.step.shortfall != 0) {
    mirror_fill(d, 1, problem->work);
    mirror_contain(set, &(mirror_prox){.scaling = problem->work}, z);
  }
  return shift;
}

void mirror_softmax_dual(const mirror_softmax_problem *problem, double shift, const double *z,
                         double *zeta) {
  const mirror_set *set = problem->set;
  for (size_t j = 0; j < set->d; j++) {
    const entropy own = entropy_at(problem, j);
    const mirror_coordinate h = mirror_separable_at(problem->penalty, j);
    zeta[j] = set->lower[j] < set->upper[j] ? 1 + dual_of(&own, &h, z[j], zeta[j] - 1 - shift) : 0;
  }
}
