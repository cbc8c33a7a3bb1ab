/* The mirror step on a linear domain: that of `within`, with the rows' multipliers solved for. */
#include "domains/linear.h"

/* ---- The map onto `within`, as the dual solver sees it ---- */

static mirror_prox share_of(const mirror_within_map *own, double share) {
  mirror_prox prox = own->prox;
  prox.step *= share;
  return prox;
}

static void map_within(const mirror_inner *inner, double share, double *zeta, double *x) {
  const mirror_within_map *own = (const mirror_within_map *)inner;
  const mirror_prox prox = share_of(own, share);
  own->map->apply(own->within, &prox, zeta, x);
}

/* Of the face's constraints, only those at a limit hold x. */
static void take_groups(const mirror_face *face, mirror_jacobian *J) {
  J->groups = face->groups;
  J->group = face->group;
  J->normal = face->normal;
  for (size_t g = 0; g < face->groups; g++)
    J->binds[g] = face->below[g] == 0 || face->above[g] == 0;
}

/* The gradient of what the step minimises, which sets the curvature of a sphere. */
static void find_slopes(const mirror_within_map *own, const mirror_prox *prox, const double *zeta,
                        const double *x) {
  for (size_t j = 0; j < own->within->d; j++) {
    own->work[j] = (x[j] - zeta[j]) / prox->scaling[j];
    if (mirror_is_penalised(prox)) {
      const mirror_coordinate h = mirror_separable_at(prox->penalty, j);
      own->work[j] += prox->step * mirror_least_slope(mirror_coordinate_slopes(&h, x[j]));
    }
  }
}

static void differentiate(const mirror_inner *inner, double share, const double *zeta,
                          const double *x, double *weight, mirror_jacobian *J) {
  const mirror_within_map *own = (const mirror_within_map *)inner;
  const mirror_prox prox = share_of(own, share);
  if (own->within->radii)
    find_slopes(own, &prox, zeta, x);
  const mirror_face face = mirror_face_at(own->within, &prox, x, own->work);
  own->map->inverse_hessian(own->within, &prox, x, weight);
  /* A coordinate on a bound is free if nothing presses it there, or if a sphere does. */
  const double loose = inner->metric ? 0 : NAN; /* the pressure that counts as none */
  const double *lower = face.lower, *upper = face.upper, *curvature = face.curvature;
  for (size_t j = 0; j < J->d; j++) {
    const bool inside = (lower[j] < x[j]) & (x[j] < upper[j]);
    const bool resting = (zeta[j] - x[j] == loose) & (lower[j] < upper[j]);
    if (curvature && curvature[j] > 0)
      weight[j] /= 1 + weight[j] * curvature[j];
    else
      weight[j] *= inside | resting;
  }
  take_groups(&face, J);
}

static double gap_within(const mirror_inner *inner, const double *x, const double *slope) {
  const mirror_within_map *own = (const mirror_within_map *)inner;
  const mirror_prox metric = {.scaling = own->prox.scaling, .scaled = own->prox.scaled};
  const mirror_gap_query query = {.x = x, .g = slope, .prox = &metric};
  return mirror_gap_value(own->within->ops->gap(own->within, &query));
}

mirror_row_dual_status mirror_linear_solve(mirror_linear_set *linear, const mirror_map_type *map,
                                           const mirror_prox *prox, const double *zeta) {
  mirror_within_map *own = &linear->inner;
  own->inner = (mirror_inner){map_within, differentiate, gap_within,
                              linear->within->bounded ? mirror_min(linear->within->reach, 1) : 0,
                              map == &mirror_projection_map ? prox->scaling : NULL};
  own->within = linear->within;
  own->map = map;
  own->prox = *prox;
  own->prox.greedy = false;
  double *lambda = linear->dual.lambda;
  for (size_t i = 0; i < linear->set.rows; i++)
    if (!isfinite(lambda[i] * mirror_rows_limit(&linear->dual.rows, i, lambda[i])))
      lambda[i] = 0;
  return mirror_row_dual_solve(&linear->dual, &own->inner, zeta);
}

/* ---- Steps ---- */

mirror_prox mirror_linear_plain(mirror_linear_set *linear) {
  if (!linear->has_ones)
    mirror_fill(linear->set.d, 1, linear->ones);
  linear->has_ones = true;
  return (mirror_prox){.scaling = linear->ones};
}

static bool has_point(mirror_row_dual_status status) {
  return status == MIRROR_DUAL_SOLVED || status == MIRROR_DUAL_ROUGH;
}

