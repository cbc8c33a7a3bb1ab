#include "polish/tangent.h"

void mirror_tangent_init(mirror_tangent *tangent, const mirror_model *model, mirror_pool *pool) {
  const mirror_set *set = model->set;
  const size_t groups = set->face_rows - set->rows;
  *tangent =
      (mirror_tangent){.model = model, .jacobian = mirror_jacobian_alloc(set->d, groups, pool)};
  mirror_null_space_init(&tangent->space, set->context, set->A, set->row_band, groups, pool);
}

static bool binds(const mirror_model *model, size_t i) {
  return mirror_row_is_equality(&model->face, i) || model->multipliers[i] != 0;
}

bool mirror_tangent_set(mirror_tangent *tangent, const double *weights) {
  const mirror_model *model = tangent->model;
  const mirror_face *face = &model->face;
  mirror_jacobian *J = &tangent->jacobian;
  mirror_null_space *space = &tangent->space;
  tangent->weights = J->weight = weights;
  tangent->constrained = false;
  J->groups = face->groups;
  J->group = face->group;
  J->normal = face->normal;
  space->count = 0;
  for (size_t i = 0; i < mirror_face_rows(face); i++) {
    tangent->constrained |= binds(model, i);
    if (i < face->groups)
      J->binds[i] = binds(model, i);
    else if (binds(model, i))
      space->rows[space->count++] = (int)(i - face->groups);
  }
  return mirror_null_space_set(space, model->set->context, J);
}

void mirror_tangent_project(const mirror_tangent *tangent, double *slopes, double *multipliers) {
  if (tangent->constrained)
    mirror_null_space_project(&tangent->space, slopes, multipliers);
}
