/* A trial passes when its acceptance ratio, the linearisation error over the descent bound, is at
 * most 1. */
#include "methods/step.h"
#include "objectives/linearisation.h"

/* Each failure cuts h by more than the last, so this many trials span all doubles. */
enum { MOST_TRIALS = 60 };
/* These leave room for products with h on either side. */
static const double least_step = 1e-305, extreme_step = 1e290, most_total_growth = 1e250;

/* With gamma_k fixed in advance, the proofs let h grow only at a restart. */
static bool may_grow(const mirror_iterates *it) {
  return !it->method->accelerated || (it->r == 0 && !it->momentum);
}

/* What the test must add for a penalty that the step took by its tangent. */
static double penalty_error(const mirror_iterates *it) {
  const mirror_separable *h = it->evaluator->penalty;
  if (!mirror_linearises(it->geometry) || !h->curved)
    return 0;
  if (h->steep && isinf(mirror_separable_value(it->evaluator->context, h, it->z_next.x)))
    return INFINITY;
  return mirror_separable_error(h, it->y.x, it->x_next.x, it->y.gradient, it->whole_gradient);
}

/* NaN if the trial is not finite. */
static double acceptance_ratio(mirror_iterates *it) {
  static const double too_near_boundary = 2; /* a ratio that halves h */
  mirror_evaluator *evaluator = it->evaluator;
  const mirror_evaluator_ops *ops = evaluator->ops;
  if (ops->step_to_boundary &&
      ops->step_to_boundary(evaluator, it->y.image, it->step.image) < it->share)
    return too_near_boundary;
  const double error =
      penalty_error(it) + mirror_linearisation_error(evaluator, &it->y, &it->x_next, &it->step,
                                                     it->share, it->descent_bound);
  if (!isfinite(error) || isnan(it->descent_bound))
    return NAN;
  /* A step that is only rounding has no curvature to speak of. */
  const bool null_step =
      it->descent_bound == 0 && mirror_scaled_max_norm(it->geometry, it->step.x) <=
                                    4 * DBL_EPSILON * mirror_scaled_max_norm(it->geometry, it->y.x);
  return error <= 0 || null_step ? 0 : error / it->descent_bound;
}

static void grow(mirror_iterates *it, double factor) {
  it->h = mirror_min(it->h * factor, mirror_max(it->h, it->search.limit));
}

/* Growth trades rejected trials against steps that are too short. */
static const double steady_growth = 1 / 0.9; /* about one trial in seven then fails */
static const double easy_ratio = 0.1;        /* under it a step was far too short */
static const double target_ratio = 0.5;      /* what a leap aims for */
enum { EASY_STEPS_TO_LEAP = 3, LONGEST_LEAP = 16 };

static void grow_after_step(mirror_iterates *it, double ratio) {
  it->search.largest_ratio = mirror_max(ratio, it->search.largest_ratio);
  const size_t easy = it->search.easy_steps = ratio < easy_ratio ? it->search.easy_steps + 1 : 0;
  if (may_grow(it))
    grow(it, easy < EASY_STEPS_TO_LEAP
                 ? steady_growth
                 : mirror_min(target_ratio / ratio, (double)mirror_fewer(easy, LONGEST_LEAP)));
}

/* The ratio tells how far h is off, exactly so only for a quadratic's first step. Otherwise it is
 * trusted up to 2^failures, and many failures cut by nearly that whatever it says. */
static double reduction(const mirror_iterates *it, double ratio, int failures) {
  enum { GENTLE_FAILURES = 5 };
  if (it->evaluator->constant_hessian && it->k == 0 && isfinite(ratio))
    return mirror_max(2, ratio);
  return mirror_max(mirror_min(ratio, ldexp(1, failures)),
                    mirror_max(ldexp(1, failures - GENTLE_FAILURES), 2));
}

