/* The entries are n_a' H n_b for the directions of a null basis, and 0 for its basic coordinates:
 * on the equalities that is the same quadratic form. */
#include "polish/measured_hessian.h"
#include "domains/geometry.h"

/* A step is this share of x, both in the metric. Rounding then spoils 12 digits at most, and a
 * Hessian that varies spoils the fourth, which only slows Newton's method. */
static const double relative_step = 1e-4;

typedef struct {
  mirror_model *model;
  mirror_measured_hessian *measured;
  const mirror_point *base;
  double size; /* of x in the metric, as far as that is known */
  bool knows_inward;
} prober;

/* The entry of v along the chosen direction. */
static double along(const mirror_null_basis *basis, const double *v) {
  double sum = 0;
  for (size_t a = 0; a < basis->count; a++)
    sum += basis->entry[a] * v[basis->index[a]];
  return sum;
}

/* Leaves in the probe's gradient the change from the base. */
static bool visit(const prober *p, double length, double share) {
  mirror_point *probe = &p->measured->probe;
  probe->known = 0;
  p->model->spent += p->model->step_cost / 2;
  if (!mirror_null_basis_place(&p->measured->basis, p->base->x, length, share, probe->x) ||
      !mirror_evaluate(p->model->evaluator, probe, MIRROR_GRADIENT))
    return false;
  mirror_add(p->model->set->d, probe->gradient, -1, p->base->gradient, probe->gradient);
  return true;
}

/* The same as if the set had room for the step, where it takes a share of the way inside. */
static bool visit_along(prober *p, double length) {
  mirror_measured_hessian *measured = p->measured;
  mirror_point *probe = &measured->probe;
  const size_t d = p->model->set->d;
  const double share = mirror_null_basis_share(&measured->basis, p->base->x, length, probe->x);
  if (share > 0 && !p->knows_inward) {
    p->knows_inward = visit(p, 0, relative_step);
    mirror_scale(d, 1 / relative_step, probe->gradient, measured->inward);
  }
  if (isnan(share) || (share > 0 && !p->knows_inward) || !visit(p, length, share))
    return false;
  if (share > 0)
    mirror_add(d, probe->gradient, -share, measured->inward, probe->gradient);
  return true;
}

static double wanted_length(const prober *p, size_t j, double curvature) {
  const double metric = p->size > 0 ? p->size : sqrt(fabs(p->base->value));
  const double slope = fabs(along(&p->measured->basis, p->base->gradient));
  const double reach = mirror_max(metric / sqrt(curvature), slope / curvature);
  return relative_step * mirror_max(reach, fabs(p->base->x[j]));
}

/* No farther than where the slope alone would change f by all of its size. */
static double longest_step(const prober *p, size_t j, double sign) {
  static const double steep_share = 0.01; /* of the distance, over which the curvature holds */
  const mirror_null_basis *basis = &p->measured->basis;
  const mirror_set *set = basis->set;
  const double slope = fabs(along(basis, p->base->gradient)),
               depth = mirror_depth(set, p->base->x, j);
  const double far = slope > 0 ? (fabs(p->base->value) + p->size * p->size) / slope : INFINITY;
  const double room = mirror_null_basis_room(basis, p->base->x, sign) / 2;
  const double tilted = basis->inside ? relative_step * mirror_max_norm(set->d, basis->inside) : 0;
  const double most =
      mirror_min(mirror_max(room, tilted), mirror_clamp(far, fabs(p->base->x[j]), MIRROR_HUGE));
  return p->model->steep && depth > 0 ? mirror_min(most, steep_share * depth) : most;
}

/* The way in which the set has room for this length, if there is one. */
static double open_side(const prober *p, double length) {
  const mirror_null_basis *basis = &p->measured->basis;
  const double *x = p->base->x;
  const double sign =
      mirror_null_basis_room(basis, x, 1) >= mirror_null_basis_room(basis, x, -1) ? 1 : -1;
  double *work = p->measured->probe.x;
  return !mirror_null_basis_place(basis, x, sign * length, 0, work) &&
                 mirror_null_basis_place(basis, x, -sign * length, 0, work)
             ? -sign
             : sign;
}

/* Leaves in the probe the change of the gradient over a step of a fitting length, and returns that
 * step; or 0 if the direction shows no curvature. */
static double measure(prober *p, size_t j) {
  static const double leeway = 30, leap = 1e10, retreat = 100;
  enum { MOST_PROBES = 24, GENTLE_RETREATS = 2 };
  const mirror_null_basis *basis = &p->measured->basis;
  const double known = p->measured->curvatures[j], x = p->base->x[j];
  const double noise = 64 * DBL_EPSILON * fabs(p->base->gradient[j]);
  double most = longest_step(p, j, open_side(p, 0));
  double length = known > 0 ? wanted_length(p, j, known)
                            : relative_step * (x != 0               ? fabs(x)
                                               : most < MIRROR_HUGE ? most
                                                                    : 1);
  for (int i = 1; i <= MOST_PROBES && most > 0 && !mirror_halted(p->model->set->context); i++) {
    length = mirror_min(length, most);
    const double step = (x + open_side(p, length) * length) - x;
    if (step != 0 && !visit_along(p, step)) {
      most = length / (i <= GENTLE_RETREATS ? retreat : leap);
      continue;
    }
    const double curvature = step != 0 ? along(basis, p->measured->probe.gradient) / step : 0;
    if (curvature * length > noise && isfinite(curvature)) {
      const double wanted = mirror_min(wanted_length(p, j, curvature), most);
      if (wanted < leeway * length && length < leeway * wanted) {
        p->size = mirror_max(sqrt(curvature) * fabs(x), p->size);
        return step;
      }
      /* A secant over far too long a step understates the curvature, so ask for less. */
      most = wanted < length ? length / leeway : most;
      length = wanted;
    } else if (length == most || (along(basis, p->base->gradient) == 0 && i > 1)) {
      break;
    } else {
      length *= leap;
    }
  }
  return 0;
}

