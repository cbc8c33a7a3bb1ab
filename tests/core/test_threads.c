/* Solvers in threads of the caller. This suite is the one to run under ThreadSanitizer. */
#include "support/tables.h"

#include <pthread.h>

enum { ROUNDS = 20 };

typedef struct {
  method_kind method;
  const mirror_objective *objective;
  const mirror_domain *domain;
  const mirror_options *settings;
  const mirror_result *expected;
  size_t agreements;
} job;

static void *work(void *data) {
  job *j = data;
  for (int round = 0; round < ROUNDS; round++) {
    mirror_result *fit = solvers[j->method](j->objective, NULL, j->domain, j->settings, NULL);
    j->agreements += fit && distance(fit->x, j->expected->x) == 0;
    mirror_result_free(fit);
  }
  return NULL;
}

static void run_together(job jobs[2]) {
  pthread_t threads[2];
  for (size_t k = 0; k < 2; k++) {
    EXPECT(pthread_create(&threads[k], NULL, work, &jobs[k]) == 0);
  }
  for (size_t k = 0; k < 2; k++) {
    EXPECT(pthread_join(threads[k], NULL) == 0 && jobs[k].agreements == ROUNDS);
  }
}

/* The expected result comes from objects of its own, so that the threads are the first to use
 * theirs, and would race on anything that is computed at first use. */
static job job_for(method_kind method, const problem *p, loss_form form, const char *words) {
  const mirror_result *expected = MADE(
      solvers[method](objective_of(&p->f, form), NULL, domain_of(&p->set), options(words), &error));
  return (job){method, objective_of(&p->f, form), domain_of(&p->set), options(words), expected, 0};
}

TEST_EACH(two_solvers_share_objective_domain_and_options, LOSSES, 2) {
  const loss_kind kind = take(&_i, LOSSES);
  const problem p = easy_problem(kind, FACE, unit_simplex(12));
  const job shared = job_for(AMD, &p, _i ? CSC : DENSE, "history=1");
  run_together((job[]){shared, shared});
}

TEST_EACH(two_solvers_do_different_work, SETS) {
  const problem first = easy_problem(LOGISTIC, FACE, set_row(_i, 8));
  const problem second = easy_problem(QUADRATIC, FACE, set_row((_i + 1) % SETS, 5));
  run_together((job[]){job_for(AMDR, &first, DENSE, "maxit=20"),
                       job_for(MD, &second, FUNCTION, "step=0.01 maxit=20")});
}
