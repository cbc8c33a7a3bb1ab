#include "rows/dual.h"
#include "kernels/vector.h"

/* Each Newton step on a nearly linear dual function frees about one coordinate, so the limits grow
 * with the rows. Past the first, the fallback is quicker; the second only guards against cycling.
 */
enum { DIRECT_STEPS = 50, STAGE_STEPS = 200, STAGE_STEPS_PER_ROW = 20 };

/* A stage of continuation multiplies zeta by the first factor. After a stage of few steps the
 * factor is squared, up to the second, past which the extrapolation of lambda loses too many
 * digits. */
static const double least_growth = 10, most_growth = 1e4;
enum { FEW_STEPS = 4 };

/* Where zeta's rounding moves x by the first share, a longer zeta would lose more than it gains. At
 * the second, x is worthless. */
static const double coarse = 1e-9, worthless = 1e-4;

/* Steps that stall, near the limits, before the fallback takes over. */
enum { PATIENCE = 8 };

/* Each step of iterative refinement gains the digits of its solve. */
enum { MOST_REFINEMENTS = 8 };

/* The cost of a step: passes over A, and the inner maps of a line search, for each number. */
enum { STEP_PASSES = 6, STEP_WORK = 300 };

bool mirror_row_dual_init(mirror_row_dual *dual, mirror_rows rows, size_t groups,
                          mirror_context *context, mirror_pool *pool) {
  const size_t m = rows.A.rows, d = rows.A.columns;
  *dual = (mirror_row_dual){.context = context,
                            .rows = rows,
                            .jacobian = mirror_jacobian_alloc(d, groups, pool),
                            .metric_sum = NAN};
  double **const short_vectors[] = {
      &dual->lambda,  &dual->image,     &dual->residual,       &dual->noise, &dual->slack,
      &dual->earlier, &dual->direction, &dual->metric_squares, &dual->sizes, &dual->lengths};
  double **const long_vectors[] = {&dual->zeta,    &dual->x,     &dual->trial_zeta,
                                   &dual->trial_x, &dual->slope, &dual->weight};
  for (size_t k = 0; k < sizeof short_vectors / sizeof *short_vectors; k++)
    *short_vectors[k] = mirror_pool_zeros(pool, m, sizeof(double));
  for (size_t k = 0; k < sizeof long_vectors / sizeof *long_vectors; k++)
    *long_vectors[k] = mirror_pool_doubles(pool, d);
  dual->jacobian.weight = dual->weight;
  dual->product_work = mirror_pool_doubles(pool, mirror_rows_space(context, &rows.A));
  if (m <= MIRROR_MOST_DENSE_ROWS)
    mirror_row_system_init(dual, groups, pool);
  return mirror_check_pool(pool, &context->error);
}

static void notice_metric(mirror_row_dual *dual) {
  const size_t m = dual->rows.A.rows, d = dual->rows.A.columns;
  const double *metric = dual->inner->metric, sum = metric ? mirror_sum(d, metric) : 0;
  if (sum == dual->metric_sum)
    return;
  dual->metric_sum = sum;
  dual->stiffest = INFINITY;
  for (size_t j = 0; j < d; j++) {
    const double rate = mirror_rows_rate(&dual->rows, j);
    if (rate > 0)
      dual->stiffest = mirror_min((metric ? metric[j] : 1) * rate * rate, dual->stiffest);
  }
  if (metric && (dual->rows.rates || dual->stiffest < mirror_greatest(d, metric))) {
    mirror_row_dual_product(dual, MIRROR_SQUARES, metric, dual->metric_squares);
  } else {
    mirror_multiply(m, dual->rows.norms, dual->rows.norms, dual->metric_squares);
    mirror_scale(m, dual->stiffest, dual->metric_squares, dual->metric_squares);
  }
}

/* Whether each residual is within its tolerance, and `extra` times its row. */
static bool is_within(const mirror_row_dual *dual, double extra) {
  for (size_t i = 0; i < dual->rows.A.rows; i++)
    if (!(fabs(dual->residual[i]) <= dual->slack[i] + extra * dual->rows.norms[i]))
      return false;
  return true;
}

