/* When to polish and by which solver, from a model of the cost that depends on sizes alone, so that
 * a run repeats exactly. */
#include "polish/polish.h"
#include "kernels/select.h"

static const double trifle = 3e5;     /* work that is not worth saving */
static const double sparse_entry = 6; /* the cost of a nonzero, against a dense entry */
enum { THINNED = 16, LEAST_EXTRA = 10 };

static size_t most_working(const mirror_polish *polish) {
  return mirror_fewer(polish->geometry->d, MIRROR_MOST_WORKING);
}

static double product_cost(const mirror_objective *objective) {
  const mirror_matrix *A = &objective->matrix;
  if (!objective->type->image)
    return 4 * trifle; /* unknown, so every call is worth saving */
  const double entries = (double)mirror_matrix_entries(A) * (A->start ? sparse_entry : 1);
  if (objective->type->loss)
    return 2 * entries;
  return objective->type->quadratic ? entries / 2 : entries * (double)A->columns;
}

static double direct_cost(const mirror_polish *polish, size_t count) {
  const mirror_evaluator *evaluator = polish->evaluator;
  const mirror_matrix *A = &evaluator->objective->matrix;
  const double k = (double)count;
  double hessian = mirror_is_builtin(evaluator) ? 10 * k * k : (k + 10) * polish->step_cost;
  if (evaluator->objective->type->loss && !evaluator->gram)
    hessian = A->start ? product_cost(evaluator->objective) / (double)A->columns * k * k / 4
                       : (double)A->rows * k * (5 + 0.3 * k);
  return count > most_working(polish) ? INFINITY : hessian + k * k * k / 2;
}

static bool affordable(const mirror_polish *polish, size_t count, double times) {
  return direct_cost(polish, count) <= times * polish->spent + trifle;
}

void mirror_polish_init(mirror_polish *polish, mirror_evaluator *evaluator,
                        mirror_geometry *geometry, mirror_pool *pool) {
  const size_t d = geometry->d;
  *polish = (mirror_polish){.evaluator = evaluator,
                            .geometry = geometry,
                            .point = mirror_point_alloc(evaluator, pool),
                            .trial = mirror_point_alloc(evaluator, pool),
                            .step = mirror_point_alloc(evaluator, pool),
                            .spare_image = mirror_pool_doubles(pool, evaluator->n),
                            .reduced = mirror_pool_doubles(pool, d),
                            .working = mirror_pool_alloc(pool, d, sizeof(int)),
                            .target = mirror_pool_doubles(pool, d)};
  for (size_t i = 0; i < sizeof polish->face.space / sizeof *polish->face.space; i++)
    polish->face.space[i] = mirror_pool_doubles(pool, d);
  if (!mirror_is_builtin(evaluator)) {
    polish->curvature = mirror_pool_doubles(pool, d);
    polish->softness = mirror_pool_doubles(pool, d);
  }
  mirror_active_set_alloc(&polish->problem, most_working(polish) + 1, pool);
  polish->step_cost =
      product_cost(evaluator->objective) + 100 * (double)d + 30 * (double)evaluator->n + 3000;
}

void mirror_polish_reset(mirror_polish *polish, bool warm) {
  polish->next_attempt = 0;
  polish->spent = warm ? 2.5 * polish->step_cost : 0;
  polish->next_thinning = 3 * polish->step_cost;
  polish->measured = false;
}

/* The distance to the nearest bound; on the l1 ball that is 0. */
static double depth(const mirror_geometry *geometry, const double *x, size_t j) {
  return geometry->radius > 0 && geometry->domain->p == 1
             ? fabs(x[j])
             : mirror_min(x[j] - geometry->lower[j], geometry->upper[j] - x[j]);
}

