#define _POSIX_C_SOURCE 200809L
#include "kernels/threads.h"

#ifdef _OPENMP
#include <fcntl.h>
#include <omp.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A forked child inherits OpenMP's record of its threads without the threads, and would wait for
 * them for ever. Linux marks such a process in its flags; where they cannot be read, one thread is
 * the safe answer. */
static bool may_be_forked(void) {
  enum { FLAGS_FIELD = 7, FORKED_WITHOUT_EXEC = 0x40 };
  char status[256] = {0};
  const int file = open("/proc/self/stat", O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return true;
  const bool was_read = read(file, status, sizeof status - 1) > 0;
  close(file);
  const char *field = was_read ? strrchr(status, ')') : NULL;
  for (int i = 0; field && i < FLAGS_FIELD; i++)
    field = strchr(field + 1, ' ');
  return !field || (strtoul(field, NULL, 10) & FORKED_WITHOUT_EXEC);
}

size_t mirror_threads(size_t wanted) {
  if (wanted == 1 || omp_in_parallel() || may_be_forked())
    return 1;
  const size_t processors = (size_t)omp_get_num_procs();
  const size_t threads = wanted ? wanted : (size_t)omp_get_max_threads();
  return threads < processors ? threads : processors;
}
#else
size_t mirror_threads(size_t wanted) {
  (void)wanted;
  return 1;
}
#endif

#ifdef __ELF__
/* Null with any other BLAS. */
int openblas_get_num_threads(void) __attribute__((weak));
void openblas_set_num_threads(int threads) __attribute__((weak));

/* Only a call that lowered the count restores it, so overlapping calls leave it as it was. */
int mirror_blas_limit(size_t limit) {
  const int current = limit && openblas_get_num_threads ? openblas_get_num_threads() : 0;
  if ((size_t)current <= limit)
    return 0;
  openblas_set_num_threads((int)limit);
  return current;
}

void mirror_blas_restore(const int *previous) {
  if (*previous)
    openblas_set_num_threads(*previous);
}
#else
int mirror_blas_limit(size_t limit) {
  (void)limit;
  return 0;
}

void mirror_blas_restore(const int *previous) {
  (void)previous;
}
#endif
