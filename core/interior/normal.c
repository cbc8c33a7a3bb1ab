/* Eliminating one diagonal block of the Newton system leaves N = S + G W G', where S is the other
 * block, W the inverse of this one, and G is M or its transpose. */
#include "interior/kkt.h"
#include "kernels/dense.h"
#include "kernels/lapack.h"
#include "kernels/sparse_factor.h"
#include "rows/rows.h"

/* Columns that are worth making dense go to the BLAS this many at a time. */
enum { PANEL_WIDTH = 128 };

typedef struct {
  mirror_elimination elimination;
  mirror_context *context;
  mirror_pool *pool;
  const mirror_matrix *G, *Gt, *Q; /* Q is NULL on the rows */
  size_t kept, gone;               /* where the two blocks begin */
  double sign;                     /* of the diagonal of the one that is kept */
  double *weights, *work, *image;
  double *dense, *panel;
  mirror_sparse upper;
  mirror_sparse_factor *factor; /* NULL if N is dense */
} normal;

/* In the upper triangle, by scalar loops or by the BLAS. */
static double scalar_cost(size_t entries) {
  return MIRROR_SCALAR_COST * (double)entries * (double)entries / 2;
}

static double panel_cost(size_t order) {
  return (double)order * (MIRROR_BLOCKED_COST * (double)order / 2 + MIRROR_SCALAR_COST);
}

double mirror_normal_products(const mirror_standard_form *form, bool on_rows) {
  const mirror_matrix *G = on_rows ? &form->M : &form->Mt;
  double sum = (double)(G->rows + mirror_matrix_entries(&form->Q));
  for (size_t k = 0; k < G->columns; k++)
    sum += scalar_cost(mirror_sparse_column(G, k).count) / MIRROR_SCALAR_COST;
  return sum;
}

static void add_sparse_column(const normal *own, mirror_entries column, double weight) {
  for (size_t b = 0; b < column.count; b++) {
    double *to = own->dense + (size_t)column.rows[b] * own->G->rows;
    for (size_t a = 0; a < column.count; a++)
      if (column.rows[a] <= column.rows[b])
        to[column.rows[a]] += weight * column.values[b] * column.values[a];
  }
}

static bool factor_dense(normal *own, const double *diagonal) {
  const size_t order = own->G->rows;
  if (!own->dense) {
    own->panel = mirror_pool_doubles(own->pool, order * mirror_fewer(own->G->columns, PANEL_WIDTH));
    own->dense = mirror_pool_doubles(own->pool, order * order);
  }
  if (!mirror_check_pool(own->pool, &own->context->error))
    return false;
  for (size_t b = 0; b < order; b++) {
    mirror_fill(order, 0, own->dense + b * order);
    own->dense[b + b * order] = diagonal[b];
    if (own->Q)
      mirror_matrix_column(own->Q, b, own->dense + b * order);
  }
  for (size_t k = 0, held = 0; k < own->G->columns; k++) {
    const mirror_entries column = mirror_sparse_column(own->G, k);
    if (scalar_cost(column.count) <= panel_cost(order)) {
      add_sparse_column(own, column, own->weights[k]);
    } else {
      double *to = own->panel + order * held++;
      const double root = sqrt(own->weights[k]);
      mirror_fill(order, 0, to);
      for (size_t a = 0; a < column.count; a++)
        to[column.rows[a]] = root * column.values[a];
    }
    if (held == PANEL_WIDTH || (held && k + 1 == own->G->columns)) {
      mirror_rank_update(own->context, 1, mirror_matrix_by_columns(own->panel, order, held), true,
                         own->dense, order);
      held = 0;
    }
  }
  return mirror_cholesky(own->context, MIRROR_UPPER, order, own->dense, order);
}

/* Adds the entries of a column down to row b. */
static void add_upper(mirror_entries column, double factor, size_t b, double *sums) {
  for (size_t e = 0; e < column.count; e++)
    if ((size_t)column.rows[e] <= b)
      sums[column.rows[e]] += factor * column.values[e];
}

static bool factor_sparse(const normal *own, const double *diagonal) {
  const mirror_sparse *N = &own->upper;
  double *sums = own->image;
  mirror_fill(own->G->rows, 0, sums);
  for (size_t b = 0; b < own->G->rows; b++) {
    const mirror_entries row = mirror_sparse_column(own->Gt, b);
    sums[b] = diagonal[b];
    if (own->Q)
      add_upper(mirror_sparse_column(own->Q, b), 1, b, sums);
    for (size_t e = 0; e < row.count; e++)
      add_upper(mirror_sparse_column(own->G, (size_t)row.rows[e]),
                row.values[e] * own->weights[row.rows[e]], b, sums);
    for (int e = N->start[b]; e < N->start[b + 1]; e++) {
      N->values[e] = sums[N->row[e]];
      sums[N->row[e]] = 0;
    }
  }
  return mirror_sparse_factor_compute(own->factor);
}

