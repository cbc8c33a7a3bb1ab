#include "kernels/products.h"
#include "kernels/dense.h"
#include "kernels/lapack.h"
#include "kernels/vector.h"

static void blas_product(const mirror_matrix *A, bool transposed, const double *x, double *out) {
  const bool by_columns = mirror_matrix_has_blas_columns(A);
  dgemv_(transposed == by_columns ? "T" : "N", MIRROR_INT(by_columns ? A->rows : A->columns),
         MIRROR_INT(by_columns ? A->columns : A->rows), MIRROR_DOUBLE(1), A->values,
         MIRROR_INT(by_columns ? A->column_step : A->row_step), x, MIRROR_INT(1), MIRROR_DOUBLE(0),
         out, MIRROR_INT(1), 1);
}

/* Up to this size, a call of the BLAS or a pass takes longer to set up than a plain loop to run. */
static bool is_tiny(const mirror_matrix *A) {
  enum { TINY_ENTRIES = 256 };
  return !A->start && A->row_step == 1 && A->rows * A->columns <= TINY_ENTRIES;
}

/* out_i = sum_k v_k values[i * across + k * along]. Four sums at once hide an addition's latency.
 */
static inline void tiny_product(const double *values, size_t count, size_t across, size_t terms,
                                size_t along, const double *v, double *out) {
  enum { WAYS = 4 };
  size_t i = 0;
  for (; i + WAYS <= count; i += WAYS) {
    double sums[WAYS] = {0};
    for (size_t k = 0; k < terms; k++) {
#pragma GCC unroll 4
      for (size_t way = 0; way < WAYS; way++)
        sums[way] += v[k] * values[(i + way) * across + k * along];
    }
    memcpy(out + i, sums, sizeof sums);
  }
  for (; i < count; i++) {
    double sum = 0;
    for (size_t k = 0; k < terms; k++)
      sum += v[k] * values[i * across + k * along];
    out[i] = sum;
  }
}

/* A product with a matrix whose rows are contiguous. */
static void product_by_rows(const mirror_context *context, const mirror_matrix *A, bool transposed,
                            const double *x, double *out) {
  const mirror_matrix rows = mirror_matrix_dense_transpose(*A);
  if (mirror_blas_optimised())
    blas_product(A, transposed, x, out);
  else
    mirror_run_pass(context, &rows,
                    transposed ? (mirror_pass){.weights = x, .out = out}
                               : (mirror_pass){.v = x, .dots = out});
}

/* Without our threads, a pass over the chosen columns beats an optimised BLAS's over all of them
 * up to about half. */
static bool suits_pass(const mirror_context *context, const mirror_matrix *A, size_t count) {
  return !mirror_blas_optimised() || 2 * count <= A->columns ||
         mirror_pass_parts(context, A, count) > 1;
}

void mirror_product(const mirror_context *context, const mirror_matrix *A, const double *x,
                    double *out, double *work) {
  if (is_tiny(A))
    tiny_product(A->values, A->rows, 1, A->columns, A->column_step, x, out);
  else if (!A->start && A->row_step != 1)
    product_by_rows(context, A, false, x, out);
  else if (A->start || suits_pass(context, A, mirror_nonzeros(A->columns, x, A->columns)))
    mirror_run_pass(context, A, (mirror_pass){.weights = x, .out = out, .work = work});
  else
    blas_product(A, false, x, out);
}

void mirror_product_symmetric(const mirror_context *context, const mirror_matrix *A,
                              const double *x, double *out, double *work) {
  const mirror_matrix columns =
      A->start || A->row_step == 1 ? *A : mirror_matrix_dense_transpose(*A);
  const size_t few = A->columns / 4; /* half as many as above: dsymv reads half of the matrix */
  if (A->start || !mirror_blas_optimised() || mirror_nonzeros(A->columns, x, few) <= few)
    mirror_run_pass(context, &columns, (mirror_pass){.weights = x, .out = out, .work = work});
  else
    dsymv_("L", MIRROR_INT(A->rows), MIRROR_DOUBLE(1), A->values, MIRROR_INT(columns.column_step),
           x, MIRROR_INT(1), MIRROR_DOUBLE(0), out, MIRROR_INT(1), 1);
}

