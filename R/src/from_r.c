/* R objects as the core's values. Doubles are never copied. */
#include "values.h"

#include <Rversion.h>
#include <string.h>

static mirror_value convert(SEXP object, const char *name, r_store *store, int depth);

void *store_alloc(r_store *store, size_t count, size_t size) {
  const size_t units = count * size / sizeof *store->space + 1;
  if (units > sizeof store->space / sizeof *store->space - store->used)
    return R_alloc(count, (int)size);
  store->used += units;
  return store->space + store->used - units;
}

SEXP hold(r_store *store, SEXP object) {
  SETCDR(store->keep, Rf_cons(object, CDR(store->keep)));
  return CDR(store->keep);
}

static mirror_value other(const char *description, r_store *store) {
  const char **text = store_alloc(store, 1, sizeof *text);
  *text = description;
  return (mirror_value){.kind = MIRROR_OTHER, .rows = 1, .columns = 1, .text = text};
}

/* Before R 4.6.2, an ALTREP wrapper lets go of the vector inside it when a callback asks to write
 * to it. A shallow duplicate is a wrapper of our own around the same vector. */
static const void *contents(SEXP vector, r_store *store) {
  if (R_VERSION < R_Version(4, 6, 2) && ALTREP(vector))
    vector = CAR(hold(store, Rf_shallow_duplicate(vector)));
  return DATAPTR_RO(vector);
}

static const char *const *texts(SEXP strings, size_t count, r_store *store) {
  const char **text = store_alloc(store, count + 1, sizeof *text);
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

static mirror_value numbers(SEXP array, r_store *store) {
  mirror_value value = shaped_like(array, Rf_isLogical(array) ? MIRROR_LOGICAL : MIRROR_REAL);
  if (mirror_host_too_large(value.rows, value.columns))
    return value;
  label_array(&value, array, store);
  if (!Rf_isReal(array))
    array = CAR(hold(store, Rf_coerceVector(array, REALSXP)));
  value.real = contents(array, store);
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
static mirror_value general_matrix(SEXP object, r_store *store) {
  SEXP extents = slot(object, "Dim");
  SEXP entries = slot(object, "x");
  if (TYPEOF(extents) != INTSXP || XLENGTH(extents) != 2 || INTEGER_ELT(extents, 0) < 0 ||
      INTEGER_ELT(extents, 1) < 0 || !Rf_isReal(entries))
    return other("a Matrix with an invalid slot Dim or x", store);
  mirror_value value = {.kind = MIRROR_REAL,
                        .rows = (size_t)INTEGER_ELT(extents, 0),
                        .columns = (size_t)INTEGER_ELT(extents, 1),
                        .real = contents(entries, store)};
  const size_t count = (size_t)XLENGTH(entries);
  label_margins(&value, slot(object, "Dimnames"), store);
  if (has_class(object, "dgeMatrix"))
    return count == value.rows * value.columns ? value
                                               : other("a Matrix with an invalid slot x", store);

  SEXP starts = slot(object, "p");
  SEXP rows = slot(object, "i");
  if (TYPEOF(starts) != INTSXP || TYPEOF(rows) != INTSXP)
    return other("a Matrix with an invalid slot p or i", store);
  const size_t row_count = (size_t)XLENGTH(rows);
  value.kind = MIRROR_SPARSE;
  value.sparse = (mirror_indices){.start32 = contents(starts, store),
                                  .row32 = contents(rows, store),
                                  .start_count = (size_t)XLENGTH(starts),
                                  .entry_count = row_count < count ? row_count : count};
  return value;
}

static mirror_value list(SEXP object, r_store *store, int depth) {
  if (depth >= MIRROR_HOST_DEPTH)
    return other("a list that is nested too deeply", store);
  const size_t count = (size_t)XLENGTH(object);
  const char *const *names = texts(Rf_getAttrib(object, R_NamesSymbol), count, store);
  mirror_value *items = store_alloc(store, count + 1, sizeof *items);
  for (size_t i = 0; i < count; i++)
    items[i] = convert(VECTOR_ELT(object, (R_xlen_t)i), names[i], store, depth + 1);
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

static mirror_value convert_plain(SEXP object, r_store *store, int depth) {
  if (Rf_isNull(object))
    return (mirror_value){.kind = MIRROR_NONE};
  if (Rf_isFunction(object))
    return (mirror_value){.kind = MIRROR_FUNCTION, .rows = 1, .columns = 1};
  if (Rf_isReal(object) || TYPEOF(object) == INTSXP || Rf_isLogical(object))
    return numbers(object, store);
  if (Rf_isNewList(object))
    return list(object, store, depth);
  if (is_general_matrix(object))
    return general_matrix(object, store);
  if (!Rf_isString(object))
    return other("an object of an unknown class", store);
  mirror_value value = shaped_like(object, MIRROR_TEXT);
  value.text = texts(object, (size_t)XLENGTH(object), store);
  return has_class(object, "mirroropt_unusable") ? other(value.text[0], store) : value;
}

static mirror_value convert(SEXP object, const char *name, r_store *store, int depth) {
  if (!is_plain(object))
    object = CAR(hold(store, as_plain(object, name)));
  mirror_value value = convert_plain(object, store, depth);
  value.handle = object;
  if (value.kind == MIRROR_FUNCTION) {
    /* A callback's frame holds the function by this name, beside x, z or state. */
    const bool usable = strlen(name) > 1 && strcmp(name, "state") != 0;
    SEXP cell = hold(store, object);
    SET_TAG(cell, Rf_install(usable ? name : "objective"));
    value.handle = cell;
  }
  return value;
}

mirror_value value_from_r(SEXP object, const char *name, r_store *store) {
  hold(store, object);
  return convert(object, name, store, 0);
}
