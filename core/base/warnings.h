/* The warnings that a call collects for its result. */
#ifndef MIRROR_WARNINGS_H
#define MIRROR_WARNINGS_H

#include <mirroropt.h>

enum { MIRROR_MAX_WARNINGS = 6, MIRROR_LONGEST_WARNING = 512 };

/* The items point into it, so it is not to be copied: see mirror_warn_of_all. */
typedef struct {
  size_t count;
  mirror_warning items[MIRROR_MAX_WARNINGS];
  char texts[MIRROR_MAX_WARNINGS][MIRROR_LONGEST_WARNING];
} mirror_warnings;

/* Keeps the first warning of each id, with a copy of its text. NULL is no warning. */
void mirror_warn(mirror_warnings *warnings, const char *id, const char *text);
void mirror_warn_of_all(mirror_warnings *warnings, size_t count, const mirror_warning *items);

#endif
