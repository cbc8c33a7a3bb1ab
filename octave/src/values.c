/* mxArray to mirror_value, and back. */
#include "gateway.h"
#include <string.h>

/* A diagonal or permutation matrix with more entries than this is not expanded. */
enum { MAX_EXPANDED = 1 << 20 };

struct held_array {
  mxArray *array;
  held_array *next;
};

void *store_alloc(value_store *store, size_t count, size_t size) {
  void *memory = mirror_pool_zeros(&store->pool, count ? count : 1, size);
  if (!memory)
    raise_error(mirror_host_error_id(MIRROR_ENOMEM), "out of memory");
  return memory;
}

mxArray *store_hold(value_store *store, mxArray *array) {
  if (array) {
    held_array *held = store_alloc(store, 1, sizeof *held);
    *held = (held_array){array, store->arrays};
    store->arrays = held;
  }
  return array;
}

void store_empty(value_store *store) {
  for (const held_array *held = store->arrays; held; held = held->next)
    mxDestroyArray(held->array);
  mirror_pool_free(&store->pool);
  *store = (value_store){0};
}

/* ---- From Octave ---- */

static const mxArray *apply(value_store *store, const char *function, const mxArray *array) {
  mxArray *argument = (mxArray *)array, *result = NULL;
  mexCallMATLAB(1, &result, 1, &argument, function);
  return store_hold(store, result);
}

static bool is_string(const mxArray *array) {
  return array && mxIsChar(array) && (mxGetM(array) == 1 || mxIsEmpty(array));
}

static const char *string_of(value_store *store, const mxArray *array) {
  const size_t length = mxGetNumberOfElements(array);
  char *text = store_alloc(store, length + 1, 1);
  if (length)
    memcpy(text, mxGetData(array), length);
  return text;
}

static mirror_value one_text(value_store *store, mirror_kind kind, const char *text) {
  const char **texts = store_alloc(store, 1, sizeof *texts);
  texts[0] = text;
  return (mirror_value){.kind = kind, .rows = 1, .columns = 1, .text = texts};
}

/* Reading the entries of eye (1e5) would expand it to 80 GB, and only typeinfo tells it apart. */
static bool is_large_and_implicit(value_store *store, const mxArray *array) {
  if (mxIsSparse(array) || mxGetNumberOfElements(array) <= MAX_EXPANDED)
    return false;
  const char *type = string_of(store, apply(store, "typeinfo", array));
  return strstr(type, "diagonal") || strstr(type, "permutation");
}

static mirror_indices indices_of(const mxArray *array) {
  const void *start = mxGetJc(array), *row = mxGetIr(array);
  const bool wide = sizeof(mwIndex) == sizeof(int64_t);
  return (mirror_indices){.start32 = wide ? NULL : start,
                          .row32 = wide ? NULL : row,
                          .start64 = wide ? start : NULL,
                          .row64 = wide ? row : NULL,
                          .start_count = mxGetN(array) + 1,
                          .entry_count = (size_t)mxGetNzmax(array)};
}

static mirror_value from_numbers(value_store *store, const mxArray *array) {
  mirror_value value = {.kind = mxIsLogical(array) ? MIRROR_LOGICAL : MIRROR_REAL};
  if (!mxIsSparse(array) && !mxIsEmpty(array)) {
    value.rows = mxGetM(array);
    value.columns = mxGetNumberOfElements(array) / value.rows;
    if (mirror_host_too_large(value.rows, value.columns))
      return value;
  }
  if (!mxIsDouble(array))
    array = apply(store, "double", array);
  if (is_large_and_implicit(store, array))
    array = apply(store, "sparse", array);
  /* In this order: Octave 7 leaks the extents that it cached before it expands a range. */
  value.real = mxGetPr(array);
  value.rows = mxGetM(array);
  value.columns = mxGetN(array);
  value.dimensions = (size_t)mxGetNumberOfDimensions(array);
  if (mxIsSparse(array)) {
    value.kind = MIRROR_SPARSE;
    value.sparse = indices_of(array);
  }
  return value;
}

static mirror_value from_any(value_store *store, const mxArray *array, int depth);

static bool holds_strings(const mxArray *cell) {
  const size_t count = mxGetNumberOfElements(cell);
  for (size_t i = 0; i < count; i++)
    if (!is_string(mxGetCell(cell, (mwIndex)i)))
      return false;
  return true;
}

static mirror_value from_cell(value_store *store, const mxArray *array, int depth) {
  const size_t count = mxGetNumberOfElements(array);
  if (holds_strings(array)) {
    const char **texts = store_alloc(store, count, sizeof *texts);
    for (size_t i = 0; i < count; i++)
      texts[i] = string_of(store, mxGetCell(array, (mwIndex)i));
    return (mirror_value){.kind = MIRROR_TEXT, .rows = count, .columns = 1, .text = texts};
  }
  if (depth == MIRROR_HOST_DEPTH)
    return one_text(store, MIRROR_OTHER, "a deeply nested cell array");
  mirror_value *items = store_alloc(store, count, sizeof *items);
  for (size_t i = 0; i < count; i++)
    items[i] = from_any(store, mxGetCell(array, (mwIndex)i), depth + 1);
  return (mirror_value){.kind = MIRROR_LIST, .rows = count, .columns = 1, .items = items};
}

