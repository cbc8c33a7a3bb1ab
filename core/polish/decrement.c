#include "polish/decrement.h"

/* The condition numbers, at a unit diagonal, that the last slopes allow for: as a rule; where they
 * are lost in the errors of finite differences; and once the budget is spent. */
static const double full_condition = 1e16, noisy_condition = 1e10, least_condition = 1e5;

typedef struct {
  mirror_decrement *own;
  mirror_model *model;
  mirror_quasi_newton *qn;
  const mirror_point *point;
  mirror_decrement_request request;
  size_t d, probes;
  double *direction;
  mirror_point *probe;
  mirror_direction *factored; /* Newton's, while its last factor serves as the preconditioner */
  double rest, least_rest;    /* the last remainder, and the least, which came at this probe: */
  size_t best_at;
  double decrease, doubt; /* the second is what the gradient's errors alone would predict */
} estimate;

void mirror_decrement_init(mirror_decrement *decrement, const mirror_evaluator *evaluator,
                           mirror_pool *pool) {
  const size_t d = evaluator->d;
  *decrement = (mirror_decrement){.model_point.gradient = mirror_pool_doubles(pool, d),
                                  .step = mirror_pool_doubles(pool, d),
                                  .diagonal = mirror_pool_doubles(pool, d),
                                  .released = mirror_pool_alloc(pool, d, sizeof(bool))};
}

/* What coordinate j could gain on the way to its bound, at its present slope. */
static double linear_gain(const estimate *e, size_t j) {
  const mirror_model *model = e->model;
  const double slope = model->reduced[j], x = e->point->x[j];
  return slope == 0 ? 0 : slope * (x - (slope > 0 ? model->face.lower[j] : model->face.upper[j]));
}

/* A coordinate is held until it could gain more than its share. */
static bool release(const estimate *e) {
  const mirror_model *model = e->model;
  const double share = e->request.enough / (4 * (double)e->d);
  bool any = false;
  for (size_t j = 0; j < e->d; j++) {
    const double error = e->request.errors ? e->request.errors[j] : 0;
    const double width = mirror_min(model->face.upper[j] - model->face.lower[j], model->set->reach);
    const bool leaves =
        !e->own->released[j] &&
        (linear_gain(e, j) > share ||
         (!e->request.exact_fit && fabs(model->reduced[j]) < 2 * error && error * width > share));
    any |= leaves;
    e->own->released[j] |= leaves;
    e->qn->weights[j] = e->own->released[j] ? mirror_quasi_newton_weight(e->qn, model, j) : 0;
  }
  return any;
}

/* Leaves the model's reduced gradient with the slopes on the face that is left. */
static bool find_slopes(const estimate *e) {
  mirror_model *model = e->model;
  mirror_model_build(model, &e->own->model_point);
  release(e);
  do {
    if (!mirror_quasi_newton_reduce(e->qn, model, e->direction))
      return false;
  } while (release(e));
  /* What the rows leave of a slope at the level of its own rounding is nothing. */
  for (size_t j = 0; j < e->d; j++)
    if (fabs(model->reduced[j]) < DBL_EPSILON * fabs(model->gradient[j]))
      model->reduced[j] = 0;

  return true;
}

/* Twice the decrease that these slopes would give if the Hessian were diagonal. */
static double remainder_of(const estimate *e, const double *slopes) {
  double sum = 0;
  for (size_t j = 0; j < e->d; j++)
    if (e->own->released[j] && slopes[j] != 0)
      sum += slopes[j] / e->own->diagonal[j] * slopes[j];
  return sum;
}

static bool has_admissible_multipliers(const mirror_model *model) {
  const mirror_face *face = &model->face;
  for (size_t i = 0; i < mirror_face_rows(face); i++)
    if (model->multipliers[i] != 0 &&
        (model->multipliers[i] > 0 ? face->above : face->below)[i] != 0)
      return false;
  return true;
}

/* Few coordinates take few probes, and if those have not been enough, more is amiss than the
 * budget. */
static bool is_over_budget(const estimate *e) {
  enum { PER_COORDINATE = 3 };
  return e->request.budget <= e->probes && e->request.budget < PER_COORDINATE * e->d;
}

static bool is_finished(const estimate *e) {
  const double enough = e->request.enough, rest = remainder_of(e, e->model->reduced);
  const double noise = e->request.errors ? remainder_of(e, e->request.errors) : 0;
  const double allowed =
      e->request.exact_fit ? enough
      : is_over_budget(e)  ? enough / least_condition
                           : mirror_clamp(noise, enough / full_condition, enough / noisy_condition);
  return rest <= allowed && has_admissible_multipliers(e->model);
}

