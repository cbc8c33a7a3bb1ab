#include "rows/rows.h"
#include "kernels/threads.h"
#include "kernels/vector.h"

/* Sums start afresh after this many columns. Fewer are more accurate, and cost more additions. */
enum { CHUNK = 128, ROW_CHUNK = 2048 };

static size_t parts_of(const mirror_context *context, const mirror_matrix *A) {
  return mirror_pass_parts(context, A, A->columns);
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
    return;
  }
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] += a[i] * x * a[i];
}

static double sum_terms(mirror_terms terms, size_t n, const double *a, const double *x) {
  double sum = 0;
  if (terms == MIRROR_ENTRIES)
    return mirror_dot(n, a, x);
  if (terms == MIRROR_MAGNITUDES) {
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < n; i++)
      sum += fabs(a[i] * x[i]);
  } else {
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < n; i++)
      sum += a[i] * x[i] * a[i];
  }
  return sum;
}

/* Some contiguous lines of a dense matrix, of `length` entries and `step` apart. Memory is quickest
 * in several streams at once, so short lines are taken in turn from places `spread` lines apart. */
typedef struct {
  const mirror_kernels *kernels;
  const double *values;
  size_t count, length, step, spread;
} lines;

static size_t line_at(const lines *block, size_t k) {
  return block->spread ? k % MIRROR_GROUP * block->spread + k / MIRROR_GROUP : k;
}

/* out += the lines, each with its weight. */
static void add_lines(lines block, mirror_terms terms, const double *weights, double *out) {
  for (size_t k = 0; k < block.count;) {
    const double *group[MIRROR_GROUP];
    double by[MIRROR_GROUP];
    size_t held = 0;
    for (; k < block.count && held < MIRROR_GROUP; k++) {
      const size_t line = line_at(&block, k);
      if (weights[line] != 0) {
        group[held] = block.values + line * block.step;
        by[held++] = weights[line];
      }
    }
    for (size_t i = held; held && i < MIRROR_GROUP; i++) {
      group[i] = group[0];
      by[i] = 0;
    }
    if (terms == MIRROR_ENTRIES && held)
      block.kernels->add_group(block.length, group, by, out);
    for (size_t i = 0; terms != MIRROR_ENTRIES && i < held; i++)
      add_terms(terms, block.length, group[i], by[i], out);
  }
}

/* out = the product of each line with v. */
static void dot_lines(lines block, mirror_terms terms, const double *v, double *out) {
  const size_t spread = terms == MIRROR_ENTRIES ? block.count / MIRROR_GROUP : 0;
  for (size_t k = 0; k < spread; k++) {
    const double *group[MIRROR_GROUP];
    double dots[MIRROR_GROUP];
    for (size_t i = 0; i < MIRROR_GROUP; i++)
      group[i] = block.values + (k + i * spread) * block.step;
    block.kernels->dot_group(block.length, group, v, dots);
    for (size_t i = 0; i < MIRROR_GROUP; i++)
      out[k + i * spread] = dots[i];
  }
  for (size_t k = spread * MIRROR_GROUP; k < block.count; k++)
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
  return by_columns(A) ? (lines){task->kernels, values, columns, A->rows, A->column_step, 0}
                       : (lines){task->kernels, values, A->rows, columns, A->row_step, 0};
}

/* Kahan's summation of the chunks' products. */
typedef struct {
  size_t rows;
  double *sum, *lost, *chunk;
} total;

static void add_chunk(const total *t) {
#pragma omp simd
  for (size_t i = 0; i < t->rows; i++) {
    const double addend = t->chunk[i] + t->lost[i], next = t->sum[i] + addend;
    t->lost[i] = addend - (next - t->sum[i]);
    t->sum[i] = next;
    t->chunk[i] = 0;
  }
}

