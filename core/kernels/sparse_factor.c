#define _GNU_SOURCE /* RTLD_DEFAULT */
#include "kernels/sparse_factor.h"

#ifdef MIRROR_HAVE_CHOLMOD
#include "kernels/blas.h"
#include <cholmod.h>
#include <math.h>
#include <string.h>

typedef SuiteSparse_long wide;

struct mirror_sparse_factor {
  mirror_context *context;
  const mirror_matrix *upper;
  size_t n, positive;
  mirror_factor_size size;
  cholmod_common common;
  cholmod_factor *L;
  /* The matrix in the factor's order, as the triangle that its kind of factorisation reads.
   * cholmod_l_factorize would allocate and form it anew each time, by up to two transpositions. */
  cholmod_sparse ordered;
  int *source; /* where each of its entries is in `upper` */
  double *work;
  double *inverse_pivots; /* of a simplicial factor */
  double *block_work;     /* of a supernodal one */
};

#define QUOTED(number) #number
#define DOTTED(main, sub, subsub) QUOTED(main) "." QUOTED(sub) "." QUOTED(subsub)

const char *mirror_sparse_factor_version(void) {
  return DOTTED(CHOLMOD_MAIN_VERSION, CHOLMOD_SUB_VERSION, CHOLMOD_SUBSUB_VERSION);
}

/* Whether CHOLMOD's last call ended without an error. A bad pivot is only a warning. */
static bool check_status(const mirror_sparse_factor *factor) {
  const int status = factor->common.status;
  mirror_error *error = &factor->context->error;
  if (status == CHOLMOD_OUT_OF_MEMORY || status == CHOLMOD_TOO_LARGE)
    return mirror_check_pool(&(mirror_pool){.failed = true}, error);
  return status >= CHOLMOD_OK || MIRROR_REFUSE(error, "CHOLMOD failed with status %d", status);
}

/* ---- Threads ---- */

/* The supernodal factorisation copies its blocks in OpenMP loops. Their threads would spin beside
 * the BLAS's, ignore the option `threads`, and be waited for in vain in a forked child. So they get
 * one thread. Newer versions have a setting for that; older ones always ask for four. */
#define HAS_THREAD_SETTING (CHOLMOD_MAIN_VERSION >= 5)

/* The OpenMP runtime of an older CHOLMOD, which may have one when we do not; NULL if none. */
static struct {
  int (*threads)(void), (*levels)(void);
  void (*set_threads)(int), (*set_levels)(int);
} openmp;

#if !HAS_THREAD_SETTING && !defined(_WIN32)
#include <dlfcn.h>

/* Of several runtimes in a process, the loader binds CHOLMOD to the first, which this finds too. */
#define FIND(function, symbol)                                                                     \
  (openmp.function = __extension__(__typeof__(openmp.function)) dlsym(RTLD_DEFAULT, symbol))

__attribute__((constructor)) static void find_openmp(void) {
  FIND(threads, "omp_get_max_threads");
  FIND(set_threads, "omp_set_num_threads");
  FIND(levels, "omp_get_max_active_levels");
  FIND(set_levels, "omp_set_max_active_levels");
  (void)dlerror(); /* the host's next call is not to read of a symbol that we missed */
}
#endif

typedef struct {
  int threads, levels;
} openmp_settings;

/* Allows the calling thread no parallel region, and returns the settings before. A BLAS that is
 * built on OpenMP must see the count fall too, or it would wait for threads that it did not get. */
static openmp_settings suspend_openmp(void) {
  if (!openmp.set_levels)
    return (openmp_settings){0};
  const openmp_settings before = {openmp.threads(), openmp.levels()};
  openmp.set_threads(1);
  openmp.set_levels(0);
  return before;
}

/* Older runtimes share the levels among threads, so a 0 may be another factor's, and not to keep.
 */
static void resume_openmp(openmp_settings before) {
  if (before.threads)
    openmp.set_threads(before.threads);
  if (before.levels)
    openmp.set_levels(before.levels);
}

/* ---- Analysis ---- */

static void release(void *data) {
  mirror_sparse_factor *factor = data;
  cholmod_l_free_factor(&factor->L, &factor->common);
  cholmod_l_finish(&factor->common);
}

static void start_cholmod(cholmod_common *common, bool definite) {
  cholmod_l_start(common);
  common->print = 0;
  common->useGPU = 0;
#if HAS_THREAD_SETTING
  common->nthreads_max = 1;
#endif
  /* AMD alone, which sets dense rows aside. METIS takes over signals and reseeds rand(). */
  common->nmethods = 1;
  common->method[0].ordering = CHOLMOD_AMD;
  /* The supernodal factor is LL', which has no negative pivots, and it alone calls the BLAS. */
  const bool blocks = definite && mirror_blas_reentrant();
  common->supernodal = blocks ? CHOLMOD_AUTO : CHOLMOD_SIMPLICIAL;
  common->postorder = blocks; /* it serves only to find supernodes */
  common->quick_return_if_not_posdef = true;
  /* The pattern never changes, so the columns need no room to grow. */
  common->grow0 = 0;
  common->grow2 = 0;
}