static mirror_value from_struct(value_store *store, const mxArray *array, int depth) {
  if (mxGetNumberOfElements(array) != 1)
    return one_text(store, MIRROR_OTHER, "a struct array");
  if (depth == MIRROR_HOST_DEPTH)
    return one_text(store, MIRROR_OTHER, "a deeply nested struct");
  const int count = mxGetNumberOfFields(array);
  mirror_value *items = store_alloc(store, (size_t)count, sizeof *items);
  const char **names = store_alloc(store, (size_t)count, sizeof *names);
  for (int i = 0; i < count; i++) {
    items[i] = from_any(store, mxGetFieldByNumber(array, 0, i), depth + 1);
    names[i] = mxGetFieldNameByNumber(array, i);
  }
  return (mirror_value){
      .kind = MIRROR_LIST, .rows = (size_t)count, .columns = 1, .items = items, .names = names};
}

static mirror_value from_present(value_store *store, const mxArray *array, int depth) {
  if (mxIsComplex(array))
    return one_text(store, MIRROR_OTHER,
                    mxIsScalar(array) ? "a complex number" : "a complex matrix");
  if (mxIsNumeric(array) || mxIsLogical(array))
    return from_numbers(store, array);
  if (is_string(array))
    return one_text(store, MIRROR_TEXT, string_of(store, array));
  if (mxIsChar(array))
    return one_text(store, MIRROR_OTHER, "a character matrix");
  if (mxIsStruct(array))
    return from_struct(store, array, depth);
  if (mxIsCell(array))
    return from_cell(store, array, depth);
  if (mxIsFunctionHandle(array) || mxIsClass(array, "inline"))
    return (mirror_value){.kind = MIRROR_FUNCTION};
  return one_text(store, MIRROR_OTHER, "an object");
}

static mirror_value from_any(value_store *store, const mxArray *array, int depth) {
  if (!array || (mxGetM(array) == 0 && mxGetN(array) == 0))
    return (mirror_value){.kind = MIRROR_NONE};
  mirror_value value = from_present(store, array, depth);
  value.handle = array;
  return value;
}

mirror_value value_from_array(value_store *store, const mxArray *array) {
  return from_any(store, array, 0);
}

void resolve_function(value_store *store, mirror_value *value, const char *argument) {
  if (value->kind != MIRROR_TEXT || !is_string(value->handle))
    return;
  mxArray *arguments[] = {(mxArray *)value->handle, mxCreateString(argument)}, *function = NULL;
  mexCallMATLAB(1, &function, 2, arguments, "__mirroropt_function__");
  *value = value_from_array(store, function);
}

/* ---- To Octave ---- */

static mxArray *to_reals(const mirror_value *value) {
  const size_t count = value->rows * value->columns;
  const mxArray *like = value->like ? value->like->handle : NULL;
  mxArray *array = like && mxGetNumberOfElements(like) == count
                       ? mxCreateUninitNumericArray(mxGetNumberOfDimensions(like),
                                                    mxGetDimensions(like), mxDOUBLE_CLASS, mxREAL)
                       : mxCreateUninitNumericMatrix((mwSize)value->rows, (mwSize)value->columns,
                                                     mxDOUBLE_CLASS, mxREAL);
  if (count)
    memcpy(mxGetPr(array), value->real, count * sizeof(double));
  return array;
}

static mxArray *to_logicals(const mirror_value *value) {
  mxArray *array = mxCreateLogicalMatrix((mwSize)value->rows, (mwSize)value->columns);
  mxLogical *entries = mxGetLogicals(array);
  for (size_t i = 0; i < value->rows * value->columns; i++)
    entries[i] = value->real[i] != 0;
  return array;
}

static mxArray *to_texts(const mirror_value *value) {
  const size_t count = value->rows * value->columns;
  if (count == 1)
    return mxCreateString(value->text[0]);
  mxArray *array = mxCreateCellMatrix((mwSize)value->rows, (mwSize)value->columns);
  for (size_t i = 0; i < count; i++)
    mxSetCell(array, (mwIndex)i, mxCreateString(value->text[i]));
  return array;
}

mxArray *struct_from_list(const mirror_value *list, mxArray *convert(const mirror_value *item)) {
  const int count = (int)list->rows;
  mxArray *array = mxCreateStructMatrix(1, 1, count, (const char **)list->names);
  for (int i = 0; i < count; i++)
    mxSetFieldByNumber(array, 0, i, convert(&list->items[i]));
  return array;
}

mxArray *array_from_value(const mirror_value *value) {
  switch (value->kind) {
  case MIRROR_REAL:
    return to_reals(value);
  case MIRROR_LOGICAL:
    return to_logicals(value);
  case MIRROR_TEXT:
    return to_texts(value);
  case MIRROR_LIST:
  case MIRROR_TABLE:
    return struct_from_list(value, array_from_value);
  default:
    return mxCreateDoubleMatrix(0, 0, mxREAL);
  }
}
