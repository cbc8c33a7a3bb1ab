/* Suggestions for misspelt names. */
#ifndef MIRROR_NEAREST_H
#define MIRROR_NEAREST_H

#include "base/error.h"

/* Reports `name` as an unknown `what`, such as "option". It suggests the nearest known name,
 * whatever the letter case, if that is close. Always false. */
bool mirror_refuse_unknown(const char *what, const char *name, const char *const *known,
                           size_t count, mirror_error *error);

#endif