/* A run cannot end without a point of the set, so this ignores the time limit. */
static mirror_row_dual_status solve_cold(mirror_linear_set *linear, const mirror_map_type *map,
                                         const mirror_prox *prox, const double *zeta) {
  mirror_context *context = linear->set.context;
  const double deadline = context->deadline;
  context->deadline = INFINITY;
  mirror_fill(linear->set.rows, 0, linear->dual.lambda);
  const mirror_row_dual_status status = mirror_linear_solve(linear, map, prox, zeta);
  context->deadline = deadline;
  return status;
}

/* After a failure on a set that is not known to have a point, the easiest problem decides. */
static void diagnose(mirror_linear_set *linear, mirror_row_dual_status status) {
  mirror_error *error = &linear->set.context->error;
  if (status == MIRROR_DUAL_FAILED && !linear->dual.nonempty && !error->code) {
    const mirror_prox plain = mirror_linear_plain(linear);
    linear->within->ops->centre(linear->within, false, linear->gap.point);
    status = solve_cold(linear, &mirror_projection_map, &plain, linear->gap.point);
  }
  if (error->code || linear->dual.nonempty)
    return;
  if (status == MIRROR_DUAL_EMPTY)
    mirror_linear_report_conflict(linear);
  else
    mirror_report(error, MIRROR_EINVAL,
                  "no point of `domain` was found: it is empty to rounding, or the rows of `A` are "
                  "too nearly dependent");
}

static bool is_greedy(const mirror_prox *prox) {
  return prox->greedy || mirror_is_penalised(prox);
}

static bool remembers_pressure(const mirror_linear_set *linear, const mirror_prox *prox, size_t i) {
  return !is_greedy(prox) && !mirror_rows_equality(&linear->rows, i);
}

/* Each warm start can amplify the drift of the last. A penalty's slopes are not in zeta. */
static bool guess_has_drifted(const mirror_linear_set *linear, const mirror_prox *prox,
                              const double *zeta) {
  const mirror_row_dual *dual = &linear->dual;
  double move = 0;
  for (size_t i = 0; i < linear->set.rows; i++)
    if (dual->lambda[i] != 0)
      move += fabs(dual->lambda[i]) * dual->metric_squares[i] / linear->rows.norms[i];
  if (move == 0 || mirror_is_penalised(prox))
    return false;
  const double last = dual->nonempty ? mirror_max_norm(linear->set.d, dual->x) : 0;
  return move > MIRROR_MOST_CANCELLATION * mirror_max(last, mirror_max_norm(linear->set.d, zeta));
}

static mirror_row_dual_status solve_warm(mirror_linear_set *linear, const mirror_map_type *map,
                                         const mirror_prox *prox, const double *zeta) {
  double *lambda = linear->dual.lambda, *rates = linear->rates, *pressure = linear->pressure;
  for (size_t i = 0; i < linear->set.rows; i++)
    lambda[i] = prox->step * rates[i] + (remembers_pressure(linear, prox, i) ? pressure[i] : 0);
  if (guess_has_drifted(linear, prox, zeta)) {
    mirror_fill(linear->set.rows, 0, lambda);
    mirror_fill(linear->set.rows, 0, pressure);
  }
  const mirror_row_dual_status status = mirror_linear_solve(linear, map, prox, zeta);
  linear->last.improved = false;
  for (size_t i = 0; has_point(status) && i < linear->set.rows; i++) {
    const bool lazy = remembers_pressure(linear, prox, i);
    rates[i] = (lambda[i] - (lazy ? pressure[i] : 0)) / prox->step;
    pressure[i] = lazy ? lambda[i] : pressure[i];
  }
  return status;
}

/* The dual point of the last solve without what the equalities took, which leaves its image as it
 * is. A greedy step also forgets the inequalities. */
static void save_zeta(mirror_linear_set *linear, const mirror_prox *prox, const double *zeta) {
  const mirror_row_dual *dual = &linear->dual;
  const size_t d = linear->set.d;
  double *kept = linear->gap.lambda, *out = linear->saved_zeta;
  if (is_greedy(prox) || (!linear->has_inequalities && dual->share == 1)) {
    mirror_copy(d, dual->zeta, out);
    return;
  }
  if (dual->share < 1) {
    mirror_copy(d, zeta, out);
    return;
  }
  for (size_t i = 0; i < linear->set.rows; i++)
    kept[i] = mirror_rows_equality(&linear->rows, i) ? 0 : dual->lambda[i];
  mirror_rows_transposed(dual->context, &linear->rows.A, MIRROR_ENTRIES, kept, out);
  if (dual->inner->metric)
    mirror_multiply(d, dual->inner->metric, out, out);
  mirror_add(d, dual->zeta, 1, out, out);
}

