#include "kernels/rearrange.h"
#include "kernels/vector.h"

typedef struct {
  int *start, *row;
  double *values;
  mirror_matrix matrix;
} sparse_space;

static sparse_space new_sparse(size_t rows, size_t columns, size_t capacity, mirror_pool *pool) {
  int *start = mirror_pool_zeros(pool, columns + 2, sizeof *start);
  int *row = mirror_pool_alloc(pool, capacity, sizeof *row);
  double *values = mirror_pool_doubles(pool, capacity);
  return (sparse_space){
      start, row, values,
      .matrix = {rows, columns, values, .start = start, .row = row, .capacity = capacity}};
}

/* A counting sort, which leaves the rows of each column in order. */
static mirror_matrix transpose_sparse(const mirror_matrix *A, mirror_pool *pool) {
  if (pool->failed)
    return *A;
  const size_t count = mirror_matrix_entries(A);
  const sparse_space out = new_sparse(A->columns, A->rows, count, pool);
  if (pool->failed)
    return *A;
  for (size_t e = 0; e < count; e++)
    out.start[(size_t)A->row[e] + 2]++;
  for (size_t i = 2; i < A->rows + 2; i++)
    out.start[i] += out.start[i - 1];
  for (size_t j = 0; j < A->columns; j++) {
    for (int e = A->start[j]; e < A->start[j + 1]; e++) {
      const int place = out.start[A->row[e] + 1]++;
      out.row[place] = (int)j;
      out.values[place] = A->values[e];
    }
  }
  return out.matrix;
}

static mirror_matrix select_sparse(const mirror_matrix *A, mirror_selection columns,
                                   mirror_pool *pool) {
  const sparse_space out = new_sparse(A->rows, columns.count, mirror_matrix_entries(A), pool);
  int used = 0;
  for (size_t k = 0; !pool->failed && k < columns.count; k++) {
    const int j = columns.source[k];
    for (int e = j < 0 ? 0 : A->start[j]; j >= 0 && e < A->start[j + 1]; e++, used++) {
      out.row[used] = A->row[e];
      out.values[used] = A->values[e];
    }
    out.start[k + 1] = used;
  }
  return out.matrix;
}

mirror_matrix mirror_select_columns(const mirror_matrix *A, mirror_selection columns,
                                    mirror_pool *pool) {
  if (A->start)
    return select_sparse(A, columns, pool);
  double *out = mirror_pool_doubles(pool, A->rows * columns.count);
  for (size_t k = 0; out && k < columns.count; k++) {
    if (columns.source[k] < 0)
      mirror_fill(A->rows, columns.fill, out + k * A->rows);
    else
      mirror_matrix_column(A, (size_t)columns.source[k], out + k * A->rows);
  }
  return mirror_matrix_by_columns(out, A->rows, columns.count);
}

mirror_matrix mirror_select_rows(const mirror_matrix *A, mirror_selection rows, mirror_pool *pool) {
  if (A->start) {
    const mirror_matrix transposed = transpose_sparse(A, pool);
    const mirror_matrix selected = select_sparse(&transposed, rows, pool);
    return transpose_sparse(&selected, pool);
  }
  double *out = mirror_pool_doubles(pool, rows.count * A->columns);
  for (size_t j = 0; out && j < A->columns; j++)
    for (size_t k = 0; k < rows.count; k++)
      out[k + j * rows.count] =
          rows.source[k] < 0 ? rows.fill : mirror_matrix_dense_at(A, (size_t)rows.source[k], j);
  return mirror_matrix_by_columns(out, rows.count, A->columns);
}

/* Merges the ordered columns of Q and of its transpose. */
static mirror_matrix sparse_symmetric_part(const mirror_matrix *Q, mirror_pool *pool) {
  const mirror_matrix T = transpose_sparse(Q, pool), S = transpose_sparse(&T, pool);
  const size_t d = Q->rows, capacity = 2 * mirror_matrix_entries(Q);
  pool->failed |= capacity > MIRROR_MAX_EXTENT;
  const sparse_space out = new_sparse(d, d, capacity, pool);
  int used = 0;
  for (size_t j = 0; !pool->failed && j < d; j++) {
    for (int s = S.start[j], t = T.start[j]; s < S.start[j + 1] || t < T.start[j + 1];) {
      const bool from_s = t == T.start[j + 1] || (s < S.start[j + 1] && S.row[s] <= T.row[t]);
      const int row = from_s ? S.row[s] : T.row[t];
      if (used == out.start[j] || out.row[used - 1] != row) {
        out.row[used] = row;
        out.values[used++] = 0;
      }
      out.values[used - 1] += (from_s ? S.values[s++] : T.values[t++]) / 2;
    }
    out.start[j + 1] = used;
  }
  return out.matrix;
}

mirror_matrix mirror_symmetric_part(const mirror_matrix *Q, mirror_pool *pool) {
  enum { TILE = 32 }; /* a tile and its mirror image stay in the cache */
  if (Q->start)
    return sparse_symmetric_part(Q, pool);
  const size_t d = Q->rows;
  double *out = mirror_pool_doubles(pool, d * d);
  for (size_t first = 0; out && first < d; first += TILE)
    for (size_t i = 0; i < d; i++)
      for (size_t j = first; j < mirror_fewer(first + TILE, d); j++)
        out[i + j * d] = mirror_matrix_dense_at(Q, i, j) / 2 + mirror_matrix_dense_at(Q, j, i) / 2;
  return mirror_matrix_by_columns(out, d, d);
}