void mirror_product_transposed(const mirror_context *context, const mirror_matrix *A,
                               const double *v, const mirror_subset *subset, double *out) {
  if (is_tiny(A))
    tiny_product(A->values, A->columns, A->column_step, A->rows, 1, v, out);
  else if (!A->start && A->row_step != 1)
    product_by_rows(context, A, true, v, out);
  else if (A->start || suits_pass(context, A, subset ? subset->count : A->columns))
    mirror_run_pass(context, A, (mirror_pass){.subset = subset, .v = v, .dots = out});
  else
    blas_product(A, true, v, out);
}

/* A dense Gram matrix is summed over panels of rows that stay in the cache: PANEL numbers, but
 * enough rows to repay each pass over the sum. */
enum { PANEL = 16384, LEAST_PANEL_ROWS = 128 };

size_t mirror_gram_space(const mirror_matrix *A, size_t count) {
  if (A->start)
    return A->rows;
  const size_t panel = LEAST_PANEL_ROWS * count;
  return mirror_fewer(A->rows * count, panel > PANEL ? panel : PANEL);
}

static void sparse_gram(mirror_context *context, const mirror_matrix *A, const double *roots,
                        mirror_subset subset, double *out, size_t stride, double *work) {
  mirror_fill(A->rows, 0, work);
  for (size_t b = 0; b < subset.count && !mirror_halted(context); b++) {
    const size_t j = (size_t)subset.index[b];
    for (int e = A->start[j]; e < A->start[j + 1]; e++) {
      const double root = roots ? roots[A->row[e]] : 1;
      work[A->row[e]] += A->values[e] * root * root;
    }
    for (size_t a = 0; a <= b; a++)
      out[a + b * stride] = mirror_sparse_dot(A, (size_t)subset.index[a], work);
    mirror_matrix_clear_column(A, j, work);
  }
}

static void fill_panel(const mirror_matrix *A, const double *roots, mirror_subset subset,
                       size_t first, size_t rows, double *panel) {
  for (size_t k = 0; k < subset.count; k++, panel += rows) {
    const double *from = A->values + first * A->row_step + (size_t)subset.index[k] * A->column_step;
    if (A->row_step != 1) {
      for (size_t i = 0; i < rows; i++)
        panel[i] = from[i * A->row_step];
      from = panel;
    }
    if (roots)
      mirror_multiply(rows, from, roots + first, panel);
    else
      mirror_copy(rows, from, panel);
  }
}

void mirror_gram(mirror_context *context, const mirror_matrix *A, const double *roots,
                 mirror_subset subset, double *out, size_t stride, double *work) {
  if (A->start) {
    sparse_gram(context, A, roots, subset, out, stride, work);
    return;
  }
  const size_t height = mirror_gram_space(A, subset.count) / subset.count;
  for (size_t first = 0; first < A->rows && !(first && mirror_halted(context)); first += height) {
    const size_t rows = mirror_fewer(height, A->rows - first);
    fill_panel(A, roots, subset, first, rows, work);
    const mirror_matrix panel = mirror_matrix_by_columns(work, rows, subset.count);
    mirror_rank_update(context, 1, mirror_matrix_dense_transpose(panel), first > 0, out, stride);
  }
}

void mirror_submatrix(const mirror_matrix *A, mirror_subset subset, double *out, size_t stride,
                      double *work) {
  const size_t step = A->row_step == 1 ? A->column_step : A->row_step;
  if (A->start)
    mirror_fill(A->rows, 0, work);
  for (size_t b = 0; b < subset.count; b++) {
    const size_t j = (size_t)subset.index[b];
    if (A->start)
      mirror_matrix_column(A, j, work);
    const double *column = A->start ? work : A->values + j * step;
    for (size_t a = 0; a <= b; a++)
      out[a + b * stride] = column[subset.index[a]];
    if (A->start)
      mirror_matrix_clear_column(A, j, work);
  }
}

mirror_subset mirror_whole_subset(size_t count, mirror_pool *pool) {
  int *index = mirror_pool_alloc(pool, count, sizeof *index);
  for (size_t j = 0; index && j < count; j++)
    index[j] = (int)j;
  return (mirror_subset){count, index};
}
