/* The objects of objects.txt, built through the C interface. */
#ifndef PARITY_OBJECTS_H
#define PARITY_OBJECTS_H

#include <mirroropt.h>
#include <string.h>

enum { ROWS = 8, D = 4, MOST_PARTS = 4 };

typedef struct {
  double table[ROWS][D + 2], q[D][D], x[D][2];
  gsl_matrix A, B, W, Q, X, C;
  gsl_vector b, y, c, x0;
  gsl_spmatrix *sparse_A, *sparse_Q, *sparse_C;
  /* What was built for one call, with the parts of its sums and products. */
  mirror_objective *objectives[MOST_PARTS];
  mirror_domain *domains[MOST_PARTS];
  size_t objective_count, domain_count;
} problem_data;

static inline bool is(const char *word, const char *name) {
  return strcmp(word, name) == 0;
}

bool read_data(const char *path, problem_data *p);
void free_data(problem_data *p);

/* NULL for an unknown name. Both last until free_objects. */
const mirror_objective *objective_named(const char *name, problem_data *p, mirror_error *e);
const mirror_domain *domain_named(const char *name, problem_data *p, mirror_error *e);
void free_objects(problem_data *p);

#endif