/* The largest residual that is more than rounding, as a distance. */
static double distance(const mirror_row_dual *dual) {
  double worst = 0;
  for (size_t i = 0; i < dual->rows.A.rows; i++)
    if (fabs(dual->residual[i]) > dual->noise[i])
      worst = mirror_max(fabs(dual->residual[i]) / dual->rows.norms[i], worst);
  return worst;
}

/* The size of a row's terms takes a pass, so bounds on it
 * serve while they can: from below for the noise, and from above for the tolerance. With `still`, x
 * has hardly moved since the last call. */
static bool find_residuals(mirror_row_dual *dual, bool still) {
  const mirror_rows *rows = &dual->rows;
  const size_t m = rows->A.rows, d = rows->A.columns;
  /* A long sum is allowed what a plain loop would lose on it, up to a quarter of the tolerance. */
  const double rounding =
      mirror_min(MIRROR_ROW_ROUNDING + DBL_EPSILON * sqrt((double)d) / 8, MIRROR_ROW_TOLERANCE / 4);
  mirror_row_dual_product(dual, MIRROR_ENTRIES, dual->x, dual->image);
  const double *lengths = dual->lengths, spread = sqrt((double)d);
  mirror_rows_lengths(rows, dual->x, dual->lengths);
  for (size_t i = 0; i < m; i++) {
    const double image = dual->image[i];
    const double limit = dual->lambda[i] != 0 ? mirror_rows_limit(rows, i, dual->lambda[i])
                                              : mirror_clamp(image, rows->lower[i], rows->upper[i]);
    dual->residual[i] = image - limit;
    dual->noise[i] = rounding * fabs(image);
    dual->slack[i] = MIRROR_ROW_TOLERANCE * (rows->norms[i] * spread * lengths[i] + fabs(limit));
  }
  const bool had_sizes = dual->has_sizes;
  dual->has_sizes = false;
  if (distance(dual) > 0 && is_within(dual, 0)) {
    const double *sizes = dual->sizes;
    if (!had_sizes || !still)
      mirror_row_dual_product(dual, MIRROR_MAGNITUDES, dual->x, dual->sizes);
    dual->has_sizes = true;
    for (size_t i = 0; i < m; i++) {
      dual->slack[i] = mirror_rows_tolerance(rows, i, sizes[i], lengths[i]);
      dual->noise[i] = rounding * sizes[i] +
                       MIRROR_ROW_TOLERANCE * mirror_rows_tolerance(rows, i, 0, lengths[i]);
    }
  }
  return mirror_finite(m, dual->image);
}

/* Whether the rounding of zeta explains the residuals. It can where x is a small difference of
 * large numbers, as on an l1 ball. */
static bool is_blurred(mirror_row_dual *dual) {
  const double *metric = dual->inner->metric, *weight = dual->jacobian.weight;
  double sum = 0;
  for (size_t j = 0; j < dual->rows.A.columns; j++) {
    const double move =
        weight[j] / (metric ? metric[j] : 1) * dual->zeta[j] * mirror_rows_rate(&dual->rows, j);
    sum += move * move;
  }
  const double blur = MIRROR_ROW_ROUNDING * sqrt(sum);
  dual->resolution = blur / mirror_rows_length(&dual->rows, dual->x);
  return dual->resolution > MIRROR_ROW_TOLERANCE && is_within(dual, blur);
}

static void start(mirror_row_dual *dual, const double *zeta) {
  const size_t d = dual->rows.A.columns;
  mirror_scale(d, dual->share, zeta, dual->zeta);
  if (mirror_max_norm(dual->rows.A.rows, dual->lambda) > 0) {
    mirror_rows_transposed(dual->context, &dual->rows.A, MIRROR_ENTRIES, dual->lambda, dual->slope);
    if (dual->inner->metric)
      mirror_multiply(d, dual->inner->metric, dual->slope, dual->slope);
    mirror_add(d, dual->zeta, -1, dual->slope, dual->zeta);
  }
  dual->inner->map(dual->inner, dual->share, dual->zeta, dual->x);
  dual->system.pairs = 0;
  dual->resolution = 0;
  dual->stalls = 0;
}

