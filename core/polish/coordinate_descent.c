#include "polish/coordinate_descent.h"

/* A curvature under this share of the diagonal is rounding error; the step then ends at a bound. */
static const double flat = 1e-14;

/* A round makes d moves, each a few passes over vectors. */
double mirror_coordinate_descent_cost(const mirror_model *model) {
  static const double per_entry = 20;
  return per_entry * (double)model->set->d * (double)model->set->d;
}

typedef struct {
  const mirror_coordinate_descent *own;
  const mirror_model *model;
  double *x;
  size_t d;
  bool has_loose; /* some coordinate is not in the row */
} descent_state;

/* A change of `by[0]` in coordinate `which[0]`, and so for the second unless that is d. */
typedef struct {
  size_t which[2];
  double by[2], decrease;
} move;

static double room(const descent_state *s, size_t j, double sign) {
  return sign > 0 ? s->model->face.upper[j] - s->x[j] : s->x[j] - s->model->face.lower[j];
}

static void note_bounds(const descent_state *s, size_t j) {
  const double sign = s->own->inverse_normal[j];
  s->own->ceiling[j] = sign != 0 && room(s, j, sign) > 0 ? 0 : INFINITY;
  s->own->floor[j] = sign != 0 && room(s, j, -sign) > 0 ? 0 : INFINITY;
}

static size_t position_of(const double *v, double value, size_t d) {
  size_t j = 0;
  while (j < d && v[j] != value)
    j++;
  return j;
}

static move best_single(const descent_state *s) {
  const mirror_coordinate_descent *own = s->own;
  move best = {{s->d, s->d}, {0, 0}, 0};
  for (size_t j = 0; j < s->d; j++) {
    const double slope = own->slopes[j];
    if (own->inverse_normal[j] != 0 || !(slope * slope > best.decrease * own->diagonal[j]))
      continue;
    const double length = mirror_min(fabs(slope) / own->diagonal[j], room(s, j, -slope));
    const double decrease = length * (fabs(slope) - own->diagonal[j] * length / 2);
    if (decrease > best.decrease)
      best = (move){{j, s->d}, {copysign(length, -slope), 0}, decrease};
  }
  return best;
}

/* The coordinate that raises the row most cheaply, and the partner that promises most by second
 * order (Fan, Chen and Lin's rule). */
static move best_pair(const descent_state *s) {
  const mirror_coordinate_descent *own = s->own;
  const double *inverse = own->inverse_normal, *slopes = own->slopes, *diagonal = own->diagonal;
  const double *ceiling = own->ceiling, *floor = own->floor;
  const size_t d = s->d;
  const move none = {{d, d}, {0, 0}, 0};
  double *scores = own->scores;
#pragma omp simd
  for (size_t k = 0; k < d; k++)
    scores[k] = slopes[k] * inverse[k] + ceiling[k];
  const double least = mirror_least(d, scores);
  const size_t i = position_of(scores, least, d);
  if (i == d || isinf(least))
    return none;
  const double *column = s->model->evaluator->ops->hessian_column(s->model->evaluator, i);
  const double own_part = diagonal[i] * inverse[i] * inverse[i], cross = 2 * inverse[i];
#pragma omp simd
  for (size_t k = 0; k < d; k++) {
    const double slope = mirror_max(slopes[k] * inverse[k] - least - floor[k], 0);
    const double curvature = own_part + inverse[k] * (diagonal[k] * inverse[k] - cross * column[k]);
    scores[k] = slope * slope / mirror_max(curvature, flat * own_part);
  }
  const double most = mirror_greatest(d, scores);
  const size_t j = position_of(scores, most, d);
  if (j == d || !(most > 0))
    return none;
  const double slope = slopes[j] * inverse[j] - least, curvature = slope * slope / most;
  const double length =
      mirror_min(slope / curvature, mirror_min(room(s, i, inverse[i]) / fabs(inverse[i]),
                                               room(s, j, -inverse[j]) / fabs(inverse[j])));
  return (move){{i, j},
                {length * inverse[i], -length * inverse[j]},
                length * (slope - curvature * length / 2)};
}

static void shift(const descent_state *s, size_t j, double by) {
  const mirror_model *model = s->model;
  const bool arrives = fabs(by) >= room(s, j, by) * (1 - 4 * DBL_EPSILON);
  s->x[j] = !arrives ? s->x[j] + by : by > 0 ? model->face.upper[j] : model->face.lower[j];
  mirror_add(s->d, s->own->slopes, by, model->evaluator->ops->hessian_column(model->evaluator, j),
             s->own->slopes);
  s->own->slopes[j] += model->face.curvature ? by * model->face.curvature[j] : 0;
  note_bounds(s, j);
}

static void set_up(descent_state *s) {
  const mirror_coordinate_descent *own = s->own;
  const mirror_model *model = s->model;
  const bool tied = mirror_face_rows(&model->face) == 1 &&
                    (mirror_row_is_equality(&model->face, 0) || model->multipliers[0] != 0);
  mirror_copy(s->d, model->point->x, s->x);
  mirror_copy(s->d, model->reduced, own->slopes);
  mirror_fill(s->d, 0, own->scores);
  mirror_model_add_rows(model, own->scores, &(double){tied}, own->inverse_normal);
  for (size_t j = 0; j < s->d; j++) {
    const double normal = own->inverse_normal[j];
    own->inverse_normal[j] = normal != 0 ? 1 / normal : 0;
    own->diagonal[j] = mirror_max(model->evaluator->diagonal[j] +
                                      (model->face.curvature ? model->face.curvature[j] : 0),
                                  DBL_MIN);
    s->has_loose |= normal == 0;
    note_bounds(s, j);
  }
}

/* NOLINTNEXTLINE(readability-non-const-parameter): it is written through the state */
static mirror_step_outcome solve(mirror_direction *direction, mirror_model *model, double accuracy,
                                 double *target) {
  enum { MOVES_PER_POLL = 256 };
  (void)accuracy;
  descent_state s = {(mirror_coordinate_descent *)direction, model, target, model->set->d, false};
  set_up(&s);
  const bool has_pairs = mirror_max_norm(s.d, s.own->inverse_normal) > 0;
  for (size_t count = 1; count <= s.d; count++) {
    const move single = s.has_loose ? best_single(&s) : (move){0};
    const move pair = has_pairs ? best_pair(&s) : (move){0};
    const move *best = pair.decrease > single.decrease ? &pair : &single;
    if (!(best->decrease > 0 && isfinite(best->decrease)) ||
        (count % MOVES_PER_POLL == 0 && mirror_halted(model->set->context)))
      break;
    for (size_t k = 0; k < 2 && best->which[k] < s.d; k++)
      shift(&s, best->which[k], best->by[k]);
  }
  model->spent += mirror_coordinate_descent_cost(model);
  return MIRROR_STEP_FOUND;
}

void mirror_coordinate_descent_init(mirror_coordinate_descent *descent, const mirror_model *model,
                                    mirror_pool *pool) {
  static const mirror_direction_ops ops = {.solve = solve, .patience = 2};
  *descent = (mirror_coordinate_descent){.direction.ops = &ops};
  double **const vectors[] = {&descent->slopes,  &descent->diagonal, &descent->inverse_normal,
                              &descent->ceiling, &descent->floor,    &descent->scores};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
    *vectors[i] = mirror_pool_doubles(pool, model->set->d);
}
