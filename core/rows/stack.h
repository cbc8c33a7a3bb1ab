/* Matrices on some of the coordinates each, stacked into one on all of them. */
#ifndef MIRROR_STACK_H
#define MIRROR_STACK_H

#include "kernels/matrix.h"

typedef struct mirror_layer mirror_layer;
struct mirror_layer {
  const mirror_matrix *A;
  const int *coordinates; /* of its columns; NULL if they are all, in order */
  const mirror_layer *above;
};

/* The layers from the top down to `bottom`, with d columns. A single one on all coordinates is read
 * in place, and others are copied into the pool. */
bool mirror_stack(const mirror_layer *bottom, size_t d, mirror_pool *pool, mirror_matrix *out,
                  mirror_error *error);

#endif
