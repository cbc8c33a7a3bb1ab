#include "kernels/compensated.h"
#include "kernels/vector.h"

/* Adds a b to the sum, and the rounding errors of the product and of the addition to the error. The
 * product is volatile so that no compiler fuses it into the addition. */
static void accumulate(double a, double b, double *sum, double *error) {
  const volatile double rounded = a * b;
  const double product = rounded, total = *sum + product, taken = total - *sum;
  *error += fma(a, b, -product) + ((*sum - (total - taken)) + (product - taken));
  *sum = total;
}

void mirror_compensated_product(const mirror_matrix *A, const double *x, double start, double *out,
                                double *work) {
  mirror_fill(A->rows, start, out);
  mirror_fill(A->rows, 0, work);
  for (size_t j = 0; j < A->columns; j++) {
    if (x[j] != 0 && A->start)
      for (int e = A->start[j]; e < A->start[j + 1]; e++)
        accumulate(A->values[e], x[j], out + A->row[e], work + A->row[e]);
    else if (x[j] != 0)
      for (size_t i = 0; i < A->rows; i++)
        accumulate(mirror_matrix_dense_at(A, i, j), x[j], out + i, work + i);
  }
  mirror_add(A->rows, out, 1, work, out);
}
