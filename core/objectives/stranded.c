#include "objectives/stranded.h"

void mirror_stranded_init(mirror_stranded_rows *rows, mirror_pool *pool) {
  const size_t n = rows->A->rows;
  rows->total = mirror_sum(n, rows->w);
  rows->peaks = mirror_pool_zeros(pool, n, sizeof *rows->peaks);
  rows->best = mirror_pool_zeros(pool, n, sizeof *rows->best);
  rows->wanted = mirror_pool_doubles(pool, n);
}

static void note_entry(const mirror_stranded_rows *rows, size_t i, size_t j, double entry) {
  if (entry > rows->peaks[i]) {
    rows->peaks[i] = entry;
    rows->best[i] = (int)j;
  }
}

/* The row has a positive entry. A sparse matrix gives all its rows at once. */
static void find_peak(const mirror_stranded_rows *rows, size_t i) {
  const mirror_matrix *A = rows->A;
  for (size_t j = 0; j < A->columns; j++) {
    if (!A->start)
      note_entry(rows, i, j, mirror_matrix_dense_at(A, i, j));
    else
      for (int e = A->start[j]; e < A->start[j + 1]; e++)
        note_entry(rows, (size_t)A->row[e], j, A->values[e]);
  }
}

static double unit_mass(const mirror_stranded_rows *rows, size_t j) {
  return rows->column_sums ? rows->column_sums[j] : 1;
}

/* The least that the row has at a minimiser, given its mass; or 0 if u is plainly more. */
static double least_likelihood(const mirror_stranded_rows *rows, size_t i, double mass, double u) {
  if (!(mass > 0 && u < mass * (rows->column_sums ? 1 : rows->row_sums[i])))
    return 0;
  if (rows->peaks[i] == 0)
    find_peak(rows, i);
  return mass * (rows->peaks[i] / unit_mass(rows, (size_t)rows->best[i]));
}

/* Takes the masses of the rows that column j serves nearly as well as their best. */
static double collect(const mirror_stranded_rows *rows, size_t j) {
  static const double nearly = 0.5; /* less would add fewer columns, and need more Newton steps */
  const mirror_matrix *A = rows->A;
  const size_t end = A->start ? (size_t)A->start[j + 1] : A->rows;
  double mass = 0;
  for (size_t e = A->start ? (size_t)A->start[j] : 0; e < end; e++) {
    const size_t i = A->start ? (size_t)A->row[e] : e;
    if (rows->wanted[i] > 0 &&
        (A->start ? A->values[e] : mirror_matrix_dense_at(A, i, j)) >= nearly * rows->peaks[i]) {
      mass += rows->wanted[i];
      rows->wanted[i] = 0;
    }
  }
  return mass;
}

/* Where the point has nearly none, that of a typical point of its size stands in. */
static double total_mass(const mirror_stranded_rows *rows, const mirror_point *point) {
  const size_t d = rows->A->columns;
  const double size = mirror_sum(d, point->x);
  if (!rows->column_sums)
    return size;
  const double typical = size * mirror_sum(d, rows->column_sums) / (double)d;
  return mirror_max(mirror_sum(rows->A->rows, point->image), mirror_min(typical, rows->total));
}

bool mirror_stranded_lift(const mirror_stranded_rows *rows, const mirror_point *point, double depth,
                          double *x) {
  const size_t n = rows->A->rows;
  const double *u = point->image;
  const double per_weight = total_mass(rows, point) / rows->total;
  bool stranded = false;
  for (size_t i = 0; i < n; i++) {
    const double mass = per_weight * rows->w[i], least = least_likelihood(rows, i, mass, u[i]);
    rows->wanted[i] = least > 0 && u[i] < least ? mass : 0;
    stranded |= least > 0 && u[i] < depth * least;
  }
  for (size_t i = 0; stranded && i < n; i++)
    if (rows->wanted[i] > 0)
      x[rows->best[i]] +=
          collect(rows, (size_t)rows->best[i]) / unit_mass(rows, (size_t)rows->best[i]);
  return stranded;
}
