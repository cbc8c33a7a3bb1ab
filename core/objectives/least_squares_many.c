/* What many right-hand sides share. A tall A = QR becomes a problem with d + 1 rows: |Ax - b|^2 is
 * |Rx - Q'b|^2 plus the square of what Q leaves of b. Unlike A'A, this keeps the digits of a small
 * residual. */
#include "kernels/qr.h"
#include "objectives/least_squares.h"
#include <stdint.h>

enum { LINE = 8 }; /* the numbers in a cache line */

static bool reduction_pays(const mirror_least_squares *given) {
  static const double least_aspect = 3;   /* rows to a column, for shorter products to matter */
  static const double most_entries = 4e6; /* of the copy: 32 MB */
  static const double most_work = 3e8;    /* keeps short a call that cannot be interrupted */
  const mirror_matrix *A = &given->model.features.A;
  const double n = (double)A->rows, d = (double)A->columns;
  const double cost_in_solves = 4 + d / 4;
  return !A->start && n > least_aspect * d && (double)given->targets.columns > cost_in_solves &&
         n * d <= most_entries && n * d * d <= most_work;
}

/* The B with B'B = H. */
static mirror_columns all_columns(const mirror_features *features, const int *all) {
  return (mirror_columns){{features->A.columns, all}, features->means, features->roots};
}

/* Memory that starts on a cache line, which no wide vector then straddles. */
static double *aligned_doubles(mirror_pool *pool, size_t count) {
  double *memory = mirror_pool_doubles(pool, count + LINE);
  return memory ? memory + (LINE - (uintptr_t)memory / sizeof *memory % LINE) % LINE : NULL;
}

static void reduce(mirror_least_squares *shared, const mirror_features *tall, const int *all,
                   mirror_pool *pool) {
  const size_t n = tall->A.rows, d = tall->A.columns;
  double *Q = aligned_doubles(pool, n * d);
  if (Q)
    mirror_features_panel(tall, all_columns(tall, all), 0, n, Q, n);
  shared->tall = tall;
  shared->basis = mirror_matrix_by_columns(Q, n, d);
  shared->model.features =
      (mirror_features){.A = mirror_matrix_by_columns(mirror_qr(n, d, Q, d + 1, pool), d + 1, d),
                        .total = (double)d + 1,
                        .squares = tall->squares};
}

/* It serves every problem's Newton steps. */
static const double *form_gram(const mirror_features *features, const int *all,
                               mirror_sharing sharing) {
  const size_t d = features->A.columns;
  double *gram = mirror_pool_doubles(sharing.pool, d * d);
  const mirror_features_work work =
      mirror_features_work_alloc(features, d, sharing.context, sharing.pool);
  if (!sharing.pool->failed)
    mirror_features_gram(features, all_columns(features, all), gram, d, &work);
  return gram;
}

static const mirror_objective *share(const mirror_objective *objective, mirror_sharing sharing) {
  enum { COLUMNS_PER_SOLVE = 50 }; /* about how much of A'A one solve forms for itself */
  const mirror_least_squares *given = (const mirror_least_squares *)objective;
  const size_t d = objective->dimension;
  mirror_least_squares *shared = mirror_pool_alloc(sharing.pool, 1, sizeof *shared);
  int *all = mirror_pool_alloc(sharing.pool, d, sizeof *all);
  if (sharing.pool->failed)
    return NULL;
  for (size_t j = 0; j < d; j++)
    all[j] = (int)j;
  *shared = (mirror_least_squares){.model = {.objective = {.bind = objective->bind,
                                                           .dimension = d,
                                                           .matrix = &shared->model.features.A,
                                                           .problems = objective->problems},
                                             .features = given->model.features},
                                   .targets = given->targets};
  if (sharing.any_form && reduction_pays(given))
    reduce(shared, &given->model.features, all, sharing.pool);
  if (d <= sharing.order && d <= COLUMNS_PER_SOLVE * objective->problems)
    shared->model.gram = form_gram(&shared->model.features, all, sharing);
  return &shared->model.objective;
}

/* out = Q'b and then the length of what Q leaves of b, which b becomes. Q is read only once. */
static void project(const mirror_kernels *kernels, const mirror_matrix *Q, double *b, double *out) {
  for (size_t first = 0; first < Q->columns; first += MIRROR_GROUP) {
    const size_t count = mirror_fewer(MIRROR_GROUP, Q->columns - first);
    const double *columns[MIRROR_GROUP];
    double dots[MIRROR_GROUP], weights[MIRROR_GROUP] = {0};
    for (size_t k = 0; k < MIRROR_GROUP; k++)
      columns[k] = Q->values + (first + (k < count ? k : 0)) * Q->column_step;
    kernels->dot_group(Q->rows, columns, b, dots);
    for (size_t k = 0; k < count; k++) {
      out[first + k] = dots[k];
      weights[k] = -dots[k];
    }
    kernels->add_group(Q->rows, columns, weights, b);
  }
  out[Q->columns] = sqrt(mirror_dot(Q->rows, b, b));
}