/* Iterative refinement: the Newton steps that zeta has no digits for are taken on x itself. They
 * leave alone what is on a bound or a kink, and move a tiny weight in proportion. */
static bool refine(mirror_row_dual *dual) {
  const size_t d = dual->rows.A.columns;
  for (int k = 0; k < MOST_REFINEMENTS && distance(dual) > 0; k++) {
    if (k > 0 && !mirror_row_system_direction(dual, false))
      break;
    mirror_rows_transposed(dual->context, &dual->rows.A, MIRROR_ENTRIES, dual->direction,
                           dual->slope);
    mirror_jacobian_centre(&dual->jacobian, dual->slope, NULL);
    mirror_multiply(d, dual->weight, dual->slope, dual->slope);
    mirror_add(d, dual->x, -1, dual->slope, dual->x);
    if (!dual->inner->contain(dual->inner, dual->x) || !find_residuals(dual, false))
      return false;
  }
  return is_within(dual, 0);
}

/* Where rows depend on each other, the factor leaves all their rounding to the last of them. */
static bool restore(mirror_row_dual *dual) {
  const size_t m = dual->rows.A.rows;
  if (!is_within(dual, coarse * mirror_rows_length(&dual->rows, dual->x)))
    return false;
  /* A row may then leave its limit, so the multipliers have no say in the residuals. */
  mirror_copy(m, dual->lambda, dual->direction);
  mirror_fill(m, 0, dual->lambda);
  bool restored = find_residuals(dual, false) && is_within(dual, 0);
  for (int k = 0; k < MOST_REFINEMENTS && !restored; k++) {
    if (!dual->inner->restore(dual->inner) || !dual->inner->contain(dual->inner, dual->x))
      break;
    restored = find_residuals(dual, false) && is_within(dual, 0);
  }
  mirror_copy(m, dual->direction, dual->lambda);
  return restored;
}

/* Each step moves zeta from where it is. Its rounding then only perturbs the problem, while the
 * rows converge to the rounding of x, however large zeta and lambda are. */
static mirror_row_dual_status iterate(mirror_row_dual *dual, const double *zeta, size_t limit) {
  /* A step that divides the distance by less has stalled; by more, its Gram matrix may serve on. */
  static const double slow = 2, quick = 10;
  const mirror_rows *rows = &dual->rows;
  start(dual, zeta);
  const double first = mirror_rows_length(rows, dual->x);
  /* On an empty set x may run out to where rounding excuses any residual. */
  const double farthest = mirror_max(MIRROR_DRIFT_FACTOR * first, rows->most_size);
  const bool unmoved = mirror_max_norm(rows->A.rows, dual->lambda) == 0; /* x may be in the set */
  double before = INFINITY;
  if (!find_residuals(dual, false))
    return MIRROR_DUAL_FAILED;
  for (size_t k = 0; k < limit; k++) {
    const double now = distance(dual);
    const bool stalled = now > before / slow;
    if (now == 0 || ((stalled || (k == 0 && unmoved)) && is_within(dual, 0)))
      return MIRROR_DUAL_SOLVED;
    dual->iterations++;
    dual->stalls += stalled;
    if (dual->stalls > PATIENCE && is_within(dual, coarse * mirror_rows_length(rows, dual->x)))
      break;
    dual->context->row_work += STEP_PASSES * (double)mirror_matrix_entries(&rows->A) +
                               STEP_WORK * (double)(rows->A.columns + rows->A.rows);
    if (!mirror_row_system_direction(dual, k > 0 && now < before / quick))
      return MIRROR_DUAL_FAILED;
    if (stalled && is_blurred(dual))
      return dual->resolution < worthless && refine(dual) ? MIRROR_DUAL_SOLVED : MIRROR_DUAL_FAILED;
    const bool singular = mirror_row_system_is_singular(dual, dual->direction, dual->residual);
    if (!dual->nonempty && (singular || (stalled && k >= FEW_STEPS)) &&
        mirror_row_dual_finds_conflict(dual))
      return MIRROR_DUAL_EMPTY;
    mirror_rows_transposed(dual->context, &rows->A, MIRROR_ENTRIES, dual->direction, dual->slope);
    const double length = mirror_row_dual_search(dual, singular);
    if (isinf(length) && !dual->nonempty && mirror_row_dual_finds_conflict(dual))
      return MIRROR_DUAL_EMPTY;
    if (isinf(length) || (length == 0 && stalled))
      break;
    /* Towards the origin each step leaves its own rounding, and so would never arrive. */
    if (dual->inner->metric &&
        mirror_rows_length(rows, dual->x) < MIRROR_ROW_TOLERANCE * DBL_EPSILON * first) {
      for (size_t j = 0; j < rows->A.columns; j++)
        dual->zeta[j] -= mirror_rows_rate(rows, j) > 0 ? dual->x[j] : 0;
      dual->inner->map(dual->inner, dual->share, dual->zeta, dual->x);
    }
    double *image = dual->system.work[1];
    mirror_copy(rows->A.rows, dual->image, image);
    if (!find_residuals(dual, !singular) || mirror_halted(dual->context) ||
        mirror_rows_length(rows, dual->x) > farthest)
      return MIRROR_DUAL_FAILED;
    mirror_row_system_update(dual, length, image);
    before = now;
  }
  return is_within(dual, 0) ? MIRROR_DUAL_SOLVED : MIRROR_DUAL_FAILED;
}

