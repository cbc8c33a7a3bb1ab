/* The linear domain as a set: `within` without any rows, and all the rows in one matrix. */
#include "domains/linear.h"
#include "kernels/sparse_factor.h"
#include "rows/implied.h"
#include "rows/units.h"

static void reset(mirror_set *set) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  mirror_fill(set->rows, 0, linear->rates);
  mirror_fill(set->rows, 0, linear->pressure);
  linear->last.has_image = linear->dual.solved = linear->exact_rates = false;
  mirror_row_system_forget(&linear->dual);
  if (linear->within->ops->reset)
    linear->within->ops->reset(linear->within);
}

static void retract(mirror_set *set, double *x) {
  mirror_set *within = ((mirror_linear_set *)set)->within;
  if (within->ops->retract)
    within->ops->retract(within, x);
}

static void take_multipliers(mirror_set *set, const double *multipliers) {
  mirror_linear_set *linear = (mirror_linear_set *)set;
  mirror_copy(set->rows, multipliers, linear->rates);
  linear->exact_rates = true;
}

static const mirror_set_ops ops = {.centre = mirror_linear_centre,
                                   .interior = mirror_linear_interior,
                                   .minimise = mirror_linear_minimise,
                                   .gap = mirror_linear_gap,
                                   .project = mirror_linear_project,
                                   .recentre = mirror_linear_recentre,
                                   .reset = reset,
                                   .retract = retract,
                                   .has_drifted = mirror_linear_has_drifted,
                                   .face = mirror_linear_face,
                                   .take_multipliers = take_multipliers,
                                   .multipliers = mirror_linear_multipliers};

mirror_set *mirror_linear_bind_without_rows(const mirror_domain *domain, size_t d,
                                            const int *coordinates, mirror_row_list *list,
                                            mirror_context *context, mirror_pool *pool) {
  const mirror_linear_domain *linear = (const mirror_linear_domain *)domain;
  mirror_set *within = mirror_require_faces(
      mirror_domain_bind_without_rows(linear->within, d, coordinates, list, context, pool),
      "`domain_linear`");
  mirror_linear_layer *own = within ? mirror_pool_alloc(pool, 1, sizeof *own) : NULL;
  if (!own)
    return within ? mirror_set_finish(within, pool) : NULL;
  *own = (mirror_linear_layer){{&linear->rows.A, coordinates, list->last}, linear};
  *list = (mirror_row_list){&own->layer, list->count + linear->rows.A.rows};
  return within;
}

static bool stack_rows(mirror_linear_set *linear, mirror_pool *pool) {
  mirror_error *error = &linear->set.context->error;
  size_t first = linear->set.rows;
  double *lower = mirror_pool_doubles(pool, first), *upper = mirror_pool_doubles(pool, first);
  double *norms = mirror_pool_doubles(pool, first);
  if (!mirror_check_pool(pool, error))
    return false;
  for (const mirror_layer *layer = linear->layers; layer; layer = layer->above) {
    const mirror_rows *rows = &((const mirror_linear_layer *)layer)->domain->rows;
    first -= rows->A.rows;
    mirror_copy(rows->A.rows, rows->lower, lower + first);
    mirror_copy(rows->A.rows, rows->upper, upper + first);
    mirror_copy(rows->A.rows, rows->norms, norms + first);
  }
  linear->rows = (mirror_rows){.lower = lower, .upper = upper, .norms = norms};
  for (size_t i = 0; i < linear->set.rows; i++)
    linear->has_inequalities |= !mirror_rows_equality(&linear->rows, i);
  return mirror_stack(linear->layers, linear->set.d, pool, &linear->rows.A, error);
}

/* Of those that are finite. */
static double farther_limit(double lower, double upper) {
  return mirror_max(isinf(lower) ? 0 : fabs(lower), isinf(upper) ? 0 : fabs(upper));
}

static void widen(mirror_interval *range, double size) {
  if (size > 0 && isfinite(size))
    *range = (mirror_interval){mirror_min(size, range->lower), mirror_max(size, range->upper)};
}

/* The sizes of the bounds and the limits, as lengths of x. A limit that was computed may be all
 * rounding, so the bounds are the better guide to the least; and a simplex is for weights. */
static void measure_limits(mirror_linear_set *linear) {
  mirror_rows *rows = &linear->rows;
  const mirror_set *within = linear->within;
  mirror_interval bounds = {INFINITY, 0}, limits = bounds;
  for (size_t j = 0; j < within->d; j++)
    widen(&bounds, farther_limit(within->lower[j], within->upper[j]) * mirror_rows_rate(rows, j));
  if (within->totals)
    widen(&bounds, mirror_min(within->reach, 1));
  for (size_t i = 0; i < rows->A.rows; i++)
    widen(&limits, farther_limit(rows->lower[i], rows->upper[i]) / rows->norms[i]);
  const double most = mirror_max(bounds.upper, limits.upper);
  rows->least_size = bounds.upper > 0 ? bounds.lower : most > 0 ? limits.lower : 0;
  rows->most_size = most > 0 && !within->bounded ? MIRROR_DRIFT_FACTOR * most : INFINITY;
}

/* The dual Newton method wins while its dense factor is small, or is cheap beside a pass over many
 * more coordinates than rows. */
