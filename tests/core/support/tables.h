/* The rows that the suites cross with each other. A new domain joins them all through one row. */
#ifndef TESTS_TABLES_H
#define TESTS_TABLES_H

#include "harness.h"

/* The sets that have one of the paper's maps come first, and of those the capped simplex last: its
 * map alone reaches the boundary, so that some theorems do not cover it. */
enum { SMOOTH_MAPS = 9, PAPER_MAPS = 10, SETS = 17, GEOMETRIES = PAPER_MAPS + SETS };

/* These draw their bounds, and add their name to the context. */
convex_set set_row(size_t row, size_t d);
/* Each set with the paper's map, and then each with the projection. */
geometry geometry_row(size_t row, size_t d);
method_kind method_row(size_t *index);

/* Whether plant() takes this pair. */
bool can_plant(loss_kind kind, const convex_set *set);
/* A well-conditioned problem, with three rows for each coordinate. */
problem easy_problem(loss_kind kind, place where, convex_set set);

#endif
