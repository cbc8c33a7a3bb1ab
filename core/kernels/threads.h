/* Threads. OpenMP's and the BLAS's both spin while they wait, and a solve that alternates between
 * the two pools runs several times slower. So our loops borrow the BLAS's where it lends them. */
#ifndef MIRROR_THREADS_H
#define MIRROR_THREADS_H

#include "kernels/blas.h"
#include "kernels/context.h"

/* The fewest entries of a matrix for which one more thread pays. */
enum { MIRROR_SPARSE_SHARE = 25000, MIRROR_DENSE_SHARE = 100000 };

/* The most threads that share a pass over a matrix, or are borrowed. */
enum { MIRROR_MOST_PARTS = 16 };

/* A cap on the threads of every later call, the BLAS's included. It starts as SIZE_MAX. */
void mirror_cap_threads(size_t most);
size_t mirror_thread_cap(void);

/* The OpenMP threads that may run when `wanted` are asked for, or the default for 0. */
size_t mirror_threads(size_t wanted);

/* What a solve passes over in each iteration. */
typedef struct {
  size_t dimension, dense_entries, sparse_entries;
  bool nested; /* it may itself run on one of OpenMP's threads */
} mirror_workload;

/* Sets the context's threads: at most `wanted`, or the default for 0. */
void mirror_choose_threads(mirror_context *context, size_t wanted, mirror_workload work);

/* Runs the task for each of the parts at once, on the BLAS's threads or on OpenMP's. */
typedef void mirror_task(const void *job, size_t part, size_t parts);
void mirror_share(size_t parts, bool borrowed, mirror_task *task, const void *job);

/* Where part number `part` of `parts` equal ones begins, on a multiple of a cache line's 8 numbers.
 */
static inline size_t mirror_split(size_t n, size_t part, size_t parts) {
  if (parts <= 1)
    return part ? n : 0;
  return part == parts ? n : n / 8 * part / parts * 8;
}

#endif
