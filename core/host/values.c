/* Reading a host's values as numbers, vectors and matrices. */
#include "host/session.h"

static const mirror_value nothing = {0};

const mirror_value *mirror_item_at(const mirror_value *list, size_t index) {
  return list && list->kind == MIRROR_LIST && index < list->rows ? &list->items[index] : &nothing;
}

const mirror_value *mirror_item(const mirror_value *list, const char *name) {
  for (size_t i = 0; list->kind == MIRROR_LIST && list->names && i < list->rows; i++)
    if (list->names[i][0] == name[0] && strcmp(list->names[i], name) == 0)
      return &list->items[i];
  return &nothing;
}

const char *mirror_as_text(const mirror_value *value) {
  return value->kind == MIRROR_TEXT && value->rows * value->columns == 1 ? value->text[0] : NULL;
}

bool mirror_wrong_kind(mirror_session *s, const char *name, const char *wanted,
                       const mirror_value *value) {
  static const char *const kinds[] = {"empty",           "numeric", "logical", "text",
                                      "a sparse matrix", "a list",  "a table", "a function"};
  return MIRROR_REFUSE(&s->error, "`%s` must be %s, but is %s", name, wanted,
                       value->kind == MIRROR_OTHER ? value->text[0] : kinds[value->kind]);
}

bool mirror_host_too_large(size_t rows, size_t columns) {
  return rows > MIRROR_MAX_EXTENT || columns > MIRROR_MAX_EXTENT;
}

bool mirror_holds_numbers(const mirror_value *value) {
  return value->kind == MIRROR_REAL || value->kind == MIRROR_LOGICAL ||
         value->kind == MIRROR_SPARSE;
}

/* Both hosts keep the rows of a column in order. A repeated one would spoil the column's norm. */
static bool rows_increase(const mirror_matrix *A) {
  const int *row = A->row;
  int disorder = 0;
  for (size_t j = 0; j < A->columns; j++) {
    const int last = A->start[j + 1] - 1;
#pragma omp simd reduction(| : disorder)
    for (int e = A->start[j]; e < last; e++)
      disorder |= row[e] >= row[e + 1];
  }
  return !disorder;
}

/* What does not fit becomes -1, which the check of the indices refuses. */
static const int *narrow(mirror_session *s, const int64_t *wide, size_t count) {
  int *indices = mirror_pool_alloc(s->pool, count, sizeof *indices);
  for (size_t i = 0; indices && i < count; i++)
    indices[i] = wide[i] >= 0 && wide[i] <= INT_MAX ? (int)wide[i] : -1;
  return indices;
}

static bool as_sparse(mirror_session *s, const char *name, const mirror_value *value,
                      mirror_matrix *out) {
  const mirror_indices *indices = &value->sparse;
  if (!mirror_check_extent(name, indices->entry_count ? indices->entry_count : 1, &s->error))
    return false;
  if (indices->start_count != value->columns + 1)
    return mirror_matrix_damaged(name, &s->error);
  *out = (mirror_matrix){value->rows,           value->columns,
                         value->real,           .start = indices->start32,
                         .row = indices->row32, .capacity = indices->entry_count};
  if (indices->start64) {
    out->start = narrow(s, indices->start64, indices->start_count);
    out->row = narrow(s, indices->row64, indices->entry_count);
  }
  return mirror_check_pool(s->pool, &s->error) && mirror_matrix_check(name, out, &s->error) &&
         (rows_increase(out) || mirror_matrix_damaged(name, &s->error));
}

bool mirror_check_matrix_shape(mirror_session *s, const char *name, const mirror_value *value) {
  return value->dimensions <= 2 ||
         MIRROR_REFUSE(&s->error, "`%s` must be a matrix, but is an array with %zu dimensions",
                       name, value->dimensions);
}

bool mirror_as_matrix(mirror_session *s, const char *name, const mirror_value *value, bool dense,
                      mirror_matrix *out) {
  *out = mirror_matrix_by_columns(value->real, value->rows, value->columns);
  if (!mirror_holds_numbers(value))
    return mirror_wrong_kind(s, name, "numeric", value);
  if (mirror_host_too_large(value->rows, value->columns))
    return mirror_check_extent(name, value->rows > value->columns ? value->rows : value->columns,
                               &s->error);
  if (value->kind != MIRROR_SPARSE)
    return true;
  if (!as_sparse(s, name, value, out))
    return false;
  if (!dense)
    return true;
  double *full = mirror_pool_zeros(s->pool, out->columns, out->rows * sizeof *full);
  for (size_t j = 0; full && j < out->columns; j++)
    mirror_matrix_column(out, j, full + j * out->rows);
  *out = mirror_matrix_by_columns(full, out->rows, out->columns);
  return mirror_check_pool(s->pool, &s->error);
}

/* Here and below the extents come first: a sparse matrix in the wrong place must not be expanded.
 */
bool mirror_as_vector(mirror_session *s, const char *name, const mirror_value *value,
                      bool any_shape, gsl_vector *out) {
  mirror_matrix matrix;
  if (!any_shape && mirror_holds_numbers(value) && value->rows > 1 && value->columns > 1)
    return MIRROR_REFUSE(&s->error, "`%s` must be a vector, but is a %zu by %zu matrix", name,
                         value->rows, value->columns);
  if (value->kind == MIRROR_SPARSE &&
      !mirror_check_extent(name, value->rows * value->columns, &s->error))
    return false;
  if (!mirror_as_matrix(s, name, value, true, &matrix))
    return false;
  *out = mirror_view(matrix.values, matrix.rows * matrix.columns);
  return true;
}

bool mirror_as_number(mirror_session *s, const char *name, const mirror_value *value, double *out) {
  const size_t length = value->rows * value->columns;
  gsl_vector v;
  if (value->kind == MIRROR_NONE)
    return true;
  if (mirror_holds_numbers(value) && length != 1)
    return MIRROR_REFUSE(&s->error, "`%s` must be one number, but has length %zu", name, length);
  if (!mirror_as_vector(s, name, value, true, &v) || !MIRROR_GIVEN(v.data, name, &s->error))
    return false;
  *out = v.data[0];
  return true;
}

bool mirror_optional_vector(mirror_session *s, const mirror_value *list, const char *name,
                            gsl_vector *space, const gsl_vector **out) {
  const mirror_value *value = mirror_item(list, name);
  *out = value->kind == MIRROR_NONE ? NULL : space;
  return !*out || mirror_as_vector(s, name, value, false, space);
}
