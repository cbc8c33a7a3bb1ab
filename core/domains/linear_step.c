/* The mirror step on a linear domain: that of `within`, with the rows' multipliers solved for. */
#include "domains/linear.h"

mirror_prox mirror_linear_plain(mirror_linear_set *linear) {
  if (!linear->has_ones)
    mirror_fill(linear->set.d, 1, linear->ones);
  linear->has_ones = true;
  return (mirror_prox){.scaling = linear->ones};
}

/* A run cannot end without a point of the set, so the dual solver ignores the time limit here. */
static mirror_row_dual_status solve_cold(mirror_linear_set *linear, const mirror_map_type *map,
                                         const mirror_prox *prox, const double *zeta) {
  mirror_context *context = linear->set.context;
  const double deadline = context->deadline;
  context->deadline = linear->set.many_rows && map == &mirror_projection_map ? deadline : INFINITY;
  mirror_fill(linear->set.rows, 0, linear->dual.lambda);
  const mirror_row_dual_status status = mirror_linear_solve(linear, map, prox, zeta);
  context->deadline = deadline;
  return status;
}

/* After a failure on a set that is not known to have a point: an error, unless it has one. */
static void require_point(mirror_linear_set *linear, mirror_row_dual_status status) {
  mirror_context *context = linear->set.context;
  status = status == MIRROR_DUAL_EMPTY ? status : mirror_linear_seek_point(linear);
  if (status == MIRROR_DUAL_SOLVED)
    return;
  if (status == MIRROR_DUAL_EMPTY)
    mirror_linear_report_conflict(linear);
  else if (mirror_halted(context) && !context->error.code)
    mirror_report(&context->error, MIRROR_ELIMIT,
                  "no point of `domain` was found within `maxtime`; raise it");
  else if (!context->error.code)
    mirror_report(&context->error, MIRROR_EINVAL,
                  "no point of `domain` was found: it is empty to rounding, or the rows of `A` are "
                  "too nearly dependent");
}

static bool is_greedy(const mirror_prox *prox) {
  return prox->greedy || mirror_is_penalised(prox);
}

static bool remembers_pressure(const mirror_linear_set *linear, const mirror_prox *prox, size_t i) {
  return !is_greedy(prox) && !mirror_rows_equality(&linear->rows, i);
}

static mirror_row_dual_status solve_warm(mirror_linear_set *linear, const mirror_map_type *map,
                                         const mirror_prox *prox, const double *zeta) {
  double *lambda = linear->dual.lambda, *rates = linear->rates, *pressure = linear->pressure;
  /* On dependent rows the interior-point method's multipliers can be of any size. */
  mirror_fill(linear->exact_rates ? linear->set.rows : 0, 0, rates);
  for (size_t i = 0; i < linear->set.rows; i++)
    lambda[i] = prox->step * rates[i] + (remembers_pressure(linear, prox, i) ? pressure[i] : 0);
  const mirror_row_dual_status status = mirror_linear_solve(linear, map, prox, zeta);
  linear->last.improved = linear->exact_rates = false;
  for (size_t i = 0; status == MIRROR_DUAL_SOLVED && i < linear->set.rows; i++) {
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
  const mirror_row_dual_status status =
      (prox->step > 0 && !prox->aside ? solve_warm : solve_cold)(linear, map, prox, zeta);
  if (status == MIRROR_DUAL_SOLVED) {
    save_zeta(linear, prox, zeta);
    mirror_copy(d, linear->dual.x, z);
    return true;
  }
  if (!linear->dual.nonempty && !linear->set.context->error.code)
    require_point(linear, status);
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
