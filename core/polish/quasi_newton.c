#include "polish/quasi_newton.h"

void mirror_quasi_newton_start(mirror_quasi_newton *qn, const double *scaling, double factor) {
  mirror_scale(qn->secants.d, factor, scaling, qn->secants.scaling);
  qn->secants.count = 0;
  qn->started = true;
}

static void weigh_working_set(const mirror_quasi_newton *qn, const mirror_model *model) {
  mirror_fill(model->set->d, 0, qn->weights);
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    qn->weights[j] = mirror_quasi_newton_weight(qn, model, j);
  }
}

bool mirror_quasi_newton_take_face(mirror_quasi_newton *qn, const mirror_model *model) {
  weigh_working_set(qn, model);
  return mirror_tangent_set(&qn->tangent, qn->weights);
}

/* Near a bound at which f is steep, the curvature grows as the inverse of the distance. So the
 * pairs are carried along as changes of its logarithm, which is exact for an entropy. It is not for
 * the rest of f, and a pair is dropped, with all older ones, when that matters. */
static void follow_distances(mirror_secants *secants, const mirror_set *set, const double *from,
                             const double *to, double *s, double *ratios) {
  static const double most_change = 0.5; /* of a pair's curvature */
  for (size_t j = 0; j < set->d; j++) {
    const double ratio = mirror_depth(set, to, j) / mirror_depth(set, from, j);
    ratios[j] = ratio > 0 && isfinite(ratio) ? ratio : 1;
    secants->scaling[j] = mirror_max(secants->scaling[j] * ratios[j], DBL_MIN);
    s[j] *= ratios[j] != 1 ? ratio * log(ratio) / (ratio - 1) : 1;
  }
  for (size_t age = 0; age < secants->count; age++) {
    double *old_s = secants->steps + mirror_secant_offset(secants, age), change = 0;
    const double *old_y = secants->changes + mirror_secant_offset(secants, age);
    for (size_t j = 0; j < set->d; j++)
      change += fabs(old_s[j] * (ratios[j] - 1) * old_y[j]);
    if (change > most_change * mirror_dot(set->d, old_s, old_y))
      secants->count = age;
    mirror_multiply(set->d, old_s, ratios, old_s);
  }
}

/* A tiny weight has no say in the update of the diagonal. It follows its own secant instead, and is
 * no softer for its size than the weights that have a say. */
static void fit_tiny_weights(mirror_secants *secants, const mirror_set *set, const double *from,
                             const double *to, const double *y) {
  static const double no_say = 1e-6; /* of the mean share in the pair */
  static const double most_change = 100;
  double *scaling = secants->scaling, mean = 0, softest = 0;
  for (size_t j = 0; j < set->d; j++)
    mean += scaling[j] * y[j] * y[j] / (double)set->d;
  for (size_t j = 0; j < set->d; j++)
    if (scaling[j] * y[j] * y[j] >= mean)
      softest = mirror_max(scaling[j] / mirror_depth(set, to, j), softest);
  for (size_t j = 0; j < set->d; j++) {
    const double depth = mirror_depth(set, to, j);
    const double secant =
        mirror_inward(set, to, j) * depth * log(depth / mirror_depth(set, from, j)) / y[j];
    if (scaling[j] * y[j] * y[j] < no_say * mean && secant > 0 && isfinite(secant))
      scaling[j] = mirror_clamp(secant, scaling[j] / most_change, scaling[j] * most_change);
    if (softest * depth > 0)
      scaling[j] = mirror_min(softest * depth, scaling[j]);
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
  if (model->steep)
    fit_tiny_weights(&qn->secants, model->set, from->x, to->x, work);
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

bool mirror_quasi_newton_reduce(mirror_quasi_newton *qn, mirror_model *model, double *work) {
  static const double most_cancellation = 1e8; /* leaves the slopes half their digits */
  const size_t d = model->set->d;
  model->inherits = mirror_tangent_set(&qn->tangent, qn->weights);
  if (model->inherits)
    mirror_tangent_project(&qn->tangent, model->reduced, model->multipliers);
  if (!model->inherits || !model->face.A)
    return model->inherits;
  for (size_t i = 0; i < mirror_face_rows(&model->face); i++)
    qn->scattered[i] = mirror_scatter(i) * model->multipliers[i];
  mirror_model_add_rows(model, model->gradient, qn->scattered, work);
  return model->inherits =
             mirror_max_norm(d, work) <= most_cancellation * mirror_max_norm(d, model->gradient);
}

static bool find_step(mirror_quasi_newton *qn, mirror_model *model, double *step) {
  if (!mirror_quasi_newton_reduce(qn, model, step))
    return false;
  mirror_secants_solve(&qn->secants, &qn->tangent, model->reduced, step);
  return true;
}

static mirror_step_outcome solve(mirror_direction *direction, mirror_model *model, double accuracy,
                                 double *target) {
  (void)accuracy;
  mirror_quasi_newton *qn = (mirror_quasi_newton *)direction;
  const size_t d = model->set->d;
  weigh_working_set(qn, model);
  if (!find_step(qn, model, target) ||
      (hold_back(qn, model, target) && !find_step(qn, model, target)))
    return MIRROR_NO_STEP;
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
                              .weights = mirror_pool_doubles(pool, model->set->d),
                              .scattered = mirror_pool_doubles(pool, model->set->face_rows)};
  mirror_secants_init(&qn->secants, model->set->d, pool);
  mirror_tangent_init(&qn->tangent, model, pool);
}
