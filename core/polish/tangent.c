#include "polish/tangent.h"

void mirror_tangent_init(mirror_tangent *tangent, const mirror_model *model, mirror_pool *pool) {
  *tangent = (mirror_tangent){.model = model,
                              .group_norms = mirror_pool_doubles(pool, model->set->face_rows),
                              .group_sums = mirror_pool_doubles(pool, model->set->face_rows)};
}

static bool binds(const mirror_model *model, size_t i) {
  return mirror_row_is_equality(&model->face, i) || model->multipliers[i] != 0;
}

/* Each group's sum of weights * normal * v. */
static void sum_groups(const mirror_tangent *tangent, const double *v, double *sums) {
  const mirror_face *face = &tangent->model->face;
  const double *weights = tangent->weights, *normal = face->normal;
  const size_t d = tangent->model->set->d;
  mirror_fill(face->groups, 0, sums);
  if (face->groups && !face->group) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t j = 0; j < d; j++)
      sum += weights[j] * normal[j] * v[j];
    sums[0] = sum;
  }
  for (size_t j = 0; face->group && j < d; j++)
    if (face->group[j] >= 0)
      sums[face->group[j]] += weights[j] * normal[j] * v[j];
}

bool mirror_tangent_set(mirror_tangent *tangent, const double *weights) {
  const mirror_face *face = &tangent->model->face;
  tangent->weights = weights;
  tangent->constrained = false;
  sum_groups(tangent, face->normal, tangent->group_norms);
  for (size_t i = 0; i < face->groups; i++) {
    tangent->group_norms[i] = binds(tangent->model, i) ? tangent->group_norms[i] : 0;
    tangent->constrained |= tangent->group_norms[i] > 0;
  }
  for (size_t i = face->groups; i < mirror_face_rows(face); i++)
    if (binds(tangent->model, i))
      return false;
  return true;
}

void mirror_tangent_project(const mirror_tangent *tangent, double *slopes, double *multipliers) {
  const mirror_face *face = &tangent->model->face;
  double *sums = tangent->group_sums;
  if (!tangent->constrained)
    return;
  sum_groups(tangent, slopes, sums);
  for (size_t i = 0; i < face->groups; i++)
    sums[i] = tangent->group_norms[i] > 0 ? -sums[i] / tangent->group_norms[i] : 0;
  mirror_model_add_groups(tangent->model, sums, slopes);
  if (multipliers)
    mirror_add(face->groups, multipliers, 1, sums, multipliers);
}
