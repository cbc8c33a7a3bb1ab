/* The proof that a program has no minimum. */
#ifndef MIRROR_RAY_H
#define MIRROR_RAY_H

#include "interior/program.h"

/* Whether the objective falls at a steady rate along a direction that no limit stops and in which H
 * is 0. Each of these is checked against the program's own numbers, to the rounding of its terms.
 */
bool mirror_has_ray(const mirror_program *program, mirror_context *context);

#endif
