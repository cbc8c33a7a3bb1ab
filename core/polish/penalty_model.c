/* The penalty in the local model. Between its kinks it is smooth, so each coordinate keeps to one
 * piece, whose ends are bounds of the face. */
#include "polish/model.h"

void mirror_model_init_penalty(mirror_model *model, mirror_pool *pool) {
  double **const vectors[] = {&model->penalty.gradient, &model->penalty.curvature,
                              &model->penalty.lower, &model->penalty.upper,
                              &model->penalty.scaling};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
    *vectors[i] = mirror_pool_doubles(pool, model->set->d);
}

/* Within the set's own face. */
static void take_piece(mirror_model *model, const mirror_coordinate *h, size_t j, bool rightwards) {
  /* A logarithm's weight shrinks to no less than this share in one step. */
  static const double fraction_to_boundary = 0.01;
  const double x = model->point->x[j];
  const mirror_interval piece = mirror_coordinate_piece(h, x, rightwards);
  const double least = h->barrier > 0 ? fraction_to_boundary * x : -INFINITY;
  model->penalty.lower[j] = mirror_max(mirror_max(piece.lower, least), model->penalty.set_lower[j]);
  model->penalty.upper[j] = mirror_min(piece.upper, model->penalty.set_upper[j]);
}

/* A coordinate on a kink starts with the piece to its right. */
static void find_slopes(mirror_model *model) {
  static const double stiff = 1e-30; /* a tie counts for nothing in a fit of multipliers */
  const mirror_point *point = model->point;
  for (size_t j = 0; j < model->set->d; j++) {
    const mirror_coordinate h = mirror_separable_at(model->evaluator->penalty, j);
    const mirror_interval slopes = mirror_coordinate_slopes(&h, point->x[j]);
    const double curvature = mirror_coordinate_curvature(&h, point->x[j]);
    const double scaling = model->metric.scaling[j];
    model->penalty.gradient[j] = point->gradient[j] + slopes.upper;
    model->penalty.curvature[j] = curvature;
    model->penalty.scaling[j] = slopes.lower < slopes.upper ? stiff * scaling
                                : curvature > 0             ? 1 / (1 / scaling + curvature)
                                                            : scaling;
  }
}

/* Moves coordinate j to the piece on its left, and returns the change of its slope. */
static double turn_left(mirror_model *model, const mirror_coordinate *h, size_t j) {
  const double before = model->penalty.gradient[j];
  take_piece(model, h, j, false);
  model->penalty.gradient[j] =
      model->point->gradient[j] + mirror_coordinate_slopes(h, model->point->x[j]).lower;
  return model->penalty.gradient[j] - before;
}

void mirror_model_find_penalised_face(mirror_model *model) {
  const mirror_separable *penalty = model->evaluator->penalty;
  const double *x = model->point->x;
  mirror_face *face = &model->face;
  find_slopes(model);
  model->gradient = model->penalty.gradient;
  model->fitting = model->penalty.scaling;
  *face = mirror_face_at(model->set, &(mirror_prox){.scaling = model->fitting, .scaled = true}, x,
                         model->gradient);
  if (penalty->curved && face->curvature)
    mirror_add(penalty->d, model->penalty.curvature, 1, face->curvature, model->penalty.curvature);
  if (penalty->curved)
    face->curvature = model->penalty.curvature;
  if (mirror_separable_is_quadratic(penalty))
    return;
  model->penalty.set_lower = face->lower;
  model->penalty.set_upper = face->upper;
  for (size_t j = 0; j < penalty->d; j++) {
    const mirror_coordinate h = mirror_separable_at(penalty, j);
    if (x[j] < face->upper[j])
      take_piece(model, &h, j, true);
    else
      turn_left(model, &h, j);
  }
  face->lower = model->penalty.lower;
  face->upper = model->penalty.upper;
}

void mirror_model_choose_pieces(mirror_model *model) {
  const mirror_separable *penalty = model->evaluator->penalty;
  const double *x = model->point->x;
  for (size_t j = 0; penalty->kink_count && j < penalty->d; j++) {
    if (!(model->reduced[j] > 0 && x[j] == model->face.lower[j] && x[j] < model->face.upper[j] &&
          x[j] > model->penalty.set_lower[j]))
      continue;
    const mirror_coordinate h = mirror_separable_at(penalty, j);
    const mirror_interval slopes = mirror_coordinate_slopes(&h, x[j]);
    if (slopes.lower < slopes.upper && 2 * model->reduced[j] > slopes.upper - slopes.lower)
      model->reduced[j] += turn_left(model, &h, j);
  }
}
