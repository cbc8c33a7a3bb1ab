#include "polish/quasi_newton.h"

void mirror_quasi_newton_start(mirror_quasi_newton *qn, const double *scaling, double factor) {
  mirror_scale(qn->secants.d, factor, scaling, qn->secants.scaling);
  qn->secants.count = 0;
  qn->started = true;
}

bool mirror_quasi_newton_take_face(mirror_quasi_newton *qn, const mirror_model *model) {
  mirror_fill(model->set->d, 0, qn->weights);
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    qn->weights[j] = mirror_quasi_newton_weight(qn, model, j);
  }
  return mirror_tangent_set(&qn->tangent, qn->weights);
}

/* Near a bound at which f is steep, the curvature grows as the inverse of the distance. So the
 * pairs are carried along as changes of its logarithm, which is exact for an entropy. */
static void follow_distances(mirror_secants *secants, const mirror_set *set, const double *from,
                             const double *to, double *s, double *ratios) {
  for (size_t j = 0; j < set->d; j++) {
    const double before = mirror_depth(set, from, j), after = mirror_depth(set, to, j);
    const double ratio = after / before;
    ratios[j] = ratio > 0 && isfinite(ratio) ? ratio : 1;
    secants->scaling[j] = mirror_max(secants->scaling[j] * ratios[j], DBL_MIN);
    s[j] *= ratios[j] != 1 ? ratio * log(ratio) / (ratio - 1) : 1;
  }
  for (size_t age = 0; age < secants->count; age++) {
    double *old = secants->steps + mirror_secant_offset(secants, age);
    mirror_multiply(set->d, old, ratios, old);
  }
}

void mirror_quasi_newton_learn(mirror_quasi_newton *qn, const mirror_point *from,
                               const mirror_point *to, double *work) {
  const mirror_model *model = qn->tangent.model;
  const size_t d = qn->secants.d;
  double *s = NULL, *y = NULL;
  mirror_secants_make_room(&qn->secants, &s, &y);
  mirror_add(d, to->x, -1, from->x, s);
  mirror_add(d, to->gradient, -1, from->gradient, y);
  if (model->steep)
    follow_distances(&qn->secants, model->set, from->x, to->x, s, work);
  mirror_copy(d, y, work);
  mirror_tangent_project(&qn->tangent, work, NULL);
  mirror_secants_add(&qn->secants, &qn->tangent, work);
}

/* Drops from the working set what the step would push through the bound that it is on. */
static bool hold_back(mirror_quasi_newton *qn, const mirror_model *model, const double *step) {
  const double *x = model->point->x;
  bool any = false;
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    if (step[j] != 0 && x[j] == (step[j] < 0 ? model->face.lower[j] : model->face.upper[j])) {
      qn->weights[j] = 0;
      any = true;
    }
  }
  return any;
}

static void find_step(const mirror_quasi_newton *qn, mirror_model *model, double *step) {
  mirror_tangent_project(&qn->tangent, model->reduced, model->multipliers);
  mirror_secants_solve(&qn->secants, &qn->tangent, model->reduced, step);
}

static mirror_step_outcome solve(mirror_direction *direction, mirror_model *model, double accuracy,
                                 double *target) {
  (void)accuracy;
  mirror_quasi_newton *qn = (mirror_quasi_newton *)direction;
  const size_t d = model->set->d;
  if (!mirror_quasi_newton_take_face(qn, model))
    return MIRROR_NO_STEP;
  find_step(qn, model, target);
  if (hold_back(qn, model, target)) {
    if (!mirror_tangent_set(&qn->tangent, qn->weights))
      return MIRROR_NO_STEP;
    find_step(qn, model, target);
  }
  model->inherits = true;
  /* What is held is pressed on its bound, so that projection leaves it there. */
  for (size_t j = 0; j < d; j++) {
    const double slope = model->reduced[j], x = model->point->x[j];
    const bool pressed = x == (slope > 0 ? model->face.lower[j] : model->face.upper[j]);
    target[j] = x + (qn->weights[j] == 0 && pressed ? -qn->secants.scaling[j] * slope : target[j]);
  }
  return MIRROR_STEP_FOUND;
}

void mirror_quasi_newton_init(mirror_quasi_newton *qn, const mirror_model *model,
                              mirror_pool *pool) {
  static const mirror_direction_ops ops = {.solve = solve, .exact = true, .guesses_length = true};
  *qn = (mirror_quasi_newton){.direction.ops = &ops,
                              .weights = mirror_pool_doubles(pool, model->set->d)};
  mirror_secants_init(&qn->secants, model->set->d, pool);
  mirror_tangent_init(&qn->tangent, model, pool);
}
