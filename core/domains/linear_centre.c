/* The default start on a linear domain. */
#include "domains/linear.h"
#include <stdint.h>

/* Each round frees at least one limit, and as a rule half of those that are left. */
enum { MOST_ROUNDS = 40 };

/* Limits nearer than the first share of x's size are pushed away from. Those that stay nearer than
 * the second cannot be left. */
static const double close_by = 1e-3, stuck = 1e-9;

/* 1 near the lower limit alone, and -1 near the upper. */
static int inward_sign(double down, double up, double near) {
  return (down < near) - (up < near);
}

/* The sum of the inward normals of the limits that are near x. Returns their number. */
static size_t inward_direction(mirror_linear_set *linear, const double *x, double near,
                               double *out) {
  mirror_set *set = &linear->set;
  const mirror_prox plain = mirror_linear_plain(linear);
  mirror_fill(set->d, 0, out);
  const mirror_face face = mirror_face_at(set, &plain, x, out);
  double *signs = linear->gap.lambda;
  size_t count = 0;
  for (size_t i = 0; i < set->rows; i++) {
    const double norm = linear->rows.norms[i];
    const int sign =
        inward_sign(-face.below[face.groups + i], face.above[face.groups + i], near * norm);
    signs[i] = sign ? sign / norm : 0;
    count += sign != 0;
  }
  mirror_rows_transposed(set->context, face.A, MIRROR_ENTRIES, signs, out);
  for (size_t j = 0; j < set->d; j++) {
    const int g = !face.groups ? -1 : face.group ? face.group[j] : 0;
    const bool on_kink = set->kinks && x[j] == set->kinks[j];
    const int own = inward_sign(x[j] - set->lower[j], set->upper[j] - x[j], near);
    const int shared = g < 0 || on_kink ? 0 : inward_sign(-face.below[g], face.above[g], near);
    out[j] += own + (shared ? shared * face.normal[j] : 0);
    count += (size_t)(own != 0) + (size_t)(shared != 0);
  }
  return count;
}

/* A push against some limits leaves one of them if any can be left. So the mean of the pushed
 * points lies in the relative interior. */
static void move_inside(mirror_linear_set *linear, double *x) {
  mirror_set *set = &linear->set;
  const mirror_prox plain = mirror_linear_plain(linear);
  const double largest = mirror_max_norm(set->d, x);
  const double length = largest > 0 ? largest : mirror_min(set->reach, 1);
  double *pushed = linear->gap.slopes, near = close_by;
  size_t before = SIZE_MAX;
  for (int round = 0; round < MOST_ROUNDS; round++) {
    size_t held = inward_direction(linear, x, near * length, pushed);
    if (held >= before && near == close_by) {
      near = stuck;
      before = SIZE_MAX;
      held = inward_direction(linear, x, near * length, pushed);
    }
    if (held == 0 || held >= before)
      return;
    before = held;
    mirror_add(set->d, x, length, pushed, pushed);
    mirror_linear_project(set, &plain, pushed, pushed);
    if (!mirror_finite(set->d, pushed))
      return;
    mirror_mix(set->d, x, 1.0 / (round + 2), pushed, x);
  }
}

/* The point nearest to the centre of `within`: in entropy where there is such a map, since that
 * keeps off every bound that can be left. */
void mirror_linear_centre(mirror_set *set, bool positive, double *x) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  mirror_set *within = linear->within;
  mirror_prox plain =
      set->context->literal ? mirror_linear_plain(linear) : mirror_linear_natural(linear);
  double *zeta = linear->gap.slopes;
  plain.greedy = true;
  within->ops->centre(within, positive, x);
  if (set->map && set->map->inverse(set, x, zeta)) {
    set->map->apply(set, &plain, zeta, x);
    if (mirror_finite(set->d, x) || set->context->error.code)
      return;
    within->ops->centre(within, positive, x);
  }
  mirror_linear_project(set, &plain, x, x);
  if (positive && mirror_finite(set->d, x))
    move_inside(linear, x);
}

void mirror_linear_interior(mirror_set *set, double *x) {
  mirror_linear_centre(set, false, x);
  if (mirror_finite(set->d, x))
    move_inside((mirror_linear_set *)set, x);
}

/* On simplices with lower bounds of 0, the map's phi is the entropy, and the image of the prior is
 * the minimiser. Elsewhere it is as good a start as the centre. */
bool mirror_linear_minimise(mirror_set *set, const mirror_prox *prox, double *x) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  const mirror_separable *h = prox->penalty;
  const double weight = h->entropy ? mirror_least(set->d, h->entropy) : 0;
  if (!set->map || !h->entropy || weight == 0)
    return false;
  double *zeta = linear->gap.slopes;
  for (size_t j = 0; j < set->d; j++)
    zeta[j] = 1 + h->log_prior[j] - (h->linear ? h->linear[j] / h->entropy[j] : 0);
  const mirror_prox step = {.scaling = prox->scaling, .step = 1 / weight, .greedy = true};
  return mirror_finite(set->d, zeta) &&
         mirror_linear_step(linear, linear->within->map, &step, zeta, x);
}
