/* Suggestions for misspelt names. */
#ifndef MIRROR_NEAREST_H
#define MIRROR_NEAREST_H

#include <stddef.h>

/* The candidate that the fewest edits turn `name` into, whatever the letter case; count > 0. */
const char *mirror_nearest(const char *name, const char *const *candidates, size_t count);

#endif