bool mirror_linear_step(mirror_linear_set *linear, const mirror_map_type *map,
                        const mirror_prox *prox, const double *zeta, double *z) {
  const size_t d = linear->set.d;
  mirror_row_dual_status status =
      (prox->step > 0 && !prox->aside ? solve_warm : solve_cold)(linear, map, prox, zeta);
  /* To come back to the set, any metric will do, and a very uneven one can defeat the solver. */
  if (status == MIRROR_DUAL_FAILED && prox->step == 0 && prox->scaled &&
      map == &mirror_projection_map) {
    const mirror_prox plain = mirror_linear_plain(linear);
    status = solve_cold(linear, map, &plain, zeta);
  }
  if (has_point(status))
    save_zeta(linear, prox, zeta);
  if (status == MIRROR_DUAL_ROUGH) {
    const mirror_prox plain = mirror_linear_plain(linear);
    mirror_copy(d, linear->dual.x, z);
    status = solve_cold(linear, &mirror_projection_map, &plain, z);
    mirror_keep_positive(prox, d, z, linear->dual.x);
  }
  if (has_point(status)) {
    mirror_copy(d, linear->dual.x, z);
    return true;
  }
  diagnose(linear, status);
  mirror_fill(d, NAN, z);
  mirror_fill(d, NAN, linear->saved_zeta);
  return false;
}

void mirror_linear_project(mirror_set *set, const mirror_prox *prox, const double *v, double *x) {
  mirror_linear_step((mirror_linear_set *)set, &mirror_projection_map, prox, v, x);
}

void mirror_linear_recentre(mirror_set *set, const mirror_prox *prox, double *v) {
  (void)prox;
  mirror_copy(set->d, ((mirror_linear_set *)set)->saved_zeta, v);
}

/* ---- The entropy map: phi is that of `within` ---- */

static mirror_set *within_of(const mirror_set *set) {
  return ((const mirror_linear_set *)set)->within;
}

static void apply(mirror_set *set, const mirror_prox *prox, double *zeta, double *z) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  mirror_set *within = linear->within;
  if (!mirror_linear_step(linear, within->map, prox, zeta, z))
    return;
  mirror_copy(set->d, linear->saved_zeta, zeta);
  if ((prox->greedy && within->map_is_kinked) || mirror_is_penalised(prox)) {
    mirror_prox last = *prox;
    last.step *= linear->dual.share;
    within->map->apply(within, &last, zeta, linear->gap.point);
  }
}

static bool inverse(mirror_set *set, const double *x, double *zeta) {
  return within_of(set)->map->inverse(within_of(set), x, zeta);
}

static void truncate_dual(mirror_set *set, double *zeta) {
  within_of(set)->map->truncate(within_of(set), zeta);
}

/* Where zeta is pressed against inequalities, it is not z's dual point within. */
static double divergence(mirror_set *set, const mirror_prox *prox, const double *x, const double *z,
                         const double *zeta) {
  const mirror_linear_set *linear = (mirror_linear_set *)set;
  mirror_set *within = linear->within;
  if (is_greedy(prox) || !linear->has_inequalities)
    return within->map->divergence(within, prox, x, z, zeta);
  double *own = linear->gap.point, pressed = 0;
  if (!inverse(set, z, own))
    truncate_dual(set, own);
  for (size_t j = 0; j < set->d; j++)
    pressed += (own[j] - zeta[j]) * (x[j] - z[j]);
  return mirror_max(0, within->map->divergence(within, prox, x, z, own) + pressed);
}

static double cancellation(const mirror_set *set, const double *z, const double *zeta) {
  return within_of(set)->map->cancellation(within_of(set), z, zeta);
}

static void inverse_hessian(mirror_set *set, const mirror_prox *prox, const double *z,
                            double *out) {
  within_of(set)->map->inverse_hessian(within_of(set), prox, z, out);
}

mirror_map_type mirror_linear_entropy_map(const mirror_map_type *within) {
  return (mirror_map_type){.name = within->name,
                           .trap = within->trap,
                           .nears_bounds = true,
                           .takes_penalty = within->takes_penalty,
                           .apply = apply,
                           .inverse = inverse,
                           .truncate = truncate_dual,
                           .divergence = divergence,
                           .cancellation = cancellation,
                           .inverse_hessian = inverse_hessian};
}
