#include "kernels/factor.h"
#include "kernels/dense.h"
#include "kernels/lapack.h"
#include "kernels/vector.h"

/* Up to this order a call of the library costs more than the arithmetic, and takes a lock that
 * threads with a right-hand side each would queue for. */
enum { SMALL = 24 };

/* Few retries, against a ridge that overshoots; and past the last, the matrix is not a Hessian. */
static const double ridge_growth = 30, most_ridge = 10;

static double entry(const mirror_factor *factor, size_t a, size_t b) {
  const size_t i = factor->members[a], j = factor->members[b];
  return factor->memory[i < j ? i + j * factor->stride : j + i * factor->stride] +
         (a == b ? factor->ridge : 0);
}

static double *column(const mirror_factor *factor, size_t j) {
  return mirror_factor_column(factor, j);
}

static void triangular_solve(const mirror_factor *factor, const char *transposed, double *v) {
  dtrsv_("L", transposed, "N", MIRROR_INT(factor->count), column(factor, 0),
         MIRROR_INT(factor->stride), v, MIRROR_INT(1), 1, 1, 1);
}

void mirror_factor_forward(const mirror_factor *factor, double *v) {
  if (factor->count > SMALL) {
    triangular_solve(factor, "N", v);
    return;
  }
  for (size_t i = 0; i < factor->count; i++) {
    double rest = v[i];
    for (size_t j = 0; j < i; j++)
      rest -= column(factor, j)[i] * v[j];
    v[i] = rest * (1 / column(factor, i)[i]);
  }
}

void mirror_factor_backward(const mirror_factor *factor, double *v) {
  if (factor->count > SMALL) {
    triangular_solve(factor, "T", v);
    return;
  }
  for (size_t j = factor->count; j-- > 0;) {
    double rest = v[j];
    for (size_t i = factor->count; --i > j;)
      rest -= column(factor, j)[i] * v[i];
    v[j] = rest * (1 / column(factor, j)[j]);
  }
}

/* Takes in the next entry of `members`. A pivot under the ridge is rounding error. */
static bool extend(mirror_factor *factor, double *row) {
  const size_t m = factor->count;
  for (size_t j = 0; j < m; j++)
    row[j] = entry(factor, m, j);
  mirror_factor_forward(factor, row);
  double pivot = entry(factor, m, m);
  for (size_t j = 0; j < m; j++) {
    column(factor, j)[m] = row[j];
    pivot -= row[j] * row[j];
  }
  factor->count++;
  column(factor, m)[m] = sqrt(fabs(pivot));
  return pivot > factor->ridge / 2;
}

static bool factorise(mirror_factor *factor) {
  const size_t m = factor->count;
  bool sound = true;
  if (m <= SMALL) {
    double row[SMALL];
    for (factor->count = 0; sound && factor->count < m;)
      sound = extend(factor, row);
    factor->count = m;
    return sound;
  }
  for (size_t j = 0; j < m; j++)
    for (size_t i = j; i < m; i++)
      column(factor, j)[i] = entry(factor, i, j);
  sound = mirror_cholesky(factor->context, MIRROR_LOWER, m, column(factor, 0), factor->stride);
  for (size_t j = 0; j < m; j++)
    sound &= column(factor, j)[j] * column(factor, j)[j] > factor->ridge / 2;
  return sound;
}

bool mirror_factor_all(mirror_factor *factor) {
  while (!factorise(factor)) {
    factor->ridge *= ridge_growth;
    if (factor->ridge > most_ridge)
      return false;
  }
  return true;
}

bool mirror_factor_add(mirror_factor *factor, size_t member, double *work) {
  factor->members[factor->count] = member;
  if (extend(factor, work))
    return true;
  factor->ridge *= ridge_growth;
  return mirror_factor_all(factor);
}

/* Rotations fold the column that goes into those after it, which move up and to the left. */
void mirror_factor_remove(mirror_factor *factor, size_t position, double *work) {
  const size_t m = factor->count--, after = m - position - 1;
  memmove(factor->members + position, factor->members + position + 1, after * sizeof(size_t));
  for (size_t j = 0; j < position; j++)
    memmove(column(factor, j) + position, column(factor, j) + position + 1, after * sizeof(double));
  mirror_copy(after, column(factor, position) + position + 1, work + position + 1);
  for (size_t j = position + 1; j < m; j++) {
    const double *from = column(factor, j);
    double *to = column(factor, j - 1) - 1;
    const double size = sqrt(from[j] * from[j] + work[j] * work[j]);
    const double c = from[j] / size, s = work[j] / size;
#pragma omp simd
    for (size_t i = j; i < m; i++) {
      to[i] = c * from[i] + s * work[i];
      work[i] = c * work[i] - s * from[i];
    }
  }
}
