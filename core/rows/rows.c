#include "rows/rows.h"
#include "kernels/threads.h"
#include "kernels/vector.h"

/* Sums start afresh after this many columns. Fewer are more accurate, and cost more additions. */
enum { CHUNK = 128, ROW_CHUNK = 2048 };

static size_t parts_of(const mirror_context *context, const mirror_matrix *A) {
  return mirror_pass_parts(context, A, A->columns);
}

size_t mirror_rows_space(const mirror_context *context, const mirror_matrix *A) {
  return 3 * A->rows * parts_of(context, A);
}

static inline double term(mirror_terms terms, double a, double x) {
  return terms == MIRROR_ENTRIES ? a * x : terms == MIRROR_MAGNITUDES ? fabs(a * x) : a * x * a;
}

/* out += the terms of a vector with one number. */
static void add_terms(mirror_terms terms, size_t n, const double *a, double x, double *out) {
  if (terms == MIRROR_MAGNITUDES) {
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      out[i] += fabs(a[i] * x);
  } else {
#pragma omp simd
    for (size_t i = 0; i < n; i++)
      out[i] += a[i] * x * a[i];
  }
}

static double sum_terms(mirror_terms terms, size_t n, const double *a, const double *x) {
  double sum = 0;
  if (terms == MIRROR_ENTRIES)
    return mirror_dot(n, a, x);
  for (size_t i = 0; i < n; i++)
    sum += term(terms, a[i], x[i]);
  return sum;
}

/* A dense matrix as `count` contiguous lines of `length` entries, `step` apart. */
typedef struct {
  const mirror_kernels *kernels;
  const double *values;
  size_t count, length, step;
} lines;

/* out += the lines, each with its weight. */
static void add_lines(lines block, mirror_terms terms, const double *weights, double *out) {
  for (size_t k = 0; k < block.count;) {
    const double *group[MIRROR_GROUP];
    double by[MIRROR_GROUP] = {0};
    size_t held = 0;
    for (; k < block.count && held < MIRROR_GROUP; k++) {
      group[held] = block.values + k * block.step;
      by[held] = weights[k];
      held += weights[k] != 0;
    }
    for (size_t i = held; held && i < MIRROR_GROUP; i++)
      group[i] = group[0];
    if (terms == MIRROR_ENTRIES && held)
      block.kernels->add_group(block.length, group, by, out);
    for (size_t i = 0; terms != MIRROR_ENTRIES && i < held; i++)
      add_terms(terms, block.length, group[i], by[i], out);
  }
}

/* out = the product of each line with v. */
static void dot_lines(lines block, mirror_terms terms, const double *v, double *out) {
  size_t k = 0;
  for (; terms == MIRROR_ENTRIES && k + MIRROR_GROUP <= block.count; k += MIRROR_GROUP) {
    const double *group[MIRROR_GROUP];
    for (size_t i = 0; i < MIRROR_GROUP; i++)
      group[i] = block.values + (k + i) * block.step;
    block.kernels->dot_group(block.length, group, v, out + k);
  }
  for (; k < block.count; k++)
    out[k] = sum_terms(terms, block.length, block.values + k * block.step, v);
}

typedef struct {
  const mirror_kernels *kernels;
  const mirror_matrix *A;
  mirror_terms terms;
  const double *in;
  double *out;
} job;

static bool by_columns(const mirror_matrix *A) {
  return A->row_step == 1 && A->column_step > 1;
}

/* The columns from `first` on. */
static lines dense_lines(const job *task, size_t first, size_t columns) {
  const mirror_matrix *A = task->A;
  const double *values = A->values + first * A->column_step;
  return by_columns(A) ? (lines){task->kernels, values, columns, A->rows, A->column_step}
                       : (lines){task->kernels, values, A->rows, columns, A->row_step};
}

static void chunk_product(const job *task, size_t from, size_t to, double *out) {
  const mirror_matrix *A = task->A;
  const double *x = task->in;
  mirror_fill(A->rows, 0, out);
  if (A->start) {
    for (size_t j = from; j < to; j++)
      for (int e = A->start[j]; x[j] != 0 && e < A->start[j + 1]; e++)
        out[A->row[e]] += term(task->terms, A->values[e], x[j]);
  } else {
    (by_columns(A) ? add_lines : dot_lines)(dense_lines(task, from, to - from), task->terms,
                                            x + from, out);
  }
}

/* Kahan's summation over the chunks. A sparse chunk is long enough to repay that pass. */
static void product_part(const void *data, size_t part, size_t parts) {
  const job *task = data;
  const mirror_matrix *A = task->A;
  const size_t m = A->rows, end = mirror_split(A->columns, part + 1, parts);
  const size_t width = A->start ? CHUNK + m : by_columns(A) ? CHUNK : ROW_CHUNK;
  double *sum = task->out + 3 * m * part, *lost = sum + m, *chunk = lost + m;
  mirror_fill(2 * m, 0, sum);
  for (size_t from = mirror_split(A->columns, part, parts); from < end; from += width) {
    chunk_product(task, from, mirror_fewer(from + width, end), chunk);
#pragma omp simd
    for (size_t i = 0; i < m; i++) {
      const double addend = chunk[i] + lost[i], next = sum[i] + addend;
      lost[i] = addend - (next - sum[i]);
      sum[i] = next;
    }
  }
}

void mirror_rows_product(const mirror_context *context, const mirror_matrix *A, mirror_terms terms,
                         const double *x, double *out, double *work) {
  const size_t parts = parts_of(context, A);
  mirror_share(parts, context->borrowed, product_part, &(job){context->kernels, A, terms, x, work});
  mirror_copy(A->rows, work, out);
  for (size_t part = 1; part < parts; part++)
    mirror_add(A->rows, out, 1, work + 3 * A->rows * part, out);
}

static void transposed_part(const void *data, size_t part, size_t parts) {
  const job *task = data;
  const mirror_matrix *A = task->A;
  const size_t from = mirror_split(A->columns, part, parts);
  const size_t to = mirror_split(A->columns, part + 1, parts);
  if (A->start) {
    for (size_t j = from; j < to; j++) {
      double sum = 0;
      for (int e = A->start[j]; e < A->start[j + 1]; e++)
        sum += term(task->terms, A->values[e], task->in[A->row[e]]);
      task->out[j] = sum;
    }
  } else if (by_columns(A)) {
    dot_lines(dense_lines(task, from, to - from), task->terms, task->in, task->out + from);
  } else {
    for (size_t first = from; first < to; first += ROW_CHUNK) {
      const size_t columns = mirror_fewer(ROW_CHUNK, to - first);
      mirror_fill(columns, 0, task->out + first);
      add_lines(dense_lines(task, first, columns), task->terms, task->in, task->out + first);
    }
  }
}

void mirror_rows_transposed(const mirror_context *context, const mirror_matrix *A,
                            mirror_terms terms, const double *y, double *out) {
  mirror_share(parts_of(context, A), context->borrowed, transposed_part,
               &(job){context->kernels, A, terms, y, out});
}
