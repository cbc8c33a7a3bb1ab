/* Solving in one call. */
#ifndef MIRROR_SOLVE_H
#define MIRROR_SOLVE_H

#include "driver/start.h"

mirror_result *mirror_solve(const char *method, const mirror_objective *objective,
                            mirror_origin origin, const mirror_domain *domain,
                            const mirror_options *options, mirror_error *error);

#endif
