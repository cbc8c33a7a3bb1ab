#include "base/warnings.h"
#include <stdio.h>
#include <string.h>

void mirror_warn(mirror_warnings *warnings, const char *id, const char *text) {
  for (size_t i = 0; i < warnings->count; i++)
    if (strcmp(warnings->items[i].id, id) == 0)
      return;
  if (!text || warnings->count == MIRROR_MAX_WARNINGS)
    return;
  char *copy = warnings->texts[warnings->count];
  (void)snprintf(copy, MIRROR_LONGEST_WARNING, "%s", text);
  warnings->items[warnings->count++] = (mirror_warning){id, copy};
}

void mirror_warn_of_all(mirror_warnings *warnings, size_t count, const mirror_warning *items) {
  for (size_t i = 0; i < count; i++)
    mirror_warn(warnings, items[i].id, items[i].text);
}
