/* The library's own threads, on problems large enough to start them. */
#include "kernels/threads.h"
#include "support/tables.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MANY_COLUMNS, SPARSE_MATRIX, DENSE_MATRIX, LARGE_KINDS };

static mirror_objective *large_objective(size_t row) {
  enum { N = 60000, D = 40000, PER_COLUMN = 10 };
  if (row == MANY_COLUMNS) {
    const gsl_matrix *A = normal_matrix(30, 6);
    return MADE(mirror_objective_least_squares_many(A, normal_matrix(30, 600), &error));
  }
  if (row == DENSE_MATRIX) {
    return MADE(
        mirror_objective_least_squares(normal_matrix(1000, 250), normal_vector(1000), &error));
  }
  gsl_spmatrix *A = KEEP(gsl_spmatrix_alloc_nzmax(N, D, (size_t)D * PER_COLUMN, GSL_SPMATRIX_CSC));
  A->p[0] = 0;
  for (int k = 0; k < D * PER_COLUMN; k++) {
    A->i[k] = k % PER_COLUMN * (N / PER_COLUMN) + (int)pick(N / PER_COLUMN);
    A->data[k] = uniform(-1, 1);
    A->p[k / PER_COLUMN + 1] = k + 1;
  }
  A->nz = (size_t)D * PER_COLUMN;
  return MADE(mirror_objective_least_squares_sparse(A, uniform_vector(N, -1, 1), &error));
}

static gsl_vector *answer(const mirror_objective *objective, int threads) {
  const mirror_domain *cube = MADE(mirror_domain_box(VECTOR(0), VECTOR(1), &error));
  const mirror_options *settings = OPTIONS("threads=%d maxit=6", threads);
  const gsl_matrix *xs = MADE(mirror_amd(objective, NULL, cube, settings, &error))->xs;
  return vector_of(xs->size1 * xs->size2, transposed(xs)->data);
}

TEST_EACH(the_same_thread_count_gives_the_same_answer, LARGE_KINDS) {
  const mirror_objective *objective = large_objective(_i);
  const gsl_vector *serial = answer(objective, 1);
  for (int threads = 2; threads <= 3; threads++) {
    const gsl_vector *first = answer(objective, threads);
    EXPECT_CLOSE(answer(objective, threads), first, 0);
    EXPECT_CLOSE(first, serial, 1e-10);
  }
}

static void *loaded(const char *symbol) {
  void *program = dlopen(NULL, RTLD_LAZY), *address = dlsym(program, symbol);
  dlclose(program);
  return address;
}

/* 0 with any BLAS but OpenBLAS. */
static int blas_threads(void) {
  int (*get)(void) = (int (*)(void))loaded("openblas_get_num_threads");
  return get ? get() : 0;
}

static void set_blas_threads(int threads) {
  void (*set)(int) = (void (*)(int))loaded("openblas_set_num_threads");
  if (set) {
    set(threads);
  }
}

/* An OpenBLAS with one thread has none to lend. */
TEST(openmp_gives_the_answer_of_the_blas_threads) {
  const mirror_objective *objective = large_objective(SPARSE_MATRIX);
  const gsl_vector *borrowed = answer(objective, 2);
  const int before = blas_threads();
  set_blas_threads(1);
  const gsl_vector *own = answer(objective, 2);
  set_blas_threads(before);
  EXPECT_CLOSE(own, borrowed, 1e-10);
}

typedef struct {
  int threads;
  atomic_bool began, may_end;
  pthread_t thread;
} held_solve;

static int hold(const mirror_state *state, void *data) {
  (void)state;
  held_solve *held = data;
  held->began = true;
  while (!held->may_end) {
    usleep(1000);
  }
  return 1;
}

static void *solve_held(void *data) {
  held_solve *held = data;
  double one = 1;
  const gsl_matrix Q = gsl_matrix_view_array(&one, 1, 1).matrix;
  const gsl_vector x0 = gsl_vector_view_array(&one, 1).vector;
  mirror_objective *objective = mirror_objective_quadratic(&Q, NULL, NULL);
  mirror_options *settings = mirror_options_alloc(NULL);
  mirror_options_set(settings, "threads", held->threads, NULL);
  mirror_options_set_monitor(settings, hold, held);
  mirror_result_free(mirror_amd(objective, &x0, NULL, settings, NULL));
  mirror_options_free(settings);
  mirror_objective_free(objective);
  return NULL;
}

/* Two calls begin and end in each of the four orders. */
TEST_EACH(overlapping_calls_leave_the_blas_threads_as_they_were, 2, 2) {
  const int before = blas_threads();
  set_blas_threads(4);
  const int found = blas_threads();
  const size_t first_in = take(&_i, 2), first_out = _i;
  held_solve calls[] = {{.threads = 1}, {.threads = 2}};
  for (size_t k = 0; k < 2; k++) {
    held_solve *call = &calls[k ^ first_in];
    EXPECT(pthread_create(&call->thread, NULL, solve_held, call) == 0);
    while (!call->began) {
      usleep(1000);
    }
  }
  const int during = blas_threads();
  for (size_t k = 0; k < 2; k++) {
    calls[k ^ first_out].may_end = true;
    EXPECT(pthread_join(calls[k ^ first_out].thread, NULL) == 0);
  }
  const int after = blas_threads();
  set_blas_threads(before);
  EXPECT(during <= 1 && after == found);
}

TEST(a_cap_holds_our_threads_and_those_of_the_blas) {
  mirror_cap_threads(1);
  const size_t own = mirror_threads(0), asked = mirror_threads(2), lent = mirror_blas_threads();
  const int held = mirror_blas_limit(0), during = blas_threads();
  mirror_blas_restore(&held);
  mirror_cap_threads(SIZE_MAX);
  EXPECT(own == 1 && asked == 1 && lent <= 1 && during <= 1);
}

/* libgomp waits for ever for threads that a fork has left behind; the alarm turns that into a
 * failure. The parent has such threads only under CK_FORK=no, or it would be a child itself. */
TEST_EACH(a_forked_child_solves_after_a_threaded_run, LARGE_KINDS) {
  const mirror_objective *objective = large_objective(_i);
  const gsl_vector *parent = answer(objective, 2);
  const pid_t child = fork();
  EXPECT(child >= 0);
  if (child == 0) {
    alarm(50);
    /* This constructor factorises, outside any solve. */
    const bool made = KEEP(mirror_objective_design(normal_matrix(600, 150), &error));
    _exit(made && distance(answer(objective, 2), parent) <= 1e-10 ? EXIT_SUCCESS : EXIT_FAILURE);
  }
  int status = 0;
  EXPECT(waitpid(child, &status, 0) == child);
  EXPECT(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS);
  EXPECT_CLOSE(answer(objective, 2), parent, 0);
}
