#include "kernels/dense.h"
#include "kernels/threads.h"
#include "kernels/vector.h"
#include "rows/gram.h"

/* A dense Gram matrix is summed over panels of this many columns, which stay in the cache. */
enum { PANEL_WIDTH = 160 };

/* Up to this many rows the BLAS is slow, and threads do better with some of the columns each. */
enum { FEW_ROWS = 64 };

/* A mean and a panel; the mean and mass of its first and last group; a sum of its own. */
static size_t part_space(size_t d, size_t count) {
  const size_t few = mirror_fewer(count, FEW_ROWS);
  return count * (1 + mirror_fewer(d, PANEL_WIDTH)) + 2 * (few + 2) + few * few;
}

size_t mirror_rows_gram_dense_space(const mirror_context *context, const mirror_matrix *A) {
  const size_t others = mirror_pass_parts(context, A, A->columns) - 1;
  return part_space(A->columns, A->rows) +
         others * part_space(A->columns, mirror_fewer(A->rows, FEW_ROWS));
}

/* Column j on the subset's rows, in place if it can be and else in `space`. */
static const double *dense_column(const mirror_row_gram *job, size_t j, double *space) {
  const mirror_matrix *A = job->A;
  const double *column = A->values + j * A->column_step;
  if (A->row_step == 1 && job->subset.count == A->rows)
    return column;
  for (size_t a = 0; a < job->subset.count; a++)
    space[a] = column[(size_t)job->subset.index[a] * A->row_step];
  return space;
}

/* One thread's sum. Each column enters by its distance from its group's running mean, as in
 * Welford's variance. So nothing cancels, also for a row that is nearly a multiple of the normal.
 */
typedef struct {
  mirror_context *context; /* NULL on a thread that may not use it */
  size_t count, held;
  double *mean, mass, *panel;
  double *ends; /* the mean and mass of its first and of its last group, which others may share */
  double *out;
  size_t stride;
} partial_sum;

static partial_sum partial_sum_of(const mirror_row_gram *job, size_t part, size_t parts) {
  const size_t count = job->subset.count, d = job->J->d;
  double *mean = job->work->numbers + part * part_space(d, count), *panel = mean + count;
  double *ends = panel + count * mirror_fewer(d, PANEL_WIDTH);
  return (partial_sum){parts > 1 ? NULL : job->context,
                       count,
                       0,
                       mean,
                       0,
                       panel,
                       ends,
                       part ? ends + 2 * (count + 2) : job->out,
                       part ? count : job->stride};
}

static void flush(partial_sum *sum) {
  const mirror_matrix panel = mirror_matrix_by_columns(sum->panel, sum->count, sum->held);
  if (sum->held)
    (sum->count <= FEW_ROWS ? mirror_own_rank_update : mirror_rank_update)(
        sum->context, 1, panel, true, sum->out, sum->stride);
  sum->held = 0;
}

static void begin_group(partial_sum *sum) {
  sum->mass = 0;
  mirror_fill(sum->count, 0, sum->mean);
}

static void add_column(partial_sum *sum, const double *column, double weight, double normal) {
  const double total = sum->mass + weight * normal * normal, next = total >= DBL_MIN ? total : 0;
  const double inverse = next > 0 ? 1 / next : 0, kept = next > 0 ? sum->mass * inverse : 1;
  const double root = sqrt(weight * kept), share = weight * normal * inverse;
  double *mean = sum->mean, *to = sum->panel + sum->held * sum->count;
#pragma omp simd
  for (size_t a = 0; a < sum->count; a++) {
    const double entry = column[a];
    to[a] = root * (entry - normal * mean[a]);
    mean[a] = kept * mean[a] + share * entry;
  }
  sum->mass = next;
  if (++sum->held == PANEL_WIDTH)
    flush(sum);
}

static void save_end(const partial_sum *sum, size_t end, int group) {
  double *to = sum->ends + end * (sum->count + 2);
  mirror_copy(sum->count, sum->mean, to);
  to[sum->count] = sum->mass;
  to[sum->count + 1] = group;
}

static void dense_part(const void *data, size_t part, size_t parts) {
  const mirror_row_gram *job = data;
  const mirror_jacobian *J = job->J;
  const size_t free = job->work->first[J->groups + 1], end = mirror_split(free, part + 1, parts);
  partial_sum sum = partial_sum_of(job, part, parts);
  if (part)
    mirror_fill(sum.count * sum.count, 0, sum.out);
  begin_group(&sum);
  for (size_t side = 0; parts > 1 && side < 2; side++)
    save_end(&sum, side, -1);
  for (size_t k = mirror_split(free, part, parts), side = 0; k < end; side = 1) {
    const int group = mirror_jacobian_group(J, (size_t)job->work->order[k]);
    begin_group(&sum);
    for (; k < mirror_fewer(end, job->work->first[group + 2]); k++) {
      const size_t j = (size_t)job->work->order[k];
      add_column(&sum, dense_column(job, j, sum.panel + sum.held * sum.count), J->weight[j],
                 group < 0 ? 0 : J->normal[j]);
      if (sum.held == 0 && sum.context && mirror_halted(sum.context))
        return;
    }
    if (parts > 1)
      save_end(&sum, side, group);
  }
  flush(&sum);
}

/* The pieces of a group that threads shared are combined as its columns were. */
static void merge_parts(const mirror_row_gram *job, size_t parts) {
  partial_sum sum = partial_sum_of(job, 0, parts);
  const size_t count = sum.count;
  double group = -1;
  for (size_t part = 0; part < parts; part++) {
    const partial_sum other = partial_sum_of(job, part, parts);
    for (size_t b = 0; part && b < count; b++)
      mirror_add(b + 1, sum.out + b * sum.stride, 1, other.out + b * count,
                 sum.out + b * sum.stride);
    for (const double *end = other.ends; end < other.ends + 2 * (count + 2); end += count + 2) {
      if (end[count] == 0)
        continue;
      if (end[count + 1] != group)
        begin_group(&sum);
      group = end[count + 1];
      add_column(&sum, end, end[count], 1);
    }
  }
  flush(&sum);
}

void mirror_rows_gram_dense(const mirror_row_gram *job) {
  const mirror_context *context = job->context;
  const size_t count = job->subset.count, free = job->work->first[job->J->groups + 1];
  const size_t parts = count > FEW_ROWS ? 1 : mirror_pass_parts(context, job->A, free);
  mirror_share(parts, context->borrowed, dense_part, job);
  if (parts > 1)
    merge_parts(job, parts);
  for (size_t a = 0; a < count; a++)
    job->sizes[a] = job->out[a + a * job->stride];
}
