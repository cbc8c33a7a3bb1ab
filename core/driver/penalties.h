/* Where an objective's penalties meet its evaluator and the domain. */
#ifndef MIRROR_PENALTIES_H
#define MIRROR_PENALTIES_H

#include "driver/problem.h"

/* Adds up the penalties and gives them to the problem's evaluator and geometry. */
bool mirror_join_penalties(mirror_problem *problem);

/* Moves x, a point of the set, to one where the penalties are finite, or says that there is none.
 * `work` is a vector. */
bool mirror_enter_penalties(mirror_problem *problem, double *x, double *work);

#endif