/* Puts the coordinates no deeper than `bar` on their bounds. The others make up the sum. */
static void snap(mirror_polish *polish, double bar) {
  mirror_geometry *geometry = polish->geometry;
  double *x = polish->point.x;
  for (size_t j = 0; j < geometry->d; j++) {
    const double distance = depth(geometry, x, j);
    if (distance <= bar && isfinite(distance))
      x[j] = distance == x[j] - geometry->lower[j]   ? geometry->lower[j]
             : distance == geometry->upper[j] - x[j] ? geometry->upper[j]
                                                     : 0;
  }
  if (geometry->domain->type->adopt)
    geometry->domain->type->adopt(geometry, x);
  mirror_contain(geometry, x);
  polish->point.known = 0;
}

/* The depth that all but the `keep` deepest coordinates have at most. */
static double thinning_bar(mirror_geometry *geometry, const double *x, size_t keep) {
  double *keys = geometry->work[0], *ones = geometry->work[1];
  for (size_t j = 0; j < geometry->d; j++)
    keys[j] = -depth(geometry, x, j);
  mirror_fill(geometry->d, 1, ones);
  return -mirror_quantile(geometry->d, keys, ones, (double)keep + 1);
}

bool mirror_polish_begin(mirror_polish *polish, const mirror_point *z, const double *z_before) {
  mirror_geometry *geometry = polish->geometry;
  const mirror_objective *objective = polish->evaluator->objective;
  polish->spent += polish->step_cost;
  if (polish->spent < polish->next_attempt)
    return false;
  /* An entropy map never reaches a bound, so there a very small weight counts as none. */
  const bool exact = geometry->map == &mirror_projection_map || geometry->radius > 0;
  double bar = exact ? 0 : 1e-8 * geometry->reach;
  size_t support = 0, changes = 0;
  for (size_t j = 0; j < geometry->d; j++) {
    const bool inside = depth(geometry, z->x, j) > bar;
    support += inside;
    changes += inside != (depth(geometry, z_before, j) > bar);
  }
  /* Where the solution's support must be far smaller, it is quicker to build it up from a few. */
  const bool has_faces = geometry->radius == 0 || geometry->domain->p == 1;
  const bool crowded = has_faces && objective->type->image && support > 2 * (size_t)THINNED &&
                       (objective->type->few_nonzeros || support > objective->rank);
  if (!affordable(polish, support, 1)) {
    if (crowded && polish->spent >= polish->next_thinning) {
      bar = thinning_bar(geometry, z->x, THINNED);
      polish->next_thinning = 4 * polish->spent;
    } else if (crowded || !objective->type->curve || 6 * changes > support ||
               polish->spent < 2.9 * polish->step_cost) {
      return false;
    }
  }
  mirror_point_copy(polish->evaluator, z, &polish->point);
  if (bar > 0)
    snap(polish, bar);
  polish->began = polish->spent;
  polish->conjugate_cost = INFINITY;
  if (mirror_evaluate(polish->evaluator, &polish->point, MIRROR_BOTH))
    return true;
  mirror_polish_end(polish);
  return false;
}

void mirror_polish_end(mirror_polish *polish) {
  polish->next_attempt =
      polish->spent + mirror_max(polish->spent - polish->began, 3 * polish->step_cost);
}

/* The change of f from the point to the trial, and its first-order part. */
static double change_to_trial(mirror_polish *polish, double *linear) {
  mirror_evaluator *evaluator = polish->evaluator;
  /* The step keeps the sum only to rounding, which a large multiplier would magnify. */
  const double *g = polish->geometry->summed ? polish->reduced : polish->point.gradient;
  *linear = mirror_dot(evaluator->d, g, polish->step.x);
  const double whole = mirror_dot(evaluator->d, polish->point.gradient, polish->step.x);
  return *linear +
         mirror_excess(evaluator, &polish->point, &polish->trial, &polish->step, 1, whole);
}