/* Lays out `ordered` for the factor's permutation. `place` is work space for n numbers. */
static void order_pattern(mirror_sparse_factor *factor, const mirror_matrix *upper, wide *place) {
  const size_t n = factor->n;
  const wide *order = factor->L->Perm;
  const bool lower = factor->L->is_super;
  wide *start = factor->ordered.p, *row = factor->ordered.i;
  for (size_t k = 0; k < n; k++)
    place[order[k]] = (wide)k;
  memset(start, 0, (n + 1) * sizeof *start);
  for (size_t j = 0; j < n; j++)
    for (int p = upper->start[j]; p < upper->start[j + 1]; p++) {
      const wide a = place[upper->row[p]], b = place[j];
      start[(a < b) == lower ? a : b]++;
    }
  /* Each column is filled from its end, which leaves `start` at its beginning. */
  for (size_t k = 0; k < n; k++)
    start[k + 1] += start[k];
  for (size_t j = 0; j < n; j++)
    for (int p = upper->start[j]; p < upper->start[j + 1]; p++) {
      const wide a = place[upper->row[p]], b = place[j];
      const wide column = (a < b) == lower ? a : b, q = --start[column];
      row[q] = a + b - column;
      factor->source[q] = p;
    }
  factor->ordered.stype = lower ? -1 : 1;
}

static bool analyse(mirror_sparse_factor *factor, const mirror_matrix *upper, mirror_pool *pool) {
  const size_t n = factor->n, entries = mirror_matrix_entries(upper);
  mirror_error *error = &factor->context->error;
  wide *start = mirror_pool_alloc(pool, n + 1, sizeof *start);
  wide *row = mirror_pool_alloc(pool, entries, sizeof *row);
  if (!mirror_check_pool(pool, error))
    return false;
  for (size_t j = 0; j <= n; j++)
    start[j] = upper->start[j];
  for (size_t p = 0; p < entries; p++)
    row[p] = upper->row[p];
  factor->ordered = (cholmod_sparse){.nrow = n,
                                     .ncol = n,
                                     .nzmax = entries,
                                     .p = start,
                                     .i = row,
                                     .stype = 1,
                                     .itype = CHOLMOD_LONG,
                                     .xtype = CHOLMOD_PATTERN,
                                     .dtype = CHOLMOD_DOUBLE,
                                     .packed = true};
  const cholmod_factor *L = factor->L = cholmod_l_analyze(&factor->ordered, &factor->common);
  if (!check_status(factor))
    return false;
  /* CHOLMOD counts an addition beside each multiplication. */
  factor->size = (mirror_factor_size){L->is_super ? (double)L->xsize : factor->common.lnz,
                                      factor->common.fl / 2};

  factor->ordered.xtype = CHOLMOD_REAL;
  factor->ordered.x = mirror_pool_doubles(pool, entries);
  factor->source = mirror_pool_alloc(pool, entries, sizeof *factor->source);
  factor->work = mirror_pool_doubles(pool, n);
  if (L->is_super)
    factor->block_work = mirror_pool_doubles(pool, L->maxesize);
  else
    factor->inverse_pivots = mirror_pool_doubles(pool, n);
  wide *place = mirror_pool_alloc(pool, n, sizeof *place);
  if (!mirror_check_pool(pool, error))
    return false;
  order_pattern(factor, upper, place);
  mirror_pool_give_back(pool, place);
  return true;
}

mirror_sparse_factor *mirror_sparse_factor_analyse(mirror_context *context,
                                                   const mirror_matrix *upper, size_t positive,
                                                   mirror_pool *pool) {
  mirror_sparse_factor *factor = mirror_pool_alloc(pool, 1, sizeof *factor);
  mirror_pool_on_free(pool, release, factor);
  if (!mirror_check_pool(pool, &context->error))
    return NULL;
  *factor = (mirror_sparse_factor){
      .context = context, .upper = upper, .n = upper->columns, .positive = positive};
  start_cholmod(&factor->common, positive >= factor->n);
  return analyse(factor, upper, pool) ? factor : NULL;
}

mirror_factor_size mirror_sparse_factor_size(const mirror_sparse_factor *factor) {
  return factor->size;
}

/* ---- Simplicial factors: LDL' by columns, each of which starts with its pivot ---- */

static bool compute_simplicial(mirror_sparse_factor *factor) {
  cholmod_factor *L = factor->L;
  cholmod_l_rowfac(&factor->ordered, NULL, (double[2]){0}, 0, factor->n, L, &factor->common);
  if (!check_status(factor))
    return false;
  const wide *start = L->p, *order = L->Perm;
  const double *x = L->x;
  bool sound = true;
  for (size_t k = 0; k < factor->n; k++) {
    const double inverse = factor->inverse_pivots[k] = 1 / x[start[k]];
    const double size = (size_t)order[k] < factor->positive ? inverse : -inverse;
    sound = sound && size > 0 && size < INFINITY;
  }
  return sound;
}

