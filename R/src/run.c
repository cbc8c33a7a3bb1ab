/* The package's one entry point, and the core's way back into R.
 *
 * R leaves a function by longjmp on an error, an interrupt or a restart. While the core runs, all
 * R code therefore goes through guarded(), which halts the jump and reports a failure. The jump
 * goes on once the core has returned and its memory is free. */
#include "kernels/threads.h"
#include "values.h"

#include <R.h>
#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
  mirror_host host;
  SEXP jump;        /* where R was going */
  bool jumping;     /* whether it was */
  r_store *lasting; /* for the arguments */
  r_store *passing; /* for the last callback's results, */
  const void *mark; /* whose memory from R_alloc begins here */
} r_host;

static void halt_jump(void *landing, Rboolean jumping) {
  if (jumping)
    longjmp(*(jmp_buf *)landing, 1);
}

/* The result of `body`, or NULL if it or an earlier one jumped. */
static SEXP guarded(r_host *self, SEXP (*body)(void *), void *data) {
  jmp_buf landing;
  if (self->jumping)
    return NULL;
  if (setjmp(landing)) {
    self->jumping = true;
    return NULL;
  }
  return R_UnwindProtect(body, data, halt_jump, &landing, self->jump);
}

/* ---- Callbacks ---- */

typedef struct {
  r_host *self;
  const mirror_value *function;
  mirror_call kind;
  const mirror_value *arguments;
  size_t count;
  mirror_value *results;
} callback;

/* Evaluates, say, gradient(x) in a frame of its own. The call then reads well in an error message,
 * and a promise that the function keeps still finds its own x later. */
static SEXP evaluate(const callback *call) {
  SEXP function = (SEXP)call->function->handle;
  SEXP frame = PROTECT(R_NewEnv(R_BaseEnv, FALSE, 0));
  SEXP first = Rf_install(call->kind == MIRROR_CALL_MONITOR ? "state" : "x");
  SEXP second = Rf_install("z");
  Rf_defineVar(TAG(function), CAR(function), frame);
  for (size_t i = 0; i < call->count; i++) {
    Rf_defineVar(i == 0 ? first : second, PROTECT(value_to_r(&call->arguments[i])), frame);
    UNPROTECT(1);
  }
  SEXP expression = PROTECT(call->count == 1 ? Rf_lang2(TAG(function), first)
                                             : Rf_lang3(TAG(function), first, second));
  SEXP answer = Rf_eval(expression, frame);
  UNPROTECT(2);
  return answer;
}

static SEXP item(SEXP list, const char *name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); i++)
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0)
      return VECTOR_ELT(list, i);
  return R_NilValue;
}

static SEXP run_callback(void *data) {
  const callback *call = data;
  r_store *store = call->self->passing;
  SETCDR(store->keep, R_NilValue);
  store->used = 0;
  vmaxset(call->self->mark);

  SEXP answer = PROTECT(evaluate(call));
  if (call->kind == MIRROR_CALL_OBJECTIVE) {
    const bool listed = TYPEOF(answer) == VECSXP && !Rf_isNull(item(answer, "value"));
    SEXP gradient =
        listed ? item(answer, "gradient") : Rf_getAttrib(answer, Rf_install("gradient"));
    call->results[0] = value_from_r(listed ? item(answer, "value") : answer, "value", store);
    call->results[1] = value_from_r(gradient, "gradient", store);
  } else if (call->kind == MIRROR_CALL_PLAIN || (Rf_isLogical(answer) && XLENGTH(answer) == 1 &&
                                                 LOGICAL_ELT(answer, 0) != NA_LOGICAL)) {
    /* Every R function returns something, so a monitor is heard only when it says TRUE or FALSE. */
    call->results[0] = value_from_r(answer, "result", store);
  }
  UNPROTECT(1);
  return R_NilValue;
}

static bool host_call(mirror_host *host, const mirror_value *function, mirror_call kind,
                      const mirror_value *arguments, size_t count, mirror_value results[2]) {
  callback call = {(r_host *)host, function, kind, arguments, count, results};
  return guarded(call.self, run_callback, &call) != NULL;
}

/* ---- Labels ---- */

typedef struct {
  r_host *self;
  mirror_labels *labels;
  const mirror_labels *first, *second;
} label_request;

static SEXP spell(void *data) {
  const label_request *request = data;
  spell_labels(request->labels, request->self->lasting);
  request->self->mark = vmaxget();
  return R_NilValue;
}

