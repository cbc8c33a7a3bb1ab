/* The core's values as R objects. */
#include "values.h"

#include <string.h>

static SEXP strings(const char *const *text, size_t count) {
  SEXP object = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
  for (size_t i = 0; i < count; i++)
    SET_STRING_ELT(object, (R_xlen_t)i,
                   i && text[i] == text[i - 1] ? STRING_ELT(object, (R_xlen_t)i - 1)
                                               : Rf_mkCharCE(text[i], CE_UTF8));
  UNPROTECT(1);
  return object;
}

static void set_extents(SEXP array, const mirror_value *value) {
  SEXP extents = PROTECT(Rf_allocVector(INTSXP, 2));
  INTEGER(extents)[0] = (int)value->rows;
  INTEGER(extents)[1] = (int)value->columns;
  Rf_setAttrib(array, R_DimSymbol, extents);
  UNPROTECT(1);
}

/* Only extents and names are taken: the result is no table or time series because x0 was one. */
static void take_shape(SEXP array, const mirror_value *like) {
  SEXP model = (SEXP)like->handle;
  SEXP extents = Rf_getAttrib(model, R_DimSymbol);
  if (TYPEOF(model) == S4SXP) {
    set_extents(array, like);
  } else if (Rf_length(extents) > 1) {
    Rf_setAttrib(array, R_DimSymbol, extents);
    Rf_setAttrib(array, R_DimNamesSymbol, Rf_getAttrib(model, R_DimNamesSymbol));
  } else {
    Rf_setAttrib(array, R_NamesSymbol, Rf_getAttrib(model, R_NamesSymbol));
  }
}

static SEXP label_vector(const mirror_labels *labels) {
  if (!labels)
    return R_NilValue;
  return labels->handle ? (SEXP)labels->handle : strings(labels->text, labels->count);
}

/* A vector that took the shape of a row or a column has its labels along that. */
static void set_labels(SEXP array, const mirror_value *value) {
  if (!value->labels[0] && !value->labels[1])
    return;
  SEXP extents = Rf_getAttrib(array, R_DimSymbol);
  if (Rf_isNull(extents)) {
    Rf_setAttrib(array, R_NamesSymbol, PROTECT(label_vector(value->labels[0])));
    UNPROTECT(1);
    return;
  }
  const int turned = (size_t)INTEGER_ELT(extents, 0) != value->rows;
  if (Rf_length(extents) > 2 || (turned && INTEGER_ELT(extents, 0) != 1))
    return;
  SEXP old = Rf_getAttrib(array, R_DimNamesSymbol);
  SEXP both = PROTECT(Rf_isNull(old) ? Rf_allocVector(VECSXP, 2) : Rf_shallow_duplicate(old));
  for (int margin = 0; margin < 2; margin++)
    if (value->labels[margin])
      SET_VECTOR_ELT(both, margin ^ turned, label_vector(value->labels[margin]));
  Rf_setAttrib(array, R_DimNamesSymbol, both);
  UNPROTECT(1);
}

static SEXP numbers(const mirror_value *value) {
  const size_t count = value->rows * value->columns;
  SEXP array = PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)count));
  if (count > 0)
    memcpy(REAL(array), value->real, count * sizeof *value->real);
  if (value->like && value->like->handle)
    take_shape(array, value->like);
  else if (value->matrix || value->columns > 1)
    set_extents(array, value);
  set_labels(array, value);
  if (value->kind == MIRROR_LOGICAL)
    array = Rf_coerceVector(array, LGLSXP);
  UNPROTECT(1);
  return array;
}

static SEXP words(const mirror_value *value) {
  SEXP array = PROTECT(strings(value->text, value->rows * value->columns));
  set_labels(array, value);
  UNPROTECT(1);
  return array;
}

static bool spells(SEXP names, const char *const *text, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (strcmp(CHAR(STRING_ELT(names, (R_xlen_t)i)), text[i]) != 0)
      return false;
  return true;
}

/* Results share their names, which would take a twentieth of a small solve to make anew. */
static SEXP item_names(const char *const *text, size_t count) {
  enum { LONGEST_KEPT = 31 };
  static SEXP kept; /* the last names of each length */
  if (count > LONGEST_KEPT)
    return strings(text, count);
  if (!kept) {
    SEXP shelf = PROTECT(Rf_allocVector(VECSXP, LONGEST_KEPT + 1));
    R_PreserveObject(shelf);
    UNPROTECT(1);
    kept = shelf;
  }
  SEXP names = VECTOR_ELT(kept, (R_xlen_t)count);
  if (Rf_isNull(names) || !spells(names, text, count)) {
    names = strings(text, count);
    SET_VECTOR_ELT(kept, (R_xlen_t)count, names);
  }
  return names;
}

static SEXP list(const mirror_value *value) {
  SEXP object = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)value->rows));
  for (size_t i = 0; i < value->rows; i++)
    SET_VECTOR_ELT(object, (R_xlen_t)i, value_to_r(&value->items[i]));
  if (value->names)
    Rf_setAttrib(object, R_NamesSymbol,
                 (value->kind == MIRROR_LIST ? item_names : strings)(value->names, value->rows));
  UNPROTECT(1);
  return object;
}

static SEXP data_frame(const mirror_value *value) {
  SEXP columns = PROTECT(list(value));
  SEXP frame = Rf_eval(PROTECT(Rf_lang2(Rf_install("list2DF"), columns)), R_BaseEnv);
  UNPROTECT(2);
  return frame;
}

SEXP value_to_r(const mirror_value *value) {
  switch (value->kind) {
  case MIRROR_REAL:
  case MIRROR_LOGICAL:
    return numbers(value);
  case MIRROR_TEXT:
    return words(value);
  case MIRROR_LIST:
    return list(value);
  case MIRROR_TABLE:
    return data_frame(value);
  default:
    return R_NilValue;
  }
}