/* Under projection lambda is piecewise linear in the share, and this is exact on the last piece. */
static void extrapolate(mirror_row_dual *dual, double ratio) {
  for (size_t i = 0; i < dual->rows.A.rows; i++) {
    const double now = dual->lambda[i], next = now + ratio * (now - dual->earlier[i]);
    const bool same_side = now > 0 ? next > 0 : now < 0 && next < 0;
    dual->earlier[i] = now;
    dual->lambda[i] = same_side || mirror_rows_equality(&dual->rows, i) ? next : 0;
  }
}

static mirror_row_dual_status conclude(mirror_row_dual *dual, mirror_row_dual_status status) {
  dual->solved = status == MIRROR_DUAL_SOLVED;
  dual->nonempty |= dual->solved;
  return status;
}

mirror_row_dual_status mirror_row_dual_continue(mirror_row_dual *dual, const double *zeta) {
  const size_t m = dual->rows.A.rows, d = dual->rows.A.columns;
  const size_t limit = STAGE_STEPS + STAGE_STEPS_PER_ROW * m;
  const double largest = mirror_max_norm(d, zeta);
  double previous = 0, growth = least_growth;
  mirror_fill(m, 0, dual->lambda);
  for (dual->share = 0;;) {
    const size_t before = dual->iterations;
    mirror_row_dual_status status = iterate(dual, zeta, limit);
    if (status == MIRROR_DUAL_FAILED && !dual->context->error.code && restore(dual))
      status = MIRROR_DUAL_SOLVED;
    conclude(dual, status);
    const double share = dual->share;
    if (status != MIRROR_DUAL_SOLVED || share == 1)
      return status;
    const double size = dual->inner->metric ? mirror_max_norm(d, dual->x) : 1;
    if (share > 0 &&
        (dual->resolution > coarse || (size > 0 && share * largest * MIRROR_ROW_ROUNDING > size))) {
      mirror_scale(m, 1 / share, dual->lambda, dual->lambda);
      return status;
    }
    const bool easy = share > 0 && dual->iterations - before <= FEW_STEPS;
    growth = easy ? mirror_min(growth * growth, most_growth) : least_growth;
    dual->share = mirror_min(share > 0 ? share * growth : (size > 0 ? size : 1) / largest, 1);
    extrapolate(dual, share > 0 ? (dual->share - share) / (share - previous) : 0);
    previous = share;
  }
}

mirror_row_dual_status mirror_row_dual_solve(mirror_row_dual *dual, const double *zeta) {
  dual->share = 1;
  notice_metric(dual);
  /* An interior-point solve costs at most about twice the direct steps, however many the rows. */
  const size_t m = dual->rows.A.rows,
               more = dual->inner->restore ? m : mirror_fewer(m, DIRECT_STEPS);
  return conclude(dual, iterate(dual, zeta, DIRECT_STEPS + more));
}
