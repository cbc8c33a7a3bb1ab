/* The library's own threads, on problems large enough to start them. */
#include "support/tables.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static mirror_objective *large_objective(size_t row) {
  enum { N = 60000, D = 40000, PER_COLUMN = 10 };
  if (row == 0) {
    const gsl_matrix *A = normal_matrix(30, 6);
    return MADE(mirror_objective_least_squares_many(A, normal_matrix(30, 600), &error));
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

TEST_EACH(the_same_thread_count_gives_the_same_answer, 2) {
  const mirror_objective *objective = large_objective(_i);
  const gsl_vector *serial = answer(objective, 1);
  for (int threads = 2; threads <= 3; threads++) {
    const gsl_vector *first = answer(objective, threads);
    EXPECT_CLOSE(answer(objective, threads), first, 0);
    EXPECT_CLOSE(first, serial, 1e-10);
  }
}

int openblas_get_num_threads(void) __attribute__((weak));
void openblas_set_num_threads(int threads) __attribute__((weak));

/* An OpenBLAS with one thread has none to lend. */
TEST(openmp_gives_the_answer_of_the_blas_threads) {
  const mirror_objective *objective = large_objective(1);
  const gsl_vector *borrowed = answer(objective, 2);
  const int before = openblas_get_num_threads ? openblas_get_num_threads() : 0;
  if (before) {
    openblas_set_num_threads(1);
  }
  const gsl_vector *own = answer(objective, 2);
  if (before) {
    openblas_set_num_threads(before);
  }
  EXPECT_CLOSE(own, borrowed, 1e-10);
}

/* libgomp waits for ever for threads that a fork has left behind; the alarm turns that into a
 * failure. */
TEST_EACH(a_forked_child_solves_after_a_threaded_run, 2) {
  const mirror_objective *objective = large_objective(_i);
  const gsl_vector *parent = answer(objective, 2);
  const pid_t child = fork();
  EXPECT(child >= 0);
  if (child == 0) {
    alarm(50);
    _exit(distance(answer(objective, 2), parent) <= 1e-10 ? EXIT_SUCCESS : EXIT_FAILURE);
  }
  int status = 0;
  EXPECT(waitpid(child, &status, 0) == child);
  EXPECT(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS);
  EXPECT_CLOSE(answer(objective, 2), parent, 0);
}
