/* Sparse factors, on matrices whose inverses and fill are known. Without CHOLMOD nothing runs. */
#include "kernels/blas.h"
#include "kernels/sparse_factor.h"
#include "support/harness.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#define HAS_CHOLMOD (mirror_sparse_factor_version() != NULL)

/* An upper triangle, a right-hand side with its solution, and the factor. */
typedef struct {
  mirror_matrix upper;
  int *start, *row;
  double *values;
  size_t positive;
  gsl_vector *b, *x;
  mirror_context context;
  mirror_pool pool;
  mirror_sparse_factor *factor;
} equations;

static void release_pool(void *pool) {
  mirror_pool_free(pool);
}

static equations *blank(size_t n, size_t entries, size_t positive) {
  equations *e = zeroed(sizeof *e);
  *e = (equations){.start = zeroed((n + 1) * sizeof(int)),
                   .row = zeroed(entries * sizeof(int)),
                   .values = zeroed(entries * sizeof(double)),
                   .positive = positive,
                   .b = filled(n, 1),
                   .x = filled(n, 0)};
  e->upper =
      (mirror_matrix){n, n, e->values, .start = e->start, .row = e->row, .capacity = entries};
  mirror_context_init(&e->context);
  keep(&e->pool, release_pool);
  return e;
}

/* Columns come in order, and each starts with its diagonal entry, so they are not sorted. */
static void put(equations *e, size_t i, size_t j, double value) {
  if (i == j) {
    e->start[j + 1] = e->start[j];
  }
  const int p = e->start[j + 1]++;
  e->row[p] = (int)i;
  e->values[p] = value;
}

/* Second differences, whose solution for a constant is a parabola. */
static equations *chain(size_t n) {
  equations *e = blank(n, 2 * n, n);
  for (size_t j = 0; j < n; j++) {
    put(e, j, j, 2);
    if (j > 0) {
      put(e, j - 1, j, -1);
    }
    e->x->data[j] = (double)((j + 1) * (n - j)) / 2;
  }
  return e;
}

/* [I 1; 1' -1], with one dense row. For b = (0, 1, ..., n - 2, 0), the last unknown is the sum of b
 * over n, and the others are b less that. */
static equations *arrow(size_t n) {
  equations *e = blank(n, 2 * n, n - 1);
  const double last = (double)(n - 1) * (double)(n - 2) / 2 / (double)n;
  for (size_t j = 0; j + 1 < n; j++) {
    put(e, j, j, 1);
    e->b->data[j] = (double)j;
    e->x->data[j] = (double)j - last;
  }
  put(e, n - 1, n - 1, -1);
  for (size_t i = 0; i + 1 < n; i++) {
    put(e, i, n - 1, 1);
  }
  e->b->data[n - 1] = 0;
  e->x->data[n - 1] = last;
  return e;
}

/* The five-point Laplacian on a square grid, of which a product of sines is an eigenvector. */
static equations *grid(size_t side) {
  const size_t n = side * side;
  const double angle = M_PI / (double)(side + 1);
  equations *e = blank(n, 3 * n, n);
  for (size_t j = 0; j < n; j++) {
    const size_t across = j % side, down = j / side;
    put(e, j, j, 4);
    if (across > 0) {
      put(e, j - 1, j, -1);
    }
    if (down > 0) {
      put(e, j - side, j, -1);
    }
    e->x->data[j] = sin(angle * (double)(across + 1)) * sin(2 * angle * (double)(down + 1));
    e->b->data[j] = (4 - 2 * cos(angle) - 2 * cos(2 * angle)) * e->x->data[j];
  }
  return e;
}

/* I + 11', which multiplies a constant by n + 1. */
static equations *full(size_t n) {
  equations *e = blank(n, n * (n + 1) / 2, n);
  for (size_t j = 0; j < n; j++) {
    put(e, j, j, 2);
    for (size_t i = 0; i < j; i++) {
      put(e, i, j, 1);
    }
    e->x->data[j] = 1 / (double)(n + 1);
  }
  return e;
}

/* The large grid and the large full matrix have supernodal factors, with blocks of a size for which
 * CHOLMOD asks for threads. */
static const struct {
  equations *(*make)(size_t);
  size_t size;
} cases[] = {{chain, 1}, {chain, 5},  {chain, 300}, {arrow, 2}, {arrow, 2000},
             {grid, 7},  {grid, 120}, {full, 6},    {full, 300}};

static equations *analysed(equations *e) {
  e->factor = mirror_sparse_factor_analyse(&e->context, &e->upper, e->positive, &e->pool);
  EXPECT_THAT(e->factor, "%s", e->context.error.message);
  return e;
}

static equations *case_row(size_t row) {
  return analysed(cases[row].make(cases[row].size));
}

