/* The services that the core asks of Octave: callbacks, printing and Ctrl-C. */
#include "gateway.h"
#include "interrupt.h"
#include <unistd.h>

struct known_objective {
  const void *handle;
  int outputs; /* 1 or 2; 0 until the first evaluation */
  known_objective *next;
};

static int *outputs_of(octave_session *session, const mirror_value *function) {
  known_objective *known = session->objectives;
  while (known && known->handle != function->handle)
    known = known->next;
  if (!known) {
    known = store_alloc(&session->call, 1, sizeof *known);
    *known = (known_objective){function->handle, 0, session->objectives};
    session->objectives = known;
  }
  return &known->outputs;
}

/* Octave may borrow the numbers that mexCallMATLAB passes, and a callback may keep its arguments
 * for longer than we do. The result of an operation is Octave's own. */
static mxArray *lasting_array(const mirror_value *value) {
  if (value->kind == MIRROR_LIST)
    return struct_from_list(value, lasting_array);
  mxArray *array = array_from_value(value);
  if (value->kind != MIRROR_REAL || mxIsScalar(array))
    return array;
  mxArray *factors[] = {array, mxCreateDoubleScalar(1)}, *product = NULL;
  mexCallMATLAB(1, &product, 2, factors, "times");
  mxDestroyArray(factors[0]);
  mxDestroyArray(factors[1]);
  return product;
}

/* mexCallMATLABWithTrap would lose the message and identifier of a callback's error. With the plain
 * call the error passes through the core as it is, so this never reports a failure. */
static bool call(mirror_host *host, const mirror_value *function, mirror_call kind,
                 const mirror_value *arguments, size_t count, mirror_value results[2]) {
  octave_session *session = (octave_session *)host;
  value_store *store = &session->callback;
  store_empty(store);

  mxArray **inputs = store_alloc(store, count + 1, sizeof(mxArray *));
  inputs[0] = (mxArray *)function->handle;
  for (size_t i = 0; i < count; i++)
    inputs[i + 1] = store_hold(store, lasting_array(&arguments[i]));

  int *known = kind == MIRROR_CALL_OBJECTIVE ? outputs_of(session, function) : NULL;
  const bool first = known && *known == 0;
  const char *caller = first                         ? "__mirroropt_probe__"
                       : kind == MIRROR_CALL_MONITOR ? "__mirroropt_monitor__"
                                                     : "feval";
  const int wanted = first ? 3 : known ? *known : 1;
  mxArray *outputs[3] = {NULL};
  mexCallMATLAB(wanted, outputs, (int)count + 1, inputs, caller);

  if (first)
    *known = (int)mxGetScalar(store_hold(store, outputs[2]));
  for (int i = 0; i < 2; i++)
    results[i] = value_from_array(store, store_hold(store, outputs[i]));
  return true;
}

static bool interrupted(mirror_host *host) {
  (void)host;
  return catch_interrupt();
}

static void print(mirror_host *host, const char *text) {
  (void)host;
  mexPrintf("%s", text);
  /* The progress line has no newline to flush it. */
  mexEvalString("[~] = fflush (stdout);");
}

/* Asked once: the system call takes longer than reading a small problem. */
static bool prints_to_terminal(void) {
  static int answer = -1;
  if (answer < 0)
    answer = isatty(STDOUT_FILENO);
  return answer;
}

octave_session session_open(void) {
  return (octave_session){.host = {.call = call,
                                   .interrupted = interrupted,
                                   .print = print,
                                   .interactive = prints_to_terminal(),
                                   .fold_case = true}};
}

/* The arrays are left to Octave, which frees them when the gateway returns or throws. */
void session_close(octave_session *session) {
  mirror_pool_free(&session->call.pool);
  mirror_pool_free(&session->callback.pool);
}
