#include "kernels/pass.h"
#include "kernels/threads.h"
#include "kernels/vector.h"

/* Each thread adds into a vector of its own, so it needs enough columns to repay that. */
enum { LEAST_COLUMNS = 16 };

size_t mirror_pass_parts(const mirror_context *context, const mirror_matrix *A, size_t columns) {
  const size_t entries =
      (size_t)((double)mirror_matrix_entries(A) * (double)columns / (double)A->columns);
  const size_t useful = entries / (A->start ? MIRROR_SPARSE_SHARE : MIRROR_DENSE_SHARE);
  const size_t parts = mirror_fewer(mirror_fewer(context->threads, MIRROR_MOST_PARTS),
                                    mirror_fewer(useful, columns / LEAST_COLUMNS));
  return parts ? parts : 1;
}

typedef struct {
  const mirror_kernels *kernels;
  const mirror_matrix *A;
  mirror_pass pass;
} job;

static size_t column_at(const mirror_pass *pass, size_t k) {
  return pass->subset ? (size_t)pass->subset->index[k] : k;
}

/* Stores the dot product, and returns the column's weight in `out`. */
static double column_weight(const mirror_pass *pass, size_t j, double dot) {
  if (pass->v)
    pass->dots[j] = pass->base ? pass->base[j] - dot : dot;
  return pass->weights ? pass->weights[j] * (pass->v ? pass->dots[j] : 1) : 0;
}

static void sparse_columns(const job *task, size_t from, size_t to, double *out) {
  const mirror_matrix A = *task->A;
  const mirror_pass pass = task->pass;
  for (size_t k = from; k < to; k++) {
    const size_t j = column_at(&pass, k);
    const double weight = column_weight(&pass, j, pass.v ? mirror_sparse_dot(&A, j, pass.v) : 0);
    if (out && weight != 0)
      for (int e = A.start[j], end = A.start[j + 1]; e < end; e++)
        out[A.row[e]] += weight * A.values[e];
  }
}

static void dense_columns(const job *task, size_t from, size_t to, double *out) {
  const mirror_matrix *A = task->A;
  const mirror_pass *pass = &task->pass;
  while (from < to) {
    size_t which[MIRROR_GROUP] = {0}, held = 0;
    for (; from < to && held < MIRROR_GROUP; from++) {
      which[held] = column_at(pass, from);
      held += pass->v || pass->weights[which[held]] != 0;
    }
    const double *columns[MIRROR_GROUP];
    double dots[MIRROR_GROUP] = {0}, weights[MIRROR_GROUP] = {0};
    for (size_t i = 0; i < MIRROR_GROUP; i++)
      columns[i] = A->values + which[i < held ? i : 0] * A->column_step;
    if (pass->v)
      task->kernels->dot_group(A->rows, columns, pass->v, dots);
    for (size_t i = 0; i < held; i++)
      weights[i] = column_weight(pass, which[i], dots[i]);
    if (out && held)
      task->kernels->add_group(A->rows, columns, weights, out);
  }
}

static void run_part(const void *data, size_t part, size_t parts) {
  const job *task = data;
  const mirror_pass *pass = &task->pass;
  const size_t count = pass->subset ? pass->subset->count : task->A->columns;
  double *out = part && pass->out ? pass->work + (part - 1) * task->A->rows : pass->out;
  if (out)
    mirror_fill(task->A->rows, 0, out);
  (task->A->start ? sparse_columns : dense_columns)(task, mirror_split(count, part, parts),
                                                    mirror_split(count, part + 1, parts), out);
}

/* A weighted sum of dense columns needs no work space if each thread takes some of the rows. */
static void run_rows(const void *data, size_t part, size_t parts) {
  job task = *(const job *)data;
  mirror_matrix rows = *task.A;
  const size_t first = mirror_split(rows.rows, part, parts);
  rows.rows = mirror_split(rows.rows, part + 1, parts) - first;
  rows.values += first;
  task.A = &rows;
  task.pass.out += first;
  run_part(&task, 0, 1);
}

void mirror_run_pass(const mirror_context *context, const mirror_matrix *A, mirror_pass pass) {
  const size_t columns = pass.subset ? pass.subset->count
                         : pass.v    ? A->columns
                                     : mirror_nonzeros(A->columns, pass.weights, A->columns);
  const size_t parts = mirror_pass_parts(context, A, columns);
  const job task = {context->kernels, A, pass};
  if (pass.out && !pass.work) {
    if (A->start || pass.v)
      run_part(&task, 0, 1);
    else
      mirror_share(parts, context->borrowed, run_rows, &task);
    return;
  }
  mirror_share(parts, context->borrowed, run_part, &task);
  for (size_t part = 1; pass.out && part < parts; part++)
    mirror_add(A->rows, pass.out, 1, pass.work + (part - 1) * A->rows, pass.out);
}
