#include "methods/step.h"

enum { MOST_TRIALS = 60 };

/* With gamma_k fixed in advance, the proofs let h grow only at a restart. */
static bool may_grow(const mirror_iterates *it) {
  return !it->method->accelerated || (it->r == 0 && !it->momentum);
}

/* Convexity puts the excess between 0 and <grad f(x_next) - grad f(y), x_next - y>, and for a small
 * step at half of that. A small breach is noise in the values, and a large one a fault. */
static double function_excess(mirror_iterates *it, double linear) {
  mirror_evaluator *evaluator = it->evaluator;
  mirror_point *y = &it->y, *next = &it->x_next;
  const double excess = mirror_value_at(evaluator, next) - y->value - linear;
  const bool drowned = fabs(excess) < 100 * mirror_value_noise(evaluator, y->value);
  const bool slight = fabs(excess) < 1e-6 * (fabs(y->value) + it->span);
  if (!isfinite(excess) || (evaluator->differenced && (!slight || excess <= it->allowance)))
    return excess;
  if (!mirror_evaluate(evaluator, next, MIRROR_GRADIENT))
    return NAN;
  double *change = it->geometry->work[0];
  mirror_add(evaluator->d, next->gradient, -1, y->gradient, change);
  const double most = it->share * mirror_dot(evaluator->d, change, it->step.x);
  const double breach = mirror_max(-excess, excess - most);
  it->inconsistent |= breach > 1e-5 * (fabs(y->value) + it->span + fabs(next->value));
  return drowned || (breach > 0 && slight && !it->inconsistent) ? most / 2 : excess;
}

/* The share of the allowance that the trial uses, or NaN if it is not finite. */
static double strain(mirror_iterates *it) {
  mirror_evaluator *evaluator = it->evaluator;
  const mirror_objective_type *type = evaluator->objective->type;
  if (type->clearance && type->clearance(evaluator, it->y.image, it->step.image) < it->share)
    return 2;
  if (!type->image && !evaluator->differenced)
    mirror_evaluate(evaluator, &it->x_next, MIRROR_BOTH);
  const double linear =
      type->quadratic ? 0 : it->share * mirror_dot(evaluator->d, it->y.gradient, it->step.x);
  const double excess =
      type->image ? mirror_excess(evaluator, &it->y, &it->x_next, &it->step, it->share, linear)
                  : function_excess(it, linear);
  if (!isfinite(excess) || isnan(it->allowance))
    return NAN;
  /* A step that is only rounding has no curvature to speak of. */
  const bool still =
      it->allowance == 0 && mirror_metric_peak(it->geometry, it->step.x) <=
                                4 * DBL_EPSILON * mirror_metric_peak(it->geometry, it->y.x);
  return excess <= 0 || still ? 0 : excess / it->allowance;
}

static void grow(mirror_iterates *it, double factor) {
  it->h = mirror_min(it->h * factor, mirror_max(it->h, it->h_limit));
}

/* A little after every step, and much more after several that hardly used their allowance. */
static void after_success(mirror_iterates *it, double used) {
  it->tightest = mirror_max(used, it->tightest);
  it->idle = used < 0.1 ? it->idle + 1 : 0;
  if (may_grow(it))
    grow(it, it->idle < 3 ? 1 / 0.9 : mirror_min(0.5 / used, (double)mirror_fewer(it->idle, 16)));
}

static bool backtrack(mirror_iterates *it) {
  const double first = it->h;
  double boldest = 1;
  bool setback = false;
  for (int trial = 0; trial < MOST_TRIALS && it->h > 1e-305; trial++) {
    const double used = it->method->propose(it) ? strain(it) : NAN;
    if (used <= 1) {
      it->setbacks += setback;
      it->h_taken = it->h;
      after_success(it, used);
      return true;
    }
    /* Past the first step, a y that is not finite is the fault of the momentum. */
    if (mirror_halted(it->geometry->context) ||
        !mirror_evaluate(it->evaluator, &it->y, MIRROR_BOTH))
      break;
    /* The strain tells how far h is off, exactly so only for a quadratic. */
    boldest *= 2;
    setback |= isnan(used);
    const bool exact = it->evaluator->objective->type->quadratic && it->k == 0 && isfinite(used);
    it->h /= exact ? mirror_max(2, used)
                   : mirror_max(mirror_min(used, boldest), mirror_max(boldest / 32, 2));
    it->idle = 0;
  }
  it->setbacks += setback;
  it->h = first;
  return false;
}

bool mirror_step(mirror_iterates *it) {
  if (it->adaptive ? !backtrack(it) : !it->method->propose(it))
    return false;
  if (!it->geometry->bounded && !(mirror_max_norm(it->geometry->d, it->x_next.x) < DBL_MAX / 4))
    return false;
  /* Where the two are one point, z inherits what the test found out at x. */
  if (it->adaptive && it->share == 1 && !it->method->regularized)
    mirror_point_copy(it->evaluator, &it->x_next, &it->z_next);
  mirror_point_swap(&it->x, &it->x_next);
  mirror_point_swap(&it->z, &it->z_next);
  double *const zeta = it->zeta;
  it->geometry->anchor = it->zeta = it->zeta_next;
  it->zeta_next = zeta;
  it->A = it->A_next;
  it->k++;
  return true;
}

void mirror_begin_epoch(mirror_iterates *it) {
  if (it->adaptive && !may_grow(it) && it->k > 0)
    grow(it, mirror_clamp(0.7 / it->tightest, 1.5, 1000));
  it->geometry->anchor = it->zeta;
  it->k = 0;
  it->A = it->debt = it->tightest = 0;
}

void mirror_guess_step(mirror_iterates *it, double *work) {
  mirror_geometry *geometry = it->geometry;
  const size_t d = geometry->d;
  const double *g = it->x.gradient;
  mirror_fill(d, 0, work);
  if (geometry->summed)
    geometry->domain->type->balance(geometry, it->x.x, g, NULL, work);
  mirror_add(d, g, -1, work, work);
  mirror_multiply(d, geometry->softness, work, work);
  const double pull = mirror_metric_peak(geometry, work);

  /* The step that moves zeta by about its own natural size. */
  double size = geometry->map == &mirror_barrier_map ? 1 / geometry->radius : 1;
  if (geometry->map == &mirror_projection_map) {
    size = mirror_metric_peak(geometry, it->x.x);
    if (size == 0)
      size = it->x.value != 0 ? fabs(it->x.value) / pull : 1;
  }
  const bool unit_curvature = geometry->rescaled && it->evaluator->objective->type->quadratic;
  /* With a unit diagonal, the curvature along the gradient is seldom below 1. */
  it->h = unit_curvature ? 0.6 : !(pull > 0) ? 1 : mirror_clamp(size / pull, 1e-290, 1e290);
  it->h_taken = it->h;
  it->h_limit = mirror_min(it->h * 1e250, 1e290);
  it->idle = 2;
}
