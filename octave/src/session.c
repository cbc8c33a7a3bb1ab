/* The services that the core asks of Octave: callbacks, printing and Ctrl-C. */
#include "gateway.h"
#include <quit.h>
#include <unistd.h>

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
    inputs[i + 1] = store_hold(store, array_from_value(&arguments[i]));

  const bool first = kind == MIRROR_CALL_OBJECTIVE && session->objective_outputs == 0;
  const char *caller = first                         ? "__mirroropt_probe__"
                       : kind == MIRROR_CALL_MONITOR ? "__mirroropt_monitor__"
                                                     : "feval";
  const int wanted = first ? 3 : kind == MIRROR_CALL_OBJECTIVE ? session->objective_outputs : 1;
  mxArray *outputs[3] = {NULL};
  mexCallMATLAB(wanted, outputs, (int)count + 1, inputs, caller);

  if (first)
    session->objective_outputs = (int)mxGetScalar(store_hold(store, outputs[2]));
  for (int i = 0; i < 2; i++)
    results[i] = value_from_array(store, store_hold(store, outputs[i]));
  return true;
}

static bool interrupted(mirror_host *host) {
  (void)host;
  return *(volatile sig_atomic_t *)&octave_interrupt_state > 0;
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
