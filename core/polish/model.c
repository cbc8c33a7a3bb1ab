#include "polish/model.h"
#include "kernels/select.h"

void mirror_model_init(mirror_model *model, mirror_evaluator *evaluator, mirror_set *set,
                       mirror_pool *pool) {
  /* Besides its gradient, a mirror step passes over vectors, and pays for its calls. */
  static const double per_coordinate = 100, per_row = 30, per_step = 3000;
  const size_t d = set->d;
  *model = (mirror_model){.evaluator = evaluator,
                          .set = set,
                          .multipliers = mirror_pool_doubles(pool, set->face_rows),
                          .reduced = mirror_pool_doubles(pool, d),
                          .working = mirror_pool_alloc(pool, d, sizeof(int)),
                          .step_cost = evaluator->cost + per_coordinate * (double)d +
                                       per_row * (double)evaluator->n + per_step,
                          .group_sums = mirror_pool_doubles(pool, set->face_rows),
                          .group_weights = mirror_pool_doubles(pool, set->face_rows),
                          .keys = mirror_pool_doubles(pool, d),
                          .ones = mirror_pool_doubles(pool, d)};
  if (evaluator->penalty)
    mirror_model_init_penalty(model, pool);
}

void mirror_model_add_groups(const mirror_model *model, const double *multipliers, double *v) {
  const mirror_face *face = &model->face;
  if (face->groups && !face->group)
    mirror_add(model->set->d, v, multipliers[0], face->normal, v);
  for (size_t j = 0; face->group && j < model->set->d; j++)
    if (face->group[j] >= 0)
      v[j] += multipliers[face->group[j]] * face->normal[j];
}

static void add_general_rows(const mirror_model *model, const double *v, const double *multipliers,
                             double *out) {
  const mirror_face *face = &model->face;
  if (face->A) {
    mirror_product_transposed(model->set->context, face->A, multipliers + face->groups, NULL, out);
    mirror_add(model->set->d, out, 1, v, out);
  } else {
    mirror_copy(model->set->d, v, out);
  }
}

void mirror_model_add_rows(const mirror_model *model, const double *v, const double *multipliers,
                           double *out) {
  add_general_rows(model, v, multipliers, out);
  mirror_model_add_groups(model, multipliers, out);
}

/* A multiplier has the sign of the limit that its row is at. */
static double admissible(const mirror_face *face, size_t i, double multiplier) {
  return (multiplier > 0 ? face->above[i] : face->below[i]) == 0 ? multiplier : 0;
}

/* At a vertex of its group, a multiplier leaves no coordinate wanting to raise the row. */
static void fit_vertices(const mirror_model *model) {
  const mirror_face *face = &model->face;
  for (size_t i = 0; i < face->groups; i++)
    if (model->group_weights[i] == 0)
      model->group_sums[i] = -INFINITY;
  for (size_t j = 0; j < model->set->d; j++) {
    const int i = mirror_face_group(face, j);
    if (i >= 0 && model->group_weights[i] == 0 && face->normal[j] != 0 &&
        model->point->x[j] != (face->normal[j] > 0 ? face->upper[j] : face->lower[j]))
      model->group_sums[i] = mirror_max(-model->reduced[j] / face->normal[j], model->group_sums[i]);
  }
}

/* Each group's multiplier fits its free coordinates best, in the metric. */
static void fit_groups(mirror_model *model) {
  const mirror_face *face = &model->face;
  const double *scaling = model->fitting, *normal = face->normal;
  double *sums = model->group_sums, *weights = model->group_weights;
  mirror_fill(face->groups, 0, sums);
  mirror_fill(face->groups, 0, weights);
  for (size_t j = 0; j < model->set->d; j++)
    if (mirror_model_is_free(model, j) && mirror_face_group(face, j) >= 0)
      weights[mirror_face_group(face, j)] += scaling[j] * normal[j] * normal[j];
  for (size_t j = 0; j < model->set->d; j++) {
    const int i = mirror_face_group(face, j);
    if (mirror_model_is_free(model, j) && i >= 0 && weights[i] > 0)
      sums[i] -= scaling[j] / weights[i] * normal[j] * model->reduced[j];
  }
  if (mirror_least(face->groups, weights) == 0)
    fit_vertices(model);
  for (size_t i = 0; i < face->groups; i++)
    model->multipliers[i] = isfinite(sums[i]) ? admissible(face, i, sums[i]) : 0;
  mirror_model_add_groups(model, model->multipliers, model->reduced);
}

void mirror_model_build(mirror_model *model, const mirror_point *point) {
  const mirror_face *face = &model->face;
  const size_t groups_before = face->groups;
  model->point = point;
  model->gradient = point->gradient;
  model->fitting = model->metric.scaling;
  if (model->evaluator->penalty)
    mirror_model_find_penalised_face(model);
  else
    model->face = mirror_face_at(model->set, &model->metric, point->x, model->gradient);
  const bool inherits = model->inherits && face->groups == groups_before;
  for (size_t i = face->groups; i < mirror_face_rows(face); i++)
    model->multipliers[i] = admissible(face, i,
                                       inherits            ? model->multipliers[i]
                                       : face->multipliers ? face->multipliers[i]
                                                           : 0);
  model->inherits = false;
  add_general_rows(model, model->gradient, model->multipliers, model->reduced);
  if (face->groups)
    fit_groups(model);
  if (model->evaluator->penalty)
    mirror_model_choose_pieces(model);
  model->free_count = 0;
  for (size_t j = 0; j < model->set->d; j++)
    model->free_count += mirror_model_is_free(model, j);
}

/* The rate at which f falls as a coordinate leaves its bound; -Inf if it cannot. */
static double gain(const mirror_model *model, size_t j) {
  const mirror_face *face = &model->face;
  const double slope = model->reduced[j] * sqrt(model->metric.scaling[j]);
  if (face->lower[j] == face->upper[j])
    return -INFINITY;
  return model->point->x[j] <= face->lower[j] ? -slope : slope;
}

void mirror_model_choose(mirror_model *model, size_t extra) {
  const size_t d = model->set->d;
  double least_gain = extra >= d ? -DBL_MAX : 0;
  size_t candidates = 0;
  for (size_t j = 0; j < d && 0 < extra && extra < d; j++)
    if (!mirror_model_is_free(model, j) && gain(model, j) >= 0)
      model->keys[candidates++] = -gain(model, j);
  if (candidates > extra) {
    mirror_fill(candidates, 1, model->ones);
    least_gain = -mirror_quantile(candidates, model->keys, model->ones, (double)extra);
  }
  model->count = 0;
  model->working_sets++;
  for (size_t j = 0; j < d; j++) {
    const bool is_free = mirror_model_is_free(model, j);
    const bool joins = !is_free && extra > 0 && gain(model, j) >= least_gain;
    extra -= joins;
    if (joins || is_free)
      model->working[model->count++] = (int)j;
  }
}
