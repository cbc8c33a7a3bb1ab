#include "kernels/matrix.h"
#include "kernels/threads.h"
#include "kernels/vector.h"

mirror_matrix mirror_matrix_of_gsl(const gsl_matrix *matrix) {
  if (!matrix)
    return (mirror_matrix){0};
  return (mirror_matrix){matrix->size1, matrix->size2, matrix->data, .row_step = matrix->tda,
                         .column_step = 1};
}

bool mirror_matrix_damaged(const char *name, mirror_error *error) {
  return MIRROR_REFUSE(error, "`%s` is not a valid sparse matrix: its index arrays are damaged",
                       name);
}

static bool starts_are_sound(const int *start, size_t count, size_t capacity) {
  for (size_t j = 0; j < count; j++)
    if (start[j + 1] < start[j])
      return false;
  return start[0] == 0 && (size_t)start[count] <= capacity;
}

/* A counting sort by column, from triplets or compressed rows. */
static bool compress(const char *name, const gsl_spmatrix *matrix, mirror_pool *pool,
                     mirror_matrix *out, mirror_error *error) {
  const bool by_rows = GSL_SPMATRIX_ISCSR(matrix);
  if (by_rows && !starts_are_sound(matrix->p, matrix->size1, matrix->nzmax))
    return mirror_matrix_damaged(name, error);
  const size_t count = by_rows ? (size_t)matrix->p[matrix->size1] : matrix->nz;
  if (!mirror_check_extent(name, count ? count : 1, error))
    return false;
  const int *column = by_rows ? matrix->i : matrix->p;
  int *start = mirror_pool_zeros(pool, matrix->size2 + 2, sizeof *start);
  int *row = mirror_pool_alloc(pool, count, sizeof *row);
  double *values = mirror_pool_doubles(pool, count);
  if (!mirror_check_pool(pool, error))
    return false;
  for (size_t e = 0; e < count; e++) {
    if ((size_t)column[e] >= matrix->size2)
      return mirror_matrix_damaged(name, error);
    start[(size_t)column[e] + 2]++;
  }
  for (size_t j = 2; j < matrix->size2 + 2; j++)
    start[j] += start[j - 1];
  int i = 0;
  for (size_t e = 0; e < count; e++) {
    while (by_rows && e >= (size_t)matrix->p[i + 1])
      i++;
    const int place = start[column[e] + 1]++;
    row[place] = by_rows ? i : matrix->i[e];
    values[place] = matrix->data[e];
  }
  *out = (mirror_matrix){matrix->size1,  matrix->size2, values,
                         .start = start, .row = row,    .capacity = count};
  return true;
}

bool mirror_matrix_of_sparse(const char *name, const gsl_spmatrix *matrix, mirror_pool *pool,
                             mirror_matrix *out, mirror_error *error) {
  if (!MIRROR_GIVEN(matrix, name, error) || !mirror_check_extent(name, matrix->size1, error) ||
      !mirror_check_extent(name, matrix->size2, error))
    return false;
  if (!GSL_SPMATRIX_ISCSC(matrix))
    return compress(name, matrix, pool, out, error);
  *out = (mirror_matrix){matrix->size1,      matrix->size2,    matrix->data,
                         .start = matrix->p, .row = matrix->i, .capacity = matrix->nzmax};
  return true;
}

void mirror_matrix_column(const mirror_matrix *A, size_t j, double *out) {
  if (A->start)
    for (int e = A->start[j]; e < A->start[j + 1]; e++)
      out[A->row[e]] += A->values[e];
  else if (A->row_step == 1)
    mirror_copy(A->rows, A->values + j * A->column_step, out);
  else
    for (size_t i = 0; i < A->rows; i++)
      out[i] = mirror_matrix_dense_at(A, i, j);
}

void mirror_matrix_clear_column(const mirror_matrix *A, size_t j, double *out) {
  for (int e = A->start[j]; e < A->start[j + 1]; e++)
    out[A->row[e]] = 0;
}

