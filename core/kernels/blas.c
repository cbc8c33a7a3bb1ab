#define _GNU_SOURCE /* dladdr */
#include "kernels/blas.h"
#include "base/fewer.h"
#include "kernels/fork.h"
#include "kernels/lapack.h"
#include "kernels/threads.h"
#include <stdatomic.h>

/* Each function is NULL where the BLAS lacks it. */
static struct {
  bool optimised;
  /* OpenBLAS's. Only its builds with POSIX threads have `run`. */
  int (*threads)(void), (*threading)(void);
  void (*set_threads)(int);
  int (*run)(int count, void (*function)(void *), void *arguments, int stride);
  /* Those of the OpenMP runtime that the BLAS is built on; they apply to the calling thread. */
  int (*openmp_threads)(void), (*openmp_levels)(void);
  void (*set_openmp_threads)(int), (*set_openmp_levels)(int);
} blas;

#ifndef _WIN32
#include <dlfcn.h>

/* The symbol, from the library that provides the routine or from those that it needs. A process
 * may hold other BLAS libraries too, which say nothing about ours. */
static void *beside(const void *routine, const char *symbol) {
  Dl_info info;
  void *library = dladdr(routine, &info) ? dlopen(info.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  if (!library)
    return NULL;
  void *address = dlsym(library, symbol);
  dlclose(library);
  return address;
}

static void *in_blas(const char *symbol) {
  return beside(__extension__(const void *) dsyrk_, symbol);
}

static void *in_blas_or_lapack(const char *symbol) {
  void *address = in_blas(symbol);
  return address ? address : beside(__extension__(const void *) dpotrf_, symbol);
}

#define FIND(function, symbol)                                                                     \
  (blas.function = __extension__(__typeof__(blas.function)) in_blas_or_lapack(symbol))

__attribute__((constructor)) static void identify(void) {
  /* OpenBLAS, FlexiBLAS, MKL, and Apple's Accelerate. */
  blas.optimised = in_blas("openblas_get_num_threads") || in_blas("flexiblas_list") ||
                   in_blas("MKL_Get_Version") || in_blas("SetBLASParamErrorProc");
  FIND(threads, "openblas_get_num_threads");
  FIND(set_threads, "openblas_set_num_threads");
  FIND(threading, "openblas_get_parallel");
  FIND(run, "gotoblas_pthread");
  FIND(openmp_threads, "omp_get_max_threads");
  FIND(set_openmp_threads, "omp_set_num_threads");
  FIND(openmp_levels, "omp_get_max_active_levels");
  FIND(set_openmp_levels, "omp_set_max_active_levels");
  (void)dlerror(); /* the host's next call is not to read of a symbol that we missed */
}
#endif

bool mirror_blas_optimised(void) {
  return blas.optimised;
}

bool mirror_blas_has_private_threads(void) {
  return blas.optimised && !blas.threading;
}

bool mirror_blas_reentrant(void) {
  return !blas.threading || blas.threading() != 0;
}

size_t mirror_blas_threads(void) {
  const size_t most = mirror_fewer(mirror_thread_cap(), MIRROR_MOST_PARTS);
  return blas.run ? mirror_fewer((size_t)blas.threads(), most) : 0;
}

void mirror_blas_run(size_t count, void (*function)(void *), void *arguments, size_t stride) {
  blas.run((int)count, function, arguments, (int)stride);
}

/* ---- Limits ---- */

/* A limit from here up is taken as none; OpenBLAS is built for fewer threads. */
enum { NO_LIMIT = 1024 };

static struct {
  atomic_flag lock;
  int original;     /* the BLAS's count before the first of the calls */
  int calls;        /* how many hold a limit, */
  int at[NO_LIMIT]; /* and how many hold each */
} limits = {.lock = ATOMIC_FLAG_INIT};

/* OpenBLAS's OpenMP build also sets the calling thread's own OpenMP count. */
static _Thread_local struct { int calls, original; } own;

/* Counts a call in, with a change of 1, or out, with -1. */
static void change_limits(int limit, int change) {
  if (blas.openmp_threads && own.calls == 0)
    own.original = blas.openmp_threads();
  while (atomic_flag_test_and_set(&limits.lock))
    ;
  if (limits.calls == 0)
    limits.original = blas.threads();
  limits.calls += change;
  limits.at[limit] += change;
  int lowest = 1;
  while (lowest < limits.original && (lowest >= NO_LIMIT || limits.at[lowest] == 0))
    lowest++;
  if (blas.openmp_threads || lowest != blas.threads())
    blas.set_threads(lowest);
  atomic_flag_clear(&limits.lock);
  own.calls += change;
  if (blas.openmp_threads && own.calls == 0)
    blas.set_openmp_threads(own.original);
}

int mirror_blas_limit(size_t limit) {
  limit = mirror_fewer(limit ? limit : NO_LIMIT, mirror_thread_cap());
  if (!blas.set_threads || limit >= NO_LIMIT)
    return 0;
  change_limits((int)limit, 1);
  return (int)limit;
}

void mirror_blas_restore(const int *held) {
  if (*held)
    change_limits(*held, -1);
}

/* ---- Forks ---- */

/* OpenBLAS heeds the count. BLIS asks for a count of its own, but copes with being refused. */
mirror_blas_call mirror_blas_enter(void) {
  if (!blas.openmp_threads || !mirror_forked())
    return (mirror_blas_call){0};
  const mirror_blas_call before = {blas.openmp_threads(), blas.openmp_levels()};
  blas.set_openmp_threads(1);
  blas.set_openmp_levels(0);
  return before;
}

void mirror_blas_leave(mirror_blas_call call) {
  if (call.threads) {
    blas.set_openmp_threads(call.threads);
    blas.set_openmp_levels(call.levels);
  }
}
