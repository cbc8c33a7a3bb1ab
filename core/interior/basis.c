#include "interior/basis.h"
#include "kernels/lapack.h"
#include "kernels/magnitudes.h"
#include "kernels/root_factor.h"
#include "kernels/vector.h"

/* A matrix counts as dense if one entry in this many is there. Its QR then costs a few iterations.
 */
enum { DENSE_SHARE = 4 };

static size_t order_columns(const mirror_basis *basis, const bool *is_free) {
  size_t count = 0;
  for (size_t j = 0; j < basis->n; j++)
    if (is_free[j])
      basis->order[count++] = (int)j;
  for (size_t j = 0, next = count; j < basis->n; j++)
    if (!is_free[j])
      basis->order[next++] = (int)j;
  return count;
}

/* A dense copy, in the order of the basis. */
static double *gather(const mirror_basis *basis, const mirror_matrix *M, mirror_pool *pool) {
  double *dense = mirror_pool_zeros(pool, basis->n, M->rows * sizeof *dense);
  for (size_t k = 0; dense && k < basis->n; k++)
    mirror_matrix_column(M, (size_t)basis->order[k], dense + k * M->rows);
  return dense;
}

/* The sum of the lengths of the multiples of earlier columns that make up this one's part along
 * them. Their rounding is in what is left of it. */
static double length_of_terms(const mirror_basis *basis, size_t k, const double *lengths,
                              double *shares) {
  double sum = 0;
  mirror_copy(k, basis->R + k * basis->stride, shares);
  dtrsv_("U", "N", "N", MIRROR_INT(k), basis->R, MIRROR_INT(basis->stride), shares, MIRROR_INT(1),
         1, 1, 1);
  for (size_t i = 0; i < k; i++)
    sum += fabs(shares[i]) * lengths[i];
  return sum;
}

/* Keeps of each column of R its part along the free columns. One that this leaves only rounding
 * depends on them, and stays as it is. `unit` gets the same for columns of length 1. */
static void trim(const mirror_basis *basis, size_t free_count, double rounding, double *unit) {
  double *lengths = basis->work; /* 0 for a dependent column */
  for (size_t k = 0; k < basis->n; k++) {
    double *column = basis->R + k * basis->stride, *scaled = unit + k * basis->stride;
    double whole = 0, rest = 0;
    const double pivot = column[k];
    for (size_t i = 0; i <= k; i++) {
      const bool along = i < mirror_fewer(k, free_count) && lengths[i] > 0;
      whole = hypot(whole, column[i]);
      rest = along ? rest : hypot(rest, column[i]);
      column[i] = along ? column[i] : 0;
    }
    const bool kept = rest > rounding * (whole + length_of_terms(basis, k, lengths, scaled));
    lengths[k] = kept ? whole : 0;
    mirror_scale(k, kept, column, column);
    column[k] = kept && k < free_count ? copysign(rest, pivot) : 1;
    mirror_scale(k, kept ? 1 / whole : 0, column, scaled);
    scaled[k] = kept ? rest / whole : 1;
  }
}

static double condition_number(const mirror_basis *basis, const double *unit, mirror_pool *pool) {
  double *work = mirror_pool_doubles(pool, 3 * basis->n), inverse = 1;
  int *integers = mirror_pool_alloc(pool, basis->n, sizeof *integers), info = 0;
  if (!pool->failed)
    dtrcon_("1", "U", "N", MIRROR_INT(basis->n), unit, MIRROR_INT(basis->stride), &inverse, work,
            integers, &info, 1, 1, 1);
  return 1 / inverse;
}

bool mirror_basis_applies(const mirror_matrix *M, const bool *is_free) {
  return M->rows >= M->columns && DENSE_SHARE * mirror_matrix_entries(M) >= M->rows * M->columns &&
         memchr(is_free, true, M->columns);
}

double mirror_basis_find(mirror_basis *basis, const mirror_matrix *M, const bool *is_free,
                         const double *row_units, mirror_pool *pool) {
  const size_t m = M->rows, n = M->columns;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool scratch = {0};
  mirror_root_factor root;
  mirror_root_factor_alloc(&root, n, pool);
  if (pool->failed)
    return 0;
  mirror_root_factor_start(&root, n);
  const mirror_basis found = {n, root.stride, mirror_pool_alloc(pool, n, sizeof(int)), root.R,
                              mirror_pool_doubles(pool, n)};
  const size_t free_count = pool->failed ? 0 : order_columns(&found, is_free);
  const double *dense = pool->failed ? NULL : gather(&found, M, &scratch);
  pool->failed = !dense;
  if (!dense)
    return 0;
  for (size_t first = 0; first < m; first += root.height) {
    const size_t rows = mirror_fewer(root.height, m - first);
    for (size_t k = 0; k < n; k++)
      for (size_t i = 0; i < rows; i++)
        root.panel[i + k * root.stride] = dense[first + i + k * m] / row_units[first + i];
    mirror_root_factor_absorb(&root, rows);
  }
  trim(&found, free_count, MIRROR_RANK_CUT * mirror_sum_rounding(m), root.panel);
  *basis = found;
  return condition_number(basis, root.panel, pool);
}

mirror_sparse mirror_basis_columns(const mirror_basis *basis, const mirror_matrix *M,
                                   mirror_pool *pool) {
  const size_t m = M->rows, n = basis->n;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool scratch = {0};
  const mirror_placement *columns = NULL;
  double *dense = gather(basis, M, &scratch);
  if (dense)
    dtrsm_("R", "U", "N", "N", MIRROR_INT(m), MIRROR_INT(n), MIRROR_DOUBLE(1), basis->R,
           MIRROR_INT(basis->stride), dense, MIRROR_INT(m), 1, 1, 1, 1);
  for (size_t k = 0; dense && k < n; k++)
    mirror_place(&columns,
                 (mirror_placement){mirror_matrix_by_columns(dense + k * m, m, 1), 1,
                                    .first_column = (size_t)basis->order[k]},
                 &scratch);
  pool->failed |= scratch.failed;
  return mirror_assemble(columns, m, n, NULL, pool);
}

static void solve(const mirror_basis *basis, const char *transposed, double *v) {
  for (size_t k = 0; k < basis->n; k++)
    basis->work[k] = v[basis->order[k]];
  if (basis->n)
    dtrsv_("U", transposed, "N", MIRROR_INT(basis->n), basis->R, MIRROR_INT(basis->stride),
           basis->work, MIRROR_INT(1), 1, 1, 1);
  for (size_t k = 0; k < basis->n; k++)
    v[basis->order[k]] = basis->work[k];
}

void mirror_basis_take_slopes(const mirror_basis *basis, double *slopes) {
  solve(basis, "T", slopes);
}

void mirror_basis_give_point(const mirror_basis *basis, double *point) {
  solve(basis, "N", point);
}
