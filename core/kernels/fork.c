#define _POSIX_C_SOURCE 200809L
#include "kernels/fork.h"

#ifdef _WIN32
bool mirror_forked(void) {
  return false;
}
#else
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The process that loaded the library, or 0 if that was a forked child already. */
static pid_t original;

/* A fork before the library was loaded leaves no trace in it. Linux shows even that one in the
 * process's flags, where they can be read. */
static bool flagged_as_forked(void) {
  enum { FLAGS_FIELD = 7, FORKED_WITHOUT_EXEC = 0x40 };
  FILE *file = fopen("/proc/self/stat", "r");
  if (!file)
    return false;
  char status[256];
  const char *field = fgets(status, sizeof status, file) ? strrchr(status, ')') : NULL;
  (void)fclose(file);
  for (int i = 0; field && i < FLAGS_FIELD; i++)
    field = strchr(field + 1, ' ');
  return field && (strtoul(field, NULL, 10) & FORKED_WITHOUT_EXEC);
}

__attribute__((constructor)) static void note_process(void) {
  original = flagged_as_forked() ? 0 : getpid();
}

bool mirror_forked(void) {
  return getpid() != original;
}
#endif
