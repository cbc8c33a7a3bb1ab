/* Under a fixed sum each coordinate trades with one partner, whose own row is then 0: on the
 * constraint that is the same quadratic form. */
#include "polish/measured_hessian.h"
#include "domains/geometry.h"

/* A step is this share of x, both in the metric. Rounding then spoils 12 digits at most, and a
 * Hessian that varies spoils the fourth, which only slows Newton's method. */
static const double relative_step = 1e-4;
enum { MOST_PROBES = 24 };

typedef struct {
  mirror_model *model;
  mirror_measured_hessian *measured;
  const mirror_point *base;
  mirror_point *probe;
  size_t partner; /* or d for none */
  double slack;   /* how far the base is from a ball's sphere */
  double size;    /* of x in the metric, as far as that is known */
} prober;

static bool has_partner(const prober *p) {
  return p->partner < p->model->set->d;
}

/* The gradient along the direction of coordinate j. */
static double slope(const prober *p, const mirror_point *point, size_t j) {
  return point->gradient[j] - (has_partner(p) ? point->gradient[p->partner] : 0);
}

static double room_to_bound(const prober *p, size_t j, double sign) {
  const mirror_set *set = p->model->set;
  const double x = p->base->x[j];
  if (set->radii)
    return p->slack + (sign * x < 0 ? fabs(x) : 0);
  return sign > 0 ? set->upper[j] - x : x - set->lower[j];
}

static double room(const prober *p, size_t j, double sign) {
  return mirror_min(room_to_bound(p, j, sign),
                    has_partner(p) ? room_to_bound(p, p->partner, -sign) : INFINITY);
}

static double leeway(const prober *p, size_t j) {
  return mirror_min(room_to_bound(p, j, -1), room_to_bound(p, j, 1));
}

/* The step as rounding leaves it, or NaN if the gradient there is not finite. */
static double visit(const prober *p, size_t j, double step) {
  double *x = p->probe->x;
  const double *from = p->base->x;
  x[j] = from[j] + step;
  step = x[j] - from[j];
  if (has_partner(p))
    x[p->partner] = from[p->partner] - step;
  p->probe->known = 0;
  p->model->spent += p->model->step_cost / 2;
  const bool finite = mirror_evaluate(p->model->evaluator, p->probe, MIRROR_GRADIENT);
  x[j] = from[j];
  if (has_partner(p))
    x[p->partner] = from[p->partner];
  return finite ? step : NAN;
}

static double wanted_length(const prober *p, size_t j, double curvature) {
  const double metric = p->size > 0 ? p->size : sqrt(fabs(p->base->value));
  const double reach = mirror_max(metric / sqrt(curvature), fabs(slope(p, p->base, j)) / curvature);
  return relative_step * mirror_max(reach, fabs(p->base->x[j]));
}

/* Leaves the probe with the gradient after a step of a fitting length, and returns that step; or 0
 * if the coordinate shows no curvature. */
static double measure(prober *p, size_t j) {
  double *curvature = p->measured->curvature + j;
  const double x = fabs(p->base->x[j]), g = slope(p, p->base, j);
  const double sign = room(p, j, 1) >= room(p, j, -1) ? 1 : -1;
  /* No farther than where the slope alone would change f by all of its size. */
  const double far = g != 0 ? (fabs(p->base->value) + p->size * p->size) / fabs(g) : INFINITY;
  double most = mirror_min(room(p, j, sign) / 2, mirror_clamp(far, x, MIRROR_HUGE));
  double length = *curvature > 0 ? wanted_length(p, j, *curvature)
                                 : relative_step * (x > 0                ? x
                                                    : most < MIRROR_HUGE ? most
                                                                         : 1);
  *curvature = 0;
  for (int i = 1; most > 0 && !mirror_halted(p->model->set->context); i++) {
    length = mirror_min(length, most);
    const double step = visit(p, j, sign * length);
    const double change = sign * (slope(p, p->probe, j) - g);
    const bool seen = change > 64 * DBL_EPSILON * fabs(p->base->gradient[j]) && step != 0;
    if (isnan(step) && i < MOST_PROBES) {
      most = length * (i < 3 ? 1e-2 : 1e-10);
    } else if (seen && isfinite(change / step)) {
      const double wanted = mirror_min(wanted_length(p, j, fabs(change / step)), most);
      if ((wanted < 30 * length && length < 30 * wanted) || i == MOST_PROBES) {
        *curvature = fabs(change / step);
        p->size = mirror_max(sqrt(*curvature) * x, p->size);
        return step;
      }
      /* A secant over far too long a step understates the curvature, so ask for less. */
      most = wanted < length ? length / 30 : most;
      length = wanted;
    } else if (length == most || i == MOST_PROBES || (g == 0 && i > 1)) {
      break;
    } else {
      length *= 1e10;
    }
  }
  return 0;
}

