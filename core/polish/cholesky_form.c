/* H as a matrix. Its Cholesky factor is updated as variables come and go. */
#include "kernels/vector.h"
#include "polish/dense_qp.h"

static void diagonal(const mirror_dense_qp *qp, double *out) {
  for (size_t j = 0; j < qp->order; j++)
    out[j] = qp->hessian[j * (qp->order + 2)];
}

static void prepare(mirror_dense_qp *qp) {
  const double *scale = qp->scale;
  for (size_t j = 0; j < qp->order; j++) {
    double *column = qp->hessian + j * (qp->order + 1);
    const double own = scale[j];
#pragma omp simd
    for (size_t i = 0; i <= j; i++)
      column[i] = column[i] * scale[i] * own;
    for (size_t i = 0; i < qp->rows.rows; i++) {
      const double *row = mirror_tableau_row(&qp->rows, i);
      if (row[j] != 0)
        mirror_add(j + 1, column, row[j], row, column);
    }
  }
}

static bool factor(mirror_dense_qp *qp) {
  return mirror_factor_all(&qp->factor);
}

static bool add(mirror_dense_qp *qp, size_t variable) {
  return mirror_factor_add(&qp->factor, variable, qp->work);
}

static bool drop(mirror_dense_qp *qp, size_t position) {
  mirror_factor_remove(&qp->factor, position, qp->work);
  return true;
}

static void multiply(mirror_dense_qp *qp, const double *y, double *out) {
  const size_t k = qp->order;
  mirror_scale(k, qp->factor.ridge, y, out);
  for (size_t j = 0; j < k; j++) {
    const double *column = qp->hessian + j * (k + 1), own = y[j];
    double sum = column[j] * own;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < j; i++) {
      out[i] += own * column[i];
      sum += column[i] * y[i];
    }
    out[j] += sum;
  }
}

static double ridge(const mirror_dense_qp *qp, size_t variable) {
  (void)variable;
  return qp->factor.ridge;
}

const mirror_qp_form mirror_cholesky_form = {.diagonal = diagonal,
                                             .prepare = prepare,
                                             .factor = factor,
                                             .add = add,
                                             .remove = drop,
                                             .multiply = multiply,
                                             .ridge = ridge};
