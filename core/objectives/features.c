#include "objectives/features.h"
#include "kernels/dense.h"
#include "kernels/magnitudes.h"
#include "kernels/vector.h"

void mirror_features_alloc(mirror_features *features, const mirror_matrix *A, bool centred,
                           mirror_pool *pool) {
  const size_t d = A->columns;
  *features = (mirror_features){.A = *A,
                                .total = (double)A->rows,
                                .squares = mirror_pool_doubles(pool, d),
                                .centred = centred};
  if (!centred)
    return;
  features->shifts = mirror_pool_doubles(pool, d);
  features->means = mirror_pool_doubles(pool, d);
  features->shifted = mirror_pool_alloc(pool, d, sizeof *features->shifted);
}

mirror_features_work mirror_features_work_alloc(const mirror_features *features, size_t order,
                                                mirror_context *context, mirror_pool *pool) {
  const mirror_matrix *A = &features->A;
  return (mirror_features_work){
      context, mirror_pool_doubles(pool, mirror_product_space(context, A)),
      mirror_pool_doubles(pool, mirror_gram_space(A, order)), mirror_pool_doubles(pool, A->rows),
      mirror_pool_doubles(pool, A->columns)};
}

/* Some rows of column j as it was given: in place if they are contiguous, and else in `space`. */
static const double *given_rows(const mirror_matrix *A, size_t j, size_t first, size_t rows,
                                double *space) {
  if (!A->start && A->row_step == 1)
    return A->values + j * A->column_step + first;
  if (!A->start) {
    for (size_t i = 0; i < rows; i++)
      space[i] = mirror_matrix_dense_at(A, first + i, j);
    return space;
  }
  mirror_fill(rows, 0, space);
  for (int e = A->start[j]; e < A->start[j + 1]; e++)
    if ((size_t)A->row[e] - first < rows)
      space[(size_t)A->row[e] - first] += A->values[e];
  return space;
}

static void read_rows(const mirror_features *features, size_t j, double centre, size_t first,
                      size_t rows, double *out) {
  const double *from = given_rows(&features->A, j, first, rows, out);
  const double shift = features->centred ? features->shifts[j] : 0;
#pragma omp simd
  for (size_t i = 0; i < rows; i++)
    out[i] = (from[i] - shift) - centre;
}

static double *read_column(const mirror_features *features, size_t j, double centre,
                           const mirror_features_work *work) {
  read_rows(features, j, centre, 0, features->A.rows, work->column);
  return work->column;
}

double mirror_features_mean(const mirror_features *features, const double *v) {
  const size_t n = features->A.rows;
  return (features->weights ? mirror_dot(n, features->weights, v) : mirror_sum(n, v)) /
         features->total;
}

double mirror_features_centre(const mirror_features *features, double *v) {
  const double mean = mirror_features_mean(features, v);
#pragma omp simd
  for (size_t i = 0; i < features->A.rows; i++)
    v[i] -= mean;
  return mean;
}

double mirror_features_square(const mirror_features *features, const double *v, double *work) {
  const size_t n = features->A.rows;
  if (features->roots) {
    mirror_multiply(n, features->roots, v, work);
    v = work;
  }
  return mirror_dot(n, v, v);
}

static void weigh_squares(const mirror_features *features, double *work) {
  const mirror_matrix *A = &features->A;
  const double *w = features->weights;
  double *squares = features->squares;
  mirror_fill(A->columns, 0, squares);
  if (A->start) {
    for (size_t j = 0; j < A->columns; j++)
      for (int e = A->start[j]; e < A->start[j + 1]; e++)
        squares[j] += w[A->row[e]] * A->values[e] * A->values[e];
  } else if (A->row_step == 1) {
    for (size_t j = 0; j < A->columns; j++)
      squares[j] = mirror_features_square(features, A->values + j * A->column_step, work);
  } else {
    for (size_t i = 0; i < A->rows; i++) {
      const double *row = A->values + i * A->row_step;
#pragma omp simd
      for (size_t j = 0; j < A->columns; j++)
        squares[j] += w[i] * row[j] * row[j];
    }
  }
}

/* The second pass makes the mean of a constant column exact, so that it reads as zeros. */
static void shift_column(mirror_features *features, size_t j, const mirror_features_work *work) {
  features->shifted[features->shifted_count++] = (int)j;
  features->shifts[j] = features->means[j];
  features->shifts[j] += mirror_features_mean(features, read_column(features, j, 0, work));
  features->means[j] = mirror_features_mean(features, read_column(features, j, 0, work));
  features->squares[j] = mirror_features_square(
      features, read_column(features, j, features->means[j], work), work->column);
}

static void centre(mirror_features *features, const mirror_features_work *work) {
  /* A mean of fewer standard deviations costs a product a digit at most, and leaves it faster. */
  static const double far = 16;
  const mirror_matrix *A = &features->A;
  if (!features->weights)
    mirror_fill(A->rows, 1, work->column);
  mirror_product_transposed(work->context, A, features->weights ? features->weights : work->column,
                            NULL, features->means);
  features->shifted_count = 0;
  for (size_t j = 0; j < A->columns; j++) {
    const double mean = features->means[j] /= features->total;
    const double of_mean = features->total * mean * mean;
    features->shifts[j] = 0;
    features->squares[j] -= of_mean;
    if (!(of_mean <= far * far * features->squares[j]))
      shift_column(features, j, work);
  }
}