/* Backtracks along the path towards the target that the domain allows. */
static bool search(mirror_polish *polish) {
  mirror_evaluator *evaluator = polish->evaluator;
  const mirror_objective_type *type = evaluator->objective->type;
  const mirror_face *face = &polish->face;
  double *x = polish->trial.x, share = 1;
  for (int trial = 0; trial < 30 && !(trial && mirror_halted(evaluator->context)); trial++) {
    mirror_mix(evaluator->d, polish->point.x, share, polish->target, x);
    for (size_t j = 0; j < evaluator->d; j++)
      x[j] = mirror_clamp(x[j], face->lower[j], face->upper[j]);
    if (polish->direct && face->curvature && trial < 20)
      mirror_polish_retreat(polish, x, polish->step.x);
    mirror_contain(polish->geometry, x);
    mirror_point_step(evaluator, &polish->point, &polish->trial, true, &polish->step);
    polish->spent += polish->step_cost / 2;
    const double clear =
        type->clearance ? type->clearance(evaluator, polish->point.image, polish->step.image) : 1;
    if (clear < 1) {
      share *= 0.9 * clear;
      continue;
    }
    double linear = 0;
    const double change = change_to_trial(polish, &linear);
    /* A full step that is lost in rounding may still lower the gap. */
    const double noise = trial ? 0 : mirror_value_noise(evaluator, polish->point.value);
    if (change <= 1e-4 * mirror_min(linear, 0) + noise)
      return mirror_evaluate(evaluator, &polish->trial, MIRROR_BOTH);
    share *= linear < 0 ? mirror_max(mirror_min(linear / (2 * (linear - change)), 0.5), 0.1) : 0.2;
  }
  return false;
}

static bool newton_step(mirror_polish *polish, double accuracy) {
  mirror_evaluator *evaluator = polish->evaluator;
  const mirror_objective_type *type = evaluator->objective->type;
  const size_t d = evaluator->d, loose = mirror_polish_survey(polish);
  size_t extra = loose > LEAST_EXTRA ? loose : LEAST_EXTRA;
  if (direct_cost(polish, d) <= mirror_max(polish->step_cost, trifle))
    extra = d;
  else if (!affordable(polish, mirror_fewer(loose + extra, d), 1))
    extra = LEAST_EXTRA + loose / 8;
  mirror_polish_choose(polish, extra);
  polish->direct = affordable(polish, polish->count, type->few_nonzeros ? 20 : 2) &&
                   direct_cost(polish, polish->count) <= 2 * polish->conjugate_cost;
  if (polish->count == 0 || !(polish->direct || type->curve))
    return false;
  if (type->focus)
    type->focus(evaluator, polish->point.image);
  polish->spent += polish->step_cost / 2;
  if (polish->direct) {
    polish->spent += mirror_is_builtin(evaluator) ? direct_cost(polish, polish->count) : 0;
    if (!mirror_polish_direct(polish))
      return false;
  } else {
    mirror_polish_choose(polish, d - 1);
    /* Far from the optimum, the model of any other objective is not worth solving well. */
    accuracy = mirror_clamp(accuracy, type->quadratic ? 1e-10 : 1e-2, 0.1);
    mirror_polish_conjugate(polish, accuracy);
  }
  if (!mirror_finite(d, polish->target) || !search(polish))
    return false;
  mirror_point_swap(&polish->point, &polish->trial);
  return true;
}

/* A function's metric is measured as polish goes, so the mirror method must not see it. */
bool mirror_polish_round(mirror_polish *polish, double accuracy) {
  mirror_geometry *shared = polish->geometry;
  if (mirror_is_builtin(polish->evaluator))
    return newton_step(polish, accuracy);
  if (!polish->measured) {
    mirror_fill(shared->d, 0, polish->curvature);
    mirror_fill(shared->d, 1, polish->softness);
    polish->measured = true;
  }
  mirror_geometry own = *shared;
  own.softness = polish->softness;
  own.rescaled = true;
  polish->geometry = &own;
  const bool moved = newton_step(polish, accuracy);
  polish->geometry = shared;
  return moved;
}
