#include "kernels/dense.h"
#include "kernels/lapack.h"
#include "kernels/threads.h"
#include "kernels/vector.h"

/* The columns of B that are taken at once. A packed strip of that many stays in the first cache. */
enum { DEPTH = 160 };
/* The fewest multiplications for which one more thread pays. */
static const double thread_share = 2e5;

/* A writable matrix: entry (i, j) is values[i * row_step + j * column_step]. */
typedef struct {
  double *values;
  size_t row_step, column_step;
} view;

static double *at(view A, size_t i, size_t j) {
  return A.values + i * A.row_step + j * A.column_step;
}

/* The first `columns` columns of C, from the diagonal down, gain those of factor B B'. */
typedef struct {
  const mirror_kernels *kernels;
  double factor;
  mirror_matrix B;
  view C;
  size_t columns;
} update;

/* Rows from `top` of columns from `first`, times the factor, in the order that a tile reads them.
 */
static void pack_strip(const update *job, size_t top, size_t first, size_t depth, double *strip) {
  const mirror_matrix B = job->B;
  const size_t height = job->kernels->tile_rows, rows = mirror_fewer(height, B.rows - top);
  const double factor = job->factor;
  if (rows < height)
    mirror_fill(height * depth, 0, strip);
  for (size_t k = 0; k < depth; k++)
    for (size_t i = 0; i < rows; i++)
      strip[i + k * height] = factor * mirror_matrix_dense_at(&B, top + i, first + k);
}

static void update_strip(const update *job, size_t top, size_t first, size_t depth) {
  const mirror_matrix *B = &job->B;
  const size_t height = job->kernels->tile_rows, bottom = mirror_fewer(top + height, B->rows);
  const size_t end = mirror_fewer(bottom, job->columns);
  _Alignas(64) double strip[MIRROR_MOST_TILE_ROWS * DEPTH];
  pack_strip(job, top, first, depth, strip);
  for (size_t left = 0; left < end; left += MIRROR_TILE_COLUMNS) {
    const double *rows[MIRROR_TILE_COLUMNS];
    for (size_t j = 0; j < MIRROR_TILE_COLUMNS; j++)
      rows[j] = B->values + mirror_fewer(left + j, end - 1) * B->row_step + first * B->column_step;
    double tile[MIRROR_MOST_TILE_ROWS * MIRROR_TILE_COLUMNS];
    job->kernels->tile(depth, strip, rows, B->column_step, tile);
    for (size_t j = left; j < mirror_fewer(left + MIRROR_TILE_COLUMNS, end); j++)
      for (size_t i = j > top ? j : top; i < bottom; i++)
        *at(job->C, i, j) += tile[i - top + (j - left) * height];
  }
}

/* Strips are dealt out in turn, as the lower ones are longer. Each is a whole number of cache
 * lines. */
static void update_part(const void *data, size_t part, size_t parts) {
  const update *job = data;
  for (size_t first = 0; first < job->B.columns; first += DEPTH)
    for (size_t top = 0; top < job->B.rows; top += job->kernels->tile_rows)
      if (top / MIRROR_MOST_TILE_ROWS % parts == part)
        update_strip(job, top, first, mirror_fewer(DEPTH, job->B.columns - first));
}

static void run_update(const mirror_context *context, double factor, mirror_matrix B, view C,
                       size_t columns) {
  const double work = ((double)B.rows - (double)columns / 2) * (double)columns * (double)B.columns;
  const double parts = context ? mirror_clamp(work / thread_share, 1, (double)context->threads) : 1;
  mirror_share(
      (size_t)parts, context && context->borrowed, update_part,
      &(update){context ? context->kernels : mirror_kernels_choose(), factor, B, C, columns});
}

void mirror_own_rank_update(const mirror_context *context, double factor, mirror_matrix B, bool add,
                            double *C, size_t stride) {
  for (size_t j = 0; !add && j < B.rows; j++)
    mirror_fill(j + 1, 0, C + j * stride);
  run_update(context, factor, B, (view){C, stride, 1}, B.rows);
}

/* The first columns of the lower factor, one by one. */
static bool factor_columns(view A, size_t rows, size_t columns) {
  for (size_t j = 0; j < columns; j++) {
    double *column = at(A, 0, j);
    for (size_t k = 0; k < j; k++) {
      const double *earlier = at(A, 0, k), multiple = *at(A, j, k);
#pragma omp simd
      for (size_t i = j; i < rows; i++)
        column[i * A.row_step] -= multiple * earlier[i * A.row_step];
    }
    if (!(*at(A, j, j) > 0))
      return false;
    const double pivot = sqrt(*at(A, j, j)), inverse = 1 / pivot;
    *at(A, j, j) = pivot;
#pragma omp simd
    for (size_t i = j + 1; i < rows; i++)
      column[i * A.row_step] *= inverse;
  }
  return true;
}

/* The same by halves, which leaves nearly all the work to the tiles. */
static bool factor_panel(const mirror_context *context, view A, size_t rows, size_t columns) {
  if (columns <= MIRROR_TILE_COLUMNS)
    return factor_columns(A, rows, columns);
  const size_t left = (columns / MIRROR_TILE_COLUMNS + 1) / 2 * MIRROR_TILE_COLUMNS;
  if (!factor_panel(context, A, rows, left))
    return false;
  const mirror_matrix below = {rows - left, left, at(A, left, 0), .row_step = A.row_step,
                               .column_step = A.column_step};
  const view rest = {at(A, left, left), A.row_step, A.column_step};
  run_update(context, -1, below, rest, columns - left);
  return factor_panel(context, rest, rows - left, columns - left);
}

bool mirror_own_cholesky(const mirror_context *context, mirror_triangle triangle, size_t n,
                         double *A, size_t stride) {
  return factor_panel(context,
                      triangle == MIRROR_LOWER ? (view){A, 1, stride} : (view){A, stride, 1}, n, n);
}

void mirror_rank_update(const mirror_context *context, double factor, mirror_matrix B, bool add,
                        double *C, size_t stride) {
  const bool by_columns = mirror_matrix_has_blas_columns(&B);
  if (mirror_blas_optimised())
    dsyrk_("U", by_columns ? "N" : "T", MIRROR_INT(B.rows), MIRROR_INT(B.columns), &factor,
           B.values, MIRROR_INT(by_columns ? B.column_step : B.row_step),
           MIRROR_DOUBLE(add ? 1 : 0), C, MIRROR_INT(stride), 1, 1);
  else
    mirror_own_rank_update(context, factor, B, add, C, stride);
}

bool mirror_cholesky(const mirror_context *context, mirror_triangle triangle, size_t n, double *A,
                     size_t stride) {
  if (!mirror_blas_optimised())
    return mirror_own_cholesky(context, triangle, n, A, stride);
  int info = 0;
  dpotrf_(triangle == MIRROR_LOWER ? "L" : "U", MIRROR_INT(n), A, MIRROR_INT(stride), &info, 1);
  return info == 0;
}
