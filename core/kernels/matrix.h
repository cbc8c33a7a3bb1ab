/* A view of the caller's dense or sparse matrix, and the checks that make it safe to read. */
#ifndef MIRROR_MATRIX_H
#define MIRROR_MATRIX_H

#include "kernels/context.h"

typedef struct {
  size_t rows, columns;
  const double *values;
  /* Dense: entry (i, j) is values[i * row_step + j * column_step], and one step is 1. */
  size_t row_step, column_step;
  /* Sparse, by compressed columns; NULL if dense. */
  const int *start, *row;
  size_t capacity; /* of `row` and `values` */
} mirror_matrix;

static inline mirror_matrix mirror_matrix_by_columns(const double *values, size_t rows,
                                                     size_t columns) {
  return (mirror_matrix){rows, columns, values, .row_step = 1, .column_step = rows};
}

/* NULL gives an empty matrix, which the survey refuses. */
mirror_matrix mirror_matrix_of_gsl(const gsl_matrix *matrix);

/* Compressed columns are read in place; the other formats are converted into the pool. */
bool mirror_matrix_of_sparse(const char *name, const gsl_spmatrix *matrix, mirror_pool *pool,
                             mirror_matrix *out, mirror_error *error);

static inline size_t mirror_matrix_entries(const mirror_matrix *A) {
  return A->start ? (size_t)A->start[A->columns] : A->rows * A->columns;
}

static inline double mirror_matrix_dense_at(const mirror_matrix *A, size_t i, size_t j) {
  return A->values[i * A->row_step + j * A->column_step];
}

/* Whether the BLAS takes a dense matrix as it is. If not, it takes the transpose. */
static inline bool mirror_matrix_has_blas_columns(const mirror_matrix *A) {
  return A->row_step == 1 && A->column_step >= A->rows;
}

static inline mirror_matrix mirror_matrix_dense_transpose(mirror_matrix A) {
  return (mirror_matrix){A.columns, A.rows, A.values, .row_step = A.column_step,
                         .column_step = A.row_step};
}

/* The stored entries of one column, dense or sparse. */
typedef struct {
  size_t count, step;
  const double *values;
  const int *rows; /* NULL if dense */
} mirror_entries;

static inline mirror_entries mirror_sparse_column(const mirror_matrix *A, size_t j) {
  return (mirror_entries){(size_t)(A->start[j + 1] - A->start[j]), 1, A->values + A->start[j],
                          A->row + A->start[j]};
}

static inline mirror_entries mirror_column_entries(const mirror_matrix *A, size_t j) {
  return A->start ? mirror_sparse_column(A, j)
                  : (mirror_entries){A->rows, A->row_step, A->values + j * A->column_step, NULL};
}

static inline size_t mirror_entry_row(const mirror_entries *column, size_t k) {
  return column->rows ? (size_t)column->rows[k] : k;
}

static inline double mirror_entry_value(const mirror_entries *column, size_t k) {
  return column->values[k * column->step];
}

/* Column j into `out`; a sparse column is added to what is there. */
void mirror_matrix_column(const mirror_matrix *A, size_t j, double *out);
/* Sets to zero what a sparse column j wrote. */
void mirror_matrix_clear_column(const mirror_matrix *A, size_t j, double *out);

/* Checks the extents and the sparse indices. */
bool mirror_matrix_check(const char *name, const mirror_matrix *A, mirror_error *error);

typedef enum {
  MIRROR_FINITE,
  MIRROR_NOT_NEGATIVE, /* and finite */
  MIRROR_LOGARITHM     /* finite or -Inf */
} mirror_entry_rule;

/* Checks the entries in one pass that also gives each column's sum of squares. */
bool mirror_matrix_survey(const char *name, const mirror_matrix *A, mirror_entry_rule rule,
                          double *squares, mirror_error *error);

/* Refuses a sparse matrix for its index arrays. */
bool mirror_matrix_damaged(const char *name, mirror_error *error);

#endif
