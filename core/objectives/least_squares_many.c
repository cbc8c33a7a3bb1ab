/* What many right-hand sides share. A tall A = QR becomes a problem with d + 1 rows: |Ax - b|^2 is
 * |Rx - Q'b|^2 plus the square of what Q leaves of b. Unlike A'A, this keeps the digits of a small
 * residual. */
#include "kernels/qr.h"
#include "objectives/least_squares.h"

static bool reduction_pays(const mirror_least_squares *given) {
  static const double least_aspect = 3;   /* rows to a column, for shorter products to matter */
  static const double most_entries = 4e6; /* of the copy: 32 MB */
  static const double most_work = 3e8;    /* keeps short a call that cannot be interrupted */
  const mirror_matrix *A = &given->model.A;
  const double n = (double)A->rows, d = (double)A->columns;
  const double cost_in_solves = 4 + d / 4;
  return !A->start && n > least_aspect * d && (double)given->targets.columns > cost_in_solves &&
         n * d <= most_entries && n * d * d <= most_work;
}

static void reduce(mirror_least_squares *shared, mirror_pool *pool) {
  const size_t n = shared->model.A.rows, d = shared->model.A.columns;
  double *Q = mirror_pool_doubles(pool, n * d);
  for (size_t j = 0; Q && j < d; j++)
    mirror_matrix_column(&shared->model.A, j, Q + j * n);
  shared->basis = mirror_matrix_by_columns(Q, n, d);
  shared->model.A = mirror_matrix_by_columns(mirror_qr(n, d, Q, d + 1, pool), d + 1, d);
}

/* A'A serves every problem's Newton steps. */
static const double *form_gram(const mirror_matrix *A, mirror_sharing sharing) {
  const size_t d = A->columns;
  double *gram = mirror_pool_doubles(sharing.pool, d * d);
  double *work = mirror_pool_doubles(sharing.pool, mirror_gram_space(A, d));
  int *all = mirror_pool_alloc(sharing.pool, d, sizeof *all);
  if (sharing.pool->failed)
    return NULL;
  for (size_t j = 0; j < d; j++)
    all[j] = (int)j;
  mirror_gram(sharing.context, A, NULL, (mirror_subset){d, all}, gram, d, work);
  return gram;
}

const mirror_objective *mirror_least_squares_share(const mirror_objective *objective,
                                                   mirror_sharing sharing) {
  enum { COLUMNS_PER_SOLVE = 50 }; /* about how much of A'A one solve forms for itself */
  const mirror_least_squares *given = (const mirror_least_squares *)objective;
  mirror_least_squares *shared = mirror_pool_alloc(sharing.pool, 1, sizeof *shared);
  if (!shared)
    return NULL;
  const size_t d = objective->dimension;
  *shared = (mirror_least_squares){.model = {.objective = {.bind = objective->bind,
                                                           .dimension = d,
                                                           .matrix = &shared->model.A,
                                                           .problems = objective->problems},
                                             .A = given->model.A,
                                             .squares = given->model.squares},
                                   .targets = given->targets};
  if (sharing.any_form && reduction_pays(given))
    reduce(shared, sharing.pool);
  if (d <= sharing.order && d <= COLUMNS_PER_SOLVE * objective->problems)
    shared->model.gram = form_gram(&shared->model.A, sharing);
  return &shared->model.objective;
}

void mirror_least_squares_select(mirror_evaluator *evaluator, size_t problem) {
  const mirror_least_squares_evaluator *own = (mirror_least_squares_evaluator *)evaluator;
  const mirror_least_squares *given = (const mirror_least_squares *)own->linear.model;
  const mirror_matrix *Q = &given->basis;
  mirror_matrix_column(&given->targets, problem, Q->columns ? own->whole : own->target);
  if (!Q->columns)
    return;
  mirror_product_transposed(evaluator->context, Q, own->whole, NULL, own->target);
  mirror_product(evaluator->context, Q, own->target, own->fitted, NULL);
  mirror_add(Q->rows, own->whole, -1, own->fitted, own->whole);
  own->target[Q->columns] = sqrt(mirror_dot(Q->rows, own->whole, own->whole));
}
