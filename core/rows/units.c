#include "rows/units.h"
#include "kernels/vector.h"
#include <stdint.h>

/* Rows and columns are fitted in turn, until no exponent moves by a quarter. A dense matrix takes
 * two passes. What the last leaves along a chain of sparse rows varies slowly, and so is harmless.
 */
enum { MOST_PASSES = 30 };
static const double settled = 0.25;

/* The binary logarithm of |value|, to within 0.09. Its bits become the fraction of a number in
 * [1, 2), which unlike a conversion takes any vector instructions. */
static inline double rough_log(double value) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  bits = (bits << 1U >> 12U) | (uint64_t)(DBL_MAX_EXP - 1) << 52U;
  memcpy(&value, &bits, sizeof value);
  return (value - 1) * (2 * DBL_MAX_EXP) - (DBL_MAX_EXP - 1);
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

/* Fits a column to the rows, and adds it to their next fit. Returns its exponent, or NaN. */
static double fit_sparse(mirror_entries column, const row_fit *rows) {
  double sum = 0, count = 0;
  for (size_t k = 0; k < column.count; k++)
    if (column.values[k] != 0) {
      sum += rows->exponents[column.rows[k]] - rough_log(column.values[k]);
      count++;
    }
  const double exponent = count > 0 ? sum / count : NAN;
  for (size_t k = 0; k < column.count; k++)
    if (column.values[k] != 0) {
      rows->sums[column.rows[k]] += rough_log(column.values[k]) + exponent;
      rows->counts[column.rows[k]]++;
    }
  return exponent;
}

static double fit_dense(mirror_entries column, const row_fit *rows) {
  const double *values = column.values, *exponents = rows->exponents;
  double sum = 0, count = 0, *sums = rows->sums, *counts = rows->counts;
#pragma omp simd reduction(+ : sum, count)
  for (size_t i = 0; i < column.count; i++) {
    const double value = values[i * column.step], there = value != 0;
    sum += there * (exponents[i] - rough_log(value));
    count += there;
  }
  if (count == 0)
    return NAN;
#pragma omp simd
  for (size_t i = 0; i < column.count; i++) {
    const double value = values[i * column.step], there = value != 0;
    sums[i] += there * (rough_log(value) + sum / count);
    counts[i] += there;
  }
  return sum / count;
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
      units[j] = A->start ? fit_sparse(mirror_sparse_column(A, j), &rows)
                          : fit_dense(mirror_column_entries(A, j), &rows);
    change = 0;
    for (size_t i = 0; i < m; i++) {
      const double exponent = rows.sums[i] / mirror_max(rows.counts[i], 1);
      change = mirror_max(fabs(exponent - rows.exponents[i]), change);
      rows.exponents[i] = exponent;
      rows.sums[i] = rows.counts[i] = 0;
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

/* As in LAPACK's equilibration, units within a digit of each other are not worth the passes. */
static bool are_alike(size_t d, const double *units) {
  static const double most_ratio = 10;
  return mirror_greatest(d, units) < most_ratio * mirror_least(d, units);
}

const double *mirror_rows_take_units(mirror_rows *rows, const mirror_context *context,
                                     mirror_pool *pool) {
  const size_t m = rows->A.rows, d = rows->A.columns;
  double *rates = mirror_pool_doubles(pool, d);
  pool->failed = pool->failed || !mirror_find_units(&rows->A, rates, NULL);
  find_components(rows, pool);
  if (pool->failed || (!rows->row_component && are_alike(d, rates)))
    return NULL;
  double *squares = mirror_pool_doubles(pool, d), *norms = mirror_pool_doubles(pool, m);
  double *work = mirror_pool_doubles(pool, mirror_rows_space(context, &rows->A));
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
  return squares;
}
