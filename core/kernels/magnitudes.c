#include "kernels/magnitudes.h"
#include "kernels/vector.h"

double mirror_sum_rounding(size_t terms) {
  return DBL_EPSILON * (2 + sqrt((double)terms) / 4);
}

static void add_column(const mirror_matrix *A, size_t j, double weight, double *out) {
  if (A->start) {
    for (int e = A->start[j]; e < A->start[j + 1]; e++)
      out[A->row[e]] += weight * fabs(A->values[e]);
    return;
  }
  const double *column = A->values + j * A->column_step;
#pragma omp simd
  for (size_t i = 0; i < A->rows; i++)
    out[i] += weight * fabs(column[i]);
}

static double row_sum(const mirror_matrix *A, size_t i, const double *x) {
  const double *row = A->values + i * A->row_step;
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t j = 0; j < A->columns; j++)
    sum += fabs(row[j] * x[j]);
  return sum;
}

void mirror_product_rounding(const mirror_matrix *A, const double *x, double *out) {
  const size_t per_row = mirror_matrix_entries(A) / A->rows;
  const double unit = mirror_sum_rounding(mirror_nonzeros(A->columns, x, per_row));
  if (!A->start && A->row_step != 1) {
    for (size_t i = 0; i < A->rows; i++)
      out[i] = unit * row_sum(A, i, x);
    return;
  }
  mirror_fill(A->rows, 0, out);
  for (size_t j = 0; j < A->columns; j++)
    if (x[j] != 0)
      add_column(A, j, unit * fabs(x[j]), out);
}
