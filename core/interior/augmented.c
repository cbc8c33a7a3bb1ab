#include "interior/kkt.h"
#include "kernels/sparse_factor.h"

typedef struct {
  mirror_elimination elimination;
  size_t n;
  mirror_sparse upper; /* each column ends with its diagonal entry */
  mirror_sparse_factor *factor;
} augmented;

static bool factor(mirror_elimination *elimination, const double *diagonal) {
  const augmented *own = (augmented *)elimination;
  for (size_t k = 0; k < own->upper.matrix.columns; k++)
    own->upper.values[own->upper.start[k + 1] - 1] = k < own->n ? diagonal[k] : -diagonal[k];
  return mirror_sparse_factor_compute(own->factor);
}

static void solve(mirror_elimination *elimination, double *v) {
  mirror_sparse_factor_solve(((augmented *)elimination)->factor, v);
}

mirror_elimination *mirror_augmented_new(const mirror_standard_form *form, mirror_context *context,
                                         mirror_pool *pool) {
  const size_t n = form->n, order = n + form->m;
  augmented *own = mirror_pool_alloc(pool, 1, sizeof *own);
  const mirror_sparse upper = mirror_sparse_alloc(
      order, order, mirror_matrix_entries(&form->Q) + mirror_matrix_entries(&form->M) + order,
      pool);
  if (!mirror_check_pool(pool, &context->error))
    return NULL;
  int count = 0;
  for (size_t k = 0; k < order; k++) {
    const mirror_entries column =
        k < n ? mirror_sparse_column(&form->Q, k) : mirror_sparse_column(&form->Mt, k - n);
    for (size_t e = 0; e < column.count; e++)
      if ((size_t)column.rows[e] < k) {
        upper.row[count] = column.rows[e];
        upper.values[count++] = column.values[e];
      }
    upper.row[count] = (int)k;
    upper.values[count++] = 0;
    upper.start[k + 1] = count;
  }
  *own = (augmented){.n = n, .upper = upper};
  own->factor = mirror_sparse_factor_analyse(context, &own->upper.matrix, n, pool);
  if (!own->factor)
    return NULL;
  const mirror_factor_size size = mirror_sparse_factor_size(own->factor);
  own->elimination = (mirror_elimination){
      factor, solve, size.entries, MIRROR_SCALAR_COST * (size.multiplications + size.entries)};
  return &own->elimination;
}
