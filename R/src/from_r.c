/* R objects as the core's values. Doubles are never copied. */
#include "values.h"

#include <Rversion.h>
#include <string.h>

/* The core reads no deeper than arguments, options, control, item. */
enum { MAX_DEPTH = 5 };

static mirror_value convert(SEXP object, const char *name, SEXP keep, int depth);

static SEXP hold(SEXP keep, SEXP object) {
  SETCDR(keep, Rf_cons(object, CDR(keep)));
  return CDR(keep);
}

static mirror_value other(const char *description) {
  const char **text = (const char **)R_alloc(1, sizeof *text);
  *text = description;
  return (mirror_value){.kind = MIRROR_OTHER, .rows = 1, .columns = 1, .text = text};
}

/* Before R 4.6.2, an ALTREP wrapper lets go of the vector inside it when a callback asks to write
 * to it. A shallow duplicate is a wrapper of our own around the same vector. */
static const void *contents(SEXP vector, SEXP keep) {
  if (R_VERSION < R_Version(4, 6, 2) && ALTREP(vector))
    vector = CAR(hold(keep, Rf_shallow_duplicate(vector)));
  return DATAPTR_RO(vector);
}

static const char *const *texts(SEXP strings, size_t count) {
  const char **text = (const char **)R_alloc(count + 1, sizeof *text);
  for (size_t i = 0; i < count; i++)
    text[i] = Rf_isNull(strings) ? "" : Rf_translateCharUTF8(STRING_ELT(strings, (R_xlen_t)i));
  return text;
}

static mirror_value shaped_like(SEXP array, mirror_kind kind) {
  SEXP extents = Rf_getAttrib(array, R_DimSymbol);
  const size_t length = (size_t)XLENGTH(array);
  mirror_value value = {.kind = kind, .rows = length, .columns = 1};
  if (Rf_length(extents) > 1) {
    value.dimensions = (size_t)Rf_length(extents);
    value.rows = (size_t)INTEGER_ELT(extents, 0);
    value.columns = value.rows > 0 ? length / value.rows : (size_t)INTEGER_ELT(extents, 1);
  }
  return value;
}

static mirror_value numbers(SEXP array, SEXP keep) {
  mirror_value value = shaped_like(array, Rf_isLogical(array) ? MIRROR_LOGICAL : MIRROR_REAL);
  if (mirror_host_too_large(value.rows, value.columns))
    return value;
  if (!Rf_isReal(array))
    array = CAR(hold(keep, Rf_coerceVector(array, REALSXP)));
  value.real = contents(array, keep);
  return value;
}

static SEXP slot(SEXP object, const char *name) {
  return Rf_getAttrib(object, Rf_install(name));
}

/* Unlike Rf_inherits, this does not load the package of an S4 class. */
static bool has_class(SEXP object, const char *name) {
  SEXP classes = Rf_getAttrib(object, R_ClassSymbol);
  return Rf_length(classes) == 1 && strcmp(CHAR(STRING_ELT(classes, 0)), name) == 0;
}

static bool is_general_matrix(SEXP object) {
  return TYPEOF(object) == S4SXP &&
         (has_class(object, "dgCMatrix") || has_class(object, "dgeMatrix"));
}

/* Slots can be assigned anything, so their types are checked here and their contents in the core.
 */
