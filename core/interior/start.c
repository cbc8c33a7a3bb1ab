/* Where the path starts. From outside the polytope it is quick only if the first slacks and duals
 * are at least as large as the solution's, so a start that proves too small is made again. */
#include "interior/path.h"

/* Mehrotra's: the first slacks are this many times the worst violation. */
static const double overshoot = 1.5;

/* Makes the first point unique along a free variable, and is too slight to move it otherwise. */
static const double free_stiffness = 1e-6;

/* A step is short under the first length, and blocked under the second. */
static const double short_step = 0.1, blocked_step = 1e-3;

/* An iterate of this many times the start has outgrown it. The next start is larger than that
 * iterate by the second factor. */
static const double outgrown = 1e3, margin = 100;

/* No start is to blame for short steps where the error is under the first. Nor are multipliers that
 * have grown, once it is under the second: they do so on any polytope without an interior. */
static const double small_error = 1e-6, rounded_error = 1e-13;

/* The least of the objective plus the squared distances of the activities from the points of their
 * ranges that are nearest to 0. Those are left in `moves`. */
static bool find_least_squares_point(mirror_path *path) {
  const mirror_standard_form *form = path->form;
  const size_t n = form->n, order = n + form->m;
  double *nearest = path->moves;
  for (const mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++) {
    path->stiffness[l->activity] = 1;
    if (l->sign * l->value > 0 && (!mirror_limit_has_price(l) || l->activity >= n))
      nearest[l->activity] = l->value;
  }
  for (size_t j = 0; j < n; j++)
    path->point[j] = !isnan(form->fixed[j])                  ? form->fixed[j]
                     : form->entropy && form->entropy[j] > 0 ? nearest[j] + 1
                                                             : nearest[j];
  mirror_equations_evaluate(&path->equations, path->point);
  for (size_t k = 0; k < order; k++) {
    const double target = k < n ? 0 : isnan(form->fixed[k]) ? nearest[k] : form->fixed[k];
    path->rhs[k] = target - path->equations.values[k];
  }
  path->balance = 1;
  mirror_fill(order, INFINITY, path->tolerances);
  for (size_t j = 0; j < n; j++)
    path->stiffness[j] += free_stiffness;
  if (!mirror_path_factorise(path))
    return false;
  mirror_kkt_solve(path->kkt, path->rhs, path->tolerances, path->step);
  mirror_add(order, path->point, 1, path->step, path->point);
  mirror_equations_evaluate(&path->equations, path->point);
  return true;
}

/* Shifts each slack by the first size, and gives it the dual that makes all products equal, so that
 * a distant limit has no say. */
static bool centre_pairs(mirror_path *path) {
  const mirror_standard_form *form = path->form;
  path->pair_count = 0;
  for (size_t l = 0; l < form->limit_count; l++) {
    const mirror_limit *limit = &form->limits[l];
    const double activity = mirror_activity(&path->equations, path->point, limit->activity);
    const double distance = limit->sign * (activity - limit->value),
                 mu = path->first_slack * path->first_dual;
    mirror_pair pair = {mirror_max(distance, 0) + path->first_slack, 0, 0, 1};
    pair.dual = (mu + limit->barrier) / pair.slack;
    if (mirror_limit_has_price(limit)) {
      /* The point of the central path, where both products are mu and nothing is missed. */
      const double near = mu / limit->price, half = fabs(distance) / 2;
      const double lesser = near + near * near / (hypot(half, near) + half);
      pair.slack = lesser + mirror_max(distance, 0);
      pair.excess = lesser + mirror_max(-distance, 0);
      pair.dual = mu / pair.slack;
      pair.spare = mu / pair.excess;
    }
    path->pairs[l] = pair;
    path->pair_count += 1 + mirror_limit_has_price(limit);
  }
  return mirror_path_measure(path);
}

bool mirror_path_start(mirror_path *path) {
  const mirror_standard_form *form = path->form;
  if (!find_least_squares_point(path))
    return false;
  path->first_slack = path->first_dual = 1;
  for (const mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++) {
    const double activity = mirror_activity(&path->equations, path->point, l->activity);
    path->first_slack = mirror_max(-overshoot * l->sign * (activity - l->value), path->first_slack);
    path->first_dual = mirror_max(fabs(activity - path->moves[l->activity]), path->first_dual);
  }
  return centre_pairs(path);
}

static bool slacks_were_small(const mirror_path *path) {
  return path->equations.primal_size > outgrown * path->first_slack && path->length < short_step &&
         path->dual_error > small_error;
}

static bool duals_were_small(const mirror_path *path) {
  return mirror_largest_multiplier(path->form, path->point) > outgrown * path->first_dual
             ? path->length < short_step && path->primal_error > rounded_error
             : path->length < blocked_step && path->primal_error > small_error;
}

bool mirror_path_is_jammed(const mirror_path *path) {
  return slacks_were_small(path) || duals_were_small(path);
}

bool mirror_path_restart(mirror_path *path) {
  const double factor = duals_were_small(path) ? margin : 1;
  path->first_slack = mirror_max(margin * path->equations.primal_size, path->first_slack);
  path->first_dual =
      factor * mirror_max(mirror_largest_multiplier(path->form, path->point), path->first_dual);
  return centre_pairs(path);
}
