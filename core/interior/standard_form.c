#include "interior/standard_form.h"
#include "rows/rows.h"

static void add_limit(mirror_standard_form *form, mirror_limit limit) {
  if (isfinite(limit.value))
    form->limits[form->limit_count++] = limit;
}

static void add_range(mirror_standard_form *form, size_t k, double lower, double upper,
                      double price) {
  if (lower == upper && isinf(price)) {
    form->fixed[k] = lower;
    return;
  }
  add_limit(form, (mirror_limit){k, 1, lower, price, 0});
  add_limit(form, (mirror_limit){k, -1, upper, price, 0});
}

/* w |x - kink| is w (x - kink) + 2w max(kink - x, 0). */
static void add_kinks(mirror_standard_form *form, size_t j, const mirror_coordinate *h,
                      double weight, mirror_interval bounds) {
  for (size_t k = 0; k < h->kink_count; k++) {
    const double w = weight * h->weights[k], kink = h->kinks[k];
    form->c[j] += kink < bounds.upper ? w : -w;
    if (w > 0 && bounds.lower < kink && kink < bounds.upper)
      add_limit(form, (mirror_limit){j, 1, kink, 2 * w, 0});
  }
}

static void add_coordinate(mirror_standard_form *form, const mirror_program *program, size_t j) {
  const double weight = program->weight;
  const mirror_coordinate h =
      program->penalty ? mirror_separable_at(program->penalty, j) : (mirror_coordinate){0};
  mirror_interval bounds = {program->lower[j], program->upper[j]};
  if (mirror_coordinate_is_steep(&h))
    bounds.lower = mirror_min(mirror_max(bounds.lower, 0), bounds.upper);
  const bool moves = bounds.lower < bounds.upper;
  const bool barred = h.barrier > 0 && moves;
  if (barred)
    add_limit(form, (mirror_limit){j, 1, 0, INFINITY, weight * h.barrier});
  add_range(form, j, barred && bounds.lower == 0 ? -INFINITY : bounds.lower, bounds.upper,
            INFINITY);
  form->diagonal[j] += weight * h.ridge;
  form->c[j] += weight * (h.linear - h.ridge * h.centre - h.entropy * h.log_prior);
  if (form->entropy && moves)
    form->entropy[j] = weight * h.entropy;
  add_kinks(form, j, &h, weight, bounds);
}

/* Writes the quadratic about 0, apart from the squares of B, which keep their digits that way. */
static void move_centre(mirror_standard_form *form, const mirror_program *program,
                        const mirror_context *context, double *image) {
  const mirror_matrix M = form->M;
  mirror_matrix Q = form->Q;
  Q.columns = program->d;
  mirror_fill(form->m - form->limited, 0, form->fixed + form->n + form->limited);
  if (program->g)
    mirror_copy(program->d, program->g, form->c);
  if (!program->centre)
    return;
  mirror_rows_transposed(context, &Q, MIRROR_ENTRIES, program->centre, image);
  for (size_t j = 0; j < program->d; j++) {
    form->c[j] -= image[j] + form->diagonal[j] * program->centre[j];
    for (int e = M.start[j]; e < M.start[j + 1]; e++)
      if ((size_t)M.row[e] >= form->limited)
        form->fixed[form->n + (size_t)M.row[e]] += M.values[e] * program->centre[j];
  }
}

static mirror_sparse stack_rows(const mirror_standard_form *form, const mirror_program *program,
                                mirror_pool *pool) {
  const mirror_placement *list = program->A;
  mirror_place_below(&list, program->B, form->limited, pool);
  return mirror_assemble(list, form->m, form->n, NULL, pool);
}

/* Whether each variable is free of limits and of all curvature but B's. */
static bool *find_free(const mirror_standard_form *form, mirror_pool *pool) {
  bool *is_free = mirror_pool_alloc(pool, form->n + form->m, sizeof *is_free);
  for (size_t j = 0; is_free && j < form->n; j++)
    is_free[j] =
        isnan(form->fixed[j]) && form->diagonal[j] == 0 && form->Q.start[j] == form->Q.start[j + 1];
  for (size_t l = 0; is_free && l < form->limit_count; l++)
    is_free[form->limits[l].activity] = false;
  return is_free;
}

/* The rows of A may be in units that hide it, so a tall B is also judged alone. */
static bool is_collinear(const mirror_standard_form *form, const bool *is_free, mirror_pool *pool) {
  /* The normal equations then lose half the digits. Other data are not worth rounding. */
  static const double most_condition = 1e4;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool scratch = {0};
  mirror_basis trial;
  double *units = mirror_pool_doubles(&scratch, form->m), condition = 0;
  if (units) {
    mirror_copy(form->m, form->units + form->n, units);
    condition = mirror_basis_find(&trial, &form->M, is_free, units, &scratch);
    mirror_fill(form->limited, INFINITY, units);
  }
  if (units && condition <= most_condition && form->m - form->limited >= form->n)
    condition = mirror_basis_find(&trial, &form->M, is_free, units, &scratch);
  pool->failed |= scratch.failed;
  return condition > most_condition;
}

