#include "interior/kkt.h"
#include "kernels/lapack.h"

typedef struct {
  mirror_elimination elimination;
  const mirror_standard_form *form;
  double *lower, *work;
  int *pivots;
} pivoted;

static bool factor(mirror_elimination *elimination, const double *diagonal) {
  const pivoted *own = (pivoted *)elimination;
  const size_t n = own->form->n, order = n + own->form->m;
  mirror_fill(order * order, 0, own->lower);
  for (size_t k = 0; k < order; k++) {
    double *column = own->lower + k * order;
    column[k] = k < n ? diagonal[k] : -diagonal[k];
    if (k < n) {
      mirror_matrix_column(&own->form->Q, k, column);
      mirror_matrix_column(&own->form->M, k, column + n);
    }
  }
  int info = 0;
  dsytrf_("L", MIRROR_INT(order), own->lower, MIRROR_INT(order), own->pivots, own->work,
          MIRROR_INT(MIRROR_LAPACK_BLOCK * order), &info, 1);
  return info == 0;
}

static void solve(mirror_elimination *elimination, double *v) {
  const pivoted *own = (pivoted *)elimination;
  const size_t order = own->form->n + own->form->m;
  int info = 0; /* which is only for bad arguments */
  dsytrs_("L", MIRROR_INT(order), MIRROR_INT(1), own->lower, MIRROR_INT(order), own->pivots, v,
          MIRROR_INT(order), &info, 1);
}

double mirror_pivoted_cost(const mirror_standard_form *form) {
  const double order = (double)(form->n + form->m);
  return order * order * (MIRROR_SCALAR_COST + 2 * MIRROR_BLOCKED_COST * order / 6);
}

mirror_elimination *mirror_pivoted_new(const mirror_standard_form *form, mirror_context *context,
                                       mirror_pool *pool) {
  const size_t order = form->n + form->m;
  pivoted *own = mirror_pool_alloc(pool, 1, sizeof *own);
  double *memory = mirror_pool_doubles(pool, order * (order + MIRROR_LAPACK_BLOCK));
  int *pivots = mirror_pool_alloc(pool, order, sizeof *pivots);
  if (!mirror_check_pool(pool, &context->error))
    return NULL;
  *own = (pivoted){{factor, solve, (double)(order * order), mirror_pivoted_cost(form)},
                   form,
                   memory,
                   memory + order * order,
                   pivots};
  return &own->elimination;
}
