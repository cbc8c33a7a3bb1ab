/* How many threads to use. OpenMP's and the BLAS's both spin while they wait, so a solve gives its
 * work to one of the two pools and never alternates between them. */
#ifndef MIRROR_THREADS_H
#define MIRROR_THREADS_H

#include <stddef.h>

/* The OpenMP threads that may run when `wanted` are asked for, or the default for 0. */
size_t mirror_threads(size_t wanted);

/* Holds OpenBLAS to at most `limit` threads (0 for no limit), and returns what undoes that. */
int mirror_blas_limit(size_t limit);
void mirror_blas_restore(const int *previous);

/* Where part number `part` of `parts` equal ones begins, on a multiple of 8. */
static inline size_t mirror_split(size_t n, size_t part, size_t parts) {
  return part == parts ? n : n / 8 * part / parts * 8;
}

#endif
