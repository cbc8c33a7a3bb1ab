/* What every layer of one call shares: kernels, threads, the clock, and the first error. */
#ifndef MIRROR_CONTEXT_H
#define MIRROR_CONTEXT_H

#include "base/error.h"
#include "base/warnings.h"
#include "kernels/simd.h"

typedef struct {
  const mirror_kernels *kernels;
  size_t threads; /* for our own loops */
  bool borrowed;  /* they are the BLAS's, not OpenMP's */
  /* Once this is set no callback is called again, evaluations give NaN, and loops wind up. */
  mirror_error error;
  mirror_warnings warnings;
  mirror_interrupt *interrupt;
  void *interrupt_data;
  double now, next_poll, deadline;
  /* The paper's maps and iterates are asked for, which depend on how the set is stated. Otherwise
   * it may be restated, and its centre sought in any metric. */
  bool literal;
  double row_work; /* what solving for linear constraints has cost, in entries of a matrix read */
} mirror_context;

void mirror_context_init(mirror_context *context);

double mirror_seconds(void);

/* Whether to stop now, for an error, an interrupt or the deadline. Updates `now`. */
bool mirror_halted(mirror_context *context);

/* Records that the callback `name` failed. */
void mirror_callback_failed(mirror_context *context, const char *name);

#endif