static mirror_value general_matrix(SEXP object, SEXP keep) {
  SEXP extents = slot(object, "Dim");
  SEXP entries = slot(object, "x");
  if (TYPEOF(extents) != INTSXP || XLENGTH(extents) != 2 || INTEGER_ELT(extents, 0) < 0 ||
      INTEGER_ELT(extents, 1) < 0 || !Rf_isReal(entries))
    return other("a Matrix with an invalid slot Dim or x");
  mirror_value value = {.kind = MIRROR_REAL,
                        .rows = (size_t)INTEGER_ELT(extents, 0),
                        .columns = (size_t)INTEGER_ELT(extents, 1),
                        .real = contents(entries, keep)};
  const size_t count = (size_t)XLENGTH(entries);
  if (has_class(object, "dgeMatrix"))
    return count == value.rows * value.columns ? value : other("a Matrix with an invalid slot x");

  SEXP starts = slot(object, "p");
  SEXP rows = slot(object, "i");
  if (TYPEOF(starts) != INTSXP || TYPEOF(rows) != INTSXP)
    return other("a Matrix with an invalid slot p or i");
  const size_t row_count = (size_t)XLENGTH(rows);
  value.kind = MIRROR_SPARSE;
  value.sparse = (mirror_indices){.start32 = contents(starts, keep),
                                  .row32 = contents(rows, keep),
                                  .start_count = (size_t)XLENGTH(starts),
                                  .entry_count = row_count < count ? row_count : count};
  return value;
}

static mirror_value list(SEXP object, SEXP keep, int depth) {
  if (depth >= MAX_DEPTH)
    return other("a nested list");
  const size_t count = (size_t)XLENGTH(object);
  const char *const *names = texts(Rf_getAttrib(object, R_NamesSymbol), count);
  mirror_value *items = (mirror_value *)R_alloc(count + 1, sizeof *items);
  for (size_t i = 0; i < count; i++)
    items[i] = convert(VECTOR_ELT(object, (R_xlen_t)i), names[i], keep, depth + 1);
  return (mirror_value){
      .kind = MIRROR_LIST, .rows = count, .columns = 1, .items = items, .names = names};
}

static bool is_plain(SEXP object) {
  switch (TYPEOF(object)) {
  case NILSXP:
  case CLOSXP:
  case BUILTINSXP:
  case SPECIALSXP:
    return true;
  case VECSXP:
    return !Rf_inherits(object, "data.frame");
  case STRSXP:
  case LGLSXP:
  case INTSXP:
  case REALSXP:
    return !Rf_isObject(object);
  default:
    return is_general_matrix(object);
  }
}

/* R knows its classes best: see as_plain() in the package's R code. */
static SEXP as_plain(SEXP object, const char *name) {
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("mirroropt"))));
  SEXP quoted = PROTECT(Rf_lang2(R_QuoteSymbol, object));
  SEXP label = PROTECT(Rf_mkString(name));
  SEXP plain = Rf_eval(PROTECT(Rf_lang3(Rf_install("as_plain"), quoted, label)), package);
  UNPROTECT(5);
  return plain;
}

static mirror_value convert_plain(SEXP object, SEXP keep, int depth) {
  if (Rf_isNull(object))
    return (mirror_value){.kind = MIRROR_NONE};
  if (Rf_isFunction(object))
    return (mirror_value){.kind = MIRROR_FUNCTION, .rows = 1, .columns = 1};
  if (Rf_isReal(object) || Rf_isInteger(object) || Rf_isLogical(object))
    return numbers(object, keep);
  if (Rf_isNewList(object))
    return list(object, keep, depth);
  if (is_general_matrix(object))
    return general_matrix(object, keep);
  if (!Rf_isString(object))
    return other("an object of an unknown class");
  mirror_value value = shaped_like(object, MIRROR_TEXT);
  value.text = texts(object, (size_t)XLENGTH(object));
  return has_class(object, "mirroropt_unusable") ? other(value.text[0]) : value;
}

static mirror_value convert(SEXP object, const char *name, SEXP keep, int depth) {
  SEXP cell = hold(keep, is_plain(object) ? object : as_plain(object, name));
  mirror_value value = convert_plain(CAR(cell), keep, depth);
  if (value.kind == MIRROR_FUNCTION)
    SET_TAG(cell, Rf_install(*name ? name : "objective"));
  value.handle = cell;
  return value;
}

mirror_value value_from_r(SEXP object, const char *name, SEXP keep) {
  return convert(object, name, keep, 0);
}
