/* The table of recorded iterations. It grows with the run, up to a limit. */
#ifndef MIRROR_HISTORY_H
#define MIRROR_HISTORY_H

#include "base/error.h"

/* At this many rows every second one is dropped, and the stride doubles. */
enum { MIRROR_MOST_HISTORY = 1 << 23, MIRROR_MOST_COLUMNS = 11 };

typedef struct {
  double stride; /* 0 for no history */
  size_t rows, capacity, columns;
  const char *names[MIRROR_MOST_COLUMNS];
  double *data;
} mirror_recorder;

/* Keeps the memory of an earlier run. */
void mirror_recorder_start(mirror_recorder *recorder, double stride, bool with_theory, size_t d);

bool mirror_recorder_due(const mirror_recorder *recorder, size_t iteration);

/* `theory` is the Lyapunov function and the bound. A second row for an iteration replaces the
 * first.
 */
bool mirror_record(mirror_recorder *recorder, const mirror_state *state, const double theory[2],
                   mirror_error *error);

void mirror_recorder_free(mirror_recorder *recorder);

#endif