/* The coordinate with the most room both ways, until a flatter one shows itself. */
static void choose_partner(prober *p) {
  const mirror_model *model = p->model;
  double widest = 0;
  for (size_t i = 0; i < model->count; i++) {
    const size_t j = (size_t)model->working[i];
    if (leeway(p, j) > widest) {
      widest = leeway(p, j);
      p->partner = j;
    }
  }
}

/* A stiff partner would hide the curvature of the others. */
static bool is_flatter(const prober *p, size_t j, double enough_leeway) {
  const double *before = p->base->gradient, *after = p->probe->gradient;
  return has_partner(p) && leeway(p, j) > enough_leeway &&
         fabs(after[j] - before[j]) < 0.02 * fabs(after[p->partner] - before[p->partner]);
}

/* On a sphere, or at a corner of a simplex, the probes start a little further in. */
static bool find_base(prober *p) {
  const mirror_model *model = p->model;
  mirror_set *set = model->set;
  mirror_point *inner = &p->measured->inner;
  const double radius = set->radii ? set->reach / 2 : 0;
  for (int attempt = 0; attempt < 2; attempt++) {
    if (set->fixed_sum)
      choose_partner(p);
    if (set->radii)
      p->slack = radius - mirror_norm(set->context, set->d, p->base->x, set->norm, p->probe->x);
    if (set->fixed_sum ? has_partner(p) : p->slack >= relative_step / 2 * radius)
      return !attempt || mirror_evaluate(model->evaluator, inner, MIRROR_BOTH);
    set->ops->centre(set, false, inner->x);
    mirror_mix(set->d, model->point->x, relative_step, inner->x, inner->x);
    inner->known = 0;
    p->base = inner;
  }
  return false;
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

static bool take_given(mirror_model *model, double *out, size_t stride) {
  mirror_evaluator *evaluator = model->evaluator, *box = evaluator->black_box;
  const mirror_subset subset = {model->count, model->working};
  if (!box->ops->add_given_hessian)
    return false;
  for (size_t b = 0; b < subset.count; b++)
    mirror_fill(b + 1, 0, out + b * stride);
  if (evaluator->ops->hessian)
    evaluator->ops->hessian(evaluator, subset, out, stride);
  model->spent += model->step_cost;
  return box->ops->add_given_hessian(box, model->point->x, 1, subset, out, stride);
}

void mirror_measured_hessian_init(mirror_measured_hessian *measured, const mirror_model *model,
                                  mirror_pool *pool) {
  const size_t d = model->set->d;
  *measured = (mirror_measured_hessian){.probe = mirror_point_alloc(model->evaluator, pool),
                                        .inner = mirror_point_alloc(model->evaluator, pool),
                                        .curvature = mirror_pool_doubles(pool, d),
                                        .scaling = mirror_pool_doubles(pool, d),
                                        .lengths = mirror_pool_doubles(pool, d)};
}

bool mirror_measure_hessian(mirror_measured_hessian *measured, mirror_model *model, double *out,
                            size_t stride) {
  const mirror_set *set = model->set;
  if (take_given(model, out, stride))
    return true;
  if (!measured->known)
    mirror_fill(set->d, 0, measured->curvature);
  measured->known = true;
  const size_t k = model->count;
  prober p = {model, measured, model->point, &measured->probe, set->d, 0, 0};
  if (!find_base(&p))
    return false;
  for (size_t j = 0; j < set->d; j++)
    p.size = mirror_max(sqrt(measured->curvature[j]) * fabs(p.base->x[j]), p.size);
  mirror_copy(set->d, p.base->x, p.probe->x);
  const double enough_leeway = 1e-6 * mirror_max_norm(set->d, p.base->x);
  double *lengths = measured->lengths;
  for (size_t b = 0, changes = 0; b < k;) {
    const size_t j = (size_t)model->working[b];
    const double step = j == p.partner ? 0 : measure(&p, j);
    if (step != 0 && changes < 8 && is_flatter(&p, j, enough_leeway)) {
      p.partner = j;
      changes++;
      b = 0;
      continue;
    }
    for (size_t a = 0; a < k; a++) {
      const size_t i = (size_t)model->working[a];
      out[a + b * stride] = step != 0 ? (slope(&p, p.probe, i) - slope(&p, p.base, i)) / step : 0;
    }
    measured->curvature[j] = out[b + b * stride];
    lengths[b++] = sqrt(measured->curvature[j]) * fabs(step);
  }
  symmetrise(k, lengths, out, stride);
  if (mirror_scaling_from(set->d, measured->curvature, measured->scaling)) {
    model->metric.scaling = measured->scaling;
    model->metric.scaled = true;
  }
  return !mirror_halted(set->context);
}
