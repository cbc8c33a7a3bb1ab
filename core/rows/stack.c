#include "rows/stack.h"
#include "kernels/vector.h"

static bool stack_dense(const mirror_layer *bottom, size_t m, size_t d, mirror_pool *pool,
                        mirror_matrix *out) {
  double *values = mirror_pool_alloc(pool, d, m * sizeof *values);
  size_t first = m;
  for (const mirror_layer *layer = bottom; values && layer; layer = layer->above) {
    first -= layer->A->rows;
    for (size_t j = 0; j < d; j++)
      mirror_matrix_column(layer->A, j, values + first + j * m);
  }
  *out = mirror_matrix_by_columns(values, m, d);
  return values;
}

/* Calls for each nonzero twice: to count it in its column's end, and to put it before that. */
typedef struct {
  int *start, *row;
  double *values; /* NULL while counting */
} builder;

static void place(const builder *to, size_t i, size_t j, double value) {
  if (value == 0)
    return;
  if (!to->values) {
    to->start[j]++;
    return;
  }
  const int e = --to->start[j];
  to->row[e] = (int)i;
  to->values[e] = value;
}

static void place_layers(const builder *to, const mirror_layer *layer, size_t first) {
  for (; layer; layer = layer->above) {
    const mirror_matrix *A = layer->A;
    first -= A->rows;
    for (size_t k = 0; k < A->columns; k++) {
      const size_t j = layer->coordinates ? (size_t)layer->coordinates[k] : k;
      if (A->start)
        for (int e = A->start[k + 1]; e-- > A->start[k];)
          place(to, first + (size_t)A->row[e], j, A->values[e]);
      else
        for (size_t i = A->rows; i-- > 0;)
          place(to, first + i, j, mirror_matrix_dense_at(A, i, k));
    }
  }
}

static bool stack_sparse(const mirror_layer *bottom, size_t m, size_t d, mirror_pool *pool,
                         mirror_matrix *out) {
  builder to = {.start = mirror_pool_zeros(pool, d + 1, sizeof *to.start)};
  if (!to.start)
    return false;
  place_layers(&to, bottom, m);
  for (size_t j = 1; j <= d; j++)
    to.start[j] += to.start[j - 1];
  const size_t count = (size_t)to.start[d];
  to.row = mirror_pool_alloc(pool, count, sizeof *to.row);
  to.values = mirror_pool_doubles(pool, count);
  if (!to.values)
    return false;
  place_layers(&to, bottom, m);
  *out = (mirror_matrix){m, d, to.values, .start = to.start, .row = to.row, .capacity = count};
  return true;
}

bool mirror_stack(const mirror_layer *bottom, size_t d, mirror_pool *pool, mirror_matrix *out,
                  mirror_error *error) {
  if (!bottom->above && !bottom->coordinates) {
    *out = *bottom->A;
    return true;
  }
  size_t m = 0, entries = 0;
  bool dense = true;
  for (const mirror_layer *layer = bottom; layer; layer = layer->above) {
    m += layer->A->rows;
    entries += mirror_matrix_entries(layer->A);
    dense &= !layer->A->start && !layer->coordinates;
  }
  return (dense || mirror_check_extent("A", entries + 1, error)) &&
         ((dense ? stack_dense : stack_sparse)(bottom, m, d, pool, out) ||
          mirror_check_pool(pool, error));
}