/* Adds to s and y, times the sign, the move to the probe and the change of the gradient. */
static bool visit(const estimate *e, double sign, double *s, double *y) {
  mirror_point *probe = e->probe;
  const mirror_point *point = e->point;
  if (!mirror_finite(e->d, probe->x))
    return false;
  mirror_contain(e->model->set, &e->model->metric, probe->x);
  probe->known = 0;
  if (!mirror_finite(e->d, probe->x) || !mirror_evaluate(e->model->evaluator, probe, MIRROR_BOTH))
    return false;
  for (size_t j = 0; j < e->d; j++) {
    s[j] += sign * (probe->x[j] - point->x[j]);
    y[j] += sign * (probe->gradient[j] - point->gradient[j]);
  }
  return true;
}

/* The part of the move that the set cuts off is made backwards, by a second probe. */
static bool take_secant(const estimate *e, double length, double *s, double *y) {
  static const double slight = 1e-6; /* a share of the move's energy that conjugacy can spare */
  const double *x = e->point->x, *scaling = e->model->metric.scaling;
  double *probe = e->probe->x, whole = 0, cut = 0;
  mirror_fill(e->d, 0, s);
  mirror_fill(e->d, 0, y);
  mirror_add(e->d, x, length, e->direction, probe);
  if (!visit(e, 1, s, y))
    return false;
  for (size_t j = 0; j < e->d; j++) {
    const double move = length * e->direction[j];
    const double lost = (x[j] + move) - probe[j];
    whole += move / scaling[j] * move;
    cut += lost / scaling[j] * lost;
    probe[j] = x[j] - lost;
  }
  return cut <= slight * whole || visit(e, -1, s, y);
}

/* Beside a steep bound the curvature is that of the point only over a share of the distance. */
static double longest_probe(const estimate *e) {
  static const double share = 0.1;
  double longest = INFINITY;
  for (size_t j = 0; e->model->steep && j < e->d; j++)
    if (mirror_depth(e->model->set, e->point->x, j) > 0)
      longest = mirror_min(
          share * mirror_depth(e->model->set, e->point->x, j) / fabs(e->direction[j]), longest);
  return longest;
}

static double face_energy(const estimate *e, const double *s) {
  const double *curvature = e->model->face.curvature;
  double sum = 0;
  for (size_t j = 0; curvature && j < e->d; j++)
    sum += s[j] != 0 ? curvature[j] * s[j] * s[j] : 0;
  return sum;
}

/* A secant along the direction with about the energy asked for, which it returns; or 0. */
static double measure(estimate *e, double *s, double *y) {
  static const double leeway = 300; /* on either side of that energy */
  static const double leap = 1e3;   /* of the length, where nothing was seen */
  enum { MOST_TRIES = 12 };
  const double wanted = e->request.energy;
  double longest = longest_probe(e), moved = 0;
  double length = sqrt(wanted) / sqrt(-mirror_dot(e->d, e->model->reduced, e->direction));
  for (int i = 0; i < MOST_TRIES && length > 0 && !mirror_halted(e->model->set->context); i++) {
    length = mirror_min(length, longest);
    e->probes++;
    if (!take_secant(e, length, s, y)) {
      longest = length / leap;
      continue;
    }
    const double energy = fabs(mirror_dot(e->d, s, y) + face_energy(e, s));
    const double before = moved;
    moved = mirror_max_norm(e->d, s);
    if (energy > leeway * wanted)
      longest = length / 2;
    else if (energy * leeway > wanted || length == longest ||
             (moved > before && moved < 2 * before) || (moved == before && moved > 0))
      return energy;
    length *= energy > 0 ? sqrt(wanted) / sqrt(energy) : leap * pow(leap, i);
  }
  return 0;
}

/* A factor of the Hessian is the better preconditioner while each step gains a digit. */
static void find_direction(estimate *e) {
  static const double gain = 0.01;
  const double rest = remainder_of(e, e->model->reduced);
  mirror_fill(e->d, 0, e->direction);
  if (!e->factored || rest > gain * e->rest ||
      !e->factored->ops->refine(e->factored, e->model, false, e->model->reduced, 0, e->direction) ||
      !(mirror_dot(e->d, e->model->reduced, e->direction) < 0)) {
    e->factored = NULL;
    mirror_secants_solve(&e->qn->secants, &e->qn->tangent, e->model->reduced, e->direction);
  }
  /* Pairs from very flat directions can drown the rest in rounding. */
  if (!(mirror_dot(e->d, e->model->reduced, e->direction) < 0)) {
    e->qn->secants.count = 0;
    mirror_secants_solve(&e->qn->secants, &e->qn->tangent, e->model->reduced, e->direction);
  }
  e->rest = rest;
  if (rest < e->least_rest / 2) {
    e->least_rest = rest;
    e->best_at = e->probes;
  }
}