static bool has_many_rows(const mirror_matrix *A) {
  enum { FEW_ROWS = 100, COORDINATES_PER_ROW = 2 };
  static const double cubes_per_entry = 2e4;
  const double m = (double)A->rows;
  return A->rows > FEW_ROWS &&
         (A->rows > MIRROR_MOST_DENSE_ROWS || A->columns < COORDINATES_PER_ROW * A->rows ||
          m * m * m > cubes_per_entry * (double)mirror_matrix_entries(A));
}

static bool check_row_count(const mirror_set *within, size_t rows) {
  if (rows <= MIRROR_MOST_DENSE_ROWS || (mirror_sparse_factor_version() && !within->curved))
    return true;
  return MIRROR_FAIL(&within->context->error, MIRROR_ELIMIT,
                     "`A` has %zu rows, with those of `within`, but %s at most %d; %s", rows,
                     within->curved ? "a round ball takes" : "this build takes",
                     MIRROR_MOST_DENSE_ROWS,
                     within->curved ? "use a box, an l1 ball or a ridge in its place"
                                    : "install SuiteSparse (Debian: libsuitesparse-dev), and then "
                                      "mirroropt again");
}

static void allocate(mirror_linear_set *linear, mirror_pool *pool) {
  double **const short_vectors[] = {&linear->rates,           &linear->pressure,
                                    &linear->last.lambda,     &linear->gap.lambda,
                                    &linear->gap.best,        &linear->face.below,
                                    &linear->face.above,      &linear->last.image,
                                    &linear->last.tolerances, &linear->face.multipliers,
                                    &linear->last.sizes};
  double **const long_vectors[] = {
      &linear->inner.work, &linear->ones,        &linear->saved_zeta,
      &linear->gap.slopes, &linear->gap.noise,   &linear->gap.point,
      &linear->last.x,     &linear->last.slopes, &linear->last.gap_slopes};
  for (size_t k = 0; k < sizeof short_vectors / sizeof *short_vectors; k++)
    *short_vectors[k] = mirror_pool_zeros(pool, linear->set.face_rows, sizeof(double));
  for (size_t k = 0; k < sizeof long_vectors / sizeof *long_vectors; k++)
    *long_vectors[k] = mirror_pool_doubles(pool, linear->set.d);
  linear->face.limits = mirror_pool_alloc(pool, linear->set.face_rows, sizeof *linear->face.limits);
}

/* Where the rows close every open direction of `within`, the gap is finite. */
static void find_ranges(mirror_linear_set *linear, mirror_pool *pool) {
  mirror_set *set = &linear->set;
  double *lower = linear->gap.slopes, *upper = linear->gap.point, reach = 0;
  mirror_copy(set->d, set->lower, lower);
  mirror_copy(set->d, set->upper, upper);
  if (!mirror_rows_imply_bounds(&linear->rows, lower, upper, pool))
    return;
  mirror_add(set->d, upper, -1, lower, upper);
  reach = mirror_max_norm(set->d, upper);
  if (!(reach < MIRROR_HUGE) || !(linear->gap.squared_ranges = mirror_pool_doubles(pool, set->d)))
    return;
  mirror_multiply(set->d, upper, upper, linear->gap.squared_ranges);
  set->bounded = true;
  set->reach = reach;
}

static void describe(mirror_linear_set *linear) {
  mirror_set *set = &linear->set;
  const mirror_set *within = linear->within;
  set->lower = within->lower;
  set->upper = within->upper;
  set->kinks = within->kinks;
  set->row_band = set->rows;
  set->A = &linear->rows.A;
  set->bounded = within->bounded;
  set->curved = within->curved;
  set->many_rows = !within->curved && has_many_rows(set->A);
  set->reach = within->reach;
  set->totals = within->totals;
  set->radii = within->radii;
  set->face_rows = within->face_rows + set->rows;
  /* An entropy map would factor many rows densely, for the centre too. */
  if (!within->map || !within->map->nears_bounds || (set->many_rows && !set->context->literal))
    return;
  linear->entropy_map = mirror_linear_entropy_map(within->map);
  set->map = &linear->entropy_map;
  set->map_lipschitz = within->map_lipschitz;
  set->norm = within->norm;
  set->dual_unit = within->dual_unit;
  set->map_is_kinked = within->map_is_kinked || linear->has_inequalities;
}

mirror_set *mirror_linear_bind_set(const mirror_domain *domain, size_t d, mirror_context *context,
                                   mirror_pool *pool) {
  mirror_row_list list = {0};
  mirror_set *within = mirror_linear_bind_without_rows(domain, d, NULL, &list, context, pool);
  if (within && !check_row_count(within, list.count))
    return NULL;
  mirror_set *set =
      within ? mirror_set_new(sizeof(mirror_linear_set), &ops, d, context, pool) : NULL;
  if (!set)
    return NULL;
  mirror_linear_set *linear = (mirror_linear_set *)set;
  linear->within = within;
  linear->layers = list.last;
  set->rows = list.count;
  if (!stack_rows(linear, pool))
    return NULL;
  describe(linear);
  /* A sum or a norm has put its coordinates into one unit already. */
  if (!within->totals && !within->radii)
    set->squared_units = mirror_rows_take_units(&linear->rows, context, pool);
  if (!mirror_set_finish(set, pool))
    return NULL;
  measure_limits(linear);
  allocate(linear, pool);
  if (!mirror_row_dual_init(&linear->dual, linear->rows, within->face_rows, context, pool))
    return NULL;
  if (!set->bounded)
    find_ranges(linear, pool);
  return mirror_set_finish(set, pool);
}
