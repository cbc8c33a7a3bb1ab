/* A linear domain near a point: the face of `within`, and how far each row is from its limits. */
#include "domains/linear.h"

/* Whether x is the last solve's point, whose products are known. */
static bool is_solution(const mirror_row_dual *dual, const double *x) {
  return dual->solved && memcmp(x, dual->x, dual->rows.A.columns * sizeof *x) == 0;
}

void mirror_linear_evaluate(mirror_linear_set *linear, const double *x) {
  const size_t d = linear->set.d;
  if (linear->last.has_image && memcmp(x, linear->last.x, d * sizeof *x) == 0)
    return;
  mirror_copy(d, x, linear->last.x);
  if (is_solution(&linear->dual, x))
    mirror_copy(linear->set.rows, linear->dual.image, linear->last.image);
  else
    mirror_row_dual_product(&linear->dual, MIRROR_ENTRIES, x, linear->last.image);
  linear->last.has_image = true;
  linear->last.has_sizes = linear->last.has_tolerances = linear->last.improved = false;
  linear->last.gap_penalty = NULL;
}

const double *mirror_linear_sizes(mirror_linear_set *linear) {
  if (linear->last.has_sizes)
    return linear->last.sizes;
  if (linear->dual.has_sizes && is_solution(&linear->dual, linear->last.x))
    mirror_copy(linear->set.rows, linear->dual.sizes, linear->last.sizes);
  else
    mirror_row_dual_product(&linear->dual, MIRROR_MAGNITUDES, linear->last.x, linear->last.sizes);
  linear->last.has_sizes = true;
  return linear->last.sizes;
}

void mirror_linear_add_rows(mirror_linear_set *linear, const double *g, const double *lambda,
                            double *out) {
  const size_t m = linear->set.rows, d = linear->set.d;
  if (mirror_nonzeros(m, lambda, 1) == 0) {
    mirror_copy(d, g, out);
    return;
  }
  if (!linear->last.has_slopes || memcmp(lambda, linear->last.lambda, m * sizeof *lambda) != 0) {
    mirror_copy(m, lambda, linear->last.lambda);
    mirror_rows_transposed(linear->set.context, &linear->rows.A, MIRROR_ENTRIES, lambda,
                           linear->last.slopes);
    linear->last.has_slopes = true;
  }
  mirror_add(d, g, 1, linear->last.slopes, out);
}

/* Also sets each row's tolerance. The size of a row's terms takes a second pass, which is
 * saved when the value is either far from the limits or surely near enough. */
static void evaluate_rows(mirror_linear_set *linear, const double *x) {
  const mirror_rows *rows = &linear->rows;
  const size_t m = rows->A.rows, d = rows->A.columns;
  double *image = linear->last.image, *tolerances = linear->last.tolerances;
  mirror_linear_evaluate(linear, x);
  if (linear->last.has_tolerances)
    return;
  linear->last.has_tolerances = true;
  const double *lengths = tolerances, spread = sqrt((double)d);
  mirror_rows_lengths(rows, x, tolerances);
  bool in_doubt = false;
  for (size_t i = 0; i < m; i++) {
    const double off = mirror_min(fabs(image[i] - rows->lower[i]), fabs(image[i] - rows->upper[i]));
    in_doubt |=
        off > mirror_rows_tolerance(rows, i, fabs(image[i]), lengths[i]) &&
        off <= mirror_rows_tolerance(rows, i, rows->norms[i] * spread * lengths[i], lengths[i]);
  }
  const double *sizes = in_doubt ? mirror_linear_sizes(linear) : image;
  for (size_t i = 0; i < m; i++)
    tolerances[i] = mirror_rows_tolerance(rows, i, fabs(sizes[i]), lengths[i]);
}

void mirror_linear_face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                        mirror_face *face) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  const mirror_rows *rows = &linear->rows;
  /* A ball's orthant and curvature depend on the slopes that it has to balance. */
  if (set->radii) {
    mirror_linear_add_rows(linear, g, linear->rates, linear->inner.work);
    g = linear->inner.work;
  }
  *face = mirror_face_at(linear->within, prox, x, g);
  const size_t groups = linear->face.groups = face->groups;
  double *below = linear->face.below, *above = linear->face.above;
  mirror_copy(groups, face->below, below);
  mirror_copy(groups, face->above, above);
  for (size_t g = 0; g < groups; g++)
    linear->face.limits[g] = face->limits[g];
  mirror_fill(groups, 0, linear->face.multipliers);
  mirror_copy(face->multipliers ? groups : 0, face->multipliers, linear->face.multipliers);
  mirror_copy(set->rows, linear->rates, linear->face.multipliers + groups);
  evaluate_rows(linear, x);
  for (size_t i = 0; i < set->rows; i++) {
    const double down = linear->last.image[i] - rows->lower[i];
    const double up = rows->upper[i] - linear->last.image[i];
    const bool fixed = mirror_rows_equality(rows, i);
    linear->face.limits[groups + i] = (mirror_row_limits){rows->lower[i], rows->upper[i], false};
    below[groups + i] = !fixed && down > linear->last.tolerances[i] ? -down : 0;
    above[groups + i] = !fixed && up > linear->last.tolerances[i] ? up : 0;
  }
  face->A = &rows->A;
  face->below = below;
  face->above = above;
  face->limits = linear->face.limits;
  face->multipliers = linear->face.multipliers;
}

bool mirror_linear_has_drifted(mirror_set *set, const double *x) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  mirror_set *within = linear->within;
  if (within->ops->has_drifted && within->ops->has_drifted(within, x))
    return true;
  evaluate_rows(linear, x);
  for (size_t i = 0; i < set->rows; i++) {
    const double value = linear->last.image[i];
    if (mirror_max(linear->rows.lower[i] - value, value - linear->rows.upper[i]) >
        linear->last.tolerances[i])
      return true;
  }
  return false;
}
