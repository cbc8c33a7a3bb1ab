#include "rows/units.h"
#include "kernels/vector.h"
#include <stdint.h>

/* Rows and columns are fitted in turn, until no exponent moves by a quarter. A dense matrix takes
 * two passes. What the last leaves along a chain of sparse rows varies slowly, and so is harmless.
 */
enum { MOST_PASSES = 30 };
static const double settled = 0.25;

/* The binary logarithm of |value|, to within 0.09. */
static double rough_log(double value) {
  int64_t bits = 0;
  value = fabs(value);
  memcpy(&bits, &value, sizeof bits);
  return (double)bits * 0x1p-52 - (DBL_MAX_EXP - 1);
}

static double power_of_two(double exponent) {
  enum { LARGEST = 500 };
  const int64_t bits = (int64_t)(mirror_clamp(exponent, -LARGEST, LARGEST) + DBL_MAX_EXP - 0.5)
                       << 52;
  double power = 0;
  memcpy(&power, &bits, sizeof power);
  return power;
}

double mirror_nearest_power(double value) {
  return power_of_two(rough_log(value));
}

typedef struct {
  double *exponents, *sums, *counts;
} row_fit;

/* Fits column j to the rows, and adds it to their next fit. Returns its exponent, or NaN. */
static double fit_column(const mirror_matrix *A, size_t j, const row_fit *rows, bool first) {
  const mirror_entries column = mirror_column_entries(A, j);
  double sum = 0, count = 0;
  for (size_t k = 0; k < column.count; k++)
    if (mirror_entry_value(&column, k) != 0) {
      sum +=
          rows->exponents[mirror_entry_row(&column, k)] - rough_log(mirror_entry_value(&column, k));
      count++;
    }
  const double exponent = count > 0 ? sum / count : NAN;
  for (size_t k = 0; k < column.count; k++)
    if (mirror_entry_value(&column, k) != 0) {
      rows->sums[mirror_entry_row(&column, k)] +=
          rough_log(mirror_entry_value(&column, k)) + exponent;
      rows->counts[mirror_entry_row(&column, k)] += first;
    }
  return exponent;
}

bool mirror_find_units(const mirror_matrix *A, double *units, double *row_units) {
  const size_t m = A->rows;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  double *memory = mirror_pool_zeros(&pool, 3 * m, sizeof *memory);
  if (!memory)
    return false;
  const row_fit rows = {memory, memory + m, memory + 2 * m};
  double change = INFINITY;
  for (int pass = 0; pass < MOST_PASSES && change > settled; pass++) {
    for (size_t j = 0; j < A->columns; j++)
      units[j] = fit_column(A, j, &rows, pass == 0);
    change = 0;
    for (size_t i = 0; i < m; i++) {
      const double exponent = rows.sums[i] / mirror_max(rows.counts[i], 1);
      change = mirror_max(fabs(exponent - rows.exponents[i]), change);
      rows.exponents[i] = exponent;
      rows.sums[i] = 0;
    }
  }
  for (size_t j = 0; j < A->columns; j++)
    units[j] = isnan(units[j]) ? 0 : power_of_two(units[j]);
  for (size_t i = 0; row_units && i < m; i++)
    row_units[i] = power_of_two(rows.exponents[i]);
  return true;
}

static int find_root(int *parent, int i) {
  while (parent[i] != i)
    i = parent[i] = parent[parent[i]];
  return i;
}

/* By union and find, which ends as soon as all rows are connected. */
static void find_components(mirror_rows *rows, mirror_pool *pool) {
  const mirror_matrix *A = &rows->A;
  int *parent = mirror_pool_alloc(pool, A->rows, sizeof *parent);
  int *of_column = mirror_pool_alloc(pool, A->columns, sizeof *of_column);
  if (pool->failed)
    return;
  size_t count = A->rows;
  for (size_t i = 0; i < A->rows; i++)
    parent[i] = (int)i;
  for (size_t j = 0; j < A->columns && count > 1; j++) {
    const mirror_entries column = mirror_column_entries(A, j);
    int root = -1;
    for (size_t k = 0; k < column.count; k++) {
      if (mirror_entry_value(&column, k) == 0)
        continue;
      const int other = find_root(parent, (int)mirror_entry_row(&column, k));
      count -= root >= 0 && other != root;
      root = parent[other] = root < 0 ? other : root;
    }
    of_column[j] = root < 0 ? 0 : root;
  }
  if (count == 1)
    return;
  for (size_t j = 0; j < A->columns; j++)
    of_column[j] = find_root(parent, of_column[j]);
  for (size_t i = 0; i < A->rows; i++)
    parent[i] = find_root(parent, (int)i);
  rows->row_component = parent;
  rows->column_component = of_column;
}

const double *mirror_rows_take_units(mirror_rows *rows, const mirror_context *context,
                                     mirror_pool *pool) {
  const size_t m = rows->A.rows, d = rows->A.columns;
  double *rates = mirror_pool_doubles(pool, d), *squares = mirror_pool_doubles(pool, d);
  double *norms = mirror_pool_doubles(pool, m);
  double *work = mirror_pool_doubles(pool, mirror_rows_space(context, &rows->A));
  pool->failed = pool->failed || !mirror_find_units(&rows->A, rates, NULL);
  if (pool->failed)
    return NULL;
  double logs = 0;
  for (size_t j = 0; j < d; j++)
    logs += rates[j] > 0 ? rough_log(rates[j]) : 0;
  const double mean = power_of_two(logs / mirror_max((double)mirror_nonzeros(d, rates, d), 1));
  for (size_t j = 0; j < d; j++) {
    squares[j] = rates[j] > 0 ? (rates[j] / mean) * (rates[j] / mean) : 1;
    rates[j] = rates[j] > 0 ? mean / rates[j] : 0;
  }
  mirror_rows_product(context, &rows->A, MIRROR_SQUARES, squares, norms, work);
  for (size_t i = 0; i < m; i++)
    norms[i] = sqrt(norms[i]);
  rows->rates = rates;
  rows->norms = norms;
  find_components(rows, pool);
  return squares;
}
