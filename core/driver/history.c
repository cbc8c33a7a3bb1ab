#include "driver/history.h"
#include "kernels/vector.h"
#include <stdlib.h>

enum { FIRST_CAPACITY = 256, BASIC = 5, THEORY = 2, TRIANGLE = 3 };

void mirror_recorder_start(mirror_recorder *recorder, double stride, bool with_theory, size_t d) {
  static const char *const names[] = {"iteration", "value", "gap", "step", "time", "lyapunov",
                                      "bound",     "x1",    "x2",  "x3",   "phase"};
  recorder->stride = stride;
  recorder->rows = recorder->columns = 0;
  for (size_t i = 0; i < MIRROR_MOST_COLUMNS; i++)
    if (i < BASIC || i + 1 == MIRROR_MOST_COLUMNS ||
        (i < BASIC + THEORY ? with_theory : d == TRIANGLE))
      recorder->names[recorder->columns++] = names[i];
}

bool mirror_recorder_due(const mirror_recorder *recorder, size_t iteration) {
  return recorder->stride > 0 && fmod((double)iteration, recorder->stride) == 0;
}

static bool make_room(mirror_recorder *recorder, mirror_error *error) {
  const size_t columns = recorder->columns;
  if (recorder->rows == MIRROR_MOST_HISTORY) {
    recorder->rows /= 2;
    recorder->stride *= 2;
    for (size_t i = 1; i < recorder->rows; i++)
      mirror_copy(columns, recorder->data + 2 * i * columns, recorder->data + i * columns);
  }
  if (recorder->rows < recorder->capacity)
    return true;
  const size_t capacity = recorder->capacity ? 2 * recorder->capacity : FIRST_CAPACITY;
  double *data = realloc(recorder->data, capacity * columns * sizeof *data);
  if (!data)
    return MIRROR_FAIL(error, MIRROR_ENOMEM,
                       "not enough memory for `history`; give it a larger stride");
  recorder->data = data;
  recorder->capacity = capacity;
  return true;
}

bool mirror_record(mirror_recorder *recorder, const mirror_state *state, const double theory[2],
                   mirror_error *error) {
  const size_t columns = recorder->columns;
  const double basic[BASIC] = {(double)state->iteration, state->value, state->gap, state->step,
                               state->time};
  if (recorder->rows && recorder->data[(recorder->rows - 1) * columns] == basic[0])
    recorder->rows--;
  if (!make_room(recorder, error))
    return false;
  double *row = recorder->data + columns * recorder->rows++;
  const size_t points = state->x->size == TRIANGLE ? TRIANGLE : 0;
  mirror_copy(BASIC, basic, row);
  mirror_copy(columns - 1 - BASIC - points, theory, row + BASIC);
  mirror_copy(points, state->x->data, row + columns - 1 - points);
  row[columns - 1] = state->phase;
  return true;
}

void mirror_recorder_free(mirror_recorder *recorder) {
  free(recorder->data);
}

gsl_vector_view mirror_history_column(const mirror_history *history, const char *name) {
  gsl_vector_view view = {{0}};
  for (size_t j = 0; history && name && history->rows && j < history->columns; j++) {
    if (strcmp(history->names[j], name) == 0) {
      view.vector = mirror_view(history->data + j, history->rows);
      view.vector.stride = history->columns;
    }
  }
  return view;
}
