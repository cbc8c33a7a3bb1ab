#include "polish/pivoting.h"
#include "kernels/vector.h"

void mirror_pivoting_alloc(mirror_pivoting *qp, size_t order, mirror_pool *pool) {
  *qp = (mirror_pivoting){.order = order,
                          .P = mirror_pool_doubles(pool, order * order),
                          .lower = mirror_pool_doubles(pool, order),
                          .upper = mirror_pool_doubles(pool, order),
                          .scales = mirror_pool_doubles(pool, order),
                          .weights = mirror_pool_doubles(pool, order),
                          .outputs = mirror_pool_doubles(pool, order),
                          .tableau = mirror_pool_doubles(pool, order * order),
                          .place = mirror_pool_alloc(pool, order, sizeof *qp->place)};
}

void mirror_pivoting_prepare(mirror_pivoting *qp) {
  for (size_t j = 0; j < qp->order; j++)
    qp->scales[j] = 1 / sqrt(mirror_max(qp->P[j + j * qp->order], DBL_MIN));
}

void mirror_pivoting_start(mirror_pivoting *qp) {
  mirror_scale(qp->order * qp->order, -1, qp->P, qp->tableau);
  mirror_copy(qp->order, qp->scales, qp->weights);
  memset(qp->place, 0, qp->order);
}

static double *column(const mirror_pivoting *qp, size_t j) {
  return qp->tableau + j * qp->order;
}

/* Exchanges variable q's y and multiplier. */
static void pivot(mirror_pivoting *qp, size_t q, int place, double output) {
  const size_t k = qp->order;
  double *own = column(qp, q);
  const double inverse = 1 / own[q];
  for (size_t j = 0; j < k; j++) {
    if (j == q)
      continue;
    double *other = column(qp, j);
    const double factor = -other[q] * inverse;
#pragma omp simd
    for (size_t i = 0; i < k; i++)
      other[i] += factor * own[i];
    other[q] = factor;
  }
  mirror_scale(k, inverse, own, own);
  own[q] = inverse;
  qp->weights[q] = place ? 0 : qp->scales[q];
  qp->place[q] = (signed char)place;
  qp->outputs[q] = output;
}

/* The variable that is farthest beyond a limit in the metric of P, or `order`. No branch depends on
 * a single variable, as none could be predicted. */
static size_t most_violated(const mirror_pivoting *qp) {
  const double *y = qp->outputs, *lower = qp->lower, *upper = qp->upper, *weights = qp->weights;
  size_t worst = qp->order;
  double most = 0;
  for (size_t j = 0; j < qp->order; j++) {
    const double beyond = weights[j] * mirror_max(y[j] - upper[j], lower[j] - y[j]);
    worst ^= (worst ^ j) & (0 - (size_t)(beyond > most));
    most = mirror_max(beyond, most);
  }
  return worst;
}

/* The first variable whose multiplier reaches 0 as that of q grows to this side, or `order`. It
 * shortens `length` to there. */
static size_t ratio_test(const mirror_pivoting *qp, size_t q, int side, double *length) {
  size_t first = qp->order;
  for (size_t j = 0; j < qp->order; j++) {
    const double rate = side * column(qp, q)[j];
    if (qp->place[j] * (qp->outputs[j] + *length * rate) < 0 && qp->place[j] * rate < 0 &&
        qp->lower[j] != qp->upper[j]) {
      *length = mirror_max(-qp->outputs[j] / rate, 0);
      first = j;
    }
  }
  return first;
}

/* Brings q to its limit, and frees on the way the variables that no longer press on theirs. */
static bool enforce(mirror_pivoting *qp, size_t q) {
  /* With less of its freedom left, a variable depends on those that are held. */
  static const double dependent = 1e-10;
  const int side = qp->outputs[q] > qp->upper[q] ? 1 : -1;
  const double limit = side > 0 ? qp->upper[q] : qp->lower[q];
  for (double multiplier = 0;;) {
    const double freedom = -column(qp, q)[q];
    double length = freedom > dependent * qp->P[q + q * qp->order]
                        ? side * (qp->outputs[q] - limit) / freedom
                        : INFINITY;
    const size_t freed = ratio_test(qp, q, side, &length);
    if (!isfinite(length))
      return false;
    multiplier += side * length;
    mirror_add(qp->order, qp->outputs, side * length, column(qp, q), qp->outputs);
    if (freed == qp->order) {
      pivot(qp, q, side, multiplier);
      return true;
    }
    pivot(qp, freed, 0, mirror_pivoting_y(qp, freed));
  }
}

bool mirror_pivoting_solve(mirror_pivoting *qp) {
  const size_t most_rounds = 4 * qp->order; /* more would be cycling */
  for (size_t round = 0; round < most_rounds; round++) {
    const size_t q = most_violated(qp);
    if (q == qp->order)
      return true;
    if (!enforce(qp, q))
      return false;
  }
  return false;
}

void mirror_pivoting_correct(mirror_pivoting *qp, const double *errors) {
  for (size_t j = 0; j < qp->order; j++)
    mirror_add(qp->order, qp->outputs, errors[j], column(qp, j), qp->outputs);
}