/* Whether the solution is `scale` times the known one. Threads call this, so it keeps nothing. */
static bool solves(equations *e, double scale) {
  /* The unit roundoff times the largest condition number here, 4e4, with some to spare. */
  const double tolerance = 1e-10;
  if (!mirror_sparse_factor_compute(e->factor)) {
    return false;
  }
  gsl_vector *v = gsl_vector_alloc(e->b->size);
  gsl_vector_memcpy(v, e->b);
  mirror_sparse_factor_solve(e->factor, v->data);
  gsl_vector_scale(v, 1 / scale);
  const bool right = distance(v, e->x) <= tolerance * norm(e->x, INFINITY);
  gsl_vector_free(v);
  return right;
}

TEST_EACH(each_factor_is_of_the_present_values, HAS_CHOLMOD, COUNT(cases)) {
  equations *e = case_row(_i);
  EXPECT(solves(e, 1));
  for (size_t p = 0; p < mirror_matrix_entries(&e->upper); p++) {
    e->values[p] *= 3;
  }
  EXPECT(solves(e, 1.0 / 3));
}

TEST_EACH(a_bad_pivot_fails_without_an_error_or_a_trace, HAS_CHOLMOD, COUNT(cases), 3) {
  equations *e = case_row(take(&_i, COUNT(cases)));
  double *entry = &e->values[e->start[(e->upper.columns - 1) / 2]];
  const double sound = *entry;
  for (int round = 0; round < 2; round++) {
    *entry = NUMBERS(-1e6, NAN, INFINITY)[_i];
    EXPECT(!mirror_sparse_factor_compute(e->factor) && !e->context.error.code);
    *entry = sound;
    EXPECT(solves(e, 1));
  }
}

TEST_EACH(a_zero_pivot_fails, HAS_CHOLMOD) {
  equations *e = analysed(full(2));
  e->values[e->start[0]] = e->values[e->start[1]] = 1;
  EXPECT(!mirror_sparse_factor_compute(e->factor) && !e->context.error.code);
}

TEST_EACH(a_pivot_that_should_be_negative_must_be, HAS_CHOLMOD) {
  equations *e = chain(5);
  e->positive = 4;
  EXPECT(!mirror_sparse_factor_compute(analysed(e)->factor));
}

TEST_EACH(the_size_is_predicted, HAS_CHOLMOD) {
  enum { N = 100000, FULL = 300 };
  EXPECT_NEAR(mirror_sparse_factor_size(analysed(chain(N))->factor).entries, 2 * N - 1, 0);
  EXPECT_NEAR(mirror_sparse_factor_size(analysed(arrow(N))->factor).entries, 2 * N - 1, 0);
  /* A supernode is stored as a rectangle. */
  const mirror_factor_size size = mirror_sparse_factor_size(analysed(full(FULL))->factor);
  EXPECT_NEAR(size.entries, mirror_blas_reentrant() ? FULL * FULL : FULL * (FULL + 1) / 2, 0);
  EXPECT_RELATIVE(size.multiplications, pow(FULL, 3) / 6, 2.0 / FULL);
}

static void *solve_often(void *e) {
  enum { ROUNDS = 5 };
  for (int round = 0; round < ROUNDS; round++) {
    if (!solves(e, 1)) {
      return NULL;
    }
  }
  return e;
}

TEST_EACH(two_threads_each_use_a_factor, HAS_CHOLMOD, COUNT(cases)) {
  equations *own[] = {case_row(_i), case_row(_i)};
  pthread_t threads[2];
  for (size_t k = 0; k < 2; k++) {
    EXPECT(pthread_create(&threads[k], NULL, solve_often, own[k]) == 0);
  }
  void *outcomes[2] = {0};
  for (size_t k = 0; k < 2; k++) {
    EXPECT(pthread_join(threads[k], &outcomes[k]) == 0);
  }
  EXPECT(outcomes[0] && outcomes[1]);
}

/* libgomp waits for ever for threads that a fork has left behind; the alarm turns that into a
 * failure. */
TEST_EACH(a_forked_child_factors_after_its_parent, HAS_CHOLMOD) {
  equations *e = analysed(full(300));
#ifdef _OPENMP
  const int threads = omp_get_max_threads(), levels = omp_get_max_active_levels();
  int team = 0;
#pragma omp parallel num_threads(2) reduction(+ : team)
  team++;
  EXPECT(team > 0);
#endif
  EXPECT(solves(e, 1));
#ifdef _OPENMP
  EXPECT(omp_get_max_threads() == threads && omp_get_max_active_levels() == levels);
#endif
  const pid_t child = fork();
  EXPECT(child >= 0);
  if (child == 0) {
    alarm(50);
    _exit(solves(e, 1) && solves(analysed(grid(120)), 1) ? EXIT_SUCCESS : EXIT_FAILURE);
  }
  int status = 0;
  EXPECT(waitpid(child, &status, 0) == child);
  EXPECT(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS);
}
