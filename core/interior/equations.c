#include "interior/equations.h"

mirror_equations mirror_equations_alloc(const mirror_standard_form *form, mirror_pool *pool) {
  return (mirror_equations){.form = form,
                            .values = mirror_pool_doubles(pool, form->n + form->m),
                            .sizes = mirror_pool_doubles(pool, form->n + form->m)};
}

typedef struct {
  double sum, size;
} terms;

/* Short sums are added up, so that the error hardly grows with the length of a column. */
static terms column_terms(const mirror_matrix *A, size_t j, const double *v) {
  enum { CHUNK = 32 };
  terms all = {0};
  double lost = 0;
  for (int e = A->start[j]; e < A->start[j + 1];) {
    double chunk = lost;
    for (const int end = A->start[j + 1] - e > CHUNK ? e + CHUNK : A->start[j + 1]; e < end; e++) {
      chunk += A->values[e] * v[A->row[e]];
      all.size += fabs(A->values[e] * v[A->row[e]]);
    }
    const double next = all.sum + chunk;
    lost = chunk - (next - all.sum);
    all.sum = next;
  }
  return all;
}

void mirror_equations_evaluate(mirror_equations *equations, const double *point) {
  const mirror_standard_form *form = equations->form;
  const size_t n = form->n;
  equations->primal_size = mirror_max_norm(n, point);
  equations->slope_size = mirror_max_norm(form->m - form->limited, point + n + form->limited);
  for (size_t j = 0; j < n; j++) {
    const terms curved = column_terms(&form->Q, j, point),
                rows = column_terms(&form->M, j, point + n);
    const double own = form->diagonal[j] * point[j];
    const double entropy = form->entropy && form->entropy[j] > 0 ? form->entropy[j] : 0;
    const double steep = entropy > 0 ? entropy * log(mirror_max(point[j], MIRROR_LEAST_WEIGHT)) : 0;
    const double size = fabs(form->c[j]) + fabs(own) + curved.size + entropy;
    equations->values[j] = form->c[j] + own + curved.sum + steep + rows.sum;
    equations->sizes[j] = size + fabs(steep) + rows.size;
    equations->slope_size = mirror_max(size, equations->slope_size);
  }
  for (size_t i = 0; i < form->m; i++) {
    const terms row = column_terms(&form->Mt, i, point);
    equations->values[n + i] = row.sum;
    equations->sizes[n + i] = row.size;
  }
}
