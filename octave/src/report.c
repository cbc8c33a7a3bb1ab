/* Errors and warnings. mexErrMsgIdAndTxt and its kin would put the gateway's name before the text,
 * so these call Octave's own functions. */
#include "gateway.h"
#include <stdarg.h>
#include <stdio.h>

static void report(const char *function, const char *id, const char *text) {
  char identifier[64];
  (void)snprintf(identifier, sizeof identifier, "mirroropt:%s", id);
  mxArray *arguments[] = {mxCreateString(identifier), mxCreateString("%s"), mxCreateString(text)};
  mexCallMATLAB(0, NULL, 3, arguments, function);
}

void raise_error(const char *id, const char *format, ...) {
  char text[sizeof(mirror_error)];
  va_list values;
  va_start(values, format);
  (void)vsnprintf(text, sizeof text, format, values);
  va_end(values);
  report("error", id, text);
  /* Reached only if the user's path shadows `error`. */
  mexErrMsgTxt(text);
  __builtin_unreachable();
}

void raise_warning(const char *id, const char *text) {
  report("warning", id, text);
}
