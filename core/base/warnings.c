#include "base/warnings.h"
#include <string.h>

void mirror_warn(mirror_warnings *warnings, const char *id, const char *text) {
  for (size_t i = 0; i < warnings->count; i++)
    if (strcmp(warnings->items[i].id, id) == 0)
      return;
  if (warnings->count < MIRROR_MAX_WARNINGS)
    warnings->items[warnings->count++] = (mirror_warning){id, text};
}
