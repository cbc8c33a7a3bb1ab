/* Names, dimnames, levels and the dates of time series as the core's labels. */
#include "values.h"

static mirror_labels *new_labels(SEXP handle, size_t count, bool dates, r_store *store) {
  mirror_labels *labels = store_alloc(store, 1, sizeof *labels);
  *labels = (mirror_labels){.count = count, .handle = handle, .dates = dates};
  return labels;
}

static mirror_labels *from_strings(SEXP strings, size_t count, r_store *store) {
  const bool sound = TYPEOF(strings) == STRSXP && count > 0 && (size_t)XLENGTH(strings) == count;
  return sound ? new_labels(strings, count, false, store) : NULL;
}

void label_margins(mirror_value *value, SEXP dimnames, r_store *store) {
  if (TYPEOF(dimnames) != VECSXP || XLENGTH(dimnames) != 2)
    return;
  value->labels[0] = from_strings(VECTOR_ELT(dimnames, 0), value->rows, store);
  value->labels[1] = from_strings(VECTOR_ELT(dimnames, 1), value->columns, store);
}

/* That of a ts, or of a zoo or xts. */
static SEXP calendar(SEXP series) {
  SEXP period = Rf_getAttrib(series, R_TspSymbol);
  return Rf_isNull(period) ? Rf_getAttrib(series, Rf_install("index")) : period;
}

void label_array(mirror_value *value, SEXP array, r_store *store) {
  if (value->dimensions > 1)
    label_margins(value, Rf_getAttrib(array, R_DimNamesSymbol), store);
  else
    value->labels[0] = from_strings(Rf_getAttrib(array, R_NamesSymbol), value->rows, store);
  if (!Rf_isObject(array))
    return;
  if (!value->labels[0] && !Rf_isNull(calendar(array)))
    value->labels[0] = new_labels(array, value->rows, true, store);
  SEXP levels = Rf_getAttrib(array, R_LevelsSymbol);
  value->levels = from_strings(levels, (size_t)Rf_xlength(levels), store);
}

static SEXP ask_package(const char *function, SEXP object) {
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("mirroropt"))));
  SEXP answer = Rf_eval(PROTECT(Rf_lang2(Rf_install(function), object)), package);
  UNPROTECT(3);
  return answer;
}

static bool identical(SEXP a, SEXP b) {
  return R_compute_identical(a, b, 0);
}

/* The row names of a model matrix are numbers that R turns into text only when they are read. That
 * would take longer than many a fit, and their serialised form is still the numbers. */
static bool same_unread(SEXP a, SEXP b) {
  enum { WORTH_ASKING = 200 };
  if (XLENGTH(a) < WORTH_ASKING || !ALTREP(a) || !ALTREP(b))
    return false;
  SEXP first = PROTECT(ask_package("stored_form", a));
  const bool same = identical(first, PROTECT(ask_package("stored_form", b)));
  UNPROTECT(2);
  return same;
}

bool same_labels(const mirror_labels *a, const mirror_labels *b) {
  SEXP first = (SEXP)a->handle, second = (SEXP)b->handle;
  if (a->dates)
    return identical(calendar(first), calendar(second));
  return same_unread(first, second) || identical(first, second);
}

void spell_labels(mirror_labels *labels, r_store *store) {
  SEXP strings = (SEXP)labels->handle;
  if (labels->dates)
    strings = CAR(hold(store, ask_package("date_labels", strings)));
  const bool sound = TYPEOF(strings) == STRSXP && (size_t)XLENGTH(strings) == labels->count;
  const char **text = store_alloc(store, labels->count, sizeof *text);
  for (size_t i = 0; i < labels->count; i++) {
    SEXP string = sound ? STRING_ELT(strings, (R_xlen_t)i) : NA_STRING;
    text[i] = string == NA_STRING                ? ""
              : Rf_getCharCE(string) == CE_BYTES ? CHAR(string)
                                                 : Rf_translateCharUTF8(string);
  }
  labels->text = text;
}
