/* __mirroropt__ (command, arguments...): the one way from Octave into the core. */
#include "gateway.h"
#include "interrupt.h"

_Static_assert(sizeof(octave_f77_int_type) == sizeof(int32_t),
               "mirroropt needs an Octave whose BLAS has 32-bit integers");

__attribute__((visibility("default"))) void mexFunction(int nlhs, mxArray *plhs[], int nrhs,
                                                        const mxArray *prhs[]) {
  (void)nlhs;
  char command[32];
  if (nrhs < 1 || !mxIsChar(prhs[0]) || mxGetString(prhs[0], command, sizeof command))
    raise_error("input", "the first argument must be the name of a command");

  MIRROR_SCOPED(session_close) octave_session session = session_open();
  const mirror_value arguments = bind_arguments(&session.call, command, prhs + 1, (size_t)nrhs - 1);
  mirror_reply reply = {0};
  mirror_error error;
  const mirror_code code =
      mirror_host_run(&session.host, &session.call.pool, command, &arguments, &reply, &error);
  resume_interrupt();
  if (code != MIRROR_OK)
    raise_error(mirror_host_error_id(code), "%s", error.message);

  for (size_t i = 0; i < reply.warning_count; i++)
    raise_warning(reply.warnings[i].id, reply.warnings[i].text);
  if (reply.value.kind != MIRROR_NONE)
    plhs[0] = array_from_value(&reply.value);
}