/* One step of conjugate gradients. False if no curvature could be measured. */
static bool advance(estimate *e) {
  static const double resolved = 10; /* a curvature is, at this many times its error */
  mirror_decrement *own = e->own;
  mirror_quasi_newton *qn = e->qn;
  const double *curvature = e->model->face.curvature;
  double *s = NULL, *y = NULL, *work = e->direction, error = 0;
  find_direction(e);
  mirror_secants_make_room(&qn->secants, &s, &y);
  const double energy = measure(e, s, y);
  if (!(energy > 0))
    return false;
  const double slope = mirror_dot(e->d, e->model->reduced, s), length = -slope / energy;
  for (size_t j = 0; j < e->d; j++) {
    work[j] = y[j] + (curvature && s[j] != 0 ? curvature[j] * s[j] : 0);
    error = hypot(error, e->request.errors ? e->request.errors[j] * s[j] : 0);
  }
  if (energy < resolved * error && !e->request.exact_fit)
    return false;
  e->decrease -= slope * length / 2;
  e->doubt += e->request.exact_fit ? 0 : error / energy * error / 2;
  mirror_add(e->d, own->step, length, s, own->step);
  mirror_add(e->d, own->model_point.gradient, length, work, own->model_point.gradient);
  mirror_tangent_project(&qn->tangent, work, NULL);
  for (size_t j = 0; j < e->d; j++)
    own->diagonal[j] += work[j] / energy * work[j];
  mirror_copy(e->d, y, work);
  mirror_tangent_project(&qn->tangent, work, NULL);
  mirror_secants_add(&qn->secants, &qn->tangent, work);
  return true;
}

/* The model does not hold over a step that changes the distance to a steep bound by much. */
static bool is_local(const estimate *e) {
  for (size_t j = 0; e->model->steep && j < e->d; j++) {
    const double depth = mirror_depth(e->model->set, e->point->x, j);
    if (depth > 0 && e->own->step[j] * mirror_inward(e->model->set, e->point->x, j) > depth / 2)
      return false;
  }
  return true;
}

/* Slopes that were put down to errors may be real. Values far along them can tell. */
static bool falls_far_out(estimate *e) {
  static const double reach = 4; /* the fall that the slopes would give, over what is enough */
  mirror_secants_solve(&e->qn->secants, &e->qn->tangent, e->model->reduced, e->direction);
  const double slope = mirror_dot(e->d, e->model->reduced, e->direction);
  mirror_add(e->d, e->point->x, -reach * e->request.enough / slope, e->direction, e->probe->x);
  if (!(mirror_max_norm(e->d, e->probe->x) < MIRROR_HUGE && mirror_finite(e->d, e->probe->x)))
    return false;
  mirror_contain(e->model->set, &e->model->metric, e->probe->x);
  e->probe->known = 0;
  return mirror_finite(e->d, e->probe->x) &&
         mirror_value_at(e->model->evaluator, e->probe) < e->point->value - e->request.enough;
}

double mirror_estimate_excess(mirror_decrement *decrement, mirror_polish *polish,
                              const mirror_point *point, mirror_decrement_request request) {
  /* The margin covers the held coordinates, and a minimum that is flatter than a quadratic's. */
  static const double margin = 3;
  enum { OVERDRAFT = 3, PATIENCE = 50 }; /* of the budget; and probes without a smaller remainder */
  const size_t d = polish->model.set->d;
  estimate e = {decrement,
                &polish->model,
                &polish->quasi_newton,
                point,
                request,
                d,
                .direction = polish->target,
                .probe = &polish->trial,
                .rest = INFINITY,
                .least_rest = INFINITY};
  if (polish->direction == &polish->newton.direction && polish->newton.solved)
    e.factored = polish->direction;
  mirror_start_secants(polish);
  decrement->model_point.x = point->x;
  decrement->model_point.value = point->value;
  mirror_copy(d, point->gradient, decrement->model_point.gradient);
  /* With errors of its own in it, a slope that happens to be 0 is explored like any other. */
  for (size_t j = 0; request.errors && !request.exact_fit && j < d; j++)
    decrement->model_point.gradient[j] += (mirror_scatter(j) - 0.5) * request.errors[j];
  mirror_fill(d, 0, decrement->step);
  mirror_fill(d, 0, decrement->diagonal);
  memset(decrement->released, 0, d * sizeof *decrement->released);
  polish->model.inherits = false;
  while (margin * (e.decrease + e.doubt) <= request.enough && find_slopes(&e)) {
    if (is_finished(&e))
      return is_local(&e) && !(request.errors && falls_far_out(&e))
                 ? margin * (e.decrease + e.doubt)
                 : INFINITY;
    if (e.probes - e.best_at > PATIENCE + e.best_at ||
        e.probes >= OVERDRAFT * (request.budget + e.qn->secants.capacity) || !advance(&e))
      break;
  }
  return INFINITY;
}

bool mirror_take_decrement_step(const mirror_decrement *decrement, mirror_polish *polish,
                                double *out) {
  mirror_model *model = &polish->model;
  mirror_add(model->set->d, decrement->model_point.x, 1, decrement->step, out);
  for (size_t j = 0; j < model->set->d; j++)
    out[j] = mirror_clamp(out[j], model->face.lower[j], model->face.upper[j]);
  if (!mirror_finite(model->set->d, out) || mirror_max_norm(model->set->d, decrement->step) == 0)
    return false;
  mirror_contain(model->set, &model->metric, out);
  return mirror_finite(model->set->d, out);
}
