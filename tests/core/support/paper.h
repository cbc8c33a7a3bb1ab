/* The paper's three algorithms and its constants, transcribed line by line. */
#ifndef TESTS_PAPER_H
#define TESTS_PAPER_H

#include "tables.h"

typedef struct {
  method_kind method;
  loss f;
  geometry space;
  double h;
  double r;                   /* amdr; for amd, 0 means Nesterov's recurrence */
  const gsl_vector *momentum; /* amd: the sequence itself, or NULL */
  double gamma, epsilon;      /* amdr; an epsilon of 0 means the Euclidean regulariser */
} algorithm;

/* With the documented defaults of a fixed step. */
algorithm paper_algorithm(method_kind method, const loss *f, const geometry *space, double h);
/* Options that ask the library for `steps` steps of the algorithm, with its defaults left out. */
mirror_options *options_for(const algorithm *a, size_t steps);
mirror_result *library_run(const algorithm *a, const gsl_vector *x0,
                           const mirror_options *settings);

typedef struct {
  size_t k;
  const gsl_vector *x, *zeta;
} iterate;

iterate first_iterate(const algorithm *a, const gsl_vector *x0);
iterate next_iterate(const algorithm *a, iterate now);
double gamma_k(const algorithm *a, size_t k);

double spectral_radius(const gsl_matrix *symmetric);
/* The Hessian of a quadratic or of least squares, and the least bound on that of a logistic. */
gsl_matrix *curvature(const loss *f);
/* L_f: exact in the l1 and l2 norms, and the spectral bound in those between. */
double gradient_lipschitz(const loss *f, const geometry *space);

#endif
