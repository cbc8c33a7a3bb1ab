/* Solving one problem for each right-hand side. */
#ifndef MIRROR_COLUMNS_H
#define MIRROR_COLUMNS_H

#include "driver/start.h"

mirror_result *mirror_solve_columns(const char *method, const mirror_objective *objective,
                                    mirror_origin origin, const mirror_domain *domain,
                                    const mirror_options *options, mirror_error *error);

#endif
