#define _POSIX_C_SOURCE 200809L
#include "kernels/threads.h"
#include "kernels/fork.h"
#include "kernels/vector.h"
#include <stdint.h>

static size_t cap = SIZE_MAX;

void mirror_cap_threads(size_t most) {
  cap = most;
}

size_t mirror_thread_cap(void) {
  return cap;
}

#ifdef _OPENMP
#include <omp.h>

#ifdef _WIN32
static bool has_room(size_t threads) {
  (void)threads;
  return true;
}
#else
#include <stdlib.h>
#include <sys/resource.h>

/* What a thread may take: its stack, its arena in malloc, and its buffer in OpenBLAS. */
static const size_t bytes_per_thread = (size_t)256 << 20U;

/* Under a cap on memory, libgomp ends the process if it cannot make a thread, and OpenBLAS waits
 * for ever for that thread's buffer. */
static bool has_room(size_t threads) {
  struct rlimit space, data;
  if (!getrlimit(RLIMIT_AS, &space) && !getrlimit(RLIMIT_DATA, &data) &&
      space.rlim_cur == RLIM_INFINITY && data.rlim_cur == RLIM_INFINITY)
    return true;
  void *volatile trial = calloc(threads, bytes_per_thread);
  const bool room = trial;
  free(trial);
  return room;
}
#endif

size_t mirror_threads(size_t wanted) {
  if (wanted == 1 || omp_in_parallel() || mirror_forked())
    return 1;
  const size_t most = mirror_fewer((size_t)omp_get_num_procs(), (size_t)omp_get_thread_limit());
  const size_t threads =
      mirror_fewer(wanted ? wanted : (size_t)omp_get_max_threads(), mirror_fewer(most, cap));
  return has_room(threads) ? threads : 1;
}
#else
size_t mirror_threads(size_t wanted) {
  (void)wanted;
  return 1;
}
#endif

void mirror_choose_threads(mirror_context *context, size_t wanted, mirror_workload work) {
  const size_t lent = mirror_blas_threads();
  const bool large = work.dense_entries >= 2 * (size_t)MIRROR_DENSE_SHARE ||
                     work.sparse_entries >= 2 * (size_t)MIRROR_SPARSE_SHARE ||
                     work.dimension >= MIRROR_LONG_VECTOR;
  context->borrowed = lent > 1;
  if (context->borrowed)
    context->threads = wanted ? mirror_fewer(wanted, lent) : lent;
  else if (large && !work.nested && !(work.dense_entries && mirror_blas_has_private_threads()))
    context->threads = mirror_threads(wanted);
}

typedef struct {
  mirror_task *task;
  const void *job;
  size_t part, parts;
} share;

static void run_share(void *argument) {
  const share *own = argument;
  own->task(own->job, own->part, own->parts);
}

void mirror_share(size_t parts, bool borrowed, mirror_task *task, const void *job) {
  if (parts > 1 && borrowed) {
    share shares[MIRROR_MOST_PARTS];
    for (size_t part = 0; part < parts; part++)
      shares[part] = (share){task, job, part, parts};
    mirror_blas_run(parts, run_share, shares, sizeof *shares);
  } else if (parts > 1 && !mirror_forked()) { /* a solver may have been made before the fork */
#pragma omp parallel for num_threads(parts)
    for (size_t part = 0; part < parts; part++)
      task(job, part, parts);
  } else {
    for (size_t part = 0; part < parts; part++)
      task(job, part, parts);
  }
}
