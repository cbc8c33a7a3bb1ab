#define _POSIX_C_SOURCE 200809L
#include "kernels/threads.h"
#include "base/fewer.h"

#ifdef _OPENMP
#include <fcntl.h>
#include <omp.h>

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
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

/* Under a cap on memory, libgomp ends the process if it cannot make a thread, and OpenBLAS waits
 * for ever for that thread's buffer. */
static bool has_room(size_t threads) {
  struct rlimit space, data;
  if (!getrlimit(RLIMIT_AS, &space) && !getrlimit(RLIMIT_DATA, &data) &&
      space.rlim_cur == RLIM_INFINITY && data.rlim_cur == RLIM_INFINITY)
    return true;
  void *volatile trial = malloc(threads << 28U);
  const bool room = trial;
  free(trial);
  return room;
}

size_t mirror_threads(size_t wanted) {
  if (wanted == 1 || omp_in_parallel() || may_be_forked())
    return 1;
  const size_t processors = (size_t)omp_get_num_procs();
  const size_t threads = mirror_fewer(wanted ? wanted : (size_t)omp_get_max_threads(), processors);
  return has_room(threads) ? threads : 1;
}
#else
size_t mirror_threads(size_t wanted) {
  (void)wanted;
  return 1;
}
#endif

typedef struct {
  mirror_task *task;
  const void *job;
  size_t part, parts;
} share;

#ifdef __ELF__
/* Null with any other BLAS. The last is only in OpenBLAS's builds with POSIX threads: it calls the
 * function on each of `count` arguments, `stride` bytes apart, and waits for them all. */
int openblas_get_num_threads(void) __attribute__((weak));
void openblas_set_num_threads(int threads) __attribute__((weak));
int gotoblas_pthread(int count, void (*function)(void *), void *arguments, int stride)
    __attribute__((weak));
#else
static int (*const openblas_get_num_threads)(void) = NULL;
static void (*const openblas_set_num_threads)(int) = NULL;
static int (*const gotoblas_pthread)(int, void (*)(void *), void *, int) = NULL;
#endif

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

size_t mirror_blas_threads(void) {
  return gotoblas_pthread && openblas_get_num_threads
             ? mirror_fewer((size_t)openblas_get_num_threads(), MIRROR_MOST_PARTS)
             : 0;
}

static void run_share(void *argument) {
  const share *own = argument;
  own->task(own->job, own->part, own->parts);
}

void mirror_share(size_t parts, bool borrowed, mirror_task *task, const void *job) {
  if (parts == 1) {
    task(job, 0, 1);
  } else if (borrowed) {
    share shares[MIRROR_MOST_PARTS];
    for (size_t part = 0; part < parts; part++)
      shares[part] = (share){task, job, part, parts};
    gotoblas_pthread((int)parts, run_share, shares, sizeof *shares);
  } else {
#pragma omp parallel for num_threads(parts)
    for (size_t part = 0; part < parts; part++)
      task(job, part, parts);
  }
}
