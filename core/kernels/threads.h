/* Threads. OpenMP's and the BLAS's both spin while they wait, and a solve that alternates between
 * the two pools runs several times slower. So our loops borrow the BLAS's where it lends them. */
#ifndef MIRROR_THREADS_H
#define MIRROR_THREADS_H

#include <stdbool.h>
#include <stddef.h>

/* The fewest entries of a matrix for which one more thread pays. */
enum { MIRROR_SPARSE_SHARE = 25000, MIRROR_DENSE_SHARE = 100000 };

/* The most threads that share a pass over a matrix, or are borrowed. */
enum { MIRROR_MOST_PARTS = 16 };

/* The OpenMP threads that may run when `wanted` are asked for, or the default for 0. */
size_t mirror_threads(size_t wanted);

/* The threads that the BLAS lends at present, up to MIRROR_MOST_PARTS; 0 if it is not one that
 * does. */
size_t mirror_blas_threads(void);

/* Runs the task for each of the parts at once, on the BLAS's threads or on OpenMP's. */
typedef void mirror_task(const void *job, size_t part, size_t parts);
void mirror_share(size_t parts, bool borrowed, mirror_task *task, const void *job);

/* Holds OpenBLAS to at most `limit` threads (0 for no limit), and returns what undoes that. */
int mirror_blas_limit(size_t limit);
void mirror_blas_restore(const int *previous);

/* Where part number `part` of `parts` equal ones begins, on a multiple of 8. */
static inline size_t mirror_split(size_t n, size_t part, size_t parts) {
  return part == parts ? n : n / 8 * part / parts * 8;
}

#endif