void mirror_features_weigh(mirror_features *features, const double *weights, double *roots,
                           const mirror_features_work *work) {
  if (weights) {
    for (size_t i = 0; i < features->A.rows; i++)
      roots[i] = sqrt(weights[i]);
    features->weights = weights;
    features->roots = roots;
    features->total = mirror_sum(features->A.rows, weights);
    weigh_squares(features, work->column);
  }
  if (features->centred)
    centre(features, work);
}

/* x with zeros for the shifted columns. */
static const double *unshifted_part(const mirror_features *features, const double *x,
                                    const mirror_features_work *work) {
  if (!features->shifted_count)
    return x;
  mirror_copy(features->A.columns, x, work->x);
  for (size_t k = 0; k < features->shifted_count; k++)
    work->x[features->shifted[k]] = 0;
  return work->x;
}

void mirror_features_product(const mirror_features *features, const double *x, double *out,
                             const mirror_features_work *work) {
  mirror_product(work->context, &features->A, unshifted_part(features, x, work), out,
                 work->product);
  for (size_t k = 0; k < features->shifted_count; k++) {
    const size_t j = (size_t)features->shifted[k];
    if (x[j] != 0)
      mirror_add(features->A.rows, out, x[j], read_column(features, j, 0, work), out);
  }
}

void mirror_features_transposed(const mirror_features *features, const double *v,
                                const mirror_subset *subset, double *out,
                                const mirror_features_work *work) {
  if (features->shifted_count < features->A.columns)
    mirror_product_transposed(work->context, &features->A, v, subset, out);
  const mirror_subset wanted =
      subset ? *subset : (mirror_subset){features->shifted_count, features->shifted};
  for (size_t k = 0; features->shifted_count && k < wanted.count; k++) {
    const size_t j = (size_t)wanted.index[k];
    if (features->shifts[j] != 0 || features->shifted_count == features->A.columns)
      out[j] = mirror_dot(features->A.rows, v, read_column(features, j, 0, work));
  }
}

void mirror_features_rounding(const mirror_features *features, const double *x, double *out,
                              const mirror_features_work *work) {
  mirror_product_rounding(&features->A, unshifted_part(features, x, work), out);
  const double unit = mirror_sum_rounding(features->shifted_count);
  for (size_t k = 0; k < features->shifted_count; k++) {
    const size_t j = (size_t)features->shifted[k];
    const double *column = read_column(features, j, 0, work);
    for (size_t i = 0; i < features->A.rows; i++)
      out[i] += unit * fabs(x[j] * column[i]);
  }
}

void mirror_features_panel(const mirror_features *features, mirror_columns columns, size_t first,
                           size_t rows, double *out, size_t stride) {
  for (size_t k = 0; k < columns.subset.count; k++, out += stride) {
    const size_t j = (size_t)columns.subset.index[k];
    read_rows(features, j, columns.centres ? columns.centres[j] : 0, first, rows, out);
    if (columns.roots)
      mirror_multiply(rows, columns.roots + first, out, out);
  }
}

/* Turns the Gram matrix of sparse columns as they were given into that of the centred ones. */
static void centre_gram(const mirror_features *features, mirror_columns columns, double *out,
                        size_t stride, const mirror_features_work *work) {
  const size_t n = features->A.rows, count = columns.subset.count;
  const int *index = columns.subset.index;
  const double *roots = columns.roots, *centres = columns.centres;
  const double total = roots ? mirror_dot(n, roots, roots) : (double)n;
  for (size_t b = 0; b < count; b++) {
    for (size_t a = 0; a <= b; a++)
      out[a + b * stride] -= total * centres[index[a]] * centres[index[b]];
    out[b + b * stride] = mirror_max(out[b + b * stride], 0);
  }
  for (size_t b = 0; b < count; b++) {
    if (features->shifts[index[b]] == 0)
      continue;
    mirror_features_panel(features, (mirror_columns){{1, index + b}, centres, roots}, 0, n,
                          work->gram, n);
    if (roots)
      mirror_multiply(n, roots, work->gram, work->gram);
    mirror_features_transposed(features, work->gram, &columns.subset, work->x, work);
    for (size_t a = 0; a < count; a++)
      out[a < b ? a + b * stride : b + a * stride] = work->x[index[a]];
  }
}

void mirror_features_gram(const mirror_features *features, mirror_columns columns, double *out,
                          size_t stride, const mirror_features_work *work) {
  const mirror_matrix *A = &features->A;
  const size_t count = columns.subset.count;
  if (A->start || !columns.centres) {
    mirror_gram(work->context, A, columns.roots, columns.subset, out, stride, work->gram);
    if (columns.centres)
      centre_gram(features, columns, out, stride, work);
    return;
  }
  const size_t height = mirror_gram_space(A, count) / count;
  for (size_t first = 0; first < A->rows && !(first && mirror_halted(work->context));
       first += height) {
    const size_t rows = mirror_fewer(height, A->rows - first);
    mirror_features_panel(features, columns, first, rows, work->gram, rows);
    mirror_rank_update(work->context, 1,
                       (mirror_matrix){count, rows, work->gram, .row_step = rows, .column_step = 1},
                       first > 0, out, stride);
  }
}