static bool host_spell(mirror_host *host, mirror_labels *labels) {
  label_request request = {(r_host *)host, .labels = labels};
  return guarded(request.self, spell, &request) != NULL;
}

static SEXP compare(void *data) {
  const label_request *request = data;
  return Rf_ScalarLogical(same_labels(request->first, request->second));
}

static bool host_same(mirror_host *host, const mirror_labels *a, const mirror_labels *b) {
  if (a->handle == b->handle)
    return true;
  label_request request = {(r_host *)host, .first = a, .second = b};
  SEXP same = guarded(request.self, compare, &request);
  return same && LOGICAL_ELT(same, 0);
}

/* ---- Interrupts and printing ---- */

static SEXP check_interrupt(void *unused) {
  (void)unused;
  R_CheckUserInterrupt();
  return R_NilValue;
}

static bool host_interrupted(mirror_host *host) {
  return guarded((r_host *)host, check_interrupt, NULL) == NULL;
}

static SEXP print_text(void *text) {
  Rprintf("%s", *(const char **)text);
  R_FlushConsole();
  return R_NilValue;
}

static void host_print(mirror_host *host, const char *text) {
  guarded((r_host *)host, print_text, (void *)&text);
}

/* ---- The entry point ---- */

typedef struct {
  mirror_code code;
  mirror_error error;
  mirror_reply reply;
} outcome;

static SEXP condition(const char *type, const char *id, const char *message) {
  const char *const text[] = {type, id, message};
  return value_to_r(&(mirror_value){.kind = MIRROR_TEXT, .rows = 3, .columns = 1, .text = text});
}

/* A list of the value, followed by the conditions that R is to raise. */
static SEXP pack_outcome(void *data) {
  const outcome *run = data;
  const size_t count = run->code == MIRROR_OK ? run->reply.warning_count : 1;
  SEXP packed = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)count + 1));
  if (run->code == MIRROR_OK) {
    SET_VECTOR_ELT(packed, 0, value_to_r(&run->reply.value));
    for (size_t i = 0; i < count; i++) {
      const mirror_warning *warning = &run->reply.warnings[i];
      SET_VECTOR_ELT(packed, (R_xlen_t)i + 1, condition("warning", warning->id, warning->text));
    }
  } else {
    const char *id = mirror_host_error_id(run->code);
    SET_VECTOR_ELT(packed, 1, condition("error", id, run->error.message));
  }
  UNPROTECT(1);
  return packed;
}

static void open_store(r_store *store, SEXP keep) {
  store->keep = keep;
  store->used = 0;
}

static SEXP run(SEXP command, SEXP arguments, SEXP interactive) {
  const char *name = CHAR(PROTECT(Rf_asChar(command)));
  r_store lasting, passing;
  open_store(&lasting, PROTECT(Rf_list1(R_NilValue)));
  open_store(&passing, PROTECT(Rf_list1(R_NilValue)));
  const mirror_value values = value_from_r(arguments, "", &lasting);
  r_host self = {.host = {.call = host_call,
                          .interrupted = host_interrupted,
                          .print = host_print,
                          .spell = host_spell,
                          .same = host_same,
                          .interactive = Rf_asLogical(interactive) == TRUE},
                 .lasting = &lasting,
                 .passing = &passing};
  self.jump = PROTECT(R_MakeUnwindCont());
  self.mark = vmaxget();

  mirror_pool pool = {0};
  outcome result = {.code = MIRROR_OK};
  result.code = mirror_host_run(&self.host, &pool, name, &values, &result.reply, &result.error);
  SEXP packed = guarded(&self, pack_outcome, &result);
  mirror_pool_free(&pool);
  if (self.jumping)
    R_ContinueUnwind(self.jump);
  UNPROTECT(4);
  return packed;
}

attribute_visible void R_init_mirroropt(DllInfo *library);

void R_init_mirroropt(DllInfo *library) {
  /* The cast through void (*)(void) tells the compiler that the change of type is meant. */
  static const R_CallMethodDef routines[] = {{"run", (DL_FUNC)(void (*)(void))run, 3},
                                             {NULL, NULL, 0}};
  R_registerRoutines(library, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
  /* R CMD check --as-cran sets this, and CRAN allows two threads. */
  const char *limited = getenv("_R_CHECK_LIMIT_CORES_");
  if (limited && *limited && strcasecmp(limited, "false") != 0)
    mirror_cap_threads(2);
}