bool mirror_matrix_check(const char *name, const mirror_matrix *A, mirror_error *error) {
  if (!mirror_check_extent(name, A->rows, error) || !mirror_check_extent(name, A->columns, error))
    return false;
  if (!A->start)
    return mirror_check_extent(name, A->row_step == 1 ? A->column_step : A->row_step, error);
  if (!starts_are_sound(A->start, A->columns, A->capacity))
    return mirror_matrix_damaged(name, error);
  const size_t count = mirror_matrix_entries(A);
  const unsigned rows = (unsigned)A->rows;
  unsigned outside = 0;
#pragma omp simd reduction(| : outside)
  for (size_t e = 0; e < count; e++)
    outside |= (unsigned)A->row[e] >= rows;
  return !outside || mirror_matrix_damaged(name, error);
}

static bool check_entry(const char *name, double value, size_t i, size_t j, mirror_entry_rule rule,
                        mirror_error *error) {
  if (!isfinite(value) && !(rule == MIRROR_LOGARITHM && value < 0))
    return MIRROR_REFUSE(error, "`%s` has %s at row %zu, column %zu", name,
                         mirror_nonfinite_name(value), i + 1, j + 1);
  return rule != MIRROR_NOT_NEGATIVE || value >= 0 ||
         MIRROR_REFUSE(error, "`%s` has a negative entry, %g, at row %zu, column %zu", name, value,
                       i + 1, j + 1);
}

static bool check_column(const char *name, const mirror_matrix *A, size_t j, mirror_entry_rule rule,
                         mirror_error *error) {
  bool sound = true;
  if (A->start)
    for (int e = A->start[j]; sound && e < A->start[j + 1]; e++)
      sound = check_entry(name, A->values[e], (size_t)A->row[e], j, rule, error);
  else
    for (size_t i = 0; sound && i < A->rows; i++)
      sound = check_entry(name, mirror_matrix_dense_at(A, i, j), i, j, rule, error);
  return sound;
}

typedef struct {
  const mirror_kernels *kernels;
  const mirror_matrix *A;
  double *squares, *least; /* the latter for each part */
} survey;

static void survey_columns(const void *data, size_t part, size_t parts) {
  const survey *job = data;
  const mirror_matrix *A = job->A;
  double least = 0;
  for (size_t j = mirror_split(A->columns, part, parts),
              end = mirror_split(A->columns, part + 1, parts);
       j < end; j++)
    job->squares[j] = A->start
                          ? job->kernels->survey((size_t)(A->start[j + 1] - A->start[j]),
                                                 A->values + A->start[j], &least)
                          : job->kernels->survey(A->rows, A->values + j * A->column_step, &least);
  job->least[part] = least;
}

/* Returns the least entry, or 0. */
static double sum_squares(const mirror_matrix *A, double *squares) {
  double least = 0;
  if (A->start || A->row_step == 1) {
    double lows[MIRROR_MOST_PARTS];
    const size_t useful = mirror_matrix_entries(A) / MIRROR_DENSE_SHARE;
    const size_t lent = mirror_fewer(mirror_blas_threads(), useful), parts = lent ? lent : 1;
    mirror_share(parts, true, survey_columns, &(survey){mirror_kernels_choose(), A, squares, lows});
    least = mirror_least(parts, lows);
  } else {
    mirror_fill(A->columns, 0, squares);
    for (size_t i = 0; i < A->rows; i++) {
      const double *row = A->values + i * A->row_step;
      least = mirror_min(least, mirror_least(A->columns, row));
#pragma omp simd
      for (size_t j = 0; j < A->columns; j++)
        squares[j] += row[j] * row[j];
    }
  }
  return least;
}

bool mirror_matrix_survey(const char *name, const mirror_matrix *A, mirror_entry_rule rule,
                          double *squares, mirror_error *error) {
  const bool wrong_sign = sum_squares(A, squares) < 0 && rule == MIRROR_NOT_NEGATIVE;
  for (size_t j = 0; j < A->columns; j++)
    if ((wrong_sign || !isfinite(squares[j])) && !check_column(name, A, j, rule, error))
      return false;
  return true;
}
