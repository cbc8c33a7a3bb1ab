/* One walk over the domain. On the way down each linear domain offers the bounds of its singletons.
 * Boxes and simplices take them, and on the way up the rows whose bounds were taken are removed. */
#include "domains/presolve.h"
#include "domains/linear.h"
#include "kernels/assemble.h"

/* Two bounds that differ by this share are equal: each has the roundings of a limit, of an entry
 * and of their quotient. */
static const double quotient_rounding = 4 * DBL_EPSILON;

enum { EMPTY_ROW = -1, GENERAL_ROW = -2 };

typedef struct {
  double entry; /* a singleton's */
  int column;   /* a singleton's among all coordinates, or one of the two above */
  int place;    /* among the rows that remain; -1 if it is removed */
} row_record;

typedef struct {
  double value;
  const row_record *row; /* that supplies it; NULL if none does */
} row_bound;

struct mirror_row_bounds {
  row_bound lower, upper;
  bool taken;
};

/* What became of one linear domain's rows. It lies in its own pool. */
struct mirror_reduction {
  mirror_pool pool;
  mirror_reduction *before;
  size_t first, count, kept;
  row_record *rows;
  mirror_domain *domain; /* of the rows that remain, or NULL */
};

/* ---- Finding the singletons. Each search ends once all rows have two entries. ---- */

/* Notes a nonzero. True if it is the row's second. */
static bool note(row_record *row, size_t j, double entry) {
  const bool second = row->column >= 0;
  row->column = row->column == EMPTY_ROW ? (int)j : GENERAL_ROW;
  row->entry = entry;
  return second;
}

/* Duplicate entries add up, and may cancel. */
static void search_sparse(const mirror_matrix *A, row_record *rows, mirror_pool *scratch) {
  double *sums = mirror_pool_zeros(scratch, A->rows, sizeof *sums);
  for (size_t j = 0, open = A->rows; sums && open && j < A->columns; j++) {
    mirror_matrix_column(A, j, sums);
    for (int e = A->start[j]; e < A->start[j + 1]; e++) {
      const int i = A->row[e];
      if (sums[i] != 0)
        open -= note(rows + i, j, sums[i]);
      sums[i] = 0;
    }
  }
}

static void search_columns(const mirror_matrix *A, row_record *rows) {
  for (size_t j = 0, first = 0, end = A->rows; first < end && j < A->columns; j++) {
    const double *column = A->values + j * A->column_step;
    for (size_t i = first; i < end; i++)
      if (column[i] != 0)
        note(rows + i, j, column[i]);
    while (first < end && rows[first].column == GENERAL_ROW)
      first++;
    while (first < end && rows[end - 1].column == GENERAL_ROW)
      end--;
  }
}

static void search_rows(const mirror_matrix *A, row_record *rows) {
  for (size_t i = 0; i < A->rows; i++)
    for (size_t j = 0; j < A->columns; j++) {
      const double entry = mirror_matrix_dense_at(A, i, j);
      if (entry != 0 && note(rows + i, j, entry))
        break;
    }
}

/* NULL if there is no singleton, and after an error. */
static mirror_reduction *find_singletons(const mirror_matrix *A, mirror_error *error) {
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0}, scratch = {0};
  mirror_reduction *found = mirror_pool_alloc(&pool, 1, sizeof *found);
  row_record *rows = mirror_pool_alloc(&pool, A->rows, sizeof *rows);
  if (!mirror_check_pool(&pool, error))
    return NULL;
  for (size_t i = 0; i < A->rows; i++)
    rows[i] = (row_record){.column = EMPTY_ROW};
  if (A->start)
    search_sparse(A, rows, &scratch);
  else
    (A->row_step == 1 ? search_columns : search_rows)(A, rows);
  size_t i = 0;
  while (i < A->rows && rows[i].column < 0)
    i++;
  if (!mirror_check_pool(&scratch, error) || i == A->rows)
    return NULL;
  *found = (mirror_reduction){pool, .count = A->rows, .rows = rows};
  pool = (mirror_pool){0};
  return found;
}

/* ---- Their bounds ---- */

/* A bound past MIRROR_HUGE would count as infinite, so such a row remains. */
static bool is_in_range(double limit, double bound) {
  return isinf(limit) || fabs(bound) < MIRROR_HUGE;
}

/* The rows come last first, so the earliest wins a tie. */
static void offer_bounds(mirror_presolve *presolve, const mirror_rows *rows, const int *coordinates,
                         row_record *records) {
  if (!presolve->bounds)
    presolve->bounds = mirror_pool_zeros(presolve->pool, presolve->d, sizeof *presolve->bounds);
  if (!mirror_check_pool(presolve->pool, &presolve->error))
    return;
  for (size_t i = rows->A.rows; i-- > 0;) {
    row_record *row = records + i;
    if (row->column < 0)
      continue;
    /* Adding 0 turns -0 into 0. */
    const double from = rows->lower[i] / row->entry + 0, to = rows->upper[i] / row->entry + 0;
    if (!is_in_range(rows->lower[i], from) || !is_in_range(rows->upper[i], to)) {
      row->column = GENERAL_ROW;
      continue;
    }
    row->column = coordinates ? coordinates[row->column] : row->column;
    mirror_row_bounds *best = presolve->bounds + row->column;
    const double lower = mirror_min(from, to), upper = mirror_max(from, to);
    if (!best->lower.row || lower >= best->lower.value)
      best->lower = (row_bound){lower, row};
    if (!best->upper.row || upper <= best->upper.value)
      best->upper = (row_bound){upper, row};
  }
}

