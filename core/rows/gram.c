#include "rows/gram.h"
#include "kernels/vector.h"

/* Sparse columns or groups between two looks at the clock. */
enum { POLL = 128 };

void mirror_gram_work_init(mirror_gram_work *work, const mirror_context *context,
                           const mirror_matrix *A, size_t groups, mirror_pool *pool) {
  work->order = mirror_pool_alloc(pool, A->columns, sizeof *work->order);
  work->first = mirror_pool_alloc(pool, groups + 3, sizeof *work->first);
  work->place = mirror_pool_alloc(pool, 2 * A->rows, sizeof *work->place);
  work->numbers =
      mirror_pool_doubles(pool, A->start ? 2 * A->rows : mirror_rows_gram_dense_space(context, A));
}

/* With at most one group. Returns the share of the weight that the sample has. */
static double list_sample(const mirror_jacobian *J, size_t thinning, const mirror_gram_work *work) {
  enum { RUN = 64 }; /* neighbouring columns are taken together, as the cache likes it */
  double all = 0, taken = 0;
  size_t count = 0;
  for (size_t from = 0; from < J->d; from += RUN) {
    const size_t to = mirror_fewer(from + RUN, J->d);
    const double weight = thinning > 1 ? mirror_sum(to - from, J->weight + from) : 1;
    all += weight;
    if (mirror_scatter(from) * (double)thinning >= 1)
      continue;
    taken += weight;
    for (size_t j = from; j < to; j++) {
      work->order[count] = (int)j;
      count += J->weight[j] > 0;
    }
  }
  for (int g = mirror_jacobian_group(J, 0); g < (int)J->groups; g++)
    work->first[g + 2] = count;
  return taken > 0 ? taken / all : 1;
}

/* A counting sort. */
static void sort_by_group(const mirror_jacobian *J, const mirror_gram_work *work) {
  size_t *first = work->first;
  for (size_t j = 0; j < J->d; j++)
    first[mirror_jacobian_group(J, j) + 3] += J->weight[j] > 0;
  for (size_t g = 1; g < J->groups + 3; g++)
    first[g] += first[g - 1];
  for (size_t j = 0; j < J->d; j++)
    if (J->weight[j] > 0)
      work->order[first[mirror_jacobian_group(J, j) + 2]++] = (int)j;
}

/* A vector on the subset, with the list of the places that have been written. */
typedef struct {
  double *values;
  int *places;
  size_t count;
} sparse_vector;

static void add_outer_product(const mirror_row_gram *job, double factor, const sparse_vector *v) {
  for (size_t s = 0; s < v->count; s++) {
    const int b = v->places[s];
    double *column = job->out + (size_t)b * job->stride;
    const double scaled = factor * v->values[b];
    for (size_t t = 0; t < v->count; t++)
      if (v->places[t] <= b)
        column[v->places[t]] += scaled * v->values[v->places[t]];
  }
}

static void add_sparse_column(const mirror_row_gram *job, size_t j) {
  const mirror_matrix *A = job->A;
  const int *place = job->work->place;
  for (int e = A->start[j]; e < A->start[j + 1]; e++) {
    const int b = place[A->row[e]];
    if (b < 0)
      continue;
    double *column = job->out + (size_t)b * job->stride;
    const double scaled = job->J->weight[j] * A->values[e];
    job->sizes[b] += scaled * A->values[e];
    for (int f = A->start[j]; f < A->start[j + 1]; f++)
      if ((unsigned)place[A->row[f]] <= (unsigned)b)
        column[place[A->row[f]]] += scaled * A->values[f];
  }
}

/* Subtracts the rank-one term of the group whose coordinates are order[from] to order[to - 1]. */
static void subtract_group(const mirror_row_gram *job, size_t from, size_t to) {
  const mirror_matrix *A = job->A;
  const mirror_gram_work *work = job->work;
  sparse_vector moment = {work->numbers, work->place + A->rows, 0};
  double *listed = work->numbers + job->subset.count, mass = 0;
  for (size_t k = from; k < to; k++) {
    const int j = work->order[k];
    const double share = job->J->weight[j] * job->J->normal[j];
    mass += share * job->J->normal[j];
    for (int e = A->start[j]; e < A->start[j + 1]; e++) {
      const int b = work->place[A->row[e]];
      if (b < 0)
        continue;
      if (listed[b] == 0)
        moment.places[moment.count++] = b;
      listed[b] = 1;
      moment.values[b] += share * A->values[e];
    }
  }
  if (mass >= DBL_MIN)
    add_outer_product(job, -1 / mass, &moment);
  for (size_t s = 0; s < moment.count; s++)
    moment.values[moment.places[s]] = listed[moment.places[s]] = 0;
}

static void sparse_gram(const mirror_row_gram *job) {
  const mirror_gram_work *work = job->work;
  const size_t count = job->subset.count;
  for (size_t i = 0; i < job->A->rows; i++)
    work->place[i] = -1;
  for (size_t a = 0; a < count; a++)
    work->place[job->subset.index[a]] = (int)a;
  mirror_fill(count, 0, job->sizes);
  mirror_fill(2 * count, 0, work->numbers);
  for (size_t k = 0; k < work->first[job->J->groups + 1]; k++) {
    if ((k + 1) % POLL == 0 && mirror_halted(job->context))
      return;
    add_sparse_column(job, (size_t)work->order[k]);
  }
  for (size_t g = 1; g <= job->J->groups; g++) {
    if (g % POLL == 0 && mirror_halted(job->context))
      return;
    subtract_group(job, work->first[g], work->first[g + 1]);
  }
}

void mirror_rows_gram(const mirror_row_gram *job) {
  for (size_t b = 0; b < job->subset.count; b++) {
    const size_t height = mirror_fewer(b + 1, job->stride);
    mirror_fill(height, 0, job->out + b * job->stride + b + 1 - height);
  }
  const mirror_jacobian *J = job->J;
  double share = 1;
  memset(job->work->first, 0, (J->groups + 3) * sizeof *job->work->first);
  if (J->groups && J->group)
    sort_by_group(J, job->work);
  else
    share = list_sample(J, job->thinning, job->work);
  (job->A->start ? sparse_gram : mirror_rows_gram_dense)(job);
  for (size_t b = 0; share < 1 && b < job->subset.count; b++) {
    mirror_scale(b + 1, 1 / share, job->out + b * job->stride, job->out + b * job->stride);
    job->sizes[b] /= share;
  }
}
