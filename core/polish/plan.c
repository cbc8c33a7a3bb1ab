/* Which direction takes the next step. Iterative ones are cheap to try and are judged by their
 * record. A direct solve comes when they have cost as much as it would, or promise to. */
#include "polish/polish.h"

enum { LEAST_EXTRA = 10 }; /* coordinates that join a round: enough to repay its gradient */

/* How many coordinates on their bounds join the free ones: all if that is cheap, as many again if
 * that is affordable, and else an eighth. QR must see all that it can, to price them accurately. */
static size_t extra_coordinates(const mirror_polish *polish) {
  enum { QR_EXTRA = 200, CAUTIOUS_SHARE = 8 };
  const mirror_model *model = &polish->model;
  const size_t d = model->set->d, free_count = model->free_count;
  const size_t extra = free_count > LEAST_EXTRA ? free_count : LEAST_EXTRA;
  if (mirror_newton_cost(&polish->newton, model, d) <=
          mirror_max(model->step_cost, MIRROR_NEGLIGIBLE_COST) ||
      (polish->newton.uses_qr && d <= 2 * free_count + QR_EXTRA))
    return d;
  return mirror_polish_affords(polish, mirror_fewer(free_count + extra, d), 1)
             ? extra
             : LEAST_EXTRA + free_count / CAUTIOUS_SHARE;
}

/* At the pace of its record; 0 if it has none. */
static double cost_to_finish(const mirror_direction *direction, double accuracy) {
  static const double most_digits = 1e-10, least_digits = 0.1; /* also if the gap is no guide */
  if (direction->record.cost == 0)
    return 0;
  const double wanted = -log(mirror_clamp(accuracy, most_digits, least_digits));
  return direction->record.gain > 0 ? wanted * direction->record.cost / direction->record.gain
                                    : INFINITY;
}

/* Replaces the best direction by one with a better record, or by one without a record whose trial
 * costs little beside what it might save. */
static void challenge(mirror_direction **best, mirror_direction *other, double trial_cost,
                      double accuracy, double direct_cost) {
  static const double trial_share = 0.2;
  const double to_beat = cost_to_finish(*best, accuracy);
  if (other->record.cost > 0 ? cost_to_finish(other, accuracy) < to_beat
                             : trial_cost < trial_share * mirror_min(to_beat, direct_cost))
    *best = other;
}

static mirror_direction *best_iterative(mirror_polish *polish, double accuracy,
                                        double direct_cost) {
  enum { BAND_ROUNDS = 4 }; /* it is factored anew for each face, and a face takes a few to find */
  const mirror_model *model = &polish->model;
  if (!mirror_conjugate_applies(model))
    return NULL;
  mirror_direction *best = &polish->conjugate.by_diagonal.direction;
  if (mirror_coordinate_descent_applies(model))
    challenge(&best, &polish->coordinate.direction, mirror_coordinate_descent_cost(model), accuracy,
              direct_cost);
  challenge(&best, &polish->conjugate.by_band.direction,
            BAND_ROUNDS * mirror_band_cost(&polish->conjugate.band, model), accuracy, direct_cost);
  return best;
}

/* By what factor a direct solve may exceed the work so far; 0 if it is not wanted. */
static double overdraft(const mirror_polish *polish, double direct_cost, double iterative_cost) {
  /* Once it is under way or the others have failed; and where they are known to be slow. */
  static const double committed = 2, sparse = 20;
  /* Times the direct cost. A record understates the pace to come, and one solve may not do. */
  static const double slower = 3, hopeless = 10;
  if (polish->model.evaluator->sparse_solutions)
    return sparse;
  if (polish->direction == &polish->newton.direction || iterative_cost > hopeless * direct_cost)
    return committed;
  return iterative_cost == 0 || iterative_cost > slower * direct_cost;
}

mirror_direction *mirror_polish_plan(mirror_polish *polish, double accuracy) {
  mirror_model *model = &polish->model;
  if (mirror_interior_is_due(polish, model->point))
    return &polish->interior.direction;
  mirror_model_choose(model, extra_coordinates(polish));
  if (model->count == 0)
    return NULL;
  const double direct_cost = mirror_newton_cost(&polish->newton, model, model->count);
  mirror_direction *iterative = best_iterative(polish, accuracy, direct_cost);
  const double iterative_cost = iterative ? cost_to_finish(iterative, accuracy) : INFINITY;
  if (mirror_polish_affords(polish, model->count, overdraft(polish, direct_cost, iterative_cost)))
    return &polish->newton.direction;
  if (iterative)
    mirror_model_choose(model, model->set->d - 1);
  return iterative;
}

mirror_direction *mirror_polish_plan_bound(mirror_polish *polish) {
  static const double needed = 2; /* the run can end no other way, so it may overdraw */
  mirror_model *model = &polish->model;
  mirror_model_choose(model, extra_coordinates(polish));
  if (model->count && mirror_polish_affords(polish, model->count, needed))
    return &polish->newton.direction;
  mirror_model_choose(model, 0);
  if (!model->count || !mirror_conjugate_applies(model))
    return NULL;
  mirror_direction *best = &polish->conjugate.by_diagonal.direction;
  challenge(&best, &polish->conjugate.by_band.direction, INFINITY, 0, INFINITY);
  return best;
}

/* The gap need not fall at every step, so only new lows count. Old rounds fade, since a direction
 * speeds up as the face settles, and slows down as the easy part of the error goes. */
void mirror_polish_review(mirror_polish *polish, double merit) {
  static const double fading = 0.7;
  mirror_direction *direction = polish->direction;
  const double gain = mirror_max(log(polish->schedule.least_merit / merit), 0);
  const double cost = polish->model.spent - polish->schedule.reviewed;
  if (direction && isfinite(gain)) {
    direction->record.gain = fading * direction->record.gain + gain;
    direction->record.cost = fading * direction->record.cost + cost;
  }
  polish->schedule.least_merit = mirror_min(merit, polish->schedule.least_merit);
  polish->schedule.reviewed = polish->model.spent;
}