/* The domain's own bounds hold exactly, and win ties. */
static mirror_interval intersect(mirror_presolve *presolve, size_t j, mirror_interval own) {
  mirror_row_bounds *offered = presolve->bounds + j;
  offered->taken = true;
  if (!offered->lower.row)
    return own;
  mirror_interval both = {mirror_max(offered->lower.value, own.lower),
                          mirror_min(offered->upper.value, own.upper)};
  const double width = both.upper - both.lower;
  const double rounding = quotient_rounding * mirror_min(fabs(both.lower), fabs(both.upper));
  if (width < -rounding)
    mirror_report(&presolve->error, MIRROR_EINVAL,
                  "the domain is empty: its rows and bounds need x[%zu] >= %.17g and <= %.17g",
                  j + 1, both.lower, both.upper);
  if (isfinite(width) && width <= rounding && width != own.upper - own.lower)
    both.lower = both.upper =
        both.lower == own.lower ? own.lower : mirror_max(both.upper, own.lower);
  if (both.lower == own.lower)
    offered->lower.row = NULL;
  if (both.upper == own.upper)
    offered->upper.row = NULL;
  return both;
}

bool mirror_presolve_tighten(mirror_presolve *presolve, size_t d, const int *coordinates,
                             mirror_bounds *bounds) {
  if (!presolve->bounds)
    return false;
  double *lower = mirror_pool_doubles(presolve->pool, d);
  double *upper = mirror_pool_doubles(presolve->pool, d);
  if (!mirror_check_pool(presolve->pool, &presolve->error))
    return false;
  bool tighter = false;
  for (size_t j = 0; j < d && !presolve->error.code; j++) {
    const mirror_interval own = {mirror_bound_at(bounds->lower, j),
                                 mirror_bound_at(bounds->upper, j)};
    const mirror_interval both = intersect(presolve, coordinates ? (size_t)coordinates[j] : j, own);
    lower[j] = both.lower;
    upper[j] = both.upper;
    tighter |= both.lower > own.lower || both.upper < own.upper;
  }
  if (!tighter || presolve->error.code)
    return false;
  *bounds = (mirror_bounds){{lower, d}, {upper, d}};
  return true;
}

/* ---- The rows that remain ---- */

static bool is_taken(const mirror_presolve *presolve, const row_record *row) {
  return row->column >= 0 && presolve->bounds[row->column].taken;
}

/* If any singleton goes, so do the empty rows that hold: they alone keep no linear domain. */
static void place_rows(const mirror_presolve *presolve, const mirror_rows *rows,
                       mirror_reduction *reduction) {
  bool any = false;
  for (size_t i = 0; !any && i < reduction->count; i++)
    any = is_taken(presolve, reduction->rows + i);
  for (size_t i = 0; i < reduction->count; i++) {
    row_record *row = reduction->rows + i;
    const bool removed = is_taken(presolve, row) || (any && row->column == EMPTY_ROW &&
                                                     rows->lower[i] <= 0 && rows->upper[i] >= 0);
    row->place = removed ? -1 : (int)reduction->kept++;
  }
}

static mirror_matrix select_sparse(const mirror_matrix *A, mirror_reduction *reduction) {
  const row_record *rows = reduction->rows;
  size_t count = 0;
  for (size_t e = 0; e < mirror_matrix_entries(A); e++)
    count += rows[A->row[e]].place >= 0;
  const mirror_sparse kept =
      mirror_sparse_alloc(reduction->kept, A->columns, count, &reduction->pool);
  int used = 0;
  for (size_t j = 0; !reduction->pool.failed && j < A->columns; j++) {
    for (int e = A->start[j]; e < A->start[j + 1]; e++)
      if (rows[A->row[e]].place >= 0) {
        kept.row[used] = rows[A->row[e]].place;
        kept.values[used++] = A->values[e];
      }
    kept.start[j + 1] = used;
  }
  return kept.matrix;
}

/* `chosen` lists the rows. The copy has the layout of A. */
static mirror_matrix select_dense(const mirror_matrix *A, const size_t *chosen,
                                  mirror_reduction *reduction) {
  const size_t m = reduction->kept, d = A->columns;
  double *values = mirror_pool_alloc(&reduction->pool, d, m * sizeof *values);
  if (A->row_step != 1) {
    for (size_t i = 0; values && i < m; i++)
      mirror_copy(d, A->values + chosen[i] * A->row_step, values + i * d);
    return mirror_matrix_dense_transpose(mirror_matrix_by_columns(values, d, m));
  }
  for (size_t j = 0; values && j < d; j++)
    for (size_t i = 0; i < m; i++)
      values[i + j * m] = mirror_matrix_dense_at(A, chosen[i], j);
  return mirror_matrix_by_columns(values, m, d);
}

