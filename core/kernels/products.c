#include "kernels/products.h"
#include "kernels/lapack.h"
#include "kernels/threads.h"
#include "kernels/vector.h"

/* Each thread of a sparse product adds into a vector of its own, so their number is capped. */
enum { MOST_SPARSE_PARTS = 8 };

static size_t sparse_parts(const mirror_context *context, const mirror_matrix *A) {
  return A->start && mirror_matrix_entries(A) >= MIRROR_MANY_NONZEROS
             ? mirror_fewer(context->threads, MOST_SPARSE_PARTS)
             : 1;
}

size_t mirror_product_space(const mirror_context *context, const mirror_matrix *A) {
  return (sparse_parts(context, A) - 1) * A->rows;
}

static void sparse_columns(const mirror_matrix *A, const double *x, size_t from, size_t to,
                           double *out) {
  mirror_fill(A->rows, 0, out);
  for (size_t j = from; j < to; j++) {
    const double weight = x[j];
    if (weight != 0)
      for (int e = A->start[j], end = A->start[j + 1]; e < end; e++)
        out[A->row[e]] += weight * A->values[e];
  }
}

static void sparse_product(const mirror_context *context, const mirror_matrix *A, const double *x,
                           double *out, double *work) {
  const size_t parts = sparse_parts(context, A), n = A->rows;
  if (parts == 1) {
    sparse_columns(A, x, 0, A->columns, out);
    return;
  }
#pragma omp parallel for num_threads(parts)
  for (size_t part = 0; part < parts; part++)
    sparse_columns(A, x, mirror_split(A->columns, part, parts),
                   mirror_split(A->columns, part + 1, parts), part ? work + (part - 1) * n : out);
  for (size_t part = 1; part < parts; part++)
    mirror_add(n, out, 1, work + (part - 1) * n, out);
}

/* For a dense matrix whose columns are contiguous and `step` apart. */
static void support_product(const mirror_context *context, const mirror_matrix *A, size_t step,
                            const double *x, double *out) {
  const double *columns[4];
  double weights[4];
  size_t held = 0;
  mirror_fill(A->rows, 0, out);
  for (size_t j = 0; j < A->columns; j++) {
    columns[held] = A->values + j * step;
    weights[held] = x[j];
    held += x[j] != 0;
    if (held == 4) {
      context->kernels->add_four(A->rows, columns, weights, out);
      held = 0;
    }
  }
  if (held == 0)
    return;
  for (; held < 4; held++) {
    columns[held] = columns[0];
    weights[held] = 0;
  }
  context->kernels->add_four(A->rows, columns, weights, out);
}

static void blas_product(const mirror_matrix *A, bool transposed, const double *x, double *out) {
  const bool by_columns = A->row_step == 1 && A->column_step >= A->rows;
  dgemv_(transposed == by_columns ? "T" : "N", MIRROR_INT(by_columns ? A->rows : A->columns),
         MIRROR_INT(by_columns ? A->columns : A->rows), MIRROR_DOUBLE(1), A->values,
         MIRROR_INT(by_columns ? A->column_step : A->row_step), x, MIRROR_INT(1), MIRROR_DOUBLE(0),
         out, MIRROR_INT(1), 1);
}

/* One thread on the chosen columns beats the BLAS's threads on all of them up to about half. */
static bool few_columns(const mirror_matrix *A, size_t count) {
  return A->row_step == 1 && 2 * count <= A->columns;
}

void mirror_product(const mirror_context *context, const mirror_matrix *A, const double *x,
                    double *out, double *work) {
  if (A->start)
    sparse_product(context, A, x, out, work);
  else if (few_columns(A, mirror_nonzeros(A->columns, x)))
    support_product(context, A, A->column_step, x, out);
  else
    blas_product(A, false, x, out);
}

void mirror_product_symmetric(const mirror_context *context, const mirror_matrix *A,
                              const double *x, double *out, double *work) {
  const size_t step = A->row_step == 1 ? A->column_step : A->row_step;
  if (A->start)
    sparse_product(context, A, x, out, work);
  else if (4 * mirror_nonzeros(A->columns, x) <= A->columns) /* dsymv reads only half */
    support_product(context, A, step, x, out);
  else
    dsymv_("L", MIRROR_INT(A->rows), MIRROR_DOUBLE(1), A->values, MIRROR_INT(step), x,
           MIRROR_INT(1), MIRROR_DOUBLE(0), out, MIRROR_INT(1), 1);
}

static double sparse_dot(const mirror_matrix *A, size_t j, const double *v) {
  double sum = 0;
  for (int e = A->start[j], end = A->start[j + 1]; e < end; e++)
    sum += A->values[e] * v[A->row[e]];
  return sum;
}

static void sparse_dots(const mirror_matrix *A, const double *v, const mirror_subset *subset,
                        size_t part, size_t parts, double *out) {
  const size_t count = subset ? subset->count : A->columns;
  for (size_t k = mirror_split(count, part, parts), end = mirror_split(count, part + 1, parts);
       k < end; k++) {
    const size_t j = subset ? (size_t)subset->index[k] : k;
    out[j] = sparse_dot(A, j, v);
  }
}

static void dense_dots(const mirror_context *context, const mirror_matrix *A, const double *v,
                       mirror_subset subset, double *out) {
  for (size_t k = 0; k < subset.count; k += 4) {
    const double *columns[4];
    double dots[4];
    const size_t held = mirror_fewer(4, subset.count - k);
    for (size_t i = 0; i < 4; i++)
      columns[i] = A->values + (size_t)subset.index[k + (i < held ? i : 0)] * A->column_step;
    context->kernels->dot_four(A->rows, columns, v, dots);
    for (size_t i = 0; i < held; i++)
      out[subset.index[k + i]] = dots[i];
  }
}

void mirror_product_transposed(const mirror_context *context, const mirror_matrix *A,
                               const double *v, const mirror_subset *subset, double *out) {
  const size_t parts = sparse_parts(context, A);
  if (parts > 1) {
#pragma omp parallel for num_threads(parts)
    for (size_t part = 0; part < parts; part++)
      sparse_dots(A, v, subset, part, parts, out);
  } else if (A->start) {
    sparse_dots(A, v, subset, 0, 1, out);
  } else if (subset && few_columns(A, subset->count)) {
    dense_dots(context, A, v, *subset, out);
  } else {
    blas_product(A, true, v, out);
  }
}

/* A dense Gram matrix is summed over panels of rows that stay in the cache. */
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
      out[a + b * stride] = sparse_dot(A, (size_t)subset.index[a], work);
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
    dsyrk_("U", "T", MIRROR_INT(subset.count), MIRROR_INT(rows), MIRROR_DOUBLE(1), work,
           MIRROR_INT(rows), MIRROR_DOUBLE(first ? 1 : 0), out, MIRROR_INT(stride), 1, 1);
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