static bool factor(mirror_elimination *elimination, const double *diagonal) {
  normal *own = (normal *)elimination;
  for (size_t k = 0; k < own->G->columns; k++)
    own->weights[k] = 1 / diagonal[own->gone + k];
  return own->factor ? factor_sparse(own, diagonal + own->kept)
                     : factor_dense(own, diagonal + own->kept);
}

static void solve(mirror_elimination *elimination, double *v) {
  const normal *own = (normal *)elimination;
  const size_t order = own->G->rows, others = own->G->columns;
  double *kept = v + own->kept, *gone = v + own->gone;
  mirror_multiply(others, own->weights, gone, own->work);
  mirror_rows_transposed(own->context, own->Gt, MIRROR_ENTRIES, own->work, own->image);
  mirror_add(order, own->image, own->sign, kept, kept);
  if (own->factor) {
    mirror_sparse_factor_solve(own->factor, kept);
  } else if (order) {
    dtrsv_("U", "T", "N", MIRROR_INT(order), own->dense, MIRROR_INT(order), kept, MIRROR_INT(1), 1,
           1, 1);
    dtrsv_("U", "N", "N", MIRROR_INT(order), own->dense, MIRROR_INT(order), kept, MIRROR_INT(1), 1,
           1, 1);
  }
  mirror_rows_transposed(own->context, own->G, MIRROR_ENTRIES, kept, own->work);
  for (size_t k = 0; k < others; k++)
    gone[k] = own->sign * own->weights[k] * (own->work[k] - gone[k]);
}

/* Lists the rows of a column, down to row b, that column b of N does not have yet. */
static void list_upper(const mirror_sparse *N, mirror_entries column, int b, int *seen_in) {
  for (size_t e = 0; e < column.count; e++)
    if (column.rows[e] < b && seen_in[column.rows[e]] != b) {
      seen_in[column.rows[e]] = b;
      N->row[N->start[b + 1]++] = column.rows[e];
    }
}

static bool analyse(normal *own, double products) {
  const size_t order = own->G->rows;
  const mirror_sparse upper = mirror_sparse_alloc(order, order, (size_t)products + 1, own->pool);
  const mirror_sparse *N = &upper;
  int *seen_in = mirror_pool_zeros(own->pool, order, sizeof *seen_in);
  if (!mirror_check_pool(own->pool, &own->context->error))
    return false;
  for (size_t b = 0; b < order; b++) {
    const mirror_entries row = mirror_sparse_column(own->Gt, b);
    N->start[b + 1] = N->start[b];
    if (own->Q)
      list_upper(N, mirror_sparse_column(own->Q, b), (int)b, seen_in);
    for (size_t e = 0; e < row.count; e++)
      list_upper(N, mirror_sparse_column(own->G, (size_t)row.rows[e]), (int)b, seen_in);
    N->row[N->start[b + 1]++] = (int)b;
  }
  mirror_fill((size_t)N->start[order], 0, N->values);
  own->upper = upper;
  own->factor = mirror_sparse_factor_analyse(own->context, &own->upper.matrix, order, own->pool);
  if (!own->factor)
    return false;
  /* A supernodal factor also gathers and scatters each entry, some ten times. */
  static const double moves = 10;
  const mirror_factor_size size = mirror_sparse_factor_size(own->factor);
  own->elimination.entries = size.entries;
  own->elimination.cost = MIRROR_SCALAR_COST * (2 * products + moves * size.entries) +
                          MIRROR_BLOCKED_COST * size.multiplications;
  return true;
}

static void predict_dense(normal *own) {
  const double order = (double)own->G->rows;
  own->elimination.entries = order * order;
  own->elimination.cost = order * order * (MIRROR_SCALAR_COST + MIRROR_BLOCKED_COST * order / 6);
  for (size_t k = 0; k < own->G->columns; k++)
    own->elimination.cost +=
        mirror_min(scalar_cost(mirror_sparse_column(own->G, k).count), panel_cost(own->G->rows));
}

mirror_elimination *mirror_normal_new(const mirror_standard_form *form, mirror_normal_choice choice,
                                      mirror_context *context, mirror_pool *pool) {
  const bool on_rows = choice.on_rows;
  const mirror_matrix *G = on_rows ? &form->M : &form->Mt;
  normal *own = mirror_pool_alloc(pool, 1, sizeof *own);
  double *memory = mirror_pool_doubles(pool, 2 * G->columns + G->rows);
  if (!mirror_check_pool(pool, &context->error))
    return NULL;
  *own = (normal){.elimination = {.factor = factor, .solve = solve},
                  .context = context,
                  .pool = pool,
                  .G = G,
                  .Gt = on_rows ? &form->Mt : &form->M,
                  .Q = on_rows ? NULL : &form->Q,
                  .kept = on_rows ? form->n : 0,
                  .gone = on_rows ? 0 : form->n,
                  .sign = on_rows ? -1 : 1,
                  .weights = memory,
                  .work = memory + G->columns,
                  .image = memory + 2 * G->columns};
  if (!choice.sparse)
    predict_dense(own);
  else if (!analyse(own, mirror_normal_products(form, on_rows)))
    return NULL;
  return &own->elimination;
}