static bool backtrack(mirror_iterates *it) {
  const double first = it->h;
  bool nonfinite = false;
  for (int trial = 1; trial <= MOST_TRIALS && it->h > least_step; trial++) {
    const double ratio = it->method->propose(it) ? acceptance_ratio(it) : NAN;
    if (ratio <= 1) {
      it->search.nonfinite += nonfinite;
      it->search.taken = it->h;
      grow_after_step(it, ratio);
      return true;
    }
    /* Past the first step, a y that is not finite is the fault of the momentum. */
    if (mirror_halted(it->evaluator->context) ||
        !mirror_evaluate(it->evaluator, &it->y, MIRROR_BOTH))
      break;
    nonfinite |= isnan(ratio);
    it->h /= reduction(it, ratio, trial);
    it->search.easy_steps = 0;
  }
  it->search.nonfinite += nonfinite;
  it->h = first;
  return false;
}

bool mirror_step(mirror_iterates *it) {
  const mirror_set *set = it->geometry->set;
  if (it->adaptive ? !backtrack(it) : !it->method->propose(it))
    return false;
  if (!set->bounded && !(mirror_max_norm(set->d, it->x_next.x) < DBL_MAX / 4))
    return false;
  /* Where the two are one point, z inherits what the test found out at x. */
  if (it->adaptive && it->share == 1 && !it->method->regularized)
    mirror_point_copy(it->evaluator, &it->x_next, &it->z_next);
  mirror_point_swap(&it->x, &it->x_next);
  mirror_point_swap(&it->z, &it->z_next);
  double *const zeta = it->zeta;
  it->zeta = it->zeta_next;
  it->zeta_next = zeta;
  it->A = it->A_next;
  it->k++;
  return true;
}

void mirror_begin_epoch(mirror_iterates *it) {
  /* Where h grows only here, it aims higher, and always tries a little more. */
  static const double restart_ratio = 0.7, least_growth = 1.5, most_growth = 1000;
  if (it->adaptive && !may_grow(it) && it->k > 0)
    grow(it, mirror_clamp(restart_ratio / it->search.largest_ratio, least_growth, most_growth));
  it->k = 0;
  it->A = it->first_weight = it->search.largest_ratio = 0;
}

/* With f = 0 any step is safe, and one this far beyond the penalty's curvature is the answer. */
static double solving_step(mirror_iterates *it) {
  static const double beyond = 1e14;
  const mirror_geometry *geometry = it->geometry;
  const mirror_separable *h = it->evaluator->penalty;
  if (!it->evaluator->vanishes || !h || !h->curved || mirror_linearises(geometry))
    return 0;
  double *rates = it->step.x, flattest = INFINITY;
  geometry->map->inverse_hessian(geometry->set, &(mirror_prox){.scaling = geometry->scaling},
                                 it->x.x, rates);
  for (size_t j = 0; j < h->d; j++) {
    const mirror_coordinate own = mirror_separable_at(h, j);
    const double curvature = rates[j] * mirror_coordinate_curvature(&own, it->x.x[j]);
    flattest = curvature > 0 ? mirror_min(curvature, flattest) : flattest;
  }
  return mirror_min(beyond / flattest, extreme_step);
}

void mirror_guess_step(mirror_iterates *it) {
  /* With a unit diagonal, the curvature along the gradient is seldom below 1. */
  static const double unit_diagonal_step = 0.6;
  const mirror_geometry *geometry = it->geometry;
  mirror_set *set = geometry->set;
  double *move = it->step.x;
  set->ops->gap(set, &(mirror_gap_query){it->x.x, it->x.gradient, &geometry->prox, .zeta = it->zeta,
                                         .slopes = move});
  mirror_multiply(set->d, geometry->scaling, move, move);
  const double slope = mirror_scaled_max_norm(geometry, move);

  /* The step that moves zeta by about its own natural size. */
  double size = set->dual_unit;
  if (mirror_projects(geometry)) {
    size = mirror_scaled_max_norm(geometry, it->x.x);
    if (size == 0)
      size = it->x.value != 0 ? fabs(it->x.value) / slope : 1;
  }
  it->h = geometry->prox.scaled && it->evaluator->constant_hessian ? unit_diagonal_step
          : slope > 0 ? mirror_clamp(size / slope, 1 / extreme_step, extreme_step)
                      : 1;
  it->h = mirror_max(solving_step(it), it->h);
  it->search.taken = it->h;
  it->search.limit = mirror_min(it->h * most_total_growth, extreme_step);
  it->search.easy_steps = EASY_STEPS_TO_LEAP - 1;
}
