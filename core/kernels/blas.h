/* What kind of BLAS the library was loaded with, and that BLAS's threads. */
#ifndef MIRROR_BLAS_H
#define MIRROR_BLAS_H

#include <stdbool.h>
#include <stddef.h>

/* Whether it is one known to be optimised. Our own kernels stand in for any other. */
bool mirror_blas_optimised(void);

/* Whether it may run threads that our loops can neither borrow nor share through OpenMP. */
bool mirror_blas_has_private_threads(void);

/* Whether threads may call it at once. OpenBLAS's serial build can then give wrong numbers. */
bool mirror_blas_reentrant(void);

/* The threads that it lends at present, up to MIRROR_MOST_PARTS; 0 if it is not one that does. */
size_t mirror_blas_threads(void);

/* Calls the function on each of `count` arguments, `stride` bytes apart, on the lent threads. */
void mirror_blas_run(size_t count, void (*function)(void *), void *arguments, size_t stride);

/* Holds OpenBLAS to at most `limit` threads (0 for no limit), and returns what undoes that. Calls
 * may overlap in any order: the lowest limit holds, and the last to end restores the count. */
int mirror_blas_limit(size_t limit);
void mirror_blas_restore(const int *held);

/* In a forked child, a BLAS that is built on OpenMP keeps to one thread between these two. */
typedef struct {
  int threads, levels; /* OpenMP's settings before; zeros if they were not changed */
} mirror_blas_call;

mirror_blas_call mirror_blas_enter(void);
void mirror_blas_leave(mirror_blas_call call);

#endif
