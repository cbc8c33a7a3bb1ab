#include "objectives/differences.h"

/* A step is right when the second difference is this share of the size of f, which balances
 * rounding and truncation; or when the first is this share, which gives it ten digits. */
static const double wanted_bend = 1e-10, wanted_rise = 1e-5;
/* The first step, as a share of the coordinate. */
static const double first_step = 6e-6;
/* Over this many times its size and no less, a coordinate that changes nothing is not used. */
static const double farthest = 1e25;

void mirror_differences_init(mirror_differences *differences, mirror_evaluator *evaluator,
                             mirror_set *set, mirror_pool *pool) {
  *differences = (mirror_differences){.line = {.evaluator = evaluator,
                                               .basis = {.set = set, .pool = pool},
                                               .probe = mirror_point_alloc(evaluator, pool)},
                                      .steps = mirror_pool_doubles(pool, set->d + 1),
                                      .curvatures = mirror_pool_doubles(pool, set->d + 1)};
  mirror_differences_reset(differences);
}

void mirror_differences_reset(mirror_differences *differences) {
  differences->size = differences->calibrated_at = NAN;
}

/* What the rounding of f is relative to: its value, and what rounding x does to a sum of squares.
 */
static double value_size(const mirror_differences *differences) {
  const double value = fabs(differences->line.point->smooth), size = differences->size;
  return value + size * (sqrt(value) + DBL_EPSILON * size);
}

static bool shows_nothing(mirror_stencil at) {
  return at.slope == 0 && at.bend == 0;
}

/* Searches from the last step, until the stencil itself asks for about the step that it has. */
static mirror_stencil adapt(mirror_differences *differences, double step, double longest) {
  static const double leeway = 16, leap = 1e5;
  enum { MOST_TRIES = 16 };
  const double size = value_size(differences);
  double shortest = 0;
  mirror_stencil at = mirror_take_stencil(&differences->line, step);
  for (int i = 0; i < MOST_TRIES && at.step > 0; i++) {
    const double factor =
        shows_nothing(at)
            ? leap
            : mirror_min(sqrt(wanted_bend * size / fabs(at.bend)),
                         mirror_max(wanted_rise * size / fabs(at.slope * at.step), 1));
    const bool too_short = factor > leeway;
    if (!(too_short ? 2 * at.step > step : factor > 0 && factor * leeway < 1 && at.step < 2 * step))
      break;
    *(too_short ? &shortest : &longest) = at.step;
    step = at.step * mirror_clamp(factor, 1 / leap / leap, leap);
    if (longest < leeway * shortest)
      break;
    step = shortest < step && step < longest ? step : sqrt(shortest) * sqrt(longest);
    at = mirror_take_stencil(&differences->line, step);
  }
  return at;
}

/* The error of a stencil's slope, as far as one with a longer step shows it. Their second
 * differences give another sample of the noise. Equal values say nothing. */
static double error_beside(mirror_stencil at, mirror_stencil longer, double inward) {
  const double ratio = at.step / longer.step;
  if (!(at.step > 0 && ratio > 0 && ratio < 1) || shows_nothing(at))
    return INFINITY;
  return at.rounding + fabs(at.slope - longer.slope - (at.tilt - longer.tilt) * inward) +
         fabs(at.bend - longer.bend * ratio * ratio) / (4 * at.step);
}

/* Climbs a ladder of steps while the error falls, and then descends it if that gained nothing. */
static mirror_stencil calibrate(mirror_differences *differences, mirror_stencil first,
                                double inward, double *error) {
  static const double rung = 5.3;
  enum { MOST_RUNGS = 12 };
  mirror_stencil_line *line = &differences->line;
  mirror_stencil best = first, at = first;
  double before = INFINITY;
  *error = INFINITY;
  for (int i = 0; i < MOST_RUNGS; i++) {
    const mirror_stencil longer = mirror_take_stencil(line, rung * at.step);
    if (!(longer.step > 2 * at.step))
      break;
    /* Noise falls no faster than the step grows, so a far smaller error is luck. */
    const double seen = error_beside(at, longer, inward);
    const double own = isfinite(before) ? mirror_max(seen, before / (2 * rung)) : seen;
    if (own < *error) {
      *error = own;
      best = at;
    }
    /* Far out, f may be straight again, with another slope. */
    const double rise = fabs(longer.bend) + fabs(longer.slope * longer.step);
    if (own > rung * *error || (isfinite(*error) && rise > value_size(differences)))
      break;
    before = seen;
    at = longer;
  }
  at = first;
  for (int i = 0; i < MOST_RUNGS && best.step == at.step; i++) {
    const mirror_stencil shorter = mirror_take_stencil(line, at.step / rung);
    const double own = error_beside(shorter, at, inward);
    if (own < *error / 2) {
      *error = mirror_max(own, isfinite(*error) ? *error / (2 * rung * rung) : 0);
      best = shorter;
    }
    at = shorter;
    if (at.step == 0)
      break;
  }
  if (isinf(*error))
    *error = shows_nothing(first) ? 0 : first.rounding + fabs(first.bend) / first.step;
  return best;
}