/* cholmod_l_solve2 allocates in each call, and passes over the vector more often. */
static void solve_simplicial(const mirror_sparse_factor *factor, double *restrict v) {
  const cholmod_factor *L = factor->L;
  const wide *start = L->p, *count = L->nz, *row = L->i, *order = L->Perm;
  const double *x = L->x, *inverse = factor->inverse_pivots;
  double *restrict w = factor->work;
  for (size_t k = 0; k < factor->n; k++) {
    const double known = w[k];
    for (wide p = start[k] + 1, end = start[k] + count[k]; p < end; p++)
      w[row[p]] -= x[p] * known;
  }
  for (size_t k = factor->n; k-- > 0;) {
    double sum = w[k] * inverse[k];
    /* The entry that was found last is needed last. */
    for (wide p = start[k] + count[k] - 1; p > start[k]; p--)
      sum -= x[p] * w[row[p]];
    v[order[k]] = w[k] = sum;
  }
}

/* ---- Supernodal factors: LL' in dense blocks of columns ---- */

/* Not every LAPACK stops at a pivot that is NaN. */
static bool has_finite_pivots(const cholmod_factor *L) {
  const wide *first = L->super, *row_start = L->pi, *start = L->px;
  const double *x = L->x;
  for (size_t s = 0; s < L->nsuper; s++) {
    const wide height = row_start[s + 1] - row_start[s];
    for (wide k = 0; k < first[s + 1] - first[s]; k++)
      if (!isfinite(x[start[s] + k * (height + 1)]))
        return false;
  }
  return true;
}

static bool compute_supernodal(mirror_sparse_factor *factor) {
  const mirror_blas_call entered = mirror_blas_enter();
  const openmp_settings before = suspend_openmp();
  cholmod_l_super_numeric(&factor->ordered, NULL, (double[2]){0}, factor->L, &factor->common);
  resume_openmp(before);
  mirror_blas_leave(entered);
  return check_status(factor) && factor->common.status != CHOLMOD_NOT_POSDEF &&
         has_finite_pivots(factor->L);
}

static cholmod_dense column_of(double *x, size_t n) {
  return (cholmod_dense){.nrow = n,
                         .ncol = 1,
                         .nzmax = n,
                         .d = n,
                         .x = x,
                         .xtype = CHOLMOD_REAL,
                         .dtype = CHOLMOD_DOUBLE};
}

static void solve_supernodal(mirror_sparse_factor *factor, double *v) {
  cholmod_factor *L = factor->L;
  cholmod_dense w = column_of(factor->work, factor->n);
  cholmod_dense block = column_of(factor->block_work, L->maxesize);
  const mirror_blas_call entered = mirror_blas_enter();
  cholmod_l_super_lsolve(L, &w, &block, &factor->common);
  cholmod_l_super_ltsolve(L, &w, &block, &factor->common);
  mirror_blas_leave(entered);
  const wide *order = L->Perm;
  for (size_t k = 0; k < factor->n; k++)
    v[order[k]] = factor->work[k];
}

/* ---- Either kind ---- */

bool mirror_sparse_factor_compute(mirror_sparse_factor *factor) {
  double *x = factor->ordered.x;
  for (size_t q = 0; q < factor->ordered.nzmax; q++)
    x[q] = factor->upper->values[factor->source[q]];
  return factor->L->is_super ? compute_supernodal(factor) : compute_simplicial(factor);
}

void mirror_sparse_factor_solve(mirror_sparse_factor *factor, double *v) {
  const wide *order = factor->L->Perm;
  for (size_t k = 0; k < factor->n; k++)
    factor->work[k] = v[order[k]];
  if (factor->L->is_super)
    solve_supernodal(factor, v);
  else
    solve_simplicial(factor, v);
}

#else
/* The rest is here only so that its callers link. */

const char *mirror_sparse_factor_version(void) {
  return NULL;
}

mirror_sparse_factor *mirror_sparse_factor_analyse(mirror_context *context,
                                                   const mirror_matrix *upper, size_t positive,
                                                   mirror_pool *pool) {
  (void)upper, (void)positive, (void)pool;
  mirror_report(&context->error, MIRROR_EINVAL, "this build has no CHOLMOD");
  return NULL;
}

mirror_factor_size mirror_sparse_factor_size(const mirror_sparse_factor *factor) {
  (void)factor;
  return (mirror_factor_size){0};
}

bool mirror_sparse_factor_compute(mirror_sparse_factor *factor) {
  (void)factor;
  return false;
}

void mirror_sparse_factor_solve(mirror_sparse_factor *factor, double *v) {
  (void)factor, (void)v;
}
#endif