/* Nearly collinear columns, such as the powers of a year, defeat any scaling. A new basis gives the
 * rows better units, which in turn give a better basis. */
static bool change_basis(mirror_standard_form *form, mirror_sparse *M, mirror_pool *pool) {
  enum { ROUNDS = 3 }; /* each about halves the digits that the last one lost */
  /* Any row of A can be scaled to length 1, so its length says less than B's. With less weight than
   * this, rows that differ by rounding would come apart in the new basis. */
  static const double row_weight = 1e-3;
  const bool *is_free = find_free(form, pool);
  if (!is_free || !mirror_basis_applies(&form->M, is_free) || !is_collinear(form, is_free, pool))
    return !pool->failed;
  double *slopes = mirror_pool_doubles(pool, form->n);
  if (!slopes)
    return false;
  form->given_M = form->M;
  mirror_copy(form->n, form->c, slopes);
  for (int round = 0; round < ROUNDS; round++) {
    double *row_units = form->units + form->n;
    mirror_scale(form->limited, 1 / row_weight, row_units, row_units);
    mirror_basis_find(&form->basis, &form->given_M, is_free, row_units, pool);
    if (pool->failed)
      return false;
    *M = mirror_basis_columns(&form->basis, &form->given_M, pool);
    form->M = M->matrix;
    mirror_copy(form->n, slopes, form->c);
    mirror_basis_take_slopes(&form->basis, form->c);
    if (pool->failed || !mirror_choose_units(form))
      return false;
  }
  return true;
}

static void apply_units(mirror_standard_form *form, const mirror_sparse *Q,
                        const mirror_sparse *M) {
  const double *units = form->units, cost = form->cost_unit;
  for (size_t j = 0; j < form->n; j++) {
    const double rate = units[j] / cost;
    for (int e = Q->start[j]; e < Q->start[j + 1]; e++)
      Q->values[e] = Q->values[e] * units[Q->row[e]] * rate;
    for (int e = M->start[j]; e < M->start[j + 1]; e++)
      M->values[e] *= units[j] / units[form->n + (size_t)M->row[e]];
    form->diagonal[j] = form->diagonal[j] * units[j] * rate;
    if (form->entropy) {
      form->c[j] += form->entropy[j] * log(units[j]);
      form->entropy[j] *= rate;
    }
    form->c[j] *= rate;
  }
  for (size_t k = 0; k < form->n + form->m; k++)
    form->fixed[k] /= units[k];
  for (mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++) {
    l->value /= units[l->activity];
    l->barrier /= cost;
    if (l->activity < form->n)
      l->price *= units[l->activity] / cost;
  }
}

bool mirror_standard_form_init(mirror_standard_form *form, const mirror_program *program,
                               const mirror_context *context, mirror_pool *pool) {
  const mirror_separable *penalty = program->penalty;
  const size_t d = program->d, n = d + program->extra_columns;
  const size_t m = program->rows + program->root_rows;
  const size_t most_limits = (penalty ? 3 + penalty->kink_count : 2) * d + 2 * program->rows;
  *form = (mirror_standard_form){
      .n = n,
      .m = m,
      .limited = program->rows,
      .diagonal = mirror_pool_zeros(pool, n, sizeof(double)),
      .c = mirror_pool_zeros(pool, n, sizeof(double)),
      .entropy = penalty && penalty->steep ? mirror_pool_zeros(pool, n, sizeof(double)) : NULL,
      .fixed = mirror_pool_doubles(pool, n + m),
      .limits = mirror_pool_alloc(pool, most_limits, sizeof(mirror_limit)),
      .units = mirror_pool_doubles(pool, n + m)};
  if (pool->failed)
    return false;
  if (program->diagonal)
    mirror_copy(d, program->diagonal, form->diagonal);
  const mirror_sparse Q = mirror_assemble(program->Q, n, n, form->diagonal, pool);
  mirror_sparse M = stack_rows(form, program, pool);
  if (pool->failed)
    return false;
  form->Q = Q.matrix;
  form->M = M.matrix;
  mirror_fill(n + m, NAN, form->fixed);
  move_centre(form, program, context, form->units);
  for (size_t j = 0; j < d; j++)
    add_coordinate(form, program, j);
  for (size_t i = 0; i < program->rows; i++)
    add_range(form, n + i, program->row_lower[i], program->row_upper[i],
              i - program->first_elastic < program->elastic_rows ? 1 : INFINITY);
  pool->failed = !mirror_choose_units(form) || !(program->as_given || change_basis(form, &M, pool));
  if (pool->failed)
    return false;
  apply_units(form, &Q, &M);
  form->Mt = mirror_sparse_transpose(&form->M, pool);
  return !pool->failed;
}
