/* The iteration table and the progress line. */
#ifndef MIRROR_DISPLAY_H
#define MIRROR_DISPLAY_H

#include "driver/options.h"

typedef struct {
  const mirror_options *options;
  bool table, line;
  bool shown;       /* a progress line is on the screen */
  double next_line; /* in seconds from the start */
} mirror_display;

/* NULL options show nothing. */
mirror_display mirror_display_start(const mirror_options *options);

/* The table has every iteration up to 10, then every tenth up to 100, and so on. */
bool mirror_row_due(const mirror_display *display, size_t iteration);
void mirror_show_row(const mirror_display *display, const mirror_state *state);

static inline bool mirror_line_due(const mirror_display *display, double time) {
  return display->line && time >= display->next_line;
}

/* `total` is the number of columns, or 0 where `done` counts iterations. */
void mirror_show_line(mirror_display *display, size_t done, size_t total, double gap, double time);

/* Wipes the progress line. */
void mirror_display_end(mirror_display *display);

#endif
