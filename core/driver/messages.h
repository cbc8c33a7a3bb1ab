/* What a result says of itself: what happened, and what to try. */
#ifndef MIRROR_MESSAGES_H
#define MIRROR_MESSAGES_H

#include "driver/state.h"

/* Whether a run that ends so has not done what was asked. */
bool mirror_falls_short(const mirror_solver *solver, mirror_status status);

/* Of one run, or of many. NULL if memory ran out. */
const char *mirror_describe(const mirror_solver *solver, mirror_pool *pool);
const char *mirror_describe_many(const mirror_result *result, const mirror_solver *solver,
                                 mirror_pool *pool);

#endif