/* A chunk is long enough to repay the pass over the sums. */
static void sparse_product(const job *task, size_t from, size_t end, const total *t) {
  const mirror_matrix *A = task->A;
  const double *x = task->in;
  while (from < end) {
    for (const size_t to = mirror_fewer(from + CHUNK + A->rows, end); from < to; from++)
      for (int e = A->start[from]; x[from] != 0 && e < A->start[from + 1]; e++)
        t->chunk[A->row[e]] += term(task->terms, A->values[e], x[from]);
    add_chunk(t);
  }
}

static void product_by_columns(const job *task, size_t from, size_t end, const total *t) {
  const size_t spread = (end - from) / MIRROR_GROUP, rest = from + spread * MIRROR_GROUP;
  for (size_t k = 0; k < spread; k += CHUNK / MIRROR_GROUP) {
    lines block = dense_lines(task, from + k, mirror_fewer(CHUNK, (spread - k) * MIRROR_GROUP));
    block.spread = spread;
    add_lines(block, task->terms, task->in + from + k, t->chunk);
    add_chunk(t);
  }
  add_lines(dense_lines(task, rest, end - rest), task->terms, task->in + rest, t->chunk);
  add_chunk(t);
}

static void product_by_rows(const job *task, size_t from, size_t end, const total *t) {
  for (; from < end; from += ROW_CHUNK) {
    dot_lines(dense_lines(task, from, mirror_fewer(ROW_CHUNK, end - from)), task->terms,
              task->in + from, t->chunk);
    add_chunk(t);
  }
}

/* The parts' sums lie a cache line apart, so that threads do not take it from each other. */
static size_t part_space(const mirror_matrix *A) {
  enum { CACHE_LINE = 16 };
  return 3 * A->rows + CACHE_LINE;
}

size_t mirror_rows_space(const mirror_context *context, const mirror_matrix *A) {
  return part_space(A) * parts_of(context, A);
}

static void product_part(const void *data, size_t part, size_t parts) {
  const job *task = data;
  const mirror_matrix *A = task->A;
  double *sum = task->out + part_space(A) * part;
  mirror_fill(3 * A->rows, 0, sum);
  (A->start        ? sparse_product
   : by_columns(A) ? product_by_columns
                   : product_by_rows)(task, mirror_split(A->columns, part, parts),
                                      mirror_split(A->columns, part + 1, parts),
                                      &(total){A->rows, sum, sum + A->rows, sum + 2 * A->rows});
}

void mirror_rows_product(const mirror_context *context, const mirror_matrix *A, mirror_terms terms,
                         const double *x, double *out, double *work) {
  const size_t parts = parts_of(context, A);
  mirror_share(parts, context->borrowed, product_part, &(job){context->kernels, A, terms, x, work});
  mirror_copy(A->rows, work, out);
  for (size_t part = 1; part < parts; part++)
    mirror_add(A->rows, out, 1, work + part_space(A) * part, out);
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

double mirror_rows_length(const mirror_rows *rows, const double *x) {
  const size_t d = rows->A.columns;
  return rows->rates ? mirror_largest_product(d, x, rows->rates) : mirror_max_norm(d, x);
}

void mirror_rows_lengths(const mirror_rows *rows, const double *x, double *out) {
  /* The squares of the rounding errors of a smaller x would underflow. */
  static const double least = 1e-120;
  const size_t m = rows->A.rows;
  mirror_fill(m, rows->row_component ? 0 : mirror_rows_length(rows, x), out);
  for (size_t j = 0; rows->row_component && j < rows->A.columns; j++) {
    double *length = out + rows->column_component[j];
    *length = mirror_max(fabs(x[j]) * rows->rates[j], *length);
  }
  for (size_t i = 0; rows->row_component && i < m; i++)
    out[i] = out[rows->row_component[i]];
  /* In the place of its own terms, a row at the origin has those of a typical x. */
  for (size_t i = 0; i < m; i++) {
    const double typical = mirror_rows_typical(rows, out[i]);
    out[i] = typical > out[i] ? typical * (MIRROR_ROW_TOLERANCE / MIRROR_ROW_ROUNDING)
                              : mirror_max(typical, least);
  }
}