/* It has no names, since messages about its rows are never the user's. */
static mirror_domain *select_rows(const mirror_rows *rows, const mirror_domain *within,
                                  mirror_reduction *reduction, mirror_error *error) {
  MIRROR_SCOPED(mirror_pool_free) mirror_pool scratch = {0};
  const size_t m = reduction->kept;
  const gsl_vector lower = mirror_view(mirror_pool_doubles(&scratch, m), m);
  const gsl_vector upper = mirror_view(mirror_pool_doubles(&scratch, m), m);
  size_t *chosen = mirror_pool_zeros(&scratch, m, sizeof *chosen);
  if (!mirror_check_pool(&scratch, error))
    return NULL;
  for (size_t i = 0; i < reduction->count; i++) {
    const int place = reduction->rows[i].place;
    if (place < 0)
      continue;
    chosen[place] = i;
    lower.data[place] = rows->lower[i];
    upper.data[place] = rows->upper[i];
  }
  const mirror_matrix A = rows->A.start ? select_sparse(&rows->A, reduction)
                                        : select_dense(&rows->A, chosen, reduction);
  const mirror_namer none = {0};
  return mirror_check_pool(&reduction->pool, error)
             ? mirror_domain_linear_matrix(&A, &lower, &upper, within, none, none, error)
             : NULL;
}

/* ---- The walk ---- */

void *mirror_presolve_copy(mirror_presolve *presolve, const mirror_domain *domain, size_t size) {
  mirror_domain *copy = mirror_pool_alloc(presolve->pool, 1, size);
  if (!mirror_check_pool(presolve->pool, &presolve->error))
    return NULL;
  memcpy(copy, domain, size);
  copy->pool = (mirror_pool){0};
  return copy;
}

const mirror_domain *mirror_linear_reduce(const mirror_domain *domain, size_t d,
                                          const int *coordinates, mirror_presolve *presolve) {
  const mirror_linear_domain *linear = (const mirror_linear_domain *)domain;
  const mirror_rows *rows = &linear->rows;
  mirror_reduction *reduction = find_singletons(&rows->A, &presolve->error);
  if (reduction)
    offer_bounds(presolve, rows, coordinates, reduction->rows);
  const mirror_domain *within = mirror_domain_reduce(linear->within, d, coordinates, presolve);
  if (reduction) {
    reduction->first = presolve->rows;
    reduction->before = presolve->last;
    presolve->last = reduction;
  }
  presolve->rows += rows->A.rows;
  if (presolve->error.code)
    return domain;
  if (reduction)
    place_rows(presolve, rows, reduction);
  if (reduction && reduction->kept < reduction->count) {
    presolve->removed += reduction->count - reduction->kept;
    if (reduction->kept)
      reduction->domain = select_rows(rows, within, reduction, &presolve->error);
    return reduction->domain ? reduction->domain : within;
  }
  mirror_linear_domain *copy =
      within == linear->within ? NULL : mirror_presolve_copy(presolve, domain, sizeof *copy);
  if (!copy)
    return domain;
  copy->within = within;
  return &copy->domain;
}

const mirror_domain *mirror_presolve_domain(mirror_presolve *presolve, const mirror_domain *domain,
                                            mirror_pool *pool) {
  *presolve = (mirror_presolve){pool, .d = domain->dimension};
  const mirror_domain *reduced = mirror_domain_reduce(domain, presolve->d, NULL, presolve);
  mirror_pool_free(&presolve->scratch);
  if (presolve->removed && !presolve->error.code)
    return reduced;
  mirror_presolve_free(presolve);
  return domain;
}

void mirror_presolve_free(mirror_presolve *presolve) {
  while (presolve->last) {
    mirror_reduction *reduction = presolve->last;
    presolve->last = reduction->before;
    mirror_domain_free(reduction->domain);
    mirror_pool_free(&reduction->pool);
  }
  presolve->removed = 0;
}

/* ---- Postsolve ---- */

/* Takes the multiplier of a bound if this row supplied it. */
static double claim_multiplier(const mirror_presolve *presolve, const row_record *row,
                               double *bounds) {
  const double multiplier = row->column < 0 ? 0 : bounds[row->column];
  if (multiplier == 0)
    return 0;
  const mirror_row_bounds *best = presolve->bounds + row->column;
  if ((multiplier > 0 ? best->upper : best->lower).row != row)
    return 0;
  bounds[row->column] = 0;
  return multiplier / row->entry;
}

/* Rows only move to later places, so going backwards overwrites none that is still needed. */
void mirror_postsolve(const mirror_presolve *presolve, mirror_duals duals) {
  const mirror_reduction *reduction = presolve->last;
  for (size_t i = presolve->rows, kept = i - presolve->removed; reduction && i-- > 0;) {
    const size_t own = i - reduction->first;
    const row_record *row = own < reduction->count ? reduction->rows + own : NULL;
    duals.linear[i] = row && row->place < 0 ? claim_multiplier(presolve, row, duals.bounds)
                                            : duals.linear[--kept];
    if (own == 0)
      reduction = reduction->before;
  }
}