/* A stiff basic coordinate would hide the curvature of the others. */
static void choose_basis(const prober *p) {
  const mirror_model *model = p->model;
  mirror_measured_hessian *measured = p->measured;
  double *scores = measured->basis.scores;
  mirror_null_basis_score(&measured->basis, p->base->x);
  for (size_t j = 0, a = 0; j < model->set->d; j++) {
    const bool works = a < model->count && (size_t)model->working[a] == j;
    const double reach = relative_step * p->size / sqrt(measured->stiffness[j]);
    scores[j] = !works ? -1 : reach > 0 ? mirror_min(reach, scores[j]) : scores[j];
    a += works;
  }
  mirror_null_basis_pivot(&measured->basis);
}

static void measure_column(prober *p, size_t b, double *column) {
  const mirror_model *model = p->model;
  mirror_measured_hessian *measured = p->measured;
  mirror_null_basis *basis = &measured->basis;
  const double *change = measured->probe.gradient;
  const size_t j = (size_t)model->working[b];
  const double step = mirror_null_basis_choose(basis, j) ? measure(p, j) : 0;
  for (size_t a = 0; step != 0 && a < basis->count; a++)
    if (basis->entry[a] != 0)
      measured->stiffness[basis->index[a]] =
          fabs(change[basis->index[a]] / (basis->entry[a] * step));
  for (size_t a = 0; a < model->count; a++)
    column[a] = step != 0 && mirror_null_basis_choose(basis, (size_t)model->working[a])
                    ? along(basis, change) / step
                    : 0;
  measured->curvatures[j] = column[b];
  measured->lengths[b] = sqrt(column[b]) * fabs(step);
}

/* Of the two estimates of an entry, the one from the longer step in the metric counts for more. */
static void symmetrise(size_t k, const double *lengths, double *out, size_t stride) {
  for (size_t b = 0; b < k; b++) {
    for (size_t a = 0; a < b; a++) {
      const double most = sqrt(out[a + a * stride]) * sqrt(out[b + b * stride]);
      const double ratio = most > 0 ? lengths[a] / lengths[b] : 1, share = 1 / (1 + ratio * ratio);
      out[a + b * stride] = mirror_clamp(
          share * out[a + b * stride] + (1 - share) * out[b + a * stride], -most, most);
    }
  }
}

static bool take_given(mirror_measured_hessian *measured, mirror_model *model, double *out,
                       size_t stride) {
  mirror_evaluator *evaluator = model->evaluator, *box = evaluator->black_box;
  const mirror_subset subset = {model->count, model->working};
  for (size_t b = 0; b < subset.count; b++)
    mirror_fill(b + 1, 0, out + b * stride);
  if (evaluator->ops->hessian)
    evaluator->ops->hessian(evaluator, subset, out, stride);
  model->spent += model->step_cost;
  if (!box->ops->add_given_hessian(box, model->point->x, 1, subset, out, stride))
    return false;
  for (size_t b = 0; b < subset.count; b++)
    measured->curvatures[subset.index[b]] = mirror_max(out[b + b * stride], 0);
  return true;
}

static void take_measured(mirror_measured_hessian *measured, mirror_model *model, double *out,
                          size_t stride) {
  prober p = {.model = model, .measured = measured, .base = model->point};
  for (size_t j = 0; j < model->set->d; j++)
    p.size = mirror_max(sqrt(measured->curvatures[j]) * fabs(p.base->x[j]), p.size);
  choose_basis(&p);
  for (size_t b = 0; b < model->count; b++)
    measure_column(&p, b, out + b * stride);
  symmetrise(model->count, measured->lengths, out, stride);
}

void mirror_measured_hessian_init(mirror_measured_hessian *measured, const mirror_model *model,
                                  mirror_pool *pool) {
  const size_t d = model->set->d;
  *measured = (mirror_measured_hessian){.basis = {.set = model->set, .pool = pool},
                                        .probe = mirror_point_alloc(model->evaluator, pool),
                                        .curvatures = mirror_pool_doubles(pool, d),
                                        .stiffness = mirror_pool_doubles(pool, d),
                                        .scaling = mirror_pool_doubles(pool, d),
                                        .inward = mirror_pool_doubles(pool, d),
                                        .lengths = mirror_pool_doubles(pool, d)};
}

bool mirror_measure_hessian(mirror_measured_hessian *measured, mirror_model *model, double *out,
                            size_t stride) {
  const mirror_set *set = model->set;
  if (!measured->known) {
    mirror_fill(set->d, 0, measured->curvatures);
    mirror_fill(set->d, 0, measured->stiffness);
  }
  measured->known = true;
  if (!mirror_has_given_hessian(model->evaluator) || !take_given(measured, model, out, stride))
    take_measured(measured, model, out, stride);
  if (mirror_scaling_from(set->d, measured->curvatures, measured->scaling)) {
    model->metric.scaling = measured->scaling;
    model->metric.scaled = true;
  }
  return !mirror_halted(set->context);
}
