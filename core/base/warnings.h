/* The warnings that a call collects for its result. */
#ifndef MIRROR_WARNINGS_H
#define MIRROR_WARNINGS_H

#include <mirroropt.h>

enum { MIRROR_MAX_WARNINGS = 6 };

typedef struct {
  size_t count;
  mirror_warning items[MIRROR_MAX_WARNINGS];
} mirror_warnings;

/* Keeps the first warning of each id. The texts are not copied. */
void mirror_warn(mirror_warnings *warnings, const char *id, const char *text);

#endif
