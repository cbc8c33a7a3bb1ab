#include "rows/implied.h"
#include "kernels/vector.h"

/* A round that bounds nothing is the last. This limit keeps long chains from costing many passes.
 */
enum { MOST_ROUNDS = 20 };

/* Far more than the rounding of a sum, and too little to loosen a gap. */
static const double margin = 1e-6;

/* The least value of a row, or of minus the row, over the bounds. */
typedef struct {
  double finite, size; /* the sum of the finite terms, and of their magnitudes */
  size_t infinite;     /* the number of other terms */
} activity;

typedef struct {
  const mirror_rows *rows;
  double *lower, *upper;
  activity *least; /* two for each row */
} propagation;

/* The least of a * x_j. */
static double least_term(const propagation *p, size_t j, double a) {
  return a * (a > 0 ? p->lower[j] : p->upper[j]);
}

static void add_term(activity *sum, double term) {
  if (isinf(term)) {
    sum->infinite++;
  } else {
    sum->finite += term;
    sum->size += fabs(term);
  }
}

/* The bound on x_j that a x_j + the others <= limit gives, where x_j had none on that side. */
static void tighten(const propagation *p, size_t j, double a, double limit, const activity *sum,
                    double *lower, double *upper) {
  const double own = least_term(p, j, a);
  if (sum->infinite > (isinf(own) ? 1U : 0U))
    return;
  const double others = sum->finite - (isinf(own) ? 0 : own);
  const double bound = (limit - others + margin * (fabs(limit) + sum->size)) / a;
  if (a > 0 && isinf(p->upper[j]))
    *upper = mirror_min(bound, *upper);
  else if (a < 0 && isinf(p->lower[j]))
    *lower = mirror_max(bound, *lower);
}

/* False if no row can bound anything. */
static bool find_activities(const propagation *p) {
  const mirror_matrix *A = &p->rows->A;
  size_t hopeless = 0;
  memset(p->least, 0, 2 * A->rows * sizeof *p->least);
  for (size_t j = 0; j < A->columns && hopeless < 2 * A->rows; j++) {
    const mirror_entries column = mirror_column_entries(A, j);
    for (size_t k = 0; k < column.count; k++) {
      const double a = mirror_entry_value(&column, k);
      for (size_t side = 0; side < 2 && a != 0; side++) {
        activity *sum = p->least + 2 * mirror_entry_row(&column, k) + side;
        const double term = least_term(p, j, side ? -a : a);
        add_term(sum, term);
        hopeless += isinf(term) && sum->infinite == 2;
      }
    }
  }
  return hopeless < 2 * A->rows;
}

/* Returns the number of bounds that are still infinite. */
static size_t tighten_all(const propagation *p) {
  const mirror_rows *rows = p->rows;
  size_t open = 0;
  for (size_t j = 0; j < rows->A.columns; j++) {
    double lower = p->lower[j], upper = p->upper[j];
    const mirror_entries column = mirror_column_entries(&rows->A, j);
    for (size_t k = 0; isinf(p->upper[j] - p->lower[j]) && k < column.count; k++) {
      const size_t i = mirror_entry_row(&column, k);
      const double a = mirror_entry_value(&column, k);
      if (a == 0)
        continue;
      tighten(p, j, a, rows->upper[i], p->least + 2 * i, &lower, &upper);
      tighten(p, j, -a, -rows->lower[i], p->least + 2 * i + 1, &lower, &upper);
    }
    p->lower[j] = lower;
    p->upper[j] = upper;
    open += (size_t)(isinf(lower) != 0) + (size_t)(isinf(upper) != 0);
  }
  return open;
}

bool mirror_rows_imply_bounds(const mirror_rows *rows, double *lower, double *upper,
                              mirror_pool *pool) {
  propagation p = {rows, lower, upper, mirror_pool_alloc(pool, 2 * rows->A.rows, sizeof *p.least)};
  size_t open = 2 * rows->A.columns + 1;
  for (int round = 0; round < MOST_ROUNDS && p.least && open > 0 && find_activities(&p); round++) {
    const size_t before = open;
    open = tighten_all(&p);
    if (open == before)
      break;
  }
  return open == 0;
}
