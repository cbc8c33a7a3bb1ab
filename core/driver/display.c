#include "driver/display.h"
#include <stdio.h>

/* In seconds: a short run shows no line, and a long one is not slowed by it. */
static const double first_line = 2, line_interval = 0.25;
enum { WIDTH = 70 };

static void print(const mirror_display *display, const char *text) {
  display->options->printer(text, display->options->printer_data);
}

mirror_display mirror_display_start(const mirror_options *options) {
  if (!options || !options->printer)
    return (mirror_display){0};
  return (mirror_display){.options = options,
                          .table = mirror_number_or(options, MIRROR_OPT_VERBOSE, 0) != 0,
                          .line =
                              options->interactive && !mirror_given(options, MIRROR_OPT_VERBOSE),
                          .next_line = first_line};
}

bool mirror_row_due(const mirror_display *display, size_t iteration) {
  while (display->table && iteration >= 10 && iteration % 10 == 0)
    iteration /= 10;
  return display->table && iteration < 10;
}

void mirror_show_row(const mirror_display *display, const mirror_state *state) {
  static const char *const marks[] = {"", "  restart", "  polish"};
  char text[2 * WIDTH];
  if (state->iteration == 0)
    print(display, "iteration              value        gap       step       time\n");
  (void)snprintf(text, sizeof text, "%9zu %18.10e %10.2e %10.2e %10.3f%s\n", state->iteration,
                 state->value, state->gap, state->step, state->time, marks[state->phase]);
  print(display, text);
}

static void overwrite(const mirror_display *display, const char *text, const char *end) {
  char line[2 * WIDTH];
  (void)snprintf(line, sizeof line, "\r%-*.*s%s", WIDTH, WIDTH, text, end);
  print(display, line);
}

void mirror_show_line(mirror_display *display, size_t done, size_t total, double gap, double time) {
  char text[2 * WIDTH];
  if (total)
    (void)snprintf(text, sizeof text, "%zu of %zu columns done, largest gap %.2e, %.1f s", done,
                   total, gap, time);
  else
    (void)snprintf(text, sizeof text, "iteration %zu, gap %.2e, %.1f s", done, gap, time);
  display->shown = true;
  display->next_line = time + line_interval;
  overwrite(display, text, "");
}

void mirror_display_end(mirror_display *display) {
  if (display->shown)
    overwrite(display, "", "\r");
  display->shown = false;
}
