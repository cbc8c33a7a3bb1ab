/* Polish may spend about what the run has spent so far, which at worst doubles its time. */
#include "kernels/select.h"
#include "objectives/boundary.h"
#include "polish/polish.h"

/* Mirror steps after which a support says something of the solution's. */
enum { SETTLING_STEPS = 3 };
/* A warm start has the credit of this many, which is less than starting cold would take. */
enum { WARM_STEPS = 10 };
/* A sparse solution is built up from at most this many coordinates. */
enum { THINNED_SUPPORT = 16 };

void mirror_polish_warm_up(mirror_polish *polish) {
  polish->model.spent += WARM_STEPS * polish->model.step_cost;
  polish->schedule.warm = true;
}

void mirror_polish_reset(mirror_polish *polish) {
  mirror_model *model = &polish->model;
  model->spent = 0;
  model->metric = polish->geometry->prox;
  polish->schedule.next_attempt = polish->proximal_step = 0;
  polish->schedule.next_thinning = SETTLING_STEPS * model->step_cost;
  polish->conjugate.by_diagonal.direction.record = polish->conjugate.by_band.direction.record =
      polish->coordinate.direction.record = (mirror_record_of_work){0};
  polish->conjugate.band.width = 0;
  model->steep = polish->quasi_newton.started = false;
  polish->steep.suspicions = 0;
  polish->direction = NULL;
  polish->schedule.warm = false;
  mirror_newton_reset(&polish->newton);
  mirror_interior_step_reset(&polish->interior, model);
}

/* Mirror steps are slow with many rows, and blind on a linear program. On an unbounded set they may
 * also drift along a ray, so there a small problem does without them. */
bool mirror_interior_comes_first(const mirror_polish *polish) {
  static const double dense_factors = 10; /* of the rows, in a run without it, per cube of them */
  static const double small = 5e6;        /* about a millisecond */
  const mirror_evaluator *evaluator = polish->model.evaluator;
  const mirror_set *set = polish->model.set;
  if (polish->interior.used_up)
    return false;
  const double m = (double)set->row_band,
               factors = evaluator->vanishes ? 0 : dense_factors * m * m * m;
  return set->many_rows || mirror_is_piecewise_linear(evaluator) ||
         (!polish->schedule.warm && polish->interior.cost <= factors + (set->bounded ? 0 : small));
}

bool mirror_interior_is_due(mirror_polish *polish, const mirror_point *point) {
  mirror_model *model = &polish->model;
  const bool goes_on = polish->direction == &polish->interior.direction;
  return mirror_interior_step_affords(&polish->interior, model, point,
                                      goes_on || mirror_interior_comes_first(polish)
                                          ? DBL_MAX
                                          : model->spent + model->set->context->row_work);
}

/* The value nearest to x_j at which the coordinate meets a face. */
static double nearest_face(const mirror_set *set, double x, size_t j) {
  const double bound = x - set->lower[j] <= set->upper[j] - x ? set->lower[j] : set->upper[j];
  return set->kinks && fabs(x - set->kinks[j]) < fabs(x - bound) ? set->kinks[j] : bound;
}

static double depth(const mirror_set *set, const double *x, size_t j) {
  return fabs(x[j] - nearest_face(set, x[j], j));
}

bool mirror_resembles_answer(const mirror_model *model, const double *x) {
  enum { SPARSE = 4 }; /* at most one coordinate in this many is off its bounds and kinks */
  const mirror_set *set = model->set;
  size_t support = 0;
  for (size_t j = 0; j < set->d; j++)
    support += depth(set, x, j) > 0;
  return !model->evaluator->black_box && support > 1 && SPARSE * support <= set->d;
}

/* Puts the coordinates no deeper than `shallow` on their faces. The others make up for it. */
static void snap(mirror_polish *polish, double shallow) {
  mirror_set *set = polish->model.set;
  double *x = polish->point.x;
  for (size_t j = 0; j < set->d; j++)
    if (depth(set, x, j) <= mirror_min(shallow, DBL_MAX))
      x[j] = nearest_face(set, x[j], j);
  if (set->ops->retract)
    set->ops->retract(set, x);
  mirror_contain(set, &polish->geometry->prox, x);
  polish->point.known = 0;
}

