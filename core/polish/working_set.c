/* The coordinates that a Newton step may move, and that step by a direct solve. */
#include "kernels/select.h"
#include "polish/polish.h"

static bool is_free(const mirror_polish *polish, size_t j) {
  return polish->face.lower[j] < polish->point.x[j] && polish->point.x[j] < polish->face.upper[j];
}

/* The multiplier that fits the free coordinates best. */
static double fit_level(mirror_polish *polish) {
  mirror_geometry *geometry = polish->geometry;
  const double *normal = polish->face.normal, *g = polish->point.gradient;
  double level = 0, total = 0;
  if (polish->face.slack > 0)
    return 0;
  for (size_t j = 0; j < geometry->d; j++)
    total += is_free(polish, j) ? geometry->softness[j] * normal[j] * normal[j] : 0;
  if (total == 0) {
    geometry->domain->type->balance(geometry, polish->point.x, g, NULL, polish->reduced);
    return geometry->summed ? polish->reduced[0] : 0;
  }
  for (size_t j = 0; j < geometry->d; j++)
    level += is_free(polish, j) ? geometry->softness[j] / total * normal[j] * g[j] : 0;
  return polish->face.inequality ? mirror_min(level, 0) : level;
}

size_t mirror_polish_survey(mirror_polish *polish) {
  mirror_geometry *geometry = polish->geometry;
  mirror_face *face = &polish->face;
  const double *g = polish->point.gradient;
  face->lower = geometry->lower;
  face->upper = geometry->upper;
  face->normal = face->curvature = NULL;
  face->inequality = false;
  face->slack = 0;
  if (geometry->domain->type->face)
    geometry->domain->type->face(geometry, polish->point.x, g, face);
  polish->level = face->normal ? fit_level(polish) : 0;
  if (face->normal)
    mirror_add(geometry->d, g, -polish->level, face->normal, polish->reduced);
  else
    mirror_copy(geometry->d, g, polish->reduced);
  size_t count = 0;
  for (size_t j = 0; j < geometry->d; j++)
    count += is_free(polish, j);
  return count;
}

/* The rate at which f falls as a coordinate leaves its bound; -Inf if it cannot. */
static double eagerness(const mirror_polish *polish, size_t j) {
  const mirror_face *face = &polish->face;
  const double slope = polish->reduced[j] * sqrt(polish->geometry->softness[j]);
  if (face->lower[j] == face->upper[j])
    return -INFINITY;
  return polish->point.x[j] <= face->lower[j] ? -slope : slope;
}

void mirror_polish_choose(mirror_polish *polish, size_t extra) {
  const size_t d = polish->geometry->d;
  double *keys = polish->geometry->work[0], *ones = polish->geometry->work[1];
  /* Asking for d takes those too that would stay where they are for now. */
  double bar = extra >= d ? -DBL_MAX : 0;
  size_t eager = 0;
  for (size_t j = 0; j < d && extra < d; j++)
    if (!is_free(polish, j) && eagerness(polish, j) >= 0)
      keys[eager++] = -eagerness(polish, j);
  if (eager > extra) {
    mirror_fill(eager, 1, ones);
    bar = -mirror_quantile(eager, keys, ones, (double)extra);
  }
  polish->count = 0;
  for (size_t j = 0; j < d; j++) {
    const bool joins = !is_free(polish, j) && extra > 0 && eagerness(polish, j) >= bar;
    extra -= joins;
    if (joins || is_free(polish, j))
      polish->working[polish->count++] = (int)j;
  }
}

/* An inequality becomes an equality with one more variable, its slack. */
static bool pose(mirror_polish *polish) {
  const mirror_face *face = &polish->face;
  mirror_active_set *problem = &polish->problem;
  const size_t k = polish->count, stride = k + face->inequality + 1;
  problem->order = stride - 1;
  problem->summed = face->normal;
  if (mirror_is_builtin(polish->evaluator))
    polish->evaluator->objective->type->hessian(
        polish->evaluator, (mirror_subset){k, polish->working}, problem->hessian, stride);
  else if (!mirror_polish_secants(polish, problem->hessian, stride))
    return false;
  for (size_t i = 0; i < k; i++) {
    const size_t j = (size_t)polish->working[i];
    problem->g[i] = polish->reduced[j];
    problem->lower[i] = face->lower[j] - polish->point.x[j];
    problem->upper[i] = face->upper[j] - polish->point.x[j];
    problem->normal[i] = face->normal ? face->normal[j] : 0;
    problem->hessian[i + i * stride] += face->curvature ? face->curvature[j] : 0;
  }
  if (face->inequality) {
    mirror_fill(k + 1, 0, problem->hessian + k * stride);
    problem->g[k] = -polish->level;
    problem->lower[k] = -face->slack;
    problem->upper[k] = INFINITY;
    problem->normal[k] = 1;
  }
  return true;
}

bool mirror_polish_direct(mirror_polish *polish) {
  const mirror_face *face = &polish->face;
  mirror_active_set *problem = &polish->problem;
  mirror_context *context = polish->geometry->context;
  if (!pose(polish) || (polish->count > 64 && mirror_halted(context)) ||
      !mirror_active_set_solve(problem, context))
    return false;
  mirror_copy(polish->geometry->d, polish->point.x, polish->target);
  for (size_t i = 0; i < polish->count; i++) {
    const size_t j = (size_t)polish->working[i];
    polish->target[j] = problem->place[i] < 0   ? face->lower[j]
                        : problem->place[i] > 0 ? face->upper[j]
                                                : polish->target[j] + problem->y[i];
  }
  return true;
}

/* A step along the tangent leaves a sphere to second order, and projection would climb the wall of
 * a narrow valley to return. */
void mirror_polish_retreat(mirror_polish *polish, double *x, double *work) {
  mirror_geometry *geometry = polish->geometry;
  const double *normal = polish->face.normal, *direction = polish->problem.direction;
  mirror_active_set_yield(&polish->problem);
  double rate = 0, before = INFINITY;
  for (size_t i = 0; i < polish->count; i++)
    rate += normal[polish->working[i]] * direction[i];
  for (int round = 0; round < 6; round++) {
    mirror_copy(geometry->d, x, work);
    geometry->domain->type->adopt(geometry, work);
    mirror_add(geometry->d, x, -1, work, work);
    const double excess = mirror_dot(geometry->d, normal, work);
    if (!(excess > 0 && excess < before / 2 && isfinite(excess / rate)))
      return;
    for (size_t i = 0; i < polish->count; i++)
      x[polish->working[i]] -= excess / rate * direction[i];
    before = excess;
  }
}
