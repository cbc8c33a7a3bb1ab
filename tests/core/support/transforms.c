/* Changes of a planted problem that keep its minimiser known. */
#include "planted.h"

void scale_data(problem *p, double factor) {
  if (p->f.kind != LOGISTIC) {
    gsl_matrix_scale(p->f.A, factor);
    p->f.b = p->f.b ? scaled(factor, p->f.b) : NULL;
  }
}

void change_units(problem *p, const gsl_vector *factors) {
  gsl_vector *inverses = filled(factors->size, 1);
  gsl_vector_div(inverses, factors);
  if (p->f.kind != DESIGN) {
    gsl_matrix_scale_columns(p->f.A, inverses);
  }
  if (p->f.kind == QUADRATIC) {
    gsl_matrix_scale_rows(p->f.A, inverses);
    gsl_matrix_transpose_tricpy(CblasLower, CblasUnit, p->f.A, p->f.A);
    gsl_vector_mul(p->f.b, inverses);
  }
  gsl_vector_mul(p->xstar, factors);
  gsl_vector_mul(p->set.lower, factors);
  gsl_vector_mul(p->set.upper, factors);
  p->set.total *= factors->data[0];
  p->set.radius *= factors->data[0];
}

gsl_vector *reorder(const gsl_vector *v, const size_t *order) {
  gsl_vector *result = copy(v);
  for (size_t j = 0; j < v->size; j++) {
    result->data[j] = gsl_vector_get(v, order[j]);
  }
  return result;
}

static gsl_matrix *reorder_rows(const gsl_matrix *A, const size_t *order) {
  gsl_matrix *result = zeros(A->size1, A->size2);
  for (size_t i = 0; i < A->size1; i++) {
    gsl_matrix_set_row(result, i, row_of(A, order[i]));
  }
  return result;
}

problem reorder_problem(const problem *p, const size_t *order) {
  problem result = *p;
  if (p->f.kind != DESIGN) {
    result.f.A = transposed(reorder_rows(transposed(result.f.A), order));
  }
  if (p->f.kind == DESIGN || p->f.kind == QUADRATIC) {
    result.f.A = reorder_rows(result.f.A, order);
  }
  if (p->f.kind == QUADRATIC) {
    result.f.b = reorder(p->f.b, order);
  }
  result.set.lower = reorder(p->set.lower, order);
  result.set.upper = reorder(p->set.upper, order);
  result.xstar = reorder(p->xstar, order);
  return result;
}