/* The depth that all but the `keep` deepest coordinates have at most. */
static double thinning_depth(const mirror_model *model, const double *x, size_t keep) {
  for (size_t j = 0; j < model->set->d; j++)
    model->keys[j] = -depth(model->set, x, j);
  mirror_fill(model->set->d, 1, model->ones);
  return -mirror_quantile(model->set->d, model->keys, model->ones, (double)keep + 1);
}

bool mirror_polish_begin(mirror_polish *polish, const mirror_point *z, const double *z_before) {
  /* A map that only nears its bounds has reached them at this share of the set's width. */
  static const double reached = 1e-8;
  static const double stranded = 0.1; /* a few more Newton steps would mend a lesser fault */
  enum { SETTLED = 6 };               /* a support has, when under 1 in this many of it changes */
  enum { THINNING_INTERVAL = 4 };     /* thinning may fail, so it gets a small share of the work */
  mirror_model *model = &polish->model;
  const mirror_set *set = model->set;
  const mirror_evaluator *evaluator = model->evaluator;
  polish->direction = NULL;
  const bool at_once =
      !polish->interior.used_up && (mirror_interior_comes_first(polish) ||
                                    polish->interior.cost <= model->spent + set->context->row_work);
  if ((!at_once && model->spent < polish->schedule.next_attempt) ||
      (evaluator->black_box && !mirror_call_plan_is_due(polish)))
    return false;
  const bool steep = evaluator->penalty && evaluator->penalty->steep; /* so weights stay inside */
  double shallow = polish->geometry->map->nears_bounds && !steep ? reached * set->reach : 0;
  size_t support = 0, changes = 0;
  for (size_t j = 0; j < set->d; j++) {
    const bool inside = depth(set, z->x, j) > shallow;
    support += inside;
    changes += inside != (depth(set, z_before, j) > shallow);
  }
  /* Where the solution's support must be far smaller, it is quicker to build it up from a few. */
  const bool crowded = !set->curved && support > 2 * (size_t)THINNED_SUPPORT &&
                       (evaluator->sparse_solutions || support > evaluator->rank);
  if (evaluator->black_box) {
    model->steep |= shallow > 0;
    shallow = 0;
  } else if (at_once) {
    shallow = 0;
  } else if (mirror_polish_affords(polish, support, 1)) {
    /* The model is then exact, and adding coordinates is cheaper than dropping more of them. */
    if (evaluator->constant_hessian && set->fixed_sum && support > evaluator->rank + 1 &&
        model->spent <= model->step_cost)
      shallow = thinning_depth(model, z->x, 1 + evaluator->rank / THINNED_SUPPORT);
  } else {
    if (crowded && model->spent >= polish->schedule.next_thinning) {
      shallow = thinning_depth(model, z->x, THINNED_SUPPORT);
      polish->schedule.next_thinning = THINNING_INTERVAL * model->spent;
    } else if (crowded || !mirror_conjugate_applies(model) || SETTLED * changes > support ||
               model->spent < (SETTLING_STEPS - 0.5) * model->step_cost) {
      return false;
    }
  }
  mirror_point_copy(evaluator, z, &polish->point);
  if (shallow > 0)
    snap(polish, shallow);
  mirror_leave_boundary(model->evaluator, model->set, &polish->geometry->prox, stranded,
                        &polish->point, &polish->trial);
  polish->schedule.began = model->spent;
  polish->schedule.least_merit = INFINITY;
  model->inherits = false;
  const bool finite = mirror_evaluate(model->evaluator, &polish->point, MIRROR_BOTH);
  if (!finite)
    mirror_polish_end(polish);
  else if (evaluator->black_box)
    mirror_call_plan_begin(polish);
  return finite;
}

void mirror_polish_end(mirror_polish *polish) {
  const mirror_model *model = &polish->model;
  polish->interior.used_up |= polish->direction == &polish->interior.direction;
  /* Mirror steps seldom beat polish on a black box, so there they only give it a fresh start. */
  polish->schedule.next_attempt =
      model->spent +
      mirror_max(model->evaluator->black_box ? 0 : model->spent - polish->schedule.began,
                 SETTLING_STEPS * model->step_cost);
}
