/* The built-in objectives, written out from their definitions in extended precision. */
#ifndef TESTS_LOSSES_H
#define TESTS_LOSSES_H

#include "objects.h"

typedef enum { QUADRATIC, LEAST_SQUARES, LOGISTIC, MIXTURE, POISSON, DESIGN, LOSSES } loss_kind;
extern const char *const loss_names[LOSSES];

/* The matrix and the vector of the constructor: Q and c, A and b, X and y, L and the weights. */
typedef struct {
  loss_kind kind;
  gsl_matrix *A;
  gsl_vector *b;
} loss;

/* How the library is given the loss. */
typedef enum { DENSE, CSC, CSR, COO, FUNCTION, FORMS } loss_form;
extern const char *const form_names[FORMS];

/* For one of the three sparse forms. */
gsl_spmatrix *stored_as(const gsl_matrix *A, loss_form form);
/* The library's objective, or NULL if it refuses. */
mirror_objective *try_objective(const loss *f, loss_form form, mirror_error *error);
/* A user's function whose data is a loss. It allocates nothing, except for a design. */
mirror_function loss_function;

size_t dimension(const loss *f);
double value_at(const loss *f, const gsl_vector *x);
gsl_vector *gradient_at(const loss *f, const gsl_vector *x);

/* With the sizes of the terms that make up the value and each entry of the gradient: rounding in
 * double precision errs by a small multiple of DBL_EPSILON times these. */
typedef struct {
  double value, value_size;
  gsl_vector *gradient, *gradient_size;
} evaluation;

evaluation evaluate(const loss *f, const gsl_vector *x);

typedef struct {
  const gsl_vector *weights; /* of the rows of least squares or a logistic loss, or NULL */
  long double intercept;
  bool in_double; /* it rounds as in a user's function */
} loss_settings;

/* Writes to the two vectors, either of which may be NULL. */
evaluation evaluate_with(const loss *f, loss_settings how, const gsl_vector *x,
                         gsl_vector *gradient, gsl_vector *gradient_size);

typedef struct {
  long double value, slope, curvature;
} row_derivatives;

/* What the logistic and the mixture divide by. */
double total_weight(const loss *f, const gsl_vector *weights);
/* The term of row i as a function of u = <A_i, x> + intercept. */
row_derivatives row_loss(const loss *f, loss_settings how, double mass, size_t i, long double u);
/* The intercept with the least loss at x. */
long double best_intercept(const loss *f, const gsl_vector *weights, const gsl_vector *x);

#endif
