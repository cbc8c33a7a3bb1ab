/* The default start on a linear domain. */
#include "domains/linear.h"

/* Each round frees at least one limit, and as a rule half of those that are left. */
enum { MOST_ROUNDS = 40 };

/* A limit that a push as long as the set leaves by less than this share cannot be left. */
static const double stuck = 1e-9;

/* The sum of the inward unit normals of the bounds and inequalities that hold x. Returns their
 * number. */
static size_t inward_direction(mirror_linear_set *linear, const double *x, double near,
                               double *out) {
  const mirror_set *set = &linear->set;
  const mirror_rows *rows = &linear->rows;
  double *image = linear->face.image, *signs = linear->face.sizes;
  size_t count = 0;
  mirror_row_dual_product(&linear->dual, MIRROR_ENTRIES, x, image);
  for (size_t i = 0; i < set->rows; i++) {
    const double norm = rows->norms[i];
    const int sign =
        (image[i] - rows->lower[i] < near * norm) - (rows->upper[i] - image[i] < near * norm);
    signs[i] = sign && norm > 0 ? sign / norm : 0;
    count += signs[i] != 0;
  }
  mirror_rows_transposed(set->context, &rows->A, MIRROR_ENTRIES, signs, out);
  for (size_t j = 0; j < set->d; j++) {
    const int sign = (x[j] - set->lower[j] < near) - (set->upper[j] - x[j] < near);
    out[j] += sign;
    count += sign != 0;
  }
  return count;
}

/* A push against some limits leaves one of them if any can be left. So the mean of the pushed
 * points lies in the relative interior. */
void mirror_linear_move_inside(mirror_set *set, double *x) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  const mirror_prox plain = mirror_linear_plain(linear);
  const double largest = mirror_max_norm(set->d, x);
  const double length = largest > 0 ? largest : mirror_min(set->reach, 1);
  double *pushed = linear->gap.slopes;
  size_t before = set->d + set->rows + 1;
  for (int round = 0; round < MOST_ROUNDS; round++) {
    const size_t held = inward_direction(linear, x, stuck * length, pushed);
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
  mirror_prox plain = mirror_linear_plain(linear);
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
    mirror_linear_move_inside(set, x);
}
