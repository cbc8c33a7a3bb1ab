/* H as B'B. The free columns of B are factored afresh at each change, by QR with column pivoting,
 * and only those that depend on the others get a ridge.
 *
 * A long step along a flat direction would drown B y in rounding, and with it the slopes of the
 * variables on their bounds. So B y is kept as a sum of steps, each formed with Q. */
#include "kernels/lapack.h"
#include "kernels/vector.h"
#include "polish/dense_qp.h"

static double *column(const mirror_dense_qp *qp, double *matrix, size_t j) {
  return matrix + j * mirror_qp_root_stride(qp);
}

static void diagonal(const mirror_dense_qp *qp, double *out) {
  for (size_t j = 0; j < qp->order; j++)
    out[j] = mirror_dot(qp->order, column(qp, qp->root.B, j), column(qp, qp->root.B, j));
}

static void prepare(mirror_dense_qp *qp) {
  const size_t k = qp->order;
  for (size_t j = 0; j < k; j++) {
    double *own = column(qp, qp->root.B, j);
    mirror_scale(k, qp->scale[j], own, own);
    for (size_t i = 0; i < qp->rows.rows; i++)
      own[k + i] = mirror_tableau_row(&qp->rows, i)[j];
  }
  mirror_fill(mirror_qp_root_stride(qp), 0, qp->root.image);
}

/* Puts the members in the order of the pivots. */
static void permute(mirror_dense_qp *qp) {
  size_t *members = qp->factor.members;
  int *pivots = qp->root.pivots;
  for (size_t a = 0; a < qp->factor.count; a++)
    pivots[a] = (int)members[pivots[a] - 1];
  for (size_t a = 0; a < qp->factor.count; a++)
    members[a] = (size_t)pivots[a];
}

/* L is the transpose of R, with the ridge alone in the place of what lies past the rank. */
static void store_factor(mirror_dense_qp *qp) {
  const size_t f = qp->factor.count;
  mirror_fill(qp->order, 0, qp->root.ridges);
  for (size_t a = 0; a < f; a++) {
    double *L = mirror_factor_column(&qp->factor, a);
    for (size_t b = a; b < f; b++)
      L[b] = a < qp->root.rank ? column(qp, qp->root.Q, b)[a] : 0;
    if (a >= qp->root.rank) {
      qp->root.ridges[qp->factor.members[a]] = qp->factor.ridge;
      L[a] = sqrt(qp->factor.ridge);
    }
  }
}

static bool factor(mirror_dense_qp *qp) {
  const size_t f = qp->factor.count, n = mirror_qp_root_stride(qp);
  const int *space = MIRROR_INT(MIRROR_LAPACK_BLOCK * (f + 1));
  double *Q = qp->root.Q;
  int info = 0; /* reports only wrong arguments */
  for (size_t a = 0; a < f; a++) {
    mirror_copy(n, column(qp, qp->root.B, qp->factor.members[a]), column(qp, Q, a));
    qp->root.pivots[a] = 0;
  }
  if (!mirror_finite(n * f, Q))
    return false;
  dgeqp3_(MIRROR_INT(n), MIRROR_INT(f), Q, MIRROR_INT(n), qp->root.pivots, qp->root.tau,
          qp->root.work, space, &info);
  permute(qp);
  size_t rank = 0;
  while (rank < f && fabs(column(qp, Q, rank)[rank]) > qp->root.rank_cut)
    rank++;
  qp->root.rank = rank;
  store_factor(qp);
  dorgqr_(MIRROR_INT(n), MIRROR_INT(rank), MIRROR_INT(rank), Q, MIRROR_INT(n), qp->root.tau,
          qp->root.work, space, &info);
  return true;
}

static bool add(mirror_dense_qp *qp, size_t variable) {
  qp->factor.members[qp->factor.count++] = variable;
  return factor(qp);
}

static bool drop(mirror_dense_qp *qp, size_t position) {
  qp->factor.members[position] = qp->factor.members[--qp->factor.count];
  return factor(qp);
}

static void moved(mirror_dense_qp *qp, double length) {
  for (size_t a = 0; a < qp->root.rank; a++)
    mirror_add(mirror_qp_root_stride(qp), qp->root.image, length * qp->whitened[a],
               column(qp, qp->root.Q, a), qp->root.image);
}

static void multiply(mirror_dense_qp *qp, const double *y, double *out) {
  const size_t n = mirror_qp_root_stride(qp);
  double *image = y == qp->y ? qp->root.image : qp->root.work;
  if (y != qp->y) {
    mirror_fill(n, 0, image);
    for (size_t j = 0; j < qp->order; j++)
      mirror_add(n, image, y[j], column(qp, qp->root.B, j), image);
  }
  for (size_t j = 0; j < qp->order; j++)
    out[j] = mirror_dot(n, column(qp, qp->root.B, j), image) + qp->root.ridges[j] * y[j];
}

static double ridge(const mirror_dense_qp *qp, size_t variable) {
  return qp->root.ridges[variable];
}

const mirror_qp_form mirror_qr_form = {.diagonal = diagonal,
                                       .prepare = prepare,
                                       .factor = factor,
                                       .add = add,
                                       .remove = drop,
                                       .moved = moved,
                                       .multiply = multiply,
                                       .ridge = ridge};