/* The next column is likely to be wanted next, and arrives from memory during this solve. */
static void prefetch_column(const mirror_matrix *B, size_t j) {
  enum { MOST_ROWS = 1024 }; /* the processor sees a longer column coming by itself */
  for (size_t i = 0; j < B->columns && B->row_step == 1 && i < mirror_fewer(B->rows, MOST_ROWS);
       i += LINE)
    __builtin_prefetch(B->values + j * B->column_step + i);
}

static void select_problem(mirror_evaluator *evaluator, size_t problem) {
  mirror_least_squares_evaluator *own = (mirror_least_squares_evaluator *)evaluator;
  const mirror_least_squares *given = (const mirror_least_squares *)own->linear.model;
  const mirror_matrix *Q = &given->basis;
  double *b = given->tall ? own->whole : own->target;
  mirror_matrix_column(&given->targets, problem, b);
  prefetch_column(&given->targets, problem + 1);
  if (given->weights.columns) {
    mirror_matrix_column(&given->weights, problem, own->weights);
    mirror_features_weigh(&own->features, own->weights, own->roots, &own->linear.work);
  }
  if (own->given->centred)
    own->mean = mirror_least_squares_centre(own->given, b);
  if (!given->tall)
    return;
  if (given->tall->roots)
    mirror_multiply(Q->rows, given->tall->roots, b, b);
  project(evaluator->context->kernels, Q, b, own->target);
}

void mirror_least_squares_bind_many(mirror_least_squares_evaluator *own, mirror_pool *pool) {
  const mirror_least_squares *given = (const mirror_least_squares *)own->linear.model;
  const size_t n = own->linear.evaluator.n;
  own->linear.ops.select = select_problem;
  own->linear.b = own->target = mirror_pool_doubles(pool, n);
  own->whole = aligned_doubles(pool, given->basis.rows);
  if (!given->weights.columns)
    return;
  mirror_features_alloc(&own->features, &own->given->A, own->given->centred, pool);
  own->given = own->linear.features = &own->features;
  own->linear.evaluator.own_hessians = true;
  own->weights = mirror_pool_doubles(pool, n);
  own->roots = mirror_pool_doubles(pool, n);
}

static bool check_matrix(const char *name, const mirror_matrix *B, size_t rows,
                         mirror_entry_rule rule, mirror_error *error) {
  if (!mirror_matrix_check(name, B, error))
    return false;
  if (B->rows != rows)
    return MIRROR_REFUSE(error, "`%s` has %zu rows, but `A` has %zu rows", name, B->rows, rows);
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  double *squares = mirror_pool_doubles(&pool, B->columns);
  return mirror_check_pool(&pool, error) && mirror_matrix_survey(name, B, rule, squares, error);
}

static const double *mean_weights(const mirror_matrix *W, mirror_pool *pool, mirror_error *error) {
  double *mean = mirror_pool_zeros(pool, W->rows, sizeof *mean);
  double *w = mirror_pool_doubles(pool, W->rows);
  if (!mirror_check_pool(pool, error))
    return NULL;
  for (size_t k = 0; k < W->columns; k++) {
    mirror_matrix_column(W, k, w);
    const double total = mirror_sum(W->rows, w);
    if (!(total >= DBL_MIN && isfinite(total))) {
      mirror_report(error, MIRROR_EINVAL, "`weights` are %s in column %zu",
                    isfinite(total) ? "all zero" : "too large", k + 1);
      return NULL;
    }
    mirror_add(W->rows, mean, 1 / (double)W->columns, w, mean);
  }
  return mean;
}

bool mirror_least_squares_take_many(mirror_least_squares *own, const mirror_data *data,
                                    const double **typical, mirror_error *error) {
  mirror_objective *objective = &own->model.objective;
  const mirror_matrix *B = data->targets, *W = data->target_weights;
  if (!check_matrix("b", B, data->matrix.rows, MIRROR_FINITE, error))
    return false;
  own->targets = *B;
  objective->problems = B->columns;
  objective->share = share;
  if (!W)
    return true;
  if (!check_matrix("weights", W, B->rows, MIRROR_NOT_NEGATIVE, error))
    return false;
  if (W->columns != 1 && W->columns != B->columns)
    return MIRROR_REFUSE(error, "`weights` has %zu columns, but `b` has %zu columns", W->columns,
                         B->columns);
  if (W->columns > 1) {
    own->weights = *W;
    objective->share = NULL;
  }
  *typical = mean_weights(W, &objective->pool, error);
  return *typical;
}
