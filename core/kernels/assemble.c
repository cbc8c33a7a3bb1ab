#include "kernels/assemble.h"
#include "kernels/vector.h"

void mirror_place(const mirror_placement **list, mirror_placement block, mirror_pool *pool) {
  mirror_placement *own = mirror_pool_alloc(pool, 1, sizeof *own);
  if (!own)
    return;
  *own = block;
  own->next = *list;
  *list = own;
}

void mirror_place_below(const mirror_placement **list, const mirror_placement *blocks, size_t rows,
                        mirror_pool *pool) {
  for (; blocks; blocks = blocks->next) {
    mirror_placement block = *blocks;
    block.first_row += rows;
    mirror_place(list, block, pool);
  }
}

mirror_sparse mirror_sparse_alloc(size_t rows, size_t columns, size_t entries, mirror_pool *pool) {
  pool->failed |=
      entries > MIRROR_MAX_EXTENT || rows > MIRROR_MAX_EXTENT || columns > MIRROR_MAX_EXTENT;
  mirror_sparse A = {.start = mirror_pool_zeros(pool, columns + 2, sizeof *A.start),
                     .row = mirror_pool_alloc(pool, entries, sizeof *A.row),
                     .values = mirror_pool_doubles(pool, entries)};
  A.matrix =
      (mirror_matrix){rows, columns, A.values, .start = A.start, .row = A.row, .capacity = entries};
  return A;
}

/* Adds to the last column, in which row i's entry is at place[i] unless that is before `first`. */
static int add_column(const mirror_sparse *to, const mirror_placement *block, size_t j, int first,
                      int end, int *place) {
  const mirror_entries column = mirror_column_entries(&block->matrix, j);
  for (size_t k = 0; k < column.count; k++) {
    const size_t i = mirror_entry_row(&column, k), row = block->first_row + i;
    const double value = mirror_entry_value(&column, k) * block->factor *
                         (block->row_factors ? block->row_factors[i] : 1);
    if (value == 0)
      continue;
    if (place[row] < first) {
      to->row[place[row] = end++] = (int)row;
      to->values[place[row]] = 0;
    }
    to->values[place[row]] += value;
  }
  return end;
}

mirror_sparse mirror_assemble(const mirror_placement *list, size_t rows, size_t columns,
                              double *diagonal, mirror_pool *pool) {
  size_t entries = 0;
  for (const mirror_placement *block = list; block; block = block->next)
    entries += mirror_matrix_entries(&block->matrix);
  const mirror_sparse A = mirror_sparse_alloc(rows, columns, entries, pool);
  int *place = mirror_pool_alloc(pool, rows, sizeof *place);
  if (pool->failed)
    return A;
  memset(place, -1, rows * sizeof *place);
  for (size_t j = 0; j < columns; j++) {
    int end = A.start[j], kept = end;
    for (const mirror_placement *block = list; block; block = block->next)
      if (j - block->first_column < block->matrix.columns)
        end = add_column(&A, block, j - block->first_column, A.start[j], end, place);
    for (int e = A.start[j]; e < end; e++) {
      place[A.row[e]] = -1;
      if (diagonal && (size_t)A.row[e] == j) {
        diagonal[j] += A.values[e];
      } else if (A.values[e] != 0) {
        A.row[kept] = A.row[e];
        A.values[kept++] = A.values[e];
      }
    }
    A.start[j + 1] = kept;
  }
  return A;
}

mirror_matrix mirror_sparse_transpose(const mirror_matrix *A, mirror_pool *pool) {
  const size_t entries = mirror_matrix_entries(A);
  const mirror_sparse T = mirror_sparse_alloc(A->columns, A->rows, entries, pool);
  if (pool->failed)
    return T.matrix;
  for (size_t e = 0; e < entries; e++)
    T.start[A->row[e] + 2]++;
  for (size_t i = 0; i < A->rows; i++)
    T.start[i + 2] += T.start[i + 1];
  for (size_t j = 0; j < A->columns; j++)
    for (int e = A->start[j]; e < A->start[j + 1]; e++) {
      const int to = T.start[A->row[e] + 1]++;
      T.row[to] = (int)j;
      T.values[to] = A->values[e];
    }
  return T.matrix;
}
