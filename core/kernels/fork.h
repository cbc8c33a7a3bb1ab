/* A forked child inherits OpenMP's record of its threads without the threads, and would wait for
 * them for ever. */
#ifndef MIRROR_FORK_H
#define MIRROR_FORK_H

#include <stdbool.h>

/* Whether this process is such a child. */
bool mirror_forked(void);

#endif