/* The way to the inside, which a tilted stencil has a share of. */
typedef struct {
  bool known;
  double slope, error;
} inward_slope;

static mirror_stencil find_stencil(mirror_differences *differences, size_t j, double inward,
                                   double *error) {
  const mirror_point *point = differences->line.point;
  const mirror_set *set = differences->line.basis.set;
  const double x = j < set->d ? fabs(point->x[j]) : 1;
  const double step = differences->steps[j] > 0
                          ? differences->steps[j]
                          : first_step * (x > 0 ? x : mirror_min(set->reach, 1));
  const bool calibrated = differences->steps[j] > 0 && !isnan(differences->calibrated_at);
  mirror_stencil at = calibrated ? mirror_take_stencil(&differences->line, step)
                                 : adapt(differences, step, farthest * mirror_max(x, 1));
  if (error)
    *error = 0;
  if (error && at.step > 0)
    at = calibrate(differences, at, inward, error);
  differences->steps[j] = at.step;
  differences->curvatures[j] = at.step > 0 ? (fabs(at.bend) / at.step + at.rounding) / at.step : 0;
  return at;
}

static void find_inward(mirror_differences *differences, bool calibrates, inward_slope *inward) {
  const size_t d = differences->line.basis.set->d;
  mirror_null_basis_choose(&differences->line.basis, d);
  inward->slope = find_stencil(differences, d, 0, calibrates ? &inward->error : NULL).slope;
  inward->known = true;
}

static bool prepare(mirror_differences *differences, const mirror_point *point) {
  static const double nearby = 0.01; /* calibrated steps serve until f changes by this share */
  static const double loyalty =
      4; /* a change of basis spoils the steps, so it must gain this much */
  mirror_null_basis *basis = &differences->line.basis;
  const size_t d = basis->set->d;
  if (!mirror_has_faces(basis->set))
    return MIRROR_REFUSE(&basis->set->context->error,
                         "finite differences of `objective` cannot stay inside a custom `domain`, "
                         "so it needs a gradient of its own");
  if (!mirror_null_basis_prepare(basis))
    return false;
  if (isnan(differences->size)) {
    mirror_fill(d + 1, 0, differences->steps);
    mirror_fill(d + 1, 0, differences->curvatures);
  }
  differences->size = 0;
  for (size_t j = 0; j < d; j++)
    differences->size =
        mirror_max(sqrt(differences->curvatures[j]) * fabs(point->x[j]), differences->size);
  differences->line.point = point;
  if (!(fabs(point->smooth - differences->calibrated_at) <=
        nearby * fabs(differences->calibrated_at)))
    differences->calibrated_at = NAN;
  mirror_null_basis_score(basis, point->x);

  for (size_t j = 0; j < d; j++)
    basis->scores[j] *= differences->steps[j] == 0 ? loyalty : 1;
  mirror_null_basis_pivot(basis);
  return true;
}

/* The error of such a slope is large, but over the narrow range it is worth a rounding of f. */
static void add_slopes_across(mirror_differences *differences, inward_slope *inward,
                              double *gradient) {
  mirror_null_basis *basis = &differences->line.basis;
  for (size_t i = 0; i < basis->groups; i++) {
    if (!mirror_null_basis_cross(basis, i))
      continue;
    const mirror_stencil at = mirror_take_stencil(&differences->line, basis->width[i] / 4);
    if (at.tilt != 0 && !inward->known)
      find_inward(differences, false, inward);
    const double slope = at.slope - (at.tilt != 0 ? at.tilt * inward->slope : 0);
    for (size_t j = 0; j < basis->set->d; j++)
      if (basis->group[j] == (int)i)
        gradient[j] += slope * basis->normal[j] / basis->normal[basis->partner[i]];
  }
}

void mirror_differentiate(mirror_differences *differences, const mirror_point *point,
                          double *gradient, double *errors) {
  mirror_null_basis *basis = &differences->line.basis;
  const size_t d = basis->set->d;
  inward_slope inward = {0};
  mirror_fill(d, NAN, gradient);
  if (!prepare(differences, point))
    return;
  if (errors && basis->inside)
    find_inward(differences, true, &inward);
  for (size_t j = 0; j < d && !basis->set->context->error.code; j++) {
    mirror_stencil at = {0};
    double error = 0;
    (void)mirror_halted(basis->set->context);
    if (mirror_null_basis_choose(basis, j))
      at = find_stencil(differences, j, inward.slope, errors ? &error : NULL);
    else
      differences->steps[j] = differences->curvatures[j] = 0;
    if (at.tilt != 0 && !inward.known)
      find_inward(differences, false, &inward);
    gradient[j] = at.slope - (at.tilt != 0 ? at.tilt * inward.slope : 0);
    if (errors)
      errors[j] = error + fabs(at.tilt) * inward.error;
  }
  add_slopes_across(differences, &inward, gradient);
  if (errors)
    differences->calibrated_at = point->smooth;
}
